import assert from "node:assert/strict";
import { Snapshot, type PlanRequest } from "../../../src/engine";
import { actionNamed, plan } from "../../../src/engine/refactoring";
import { withProject } from "../../../src/engine/refactoring/projects";
import { copiesOf, corpus, type CorpusName } from "../../corpora";
import { commandFor, sitesOf } from "../../sweep/sites";
import type { Benchmark, Row } from "../benchmark";
import { nativeTsc, tsc } from "../compiler-peer";
import { cli, duration, median, race, ratio, runCold, runWithPeakMemory, timed, type Script } from "../measure";

interface Edit {
  readonly request: PlanRequest;
  readonly ms: number;
}

/** The first sampled sites where `extract-interface` makes an edit. A refusal would be quick and prove nothing. */
function editsIn(snapshot: Snapshot, count: number, files = snapshot.sourceFiles): Edit[] {
  const edits: Edit[] = [];
  for (const site of sitesOf(snapshot, files, actionNamed("extract-interface"), "bench")) {
    const request = { ...site, options: {} };
    let status = "";
    const ms = timed(() => ({ status } = plan(snapshot, request)));
    if (status === "planned" && edits.push({ request, ms }) === count) return edits;
  }
  throw new Error(`Only ${edits.length} sites were done.`);
}

function apply(snapshot: Snapshot, { request }: Edit): Script {
  return { args: [cli, "apply", ...commandFor(snapshot, request).split(" ")], cwd: snapshot.root, exitCodes: [0] };
}

function warmAndCold(name: CorpusName, warmShare: number, coldShare: number): Row[] {
  const snapshot = Snapshot.open(corpus(name));
  const edits = editsIn(snapshot, 18).slice(3);
  const warm = median(edits.map(({ ms }) => ms));
  const colds = edits
    .slice(0, 7)
    .map((edit) =>
      race({ ours: apply(snapshot, edit), peer: tsc(snapshot.root), native: nativeTsc(snapshot.root) }, 1),
    );
  const native = median(colds.map((run) => run.native.ms));
  const [cold, peer] = [median(colds.map(({ ours }) => ours.ms)), median(colds.map((run) => run.peer.ms))];
  const row = (work: string, ms: number, share: number): Row => ({
    work,
    seamwright: duration(ms),
    peer: `\`tsc\` 6 ${duration(peer)}, \`tsc\` 7 ${duration(native)}`,
    target: `at most ${share}× the time of 6: ${ratio(ms, peer)}`,
    holds: ms <= share * peer,
  });
  return [
    row(`plan and verify \`extract-interface\` on ${name}, warm, median of ${edits.length}`, warm, warmShare),
    row(`\`apply extract-interface\` on ${name}, cold, median of ${colds.length}`, cold, coldShare),
  ];
}

function peakMemory(): Row {
  const snapshot = Snapshot.open(corpus("effect"));
  const [edit] = editsIn(
    snapshot,
    1,
    snapshot.sourceFiles.filter((file) => file.includes("/internal/")),
  );
  assert(edit);
  const [ours, peer] = [
    runWithPeakMemory(apply(snapshot, edit)).megabytes,
    runWithPeakMemory(tsc(snapshot.root)).megabytes,
  ];
  return {
    work: "peak memory of `apply extract-interface` on effect, all processes",
    seamwright: `${ours.toFixed(0)} MB`,
    peer: `\`tsc --noEmit\` ${peer.toFixed(0)} MB`,
    target: `at most its memory: ${ratio(ours, peer)}`,
    holds: ours <= peer,
  };
}

function manyPackages(): Row {
  const snapshot = Snapshot.open(copiesOf("query-core", 50));
  const folder = `${snapshot.root}/packages/copy-1`;
  const [edit] = editsIn(
    snapshot,
    1,
    snapshot.sourceFiles.filter((file) => file.startsWith(`${folder}/`)),
  );
  assert(edit);
  const loaded = withProject(
    snapshot,
    edit.request.file,
    ({ sources }) => new Set(sources.map(({ fileName }) => snapshot.packageOf(fileName))).size,
  );
  return {
    work: "`apply extract-interface` in one of 50 packages, cold",
    seamwright: duration(runCold(apply(snapshot, edit)).ms),
    peer: `\`tsc --noEmit\` on that package ${duration(runCold(tsc(folder)).ms)}`,
    target: `loads only the package that it can affect: ${loaded}`,
    holds: loaded === 1,
  };
}

export const benchmark: Benchmark = async () => [
  ...warmAndCold("mongodb", 0.12, 0.7),
  ...warmAndCold("rxjs", 0.1, 0.5),
  manyPackages(),
  peakMemory(),
];
