// Holds the native compiler against the bundled one: on an edit, and on copies of it that were spoilt on purpose.
import { diffLines } from "diff";
import type { FileChange, Snapshot } from "../../src/engine";
import { bundledCompiler } from "../../src/engine/verify/bundled";
import { checkEdit, newErrorsBy } from "../../src/engine/verify/new-errors";
import { withChanges } from "../../src/engine/verify/settle";
import { Dice } from "../seeded";

type Pick = <T>(items: readonly T[]) => T | undefined;

function seededPick(seed: string): Pick {
  const dice = new Dice(seed);
  return (items) => (items.length > 0 ? dice.pick(items) : undefined);
}

/** The edit with one of its new lines changed. */
function withLineSpoilt(changes: readonly FileChange[], pick: Pick, spoil: (line: string) => string): FileChange[] {
  const victim = pick(changes);
  const lines = diffLines(victim?.before ?? "", victim?.after ?? "")
    .filter(({ removed }) => !removed)
    .flatMap(({ added, value }) => value.split(/(?<=\n)/).map((text) => ({ added, text })));
  const line = pick(lines.filter(({ added, text }) => added && /^\s*[a-z]/i.test(text)));
  const after = lines.map((each) => (each === line ? spoil(each.text) : each.text)).join("");
  return changes.map((change) => (line && change === victim ? { ...change, after } : change));
}

/** As a planner could get it wrong: a file or a line left out, or a type misread. */
function spoilt(changes: readonly FileChange[], pick: Pick): FileChange[] {
  const forgotten = pick(changes);
  const ways = [
    () => withLineSpoilt(changes, pick, () => ""),
    () => withLineSpoilt(changes, pick, (line) => line.replace(/: \w+/, ": symbol")),
    ...(changes.length > 1 ? [() => changes.filter((change) => change !== forgotten)] : []),
  ];
  return pick(ways)?.() ?? [];
}

export interface Comparison {
  /** How many edits both compilers judged. None, for a project that is not put to the native one. */
  readonly edits: number;
  readonly rejected: number;
  readonly differences: readonly string[];
}

export function compareCompilers(before: Snapshot, changes: readonly FileChange[], seed: string): Comparison {
  const verdicts = [changes, spoilt(changes, seededPick(seed))].flatMap((version, index) => {
    const edit = { before, after: withChanges(before, version), changed: version.map(({ file }) => file) };
    const { errors, checkedBy } = checkEdit(edit);
    if (checkedBy !== "native") return [];
    return [
      {
        name: index === 0 ? seed : `${seed} (spoilt)`,
        native: errors[0],
        bundled: newErrorsBy(bundledCompiler, edit)[0],
      },
    ];
  });
  return {
    edits: verdicts.length,
    rejected: verdicts.filter(({ native, bundled }) => native && bundled).length,
    differences: verdicts
      .filter(({ native, bundled }) => !native !== !bundled)
      .map(
        ({ name, native, bundled }) =>
          `${name}: only ${native ? "native" : "bundled"}: ${JSON.stringify(native ?? bundled)}`,
      ),
  };
}
