import v8 from "node:v8";
import { factsOrProblem } from "../modules/module-facts";
import { limitTrees } from "../program/parse";
import { cached } from "../workspace/cached";
import { InputError } from "../workspace/input-error";
import type { Snapshot } from "../workspace/snapshot";
import { causesOf, deferralIn } from "./causes";
import type { Cycle, Edge, Link } from "./cycle";
import { edgesOf } from "./edges";
import { loadsByCall, withCallsDecided } from "./exact-cycles";
import { cyclicGroups } from "./groups";
import type { Crash } from "./load/crash";
import { findCrashes } from "./load/crashes";
import { shortestLoop } from "./loops";
import { suggestedCut } from "./suggested-cut";

/** Files that may be in cycles, and how their imports count. */
export interface Candidates {
  readonly files: readonly string[];
  readonly kinds: readonly Edge["kind"][];
  /** Undefined where each file is a member itself. */
  readonly memberOf?: (file: string) => string;
}

export interface Described {
  readonly cycles: readonly Cycle[];
  readonly warnings: readonly string[];
  /** The files that the parser gave up on. */
  readonly tooDeep: readonly string[];
}

/** A syntax tree takes some thirty times the memory of its text, so those of a large workspace cannot all be kept. */
const mostCharactersKept = { alone: 4_000_000, shared: 1_000_000 };

/** The links of each cyclic group that these edges form. */
function linkedGroups(edges: readonly Edge[], memberOf?: (file: string) => string): Link[][] {
  const outgoing = new Map<string, Map<string, Link & { edges: Edge[] }>>();
  for (const edge of edges) {
    const [from, to] = [memberOf?.(edge.from) ?? edge.from, memberOf?.(edge.to) ?? edge.to];
    if (memberOf && from === to) continue;
    const links = cached(outgoing, from, () => new Map());
    cached(links, to, () => ({ from, to, edges: [] })).edges.push(edge);
  }
  return cyclicGroups(outgoing.keys(), (member) => outgoing.get(member)?.keys() ?? []).map((group) => {
    const members = new Set(group.sort());
    return group.flatMap((member) => [...(outgoing.get(member)?.values() ?? [])].filter(({ to }) => members.has(to)));
  });
}

const membersOf = (links: readonly Link[]): string[] => [...new Set(links.map(({ from }) => from))];

function crashesAlong(snapshot: Snapshot, edges: readonly Edge[], warnings: string[]): Crash[] {
  return linkedGroups(edges.filter(({ kind }) => kind === "static")).flatMap((links) => {
    const members = membersOf(links);
    try {
      return findCrashes(snapshot, members);
    } catch (error) {
      if (!(error instanceof RangeError || error instanceof InputError)) throw error;
      const cause = error instanceof InputError ? error.message : "Its code is nested too deeply.";
      warnings.push(`The cycle of ${members[0]} was not searched for load crashes. ${cause}`);
      return [];
    }
  });
}

function decide(snapshot: Snapshot, { files, kinds, memberOf }: Candidates): Described {
  const warnings: string[] = [];
  const tooDeep: string[] = [];
  const isPlain = !memberOf && kinds.length === 1;
  const candidates = new Set(isPlain ? withCallsDecided(snapshot, files).flat() : files);
  const counted = files.flatMap((file) => {
    if (!candidates.has(file) && !loadsByCall(snapshot, file)) return [];
    const facts = factsOrProblem(snapshot, file);
    if (facts instanceof InputError) {
      warnings.push(`${facts.message} Its imports were left out.`);
      tooDeep.push(file);
    }
    const edges = edgesOf(snapshot, file, (target) => memberOf !== undefined || candidates.has(target));
    return edges.filter(({ kind }) => kinds.includes(kind));
  });
  const cycles = linkedGroups(counted, memberOf).map((links): Cycle => {
    const edges = links.flatMap((link) => link.edges);
    const cut = suggestedCut(snapshot, links);
    const crashes = memberOf ? [] : crashesAlong(snapshot, edges, warnings);
    const causes = causesOf(snapshot, links, cut);
    return {
      members: membersOf(links),
      links,
      edges,
      loop: shortestLoop(links, cut),
      cut: causes.flatMap((group) => group.edges),
      causes,
      deferral: deferralIn(snapshot, links, crashes),
      crashesFrom: crashes.map(({ entry }) => entry).sort(),
      crashes,
    };
  });
  return { cycles, warnings, tooDeep };
}

/**
 * The cycles that the compiler leaves among the candidates, each with its loop, its cut and its crashes.
 * A thread that shares the work with another keeps fewer trees.
 */
export function describeCycles(snapshot: Snapshot, candidates: Candidates, isShared: boolean): Described {
  const described = decide(snapshot, candidates);
  if (limitTrees(mostCharactersKept[isShared ? "shared" : "alone"], (file) => snapshot.hasSource(file))) {
    // Left to itself, V8 lets the heap grow to four times what is in use before it collects the freed trees.
    v8.setFlagsFromString("--heap-growing-percent=50");
  }
  return described;
}
