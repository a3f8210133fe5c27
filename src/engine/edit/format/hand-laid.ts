// A line is hand-laid if Prettier would have changed it before the edit. Its author wants it so, and it stays.
import { diffArrays, type ChangeObject } from "diff";

const linesOf = (text: string): string[] => text.split(/\r?\n/);

/** Comparing takes the square of the differences. With more than these, two texts count as wholly different. */
const mostDifferences = 2000;

function compared(before: string[], after: string[]): ChangeObject<string[]>[] {
  return (
    diffArrays(before, after, { maxEditLength: mostDifferences }) ?? [
      { value: before, count: before.length, removed: true, added: false },
      { value: after, count: after.length, removed: false, added: true },
    ]
  );
}

/** The numbers of the lines that formatting changes, counted from 0. */
export function linesChanged(code: string, formatted: string): number[] {
  let line = 0;
  return compared(linesOf(code), linesOf(formatted)).flatMap(({ added, removed, value }, index, parts) => {
    if (added) return parts[index - 1]?.removed ? [] : Math.max(0, line - 1);
    line += value.length;
    return removed ? value.map((_, at) => line - value.length + at) : [];
  });
}

const tokensOf = (line: string): string[] => line.match(/[\w$]+|\S/g) ?? [];

/** Which of some new lines is an old one with an edit in it: the one that holds most of its tokens, and half at least. */
function heirOf(old: string, lines: readonly string[]): number | undefined {
  const tokens = tokensOf(old);
  const shares = lines.map((line) => {
    const present = new Set(tokensOf(line));
    return tokens.filter((token) => present.has(token)).length / tokens.length;
  });
  const best = shares.reduce((most, share) => Math.max(most, share), 0);
  return best >= 0.5 ? shares.indexOf(best) : undefined;
}

/** Where the hand-laid lines of a text stand after an edit. One that the edit has made too long is given up. */
export function linesKept(before: string, handLaid: ReadonlySet<number>, after: string, width: number): Set<number> {
  const kept = new Set<number>();
  if (handLaid.size === 0) return kept;
  let [old, line] = [0, 0];
  let replaced: string[] = [];
  for (const { added, removed, value } of compared(linesOf(before), linesOf(after))) {
    if (removed) replaced = value.filter((_, at) => handLaid.has(old + at));
    else if (added) {
      for (const was of replaced.splice(0)) {
        const at = heirOf(was, value);
        if (at !== undefined && (was.length > width || (value[at] ?? "").length <= width)) kept.add(line + at);
      }
    } else {
      replaced = [];
      for (const at of value.keys()) if (handLaid.has(old + at)) kept.add(line + at);
    }
    if (!added) old += value.length;
    if (!removed) line += value.length;
  }
  return kept;
}
