import {
  type Breach,
  type Cycle,
  type Edge,
  type Grouping,
  type Place,
  type Snapshot,
  crashesByRead,
  membersAlong,
} from "../../engine";
import { codeFrame, printable } from "../code-frame";
import { counted, paint, shownPath, shownPlace } from "../terminal";
import { shownMember, specifierPlace } from "./findings";

/** The JSON format has them all. */
const mostNames = 12;
const mostFrames = 5;

const indented = (text: string): string => text.replace(/^(?=.)/gm, "  ");

function shortened(names: readonly string[], most: number): string[] {
  return names.length <= most
    ? [...names]
    : [...names.slice(0, most - 2), `(${names.length - most + 1} more)`, ...names.slice(-1)];
}

function framed(snapshot: Snapshot, place: Place, message: string): string {
  const heading = `${paint("cyan", printable(shownPlace(place)))} ${printable(message)}`;
  return `${heading}\n${codeFrame(snapshot.read(place.file) ?? "", place, paint)}`;
}

function firstFrames<T>(items: readonly T[], frame: (item: T) => string): string[] {
  const rest = items.length > mostFrames ? [`and ${items.length - mostFrames} more, which --format json lists`] : [];
  return [...items.slice(0, mostFrames).map(frame), ...rest].map(indented);
}

function importFrame(snapshot: Snapshot, edge: Edge): string {
  const names = edge.names.filter((name) => name !== "*");
  const brought = names.length > 0 ? `${shortened(names, 5).join(", ")} from ` : "";
  return framed(snapshot, specifierPlace(snapshot, edge), `imports ${brought}${shownPath(edge.to)}`);
}

function cycleText(snapshot: Snapshot, cycle: Cycle, by: Grouping): string {
  const { members, loop, cut } = cycle;
  const listed = (names: readonly string[], separator: string): string =>
    printable(shortened(names.map(shownMember), mostNames).join(separator));
  const crashFrames = firstFrames(crashesByRead(cycle), ([first, ...others]) => {
    const also = others.length > 0 ? ` It also throws from ${counted(others.length, "other file")}.` : "";
    return framed(snapshot, first.read, first.message + also);
  });
  const details = [
    ...(members.length > loop.length ? [`Members: ${listed(members, ", ")}`] : []),
    `${members.length > loop.length ? "Shortest loop" : "Loop"}: ${listed(membersAlong(cycle, loop), " → ")}`,
    ...(crashFrames.length > 0 ? [paint("red", "Crashes while loading:"), ...crashFrames] : []),
    `Cheapest to cut${cut.length > 1 ? ` (${cut.length} imports)` : ""}:`,
    ...firstFrames(cut, (edge) => importFrame(snapshot, edge)),
  ];
  const title = `${cycle.isAccepted ? "New load crash in an accepted cycle" : "Cycle"} of ${counted(members.length, by)}`;
  return `${paint("bold", paint("yellow", title))}\n${indented(details.join("\n"))}`;
}

export function cyclesText(snapshot: Snapshot, cycles: readonly Cycle[], by: Grouping, accepted: number): string {
  const fresh = cycles.filter(({ isAccepted }) => !isAccepted);
  const allAccepted = accepted + cycles.length - fresh.length;
  const kind = allAccepted > 0 ? "new or grown cycle" : "cycle";
  const members = fresh.flatMap((cycle) => cycle.members).length;
  const crashing = cycles.flatMap((cycle) => cycle.crashesFrom).length;
  const summary = [
    fresh.length > 0 ? `${counted(fresh.length, kind)} among ${counted(members, by)}.` : `No ${kind}s.`,
    ...(crashing > 0 ? [`${counted(crashing, "file throws", "files throw")} when loaded first.`] : []),
    ...(allAccepted > 0 ? [`The baseline accepts ${counted(allAccepted, "cycle")}.`] : []),
    ...(cycles.length > 0 && by === "file" ? ["Run `seamwright untangle` to see what can be fixed."] : []),
  ];
  return [...cycles.map((cycle) => cycleText(snapshot, cycle, by)), summary.join(" ")].join("\n\n");
}

export function breachesText(snapshot: Snapshot, breaches: readonly Breach[]): string {
  const frames = breaches.map(({ edge, message }) => framed(snapshot, specifierPlace(snapshot, edge), message));
  const summary = breaches.length > 0 ? counted(breaches.length, "import breaks", "imports break") : "No import breaks";
  return [...frames, `${summary} the layer rules.`].join("\n\n");
}
