import { createHash } from "node:crypto";
import { pathToFileURL } from "node:url";
import { version } from "../../../package.json";
import {
  type Breach,
  type Coverage,
  type Cycle,
  type Snapshot,
  type Span,
  crashesByRead,
  deferralNote,
  membersAlong,
  placeAt,
} from "../../engine";
import { shownPath } from "../terminal";
import { skipReasons } from "./coverage";
import { shownMember } from "./findings";

const rules = {
  cycle: {
    level: "warning",
    text: "Modules import each other at run time.",
    why: "What each module of a cycle sees while it loads depends on which one is imported first, and none can be used or tested without the others.",
    help: "Remove the marked import, and those that are marked as related cuts: make it an `import type`, import from the declaring file instead of a barrel, or move what both sides need into a third module. `seamwright untangle` prints such edits. To accept the cycle, put `// seamwright-ignore` above the import, or write a baseline.",
  },
  "load-crash": {
    level: "error",
    text: "A value is read before its module has run.",
    why: "Loading the modules of a cycle in the given order is certain to throw at this read. It is an error where an entry point or a test loads in that order, and a warning where none does yet.",
    help: "Break the cycle, or move the read into a function that runs after loading. `seamwright untangle` prints edits that break it. Reordering imports only moves the crash to another first file.",
  },
  layer: {
    level: "error",
    text: "An import breaks a layer rule.",
    why: "`seamwright.config.json` says which files may import which, and this import is not among them. Imports of types count too.",
    help: "Move what is imported into a layer that both files may use, or let the lower file declare an interface that the higher one fills. To accept the import, put `// seamwright-ignore` above it.",
  },
} as const;

interface Spot {
  readonly file: string;
  readonly span: Span;
}

interface Finding extends Spot {
  readonly rule: keyof typeof rules;
  /** Where it is not the rule's. */
  readonly level?: "warning";
  readonly message: string;
  /** What makes it the same finding after the code around it has moved. */
  readonly identity: readonly string[];
  readonly related?: readonly (Spot & { readonly message: string })[];
}

/** SARIF reads `[text](target)` in a message as a link. */
const messageOf = (text: string): object => ({ text: text.replace(/[[\]\\]/g, "\\$&") });

function artifactOf(file: string): object {
  return { uri: shownPath(file).split("/").map(encodeURIComponent).join("/"), uriBaseId: "SRCROOT" };
}

/** What the run did not see. */
function notificationsOf(snapshot: Snapshot, { skipped, unresolved }: Coverage): object[] {
  const warning = (text: string, file: string, region?: object): object => ({
    level: "warning",
    message: messageOf(text),
    locations: [{ physicalLocation: { artifactLocation: artifactOf(file), region } }],
  });
  return [
    ...snapshot.toleratedFaults.map(({ problem, file }) => warning(problem, file)),
    ...skipped.map(({ file, reason }) => warning(`Skipped (${skipReasons[reason]}).`, file)),
    ...unresolved.map(({ specifier, place: { file, line, column } }) =>
      warning(`Could not resolve "${specifier}".`, file, { startLine: line, startColumn: column }),
    ),
  ];
}

function locationOf(snapshot: Snapshot, { file, span }: Spot): object {
  const text = snapshot.read(file) ?? "";
  const [start, end] = [placeAt(file, text, span.start), placeAt(file, text, span.end)];
  return {
    physicalLocation: {
      artifactLocation: artifactOf(file),
      region: { startLine: start.line, startColumn: start.column, endLine: end.line, endColumn: end.column },
    },
  };
}

function logOf(snapshot: Snapshot, findings: readonly Finding[], coverage: Coverage): object {
  const results = findings.map((finding) => ({
    ruleId: finding.rule,
    level: finding.level ?? rules[finding.rule].level,
    message: messageOf(finding.message),
    locations: [locationOf(snapshot, finding)],
    relatedLocations: finding.related?.map((spot, id) => ({
      id,
      ...locationOf(snapshot, spot),
      message: messageOf(spot.message),
    })),
    partialFingerprints: { "seamwright/v1": createHash("sha256").update(finding.identity.join("\n")).digest("hex") },
  }));
  const described = Object.entries(rules).map(([id, { level, text, why, help }]) => ({
    id,
    shortDescription: { text },
    fullDescription: { text: why },
    help: { text: help, markdown: help },
    defaultConfiguration: { level },
  }));
  const run = {
    tool: { driver: { name: "seamwright", version, rules: described } },
    originalUriBaseIds: { SRCROOT: { uri: pathToFileURL(`${process.cwd()}/`).href } },
    columnKind: "utf16CodeUnits",
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: notificationsOf(snapshot, coverage) }],
    results,
  };
  return { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
}

function findingsIn(cycle: Cycle): Finding[] {
  const { members, loop, cut } = cycle;
  const group = members.length > loop.length ? `, in a group of ${members.length}` : "";
  const [first] = loop;
  const others = [...new Set([...loop, ...cut])].slice(1);
  const related = others.map((edge) => ({
    file: edge.from,
    span: edge,
    message: `${cut.includes(edge) ? "Cut this too: " : ""}${shownPath(edge.from)} imports ${shownPath(edge.to)}`,
  }));
  const message = `Import cycle: ${membersAlong(cycle, loop).map(shownMember).join(" → ")}${group}.${deferralNote(cycle)}`;
  const crashes = crashesByRead(cycle).map(([{ read, span, name, reachedFrom, message: cause }]): Finding => {
    const level = reachedFrom ? undefined : "warning";
    return { rule: "load-crash", level, file: read.file, span, message: cause, identity: [shownPath(read.file), name] };
  });
  if (!first || cycle.isAccepted) return crashes;
  return [
    { rule: "cycle", file: first.from, span: first, message, identity: members.map(shownMember), related },
    ...crashes,
  ];
}

export function cyclesSarif(snapshot: Snapshot, cycles: readonly Cycle[], coverage: Coverage): object {
  return logOf(snapshot, cycles.flatMap(findingsIn), coverage);
}

export function breachesSarif(snapshot: Snapshot, breaches: readonly Breach[], coverage: Coverage): object {
  const findingOf = ({ edge, message }: Breach): Finding => {
    return { rule: "layer", file: edge.from, span: edge, message, identity: [edge.from, edge.to].map(shownPath) };
  };
  return logOf(snapshot, breaches.map(findingOf), coverage);
}
