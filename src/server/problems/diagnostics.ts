import { DiagnosticSeverity, type Diagnostic, type Location } from "vscode-languageserver";
import {
  commonFolder,
  ConfigFault,
  crashesByRead,
  deferralNote,
  loopThrough,
  relativePath,
  type Crash,
  type Cycle,
  type Edge,
} from "../../engine";
import type { ProblemCode, Settings } from "../settings";
import type { Locate } from "../workspace/workspace";
import type { Findings } from "./findings";

export const source = "seamwright";

export interface PlacedDiagnostic {
  readonly uri: string;
  readonly diagnostic: Diagnostic;
}

/** A diagnostic's `data`: other imports at which it can be fixed, the likeliest first. */
export interface FixPlaces {
  readonly imports: readonly Location[];
}

interface Problem extends Pick<Diagnostic, "message" | "relatedInformation" | "data"> {
  readonly code: ProblemCode;
  readonly location: Location;
  /** It is a warning at most, whatever the setting for its code. */
  readonly isMild?: boolean;
}

/** A longer loop is shortened in the message. The related information has all of it. */
const mostFilesNamed = 6;

function cutProblem(cycle: Cycle, edge: Edge, locate: Locate): Problem {
  const loop = loopThrough(cycle, edge);
  const folder = commonFolder(loop.map(({ from }) => from)) ?? "";
  const nameOf = (file: string): string => relativePath(folder, file);
  const names = [...loop.map(({ from }) => nameOf(from)), nameOf(edge.from)];
  if (names.length > mostFilesNamed) names.splice(3, names.length - 5, "…");
  const group = cycle.members.length > loop.length ? `, in a group of ${cycle.members.length} files` : "";
  // Only where the group is a single ring is any of its imports as good to cut as this one.
  const others = cycle.edges.length === loop.length ? loop.slice(1) : [];
  const data: FixPlaces = { imports: others.map((step) => locate(step.from, step)) };
  return {
    data,
    code: "cycle",
    location: locate(edge.from, edge),
    message: `Import cycle: ${names.join(" → ")}${group}.${deferralNote(cycle)}`,
    relatedInformation: loop.slice(1).map((step) => ({
      location: locate(step.from, step),
      message: `${nameOf(step.from)} imports ${nameOf(step.to)}`,
    })),
  };
}

/** The imports of the load order that leads to a crash, and last the one that brings the name which is read. */
function importsBehind(cycle: Cycle, crash: Crash): Edge[] {
  const steps = crash.order.flatMap(
    (file, index) => cycle.edges.find(({ from, to }) => from === file && to === crash.order[index + 1]) ?? [],
  );
  const bringing = cycle.edges.filter(({ from, names }) => from === crash.read.file && names.includes(crash.name));
  return [...new Set([...steps, ...bringing])];
}

function crashProblem(cycle: Cycle, crash: Crash, locate: Locate): Problem {
  const imports = importsBehind(cycle, crash);
  const folder = commonFolder(cycle.members) ?? "";
  const data: FixPlaces = { imports: imports.toReversed().map((edge) => locate(edge.from, edge)) };
  return {
    code: "load-crash",
    location: locate(crash.read.file, crash.span),
    message: crash.message,
    isMild: !crash.reachedFrom,
    relatedInformation: imports.map((edge) => ({
      location: locate(edge.from, edge),
      message: `${relativePath(folder, edge.from)} imports ${relativePath(folder, edge.to)}`,
    })),
    data,
  };
}

function placed(problems: readonly Problem[], settings: Settings): PlacedDiagnostic[] {
  return problems.flatMap(({ location: { uri, range }, isMild, ...problem }) => {
    const chosen = settings.severities[problem.code];
    const severity = isMild && chosen === DiagnosticSeverity.Error ? DiagnosticSeverity.Warning : chosen;
    return severity ? [{ uri, diagnostic: { ...problem, range, severity, source } }] : [];
  });
}

/** A fault in a config or baseline has no setting that turns it off. */
function faultDiagnostics({ snapshot, failures, notes }: Findings, locate: Locate): PlacedDiagnostic[] {
  const mark = (fault: ConfigFault, severity: DiagnosticSeverity): PlacedDiagnostic => {
    const { uri, range } = locate(fault.file, fault.spanIn(snapshot.read(fault.file) ?? ""));
    return { uri, diagnostic: { code: "config", message: fault.problem, range, severity, source } };
  };
  return [
    ...failures.flatMap((failure) => (failure instanceof ConfigFault ? mark(failure, DiagnosticSeverity.Error) : [])),
    ...notes.map((note) => mark(note, DiagnosticSeverity.Warning)),
  ];
}

/** The engine gives the same object for a cycle that an edit has not touched, so its diagnostics can be kept. */
const known = new WeakMap<Cycle, { basis: string; diagnostics: readonly PlacedDiagnostic[] }>();

/** `naming` changes whenever `locate` may give another answer for the same text. */
export function diagnosticsOf(
  findings: Findings,
  locate: Locate,
  naming: string,
  settings: Settings,
): PlacedDiagnostic[] {
  const basis = JSON.stringify([naming, settings.severities]);
  const ofCycle = (cycle: Cycle): readonly PlacedDiagnostic[] => {
    const earlier = known.get(cycle);
    if (earlier?.basis === basis) return earlier.diagnostics;
    const cuts = cycle.isAccepted ? [] : cycle.cut.map((edge) => cutProblem(cycle, edge, locate));
    const crashes = crashesByRead(cycle).map(([crash]) => crashProblem(cycle, crash, locate));
    const diagnostics = placed([...cuts, ...crashes], settings);
    known.set(cycle, { basis, diagnostics });
    return diagnostics;
  };
  const breaches = findings.breaches.map(({ edge, message }): Problem => ({
    code: "layer",
    location: locate(edge.from, edge),
    message,
  }));
  return [...findings.cycles.flatMap(ofCycle), ...placed(breaches, settings), ...faultDiagnostics(findings, locate)];
}
