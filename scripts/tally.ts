export interface Tallied {
  readonly action: string;
  readonly verdict: string;
}

/** A Markdown table with a row for each action, and a column for each verdict. */
export function tally(results: readonly Tallied[], unit: string, verdicts: readonly string[]): string {
  const line = (label: string, rows: readonly Tallied[]): string =>
    `| ${[label, rows.length, ...verdicts.map((verdict) => rows.filter((row) => row.verdict === verdict).length)].join(" | ")} |`;
  const ids = [...new Set(results.map(({ action }) => action))].sort();
  return [
    `| action | ${unit} | ${verdicts.join(" | ")} |`,
    `|${"---|".repeat(verdicts.length + 2)}`,
    ...ids.map((id) =>
      line(
        `\`${id}\``,
        results.filter(({ action }) => action === id),
      ),
    ),
    line("all", results),
  ].join("\n");
}
