import { InputError } from "./input-error";

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      const replace = (row[j] ?? 0) + (from[i] === to[j] ? 0 : 1);
      next.push(Math.min(replace, (row[j + 1] ?? 0) + 1, (next[j] ?? 0) + 1));
    }
    row = next;
  }
  return row.at(-1) ?? 0;
}

function closest(typed: string, known: readonly string[]): string | undefined {
  const tolerance = Math.max(2, Math.floor(typed.length / 4));
  const near = known
    .map((name) => ({ name, distance: editDistance(typed.toLowerCase(), name) }))
    .filter(({ distance }) => distance <= tolerance)
    .sort((a, b) => a.distance - b.distance);
  const containing = known.filter((name) => name.includes(typed));
  return near[0]?.name ?? (containing.length === 1 ? containing[0] : undefined);
}

/** The error for a mistyped name: it suggests the nearest known one, or else lists them all. */
export function unknownName(what: string, typed: string, known: readonly string[]): InputError {
  const guess = closest(typed, known);
  const choices = known.length > 0 ? `Choose from: ${known.join(", ")}.` : "There are none to choose from.";
  return new InputError(`Unknown ${what} "${typed}". ${guess ? `Did you mean "${guess}"?` : choices}`);
}
