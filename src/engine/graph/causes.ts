// Why a cycle is there: its cut by cause, and whether a framework means it to be.
import { metadataAdvice, type Deferral } from "../ecosystem/deferrals";
import { existingIndexOf } from "../modules/index-files";
import { factsOf } from "../modules/module-facts";
import type { Read } from "../modules/reads";
import { hopsFrom } from "../modules/route";
import type { ImportedName, WrittenImport } from "../modules/written-imports";
import { cached } from "../workspace/cached";
import { folderOf, isInside } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { byGain, type Gain } from "./cut";
import type { CutGroup, Edge, Link } from "./cycle";
import { isNeeded } from "./elision/survival";
import { cyclicGroups } from "./groups";
import type { Crash } from "./load/crash";

function writtenAs(snapshot: Snapshot, { from, start }: Edge): WrittenImport | undefined {
  return factsOf(snapshot, from).imports.find((written) => written.start === start);
}

function readsOf(snapshot: Snapshot, file: string, { local = "" }: ImportedName): readonly Read[] {
  return factsOf(snapshot, file).reads.get(local) ?? [];
}

/** The exports that an import needs at run time, with `*` for all. Undefined for a re-export, and for no names. */
export function valuesTakenBy(snapshot: Snapshot, edge: Edge): string[] | undefined {
  const written = writtenAs(snapshot, edge);
  if (!written || (!written.isElidable && written.bindings.length === 0)) return undefined;
  const needed = written.bindings.filter((binding) => isNeeded(snapshot, edge.from, written, binding));
  if (written.isReExport && needed.length > 0) return undefined;
  return needed.flatMap((binding) =>
    binding.imported === "*"
      ? readsOf(snapshot, edge.from, binding).map(({ member = "*" }) => member)
      : binding.imported,
  );
}

/** The files that declare the values which an import brings. Undefined where it needs the imported file itself. */
function homesBehind(snapshot: Snapshot, edge: Edge): string[] | undefined {
  if (!writtenAs(snapshot, edge)?.isElidable || edge.kind !== "static") return undefined;
  const homes = valuesTakenBy(snapshot, edge)?.map(
    (name) => [...hopsFrom(snapshot, { module: edge.to, name })].at(-1)?.module ?? edge.to,
  );
  return homes?.includes(edge.to) ? undefined : homes;
}

/** Counts the members that stay in a cycle once some imports lead to other members, or nowhere. */
function membersLeftIn(links: readonly Link[]): (changed: ReadonlyMap<Edge, readonly string[]>) => number {
  const indexes = new Map<string, number>();
  const outgoing: Link[][] = [];
  const owners = new Map<Edge, number>();
  for (const link of links) {
    const index = cached(indexes, link.from, () => outgoing.push([]) - 1);
    outgoing[index]?.push(link);
    for (const edge of link.edges) owners.set(edge, index);
  }
  const targetsOf = (index: number, changed?: ReadonlyMap<Edge, readonly string[]>): number[] =>
    (outgoing[index] ?? [])
      .flatMap(({ from, to, edges }) =>
        edges.flatMap((edge) => changed?.get(edge)?.filter((home) => home !== from) ?? to),
      )
      .flatMap((member) => indexes.get(member) ?? []);
  const targets = outgoing.map((_, index) => targetsOf(index));
  return (changed) => {
    const touched = new Set([...changed.keys()].map((edge) => owners.get(edge)));
    const next = (index: number): number[] => (touched.has(index) ? targetsOf(index, changed) : (targets[index] ?? []));
    return cyclicGroups(targets.keys(), next).reduce((sum, { length }) => sum + length, 0);
  };
}

const gainOf = ({ frees, edges }: CutGroup): Gain => ({
  frees,
  imports: edges.length,
  cost: edges.reduce((sum, { cost }) => sum + cost, 0),
});

function isOwnBarrel(snapshot: Snapshot, { from, to }: Edge): boolean {
  return isInside(folderOf(to), from) && factsOf(snapshot, to).imports.some(({ isReExport }) => isReExport);
}

function causeOf(
  snapshot: Snapshot,
  edge: Edge,
  member: string,
  homes: readonly string[] | undefined,
): CutGroup["cause"] {
  if (homes?.length === 0) return "types";
  // Between folders or packages, the way around a barrel mostly leads to the same member.
  if (member !== edge.to) return "module";
  const isIndex = existingIndexOf(snapshot, folderOf(member)) === member;
  if ((homes || isIndex) && edge.from !== member && isOwnBarrel(snapshot, edge)) return "own-barrel";
  return homes ? "barrel" : "module";
}

/** A cycle's cut by cause, the greatest gain first. */
export function causesOf(snapshot: Snapshot, links: readonly Link[], cut: readonly Link[]): CutGroup[] {
  type Cure = Pick<CutGroup, "cause" | "target"> & { needsTarget: boolean; changed: Map<Edge, readonly string[]> };
  const cures = new Map<string, Cure>();
  for (const { to, edges } of cut) {
    for (const edge of edges) {
      const homes = homesBehind(snapshot, edge);
      const cause = causeOf(snapshot, edge, to, homes);
      const target = cause === "types" ? undefined : to;
      const cure = cached(cures, `${cause} ${target}`, (): Cure => ({
        cause,
        target,
        needsTarget: false,
        changed: new Map(),
      }));
      cure.needsTarget ||= cause === "module" || !homes;
      cure.changed.set(edge, cause === "module" ? [] : (homes ?? []));
    }
  }
  const membersLeft = membersLeftIn(links);
  const size = new Set(links.map(({ from }) => from)).size;
  const byPlace = (a: Edge, b: Edge): number => (a.from === b.from ? a.start - b.start : a.from < b.from ? -1 : 1);
  return [...cures.values()]
    .map(({ changed, ...cure }) => ({
      ...cure,
      edges: [...changed.keys()].sort(byPlace),
      frees: size - membersLeft(changed),
    }))
    .sort((a, b) => byGain(gainOf(a), gainOf(b)));
}

function deferralOf(snapshot: Snapshot, edge: Edge): Deferral | undefined {
  const reads = writtenAs(snapshot, edge)?.bindings.flatMap((binding) => readsOf(snapshot, edge.from, binding)) ?? [];
  return reads.some(({ isAtLoad }) => isAtLoad) ? undefined : reads.find(({ deferral }) => deferral)?.deferral;
}

/** The idiom of a framework that every loop of a cycle passes through, if there is one. */
export function deferralIn(
  snapshot: Snapshot,
  links: readonly Link[],
  crashes: readonly Crash[],
): Deferral | undefined {
  const deferrals = new Map<Edge, Deferral>();
  for (const edge of links.flatMap(({ edges }) => edges)) {
    const deferral = deferralOf(snapshot, edge);
    if (deferral) deferrals.set(edge, deferral);
  }
  const [first] = deferrals.values();
  if (!first || membersLeftIn(links)(new Map([...deferrals.keys()].map((edge) => [edge, []]))) > 0) return undefined;
  const isMetadata = ({ read, name }: Crash): boolean =>
    [...deferrals.keys()].some(({ from, names }) => from === read.file && names.includes(name));
  return { idiom: first.idiom, advice: crashes.some(isMetadata) ? metadataAdvice : first.advice };
}
