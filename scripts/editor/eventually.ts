/** Long enough for a machine that is busy with other work. */
export const patienceMs = Number(process.env.SEAMWRIGHT_PATIENCE_MS ?? 120_000);

/** Tries again until nothing is thrown: an editor gives no sign of when it has caught up. */
export async function eventually<Result>(attempt: () => Promise<Result>): Promise<Result> {
  const deadline = Date.now() + patienceMs;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 250));
    }
  }
}
