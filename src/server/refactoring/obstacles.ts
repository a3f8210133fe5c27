import { CancellationTokenSource, type CancellationToken } from "vscode-languageserver";
import { Cancelled } from "../../engine";
import type { JobAnswer } from "./jobs";
import type { OfferedTask } from "./offers";
import type { Planner } from "./planner";

export type Obstacle = NonNullable<JobAnswer<"obstacle">>;

/**
 * Tries offers in their order until the time is up, and returns what stands in the way of each. An offer that was not
 * reached stays on the menu, and meets its refusal when it is picked.
 */
export async function obstaclesOf(
  planner: Planner,
  offered: readonly OfferedTask[],
  budgetMs: number,
  token: CancellationToken,
): Promise<Map<OfferedTask, Obstacle>> {
  const obstacles = new Map<OfferedTask, Obstacle>();
  const trying = new CancellationTokenSource();
  const timer = setTimeout(() => trying.cancel(), budgetMs);
  token.onCancellationRequested(() => trying.cancel());
  for (const entry of offered) {
    try {
      const input = planner.requestOf(entry.located, entry.task);
      const obstacle = await planner.run(entry.located.project, { name: "obstacle", input }, { token: trying.token });
      if (obstacle) obstacles.set(entry, obstacle);
    } catch (error) {
      // Any other failure is reported if the user picks this offer, and must not hide the others.
      if (error instanceof Cancelled) break;
    }
  }
  clearTimeout(timer);
  return obstacles;
}
