import {
  type Breach,
  type CutGroup,
  type Cycle,
  type Edge,
  type Grouping,
  type Place,
  type Snapshot,
  commonFolder,
  crashesByRead,
  isAbsolute,
  isTestPath,
  membersAlong,
  relativePath,
} from "../../engine";
import { codeFrame, printable } from "../code-frame";
import { counted, paint, shownPath, shownPlace } from "../terminal";
import { shownMember, specifierPlace } from "./findings";

/** The JSON format has them all. */
const mostNames = 12;
const mostCauses = 5;
const mostImports = 3;
const mostCrashes = { reached: 5, unreached: 2 };

const indented = (text: string): string => text.replace(/^(?=.)/gm, "  ");

function shortened(names: readonly string[], most: number): string[] {
  return names.length <= most
    ? [...names]
    : [...names.slice(0, most - 2), `(${names.length - most + 1} more)`, ...names.slice(-1)];
}

function headed(place: Place, message: string): string {
  return `${paint("cyan", printable(shownPlace(place)))} ${printable(message)}`;
}

function framed(snapshot: Snapshot, place: Place, message: string): string {
  return `${headed(place, message)}\n${codeFrame(snapshot.read(place.file) ?? "", place, paint)}`;
}

function firstOf<T>(
  items: readonly T[],
  most: number,
  noun: string,
  show: (item: T, index: number) => string,
): string[] {
  const rest = items.length > most ? [`and ${counted(items.length - most, `more ${noun}`)}`] : [];
  return [...items.slice(0, most).map(show), ...rest].map(indented);
}

function importText(snapshot: Snapshot, edge: Edge, hasFrame: boolean): string {
  const names = edge.names.filter((name) => name !== "*");
  const brought = names.length > 0 ? `${shortened(names, 5).join(", ")} from ` : "";
  const [place, message] = [specifierPlace(snapshot, edge), `imports ${brought}${shownPath(edge.to)}`];
  return hasFrame ? framed(snapshot, place, message) : headed(place, message);
}

function causeHeading({ cause, target = "", edges, needsTarget, frees }: CutGroup, by: Grouping): string {
  const files = new Set(edges.map(({ from }) => from)).size;
  const member = printable(shownMember(target));
  const proviso = needsTarget ? " once what it declares itself has moved out" : "";
  const what = {
    types: "only types, and `import type` would do",
    "own-barrel": `${files === 1 ? "its" : "their"} own barrel ${member}, and could import directly${proviso}`,
    barrel: `through the barrel ${member}, and could import directly`,
    module: member,
  }[cause];
  return `${counted(files, "file imports", "files import")} ${what}${frees > 0 ? ` (frees ${counted(frees, by)})` : ""}:`;
}

function cutLines(snapshot: Snapshot, { cut, causes }: Cycle, by: Grouping): string[] {
  const causeText = (group: CutGroup, rank: number): string => {
    const show = (edge: Edge, index: number): string => importText(snapshot, edge, rank === 0 && index === 0);
    return [causeHeading(group, by), ...firstOf(group.edges, mostImports, "import", show)].join("\n");
  };
  const [only] = causes;
  if (only?.cause === "module" && cut.length === 1)
    return ["Cheapest to cut:", ...cut.map((edge) => indented(importText(snapshot, edge, true)))];
  return [
    `Cheapest to cut${cut.length > 1 ? ` (${cut.length} imports)` : ""}:`,
    ...firstOf(causes, mostCauses, "cause", causeText),
  ];
}

function crashLines(snapshot: Snapshot, cycle: Cycle, kind: keyof typeof mostCrashes): string[] {
  const isReached = kind === "reached";
  const reads = crashesByRead(cycle).filter(([{ reachedFrom }]) => (reachedFrom !== undefined) === isReached);
  const frames = firstOf(reads, mostCrashes[kind], "read", ([first, ...others]) => {
    const also = others.length > 0 ? ` It also throws from ${counted(others.length, "other file")}.` : "";
    return framed(snapshot, first.read, first.message + also);
  });
  const heading = isReached
    ? paint("red", "Error, crashes while loading:")
    : paint("yellow", "Warning, would crash in another load order:");
  return frames.length > 0 ? [heading, ...frames] : [];
}

function membersLine(members: readonly string[]): string {
  const folder = members.every(isAbsolute) ? commonFolder(members) : undefined;
  const isShared = folder !== undefined && !shownPath(folder).startsWith(".");
  const names = members.map((member) => (isShared ? relativePath(folder, member) : shownMember(member)));
  return printable(`Members${isShared ? `, in ${shownPath(folder)}` : ""}: ${shortened(names, mostNames).join(", ")}`);
}

function cycleText(snapshot: Snapshot, cycle: Cycle, by: Grouping): string {
  const { members, loop, deferral } = cycle;
  const details = [
    ...crashLines(snapshot, cycle, "reached"),
    ...(members.length > loop.length ? [membersLine(members)] : []),
    `${members.length > loop.length ? "Shortest loop" : "Loop"}: ${printable(shortened(membersAlong(cycle, loop).map(shownMember), mostNames).join(" → "))}`,
    ...(deferral ? [deferral.advice] : cutLines(snapshot, cycle, by)),
    ...crashLines(snapshot, cycle, "unreached"),
  ];
  const title = `${cycle.isAccepted ? "New load crash in an accepted cycle" : "Cycle"} of ${counted(members.length, by)}`;
  const mark = deferral ? `, deferred on purpose by ${deferral.idiom}` : "";
  return `${paint("bold", paint("yellow", title))}${mark}\n${indented(details.join("\n"))}`;
}

const happens = ({ crashes }: Cycle): boolean => crashes.some(({ reachedFrom }) => reachedFrom);
const sizeOf = (cycles: readonly Cycle[]): number => cycles.reduce((sum, { members }) => sum + members.length, 0);

function summaryOf(cycles: readonly Cycle[], inTests: number, by: Grouping, accepted: number): string {
  const fresh = cycles.filter(({ isAccepted }) => !isAccepted);
  const allAccepted = accepted + cycles.length - fresh.length;
  const kind = allAccepted > 0 ? "new or grown cycle" : "cycle";
  const crashes = cycles.flatMap((cycle) => cycle.crashes);
  const reached = crashes.filter(({ reachedFrom }) => reachedFrom).length;
  const deferred = fresh.filter(({ deferral }) => deferral).length;
  const ifAny = (count: number, one: string, many: string, rest: string): string[] =>
    count > 0 ? [`${counted(count, one, many)} ${rest}.`] : [];
  return [
    fresh.length > 0 ? `${counted(fresh.length, kind)} among ${counted(sizeOf(fresh), by)}.` : `No ${kind}s.`,
    ...ifAny(inTests, "is", "are", "among test files"),
    ...ifAny(deferred, "is", "are", "deferred on purpose"),
    ...ifAny(reached, "file throws", "files throw", "when loaded first, as an entry point or a test does"),
    ...ifAny(
      crashes.length - reached,
      "file",
      "files",
      "would throw if loaded first, which no entry point or test does",
    ),
    ...(allAccepted > 0 ? [`The baseline accepts ${counted(allAccepted, "cycle")}.`] : []),
  ].join(" ");
}

function testsLine(cycles: readonly Cycle[], by: Grouping): string {
  const folder = commonFolder(cycles.flatMap(({ edges }) => edges.slice(0, 1).map(({ from }) => from))) ?? "";
  const where = shownPath(folder) === "." ? "" : `, under ${printable(shownPath(folder))}`;
  return `${counted(cycles.length, "cycle")} among test files (${counted(sizeOf(cycles), by)}${where}). To see them, name a test folder, or use --format json.`;
}

/** A summary, then the worst first. Cycles among tests take one line, unless `folder` is one of tests. */
export function cyclesText(
  snapshot: Snapshot,
  cycles: readonly Cycle[],
  { by, folder }: { readonly by: Grouping; readonly folder: string },
  accepted: number,
): string {
  const isTest = (path: string): boolean => isTestPath(relativePath(snapshot.root, path));
  const isFolded = (cycle: Cycle): boolean =>
    !isTest(`${folder}/index.ts`) &&
    !happens(cycle) &&
    !cycle.isAccepted &&
    cycle.edges.every(({ from }) => isTest(from));
  const inTests = cycles.filter(isFolded);
  const shown = cycles
    .filter((cycle) => !isFolded(cycle))
    .sort((a, b) => Number(happens(b)) - Number(happens(a)) || b.members.length - a.members.length);
  const mayBeFixed = by === "file" && shown.some(({ deferral }) => !deferral);
  return [
    summaryOf(cycles, inTests.length, by, accepted),
    ...shown.map((cycle) => cycleText(snapshot, cycle, by)),
    ...(inTests.length > 0 ? [testsLine(inTests, by)] : []),
    ...(mayBeFixed
      ? ["Run `seamwright untangle` to see what can be fixed; --format json lists all that is left out here."]
      : []),
  ].join("\n\n");
}

export function breachesText(snapshot: Snapshot, breaches: readonly Breach[]): string {
  const frames = breaches.map(({ edge, message }) => framed(snapshot, specifierPlace(snapshot, edge), message));
  const summary = breaches.length > 0 ? counted(breaches.length, "import breaks", "imports break") : "No import breaks";
  return [...frames, `${summary} the layer rules.`].join("\n\n");
}
