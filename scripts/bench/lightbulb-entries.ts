import { ts } from "ts-morph";
import { placeAt, type PlanRequest, type Snapshot } from "../../src/engine";
import { descendants } from "../../src/engine/analysis/syntax";
import { parseFile } from "../../src/engine/program/parse";
import { offersAt } from "../../src/engine/refactoring";

export interface Entry extends PlanRequest {
  readonly title: string;
}

export interface FileEntries {
  readonly entries: readonly Entry[];
  /** Lines that hold code, and those of them on which the lightbulb shows somewhere. */
  readonly lines: number;
  readonly litLines: number;
}

/** What the lightbulb shows with the cursor on each token of a file. An entry for the same code counts once. */
export function entriesIn(snapshot: Snapshot, file: string): FileEntries {
  const source = parseFile(snapshot, file);
  const tokens = descendants(source, () => true)
    .flatMap((node) => node.getChildren())
    .filter((node) => ts.isToken(node) && node.getText().trim() !== "");
  const entries = new Map<string, Entry>();
  const [lines, litLines] = [new Set<number>(), new Set<number>()];
  for (const offset of tokens.map((token) => token.getStart())) {
    const { line } = placeAt(file, source.text, offset);
    lines.add(line);
    for (const { action, title, span, options = {} } of offersAt(snapshot, file, offset)) {
      litLines.add(line);
      const given = Object.entries(options).flatMap(([key, value]) => (value === undefined ? [] : [[key, value]]));
      const key = `${span.start} ${title}`;
      if (!entries.has(key)) entries.set(key, { action, title, file, offset, options: Object.fromEntries(given) });
    }
  }
  return { entries: [...entries.values()], lines: lines.size, litLines: litLines.size };
}
