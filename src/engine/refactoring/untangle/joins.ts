// Where declarations need each other, no third module can part them. A small one can still join the large module that
// it is knotted with, which takes its own file out of the cycle. Joining modules of like size is for a person to choose.
import { moveDeclaration } from "../../actions/move-declaration/move-declaration";
import { isIgnoredFile } from "../../graph/ignoring";
import { isNamedEntry } from "../../graph/load/entry-points";
import { loadedImports } from "../../graph/loaded-imports";
import { sketchOf } from "../../graph/sketch/sketch";
import { factsOf } from "../../modules/module-facts";
import type { Unit } from "../../transforms/modules/outline";
import { isDefaultExport } from "../../transforms/move-declarations/arrival";
import { cargoOf, totalSize } from "../../transforms/move-declarations/cargo";
import type { Snapshot } from "../../workspace/snapshot";
import type { StepRules } from "./prices";
import { goalOf, moveStep, type Step } from "./step";
import type { Tangle } from "./tangle";

/** In characters: about a hundred lines. */
const smallestHost = 3000;
const largestGrowth = 1 / 4;

/** A module that an entry point passes on is known by its name, and no mere part of another. */
function isPublished(snapshot: Snapshot, file: string): boolean {
  const passesOn = (importer: string): boolean =>
    loadedImports(snapshot, importer).some(
      ({ target, start }) =>
        target === file &&
        factsOf(snapshot, importer).imports.some((written) => written.start === start && written.isReExport),
    );
  return sketchOf(snapshot)
    .possibleImportersOf(file)
    .some((importer) => passesOn(importer) && isNamedEntry(snapshot, importer));
}

function joinsOf(tangle: Tangle, file: string, { failed }: StepRules): { step: Step; size: number }[] {
  const { snapshot, needs, dependencies } = tangle;
  const incoming = dependencies.filter(({ edge }) => edge.to === file);
  const taken = incoming.flatMap(
    ({ takes }) => takes?.filter(({ isValue }) => isValue).map(({ route }) => route.origin?.unit) ?? [undefined],
  );
  const seeds = [...new Set(taken)].filter((unit): unit is Unit => unit?.outline.file === file);
  const isKnotted = (unit: Unit): boolean => tangle.knots.some((knot) => knot.includes(unit));
  if (seeds.length < new Set(taken).size || !seeds.some(isKnotted) || seeds.some(isDefaultExport)) return [];
  if (isPublished(snapshot, file)) return [];
  const { units } = cargoOf(needs, needs.modules.outline(file), seeds, { staysInCycle: true });
  const size = totalSize(units);
  const needed = [...units]
    .flatMap((unit) => tangle.importedBy(unit))
    .filter(isKnotted)
    .map(({ outline }) => outline.file);
  const importers = incoming.map(({ edge }) => edge.from);
  const lengthOf = (host: string): number => totalSize(needs.modules.outline(host).units);
  const closeness = (host: string): number => 2 * Number(needed.includes(host)) + Number(importers.includes(host));
  const fits = (host: string): boolean =>
    host !== file &&
    lengthOf(host) >= Math.max(smallestHost, size / largestGrowth) &&
    snapshot.packageOf(host) === snapshot.packageOf(file) &&
    !isIgnoredFile(snapshot, host);
  return [...new Set([...needed, ...importers])]
    .filter((host) => fits(host) && !failed.has(goalOf("join", { from: file, to: host })))
    .sort((a, b) => closeness(b) - closeness(a) || lengthOf(b) - lengthOf(a))
    .map((host) => {
      const move = { seeds, host, edges: incoming.map(({ edge }) => edge) };
      return { size, step: moveStep(file, move, goalOf("join", { from: file, to: host })) };
    });
}

/** The smallest first. */
export function stepsToJoin(tangle: Tangle, choices: StepRules): Step[] {
  if (!choices.fixes.includes(moveDeclaration)) return [];
  const joins = tangle.members.flatMap((file) => joinsOf(tangle, file, choices));
  return joins.sort((a, b) => a.size - b.size).map(({ step }) => step);
}
