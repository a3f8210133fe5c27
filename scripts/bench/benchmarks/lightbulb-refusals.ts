// Plans every entry that the lightbulb shows in a sample of real files. Standard error lists those that fail.
// As in the Refactor menu, the result is not compiled: the sweep counts the plans that the compiler rejects.
import assert from "node:assert/strict";
import vm from "node:vm";
import { Snapshot } from "../../../src/engine";
import { obstacleTo } from "../../../src/engine/refactoring";
import { corpus, type CorpusName } from "../../corpora";
import { shuffled } from "../../seeded";
import { commandFor } from "../../sweep/sites";
import type { Benchmark, Row } from "../benchmark";
import { entriesIn, type Entry } from "../lightbulb-entries";

const samples: Readonly<Record<string, readonly CorpusName[]>> = {
  ".js": ["axios", "commander"],
  ".ts": ["query-core", "prosemirror-model"],
  ".tsx": ["react-hot-toast", "react-arborist"],
};

/** Whole files are taken from each code base until they hold this many entries. No long one may crowd out the rest. */
const entriesWanted = 80;
const longestFile = 12_000;
const patienceMs = 60_000;

interface Tally {
  files: number;
  lines: number;
  litLines: number;
  entries: number;
  refused: number;
}

/** Why picking an entry gives no edit, whatever the cause: a refusal, a bug, or a plan that does not end. */
function failureOf(snapshot: Snapshot, entry: Entry): string | undefined {
  const work = (): string | undefined => {
    const outcome = obstacleTo(snapshot, entry);
    if (!outcome) return undefined;
    return `${outcome.status === "refused" ? outcome.code : outcome.status}: ${outcome.reason}`;
  };
  try {
    return vm.runInNewContext("work()", { work }, { timeout: patienceMs });
  } catch (error) {
    return String(error);
  }
}

function addSample(tally: Tally, name: CorpusName, extension: string): void {
  const snapshot = Snapshot.open(corpus(name));
  const files = snapshot.sourceFiles.filter(
    (file) => file.endsWith(extension) && (snapshot.read(file) ?? "").length <= longestFile,
  );
  const enough = tally.entries + entriesWanted;
  for (const file of shuffled(files, "refusals", (path) => snapshot.shown(path))) {
    if (tally.entries >= enough) return;
    const { entries, lines, litLines } = entriesIn(snapshot, file);
    tally.files++;
    tally.lines += lines;
    tally.litLines += litLines;
    tally.entries += entries.length;
    for (const entry of entries) {
      const failure = failureOf(snapshot, entry);
      if (failure === undefined) continue;
      tally.refused++;
      console.error(`${name}: ${commandFor(snapshot, entry)}: ${failure.split("\n")[0]}`);
    }
    console.error(`${name}: ${snapshot.shown(file)} has ${entries.length} entries, on ${litLines} of ${lines} lines`);
  }
}

const share = (part: number, whole: number): string => `${((100 * part) / whole).toFixed(1)}% (${part} of ${whole})`;

function rowFor(extension: string, names: readonly CorpusName[]): Row {
  const tally = { files: 0, lines: 0, litLines: 0, entries: 0, refused: 0 };
  for (const name of names) addSample(tally, name, extension);
  const { files, lines, litLines, entries, refused } = tally;
  assert(entries > 0, `nothing was offered in a ${extension} file`);
  return {
    work: `every lightbulb entry in ${files} \`${extension}\` files of ${names.join(" and ")}`,
    seamwright: `refused: ${share(refused, entries)}; lines with an entry: ${share(litLines, lines)}`,
    peer: "",
    target: "under 5% refused",
    holds: refused < entries * 0.05,
  };
}

export const benchmark: Benchmark = async () =>
  Object.entries(samples).map(([extension, names]) => rowFor(extension, names));
