import assert from "node:assert/strict";
import { Snapshot } from "../../../src/engine";
import { offersAt } from "../../../src/engine/refactoring";
import { corpus, type CorpusName } from "../../corpora";
import { shuffled } from "../../seeded";
import type { Benchmark, Row } from "../benchmark";
import { languageService } from "../compiler-peer";
import { duration, percentile, timed } from "../measure";

const fileCount = 40;
const warmingPlaces = 5;
const placesInEach = 25;

function lightbulbOn(name: CorpusName): Row {
  const snapshot = Snapshot.open(corpus(name));
  const service = languageService(snapshot.root);
  const [ours, theirs]: [number[], number[]] = [[], []];
  let offers = 0;
  for (const file of shuffled(snapshot.sourceFiles, "bench", (path) => path.slice(snapshot.root.length)).slice(
    0,
    fileCount,
  )) {
    const code = (snapshot.read(file) ?? "").replace(/\/\*[^]*?\*\/|\/\/.*/g, (comment) => " ".repeat(comment.length));
    const words = [...code.matchAll(/\w+/g)].map(({ index }) => index);
    // The first answers in a file open it, for both. Each place is asked about only once.
    shuffled(words, "bench", String)
      .slice(0, warmingPlaces + placesInEach)
      .forEach((offset, index) => {
        const own = timed(() => (offers += offersAt(snapshot, file, offset).length));
        const peer = timed(() => service.getApplicableRefactors(file, offset, {}, "implicit"));
        if (index < warmingPlaces) return;
        ours.push(own);
        theirs.push(peer);
      });
  }
  assert(offers > 0, "nothing was offered anywhere");
  const [own, peer] = [percentile(ours, 95), percentile(theirs, 95)];
  return {
    work: `lightbulb on ${name}, warm, 95th percentile of ${ours.length} places`,
    seamwright: duration(own),
    peer: `\`getApplicableRefactors\` ${duration(peer)}`,
    target: "under 50 ms, and no slower",
    holds: own < 50 && own <= peer,
  };
}

export const benchmark: Benchmark = async () => [lightbulbOn("rxjs"), lightbulbOn("effect")];
