// Who gets a test's stub, before an edit and after it.
import { standsIn, type Stub } from "../../analysis/stubs";
import { namesIn } from "../../analysis/syntax";
import { factsOf } from "../../modules/module-facts";
import { hopsFrom, hopTo, type Hop } from "../../modules/route";
import { parseFile } from "../../program/parse";
import { cached } from "../../workspace/cached";
import type { Snapshot } from "../../workspace/snapshot";

/** A file's use of a value from another module. Its `name` there stays the same when it or the value moves. */
export interface Reader {
  readonly file: string;
  readonly name: string;
  readonly route: readonly Hop[];
  /** The file only passes it on. */
  readonly isPassing: boolean;
}

function findReaders(snapshot: Snapshot, file: string): Reader[] {
  const { imports, reads } = factsOf(snapshot, file);
  return imports.flatMap(({ specifier, syntax, kind, bindings, isReExport }) =>
    bindings.flatMap(({ imported, local, isTypeOnly }) => {
      const uses = local === undefined ? undefined : (reads.get(local) ?? []);
      if (kind === "type" || isTypeOnly || uses?.length === 0) return [];
      const isPassing = isReExport || (uses?.every(({ role }) => role === "export") ?? false);
      const members = imported === "*" && uses ? new Set(uses.map(({ member }) => member ?? "*")) : undefined;
      return [...(members ?? [imported])].map((member) => ({
        file,
        name: members ? member : (local ?? imported),
        route: [...hopsFrom(snapshot, hopTo(snapshot, file, specifier, member, syntax))],
        isPassing,
      }));
    }),
  );
}

const known = new WeakMap<Snapshot, Map<string, Reader[]>>();

export function readersIn(snapshot: Snapshot, file: string): Reader[] {
  const byFile = cached(known, snapshot, () => new Map());
  return cached(byFile, file, () => (snapshot.exists(file) ? findReaders(snapshot, file) : []));
}

export function declaresValue(snapshot: Snapshot, file: string, name: string): boolean {
  const declarations = snapshot.exists(file) ? factsOf(snapshot, file).scope.locals.get(name) : undefined;
  return declarations?.some(({ kind }) => kind === "value" || kind === "enum") ?? false;
}

export interface Transition {
  readonly before: Snapshot;
  readonly after: Snapshot;
  readonly changed: readonly string[];
}

/** Whether the code behind a reader got the stub before the edit. Undefined where it is new. */
export function gotStub({ before, changed }: Transition, stub: Stub, { file, name }: Reader): boolean | undefined {
  for (const files of [[file], changed]) {
    const old = files.flatMap((each) => readersIn(before, each)).filter((reader) => reader.name === name);
    if (old.length > 0 && name !== "*") return old.some(({ route }) => standsIn(stub, route));
    if (files.some((each) => declaresValue(before, each, name))) return false;
  }
  return undefined;
}

export interface Shift {
  /** These now get the real thing from another module. */
  readonly lost: readonly Reader[];
  /** These now get the stub, or have the real thing in their own file. No stub elsewhere undoes that. */
  readonly stuck: readonly Reader[];
}

/** Whether code of `file` has moved into `module`, where it names that module's values without an import. */
function hasMovedInto({ before, after }: Transition, file: string, module: string): boolean {
  const names = before.exists(file) ? [...factsOf(before, file).scope.locals.keys()] : [];
  const hasLeft = (name: string): boolean => declaresValue(before, file, name) && !declaresValue(after, file, name);
  return names.some((name) => hasLeft(name) && declaresValue(after, module, name));
}

/** Whether a reader no longer imports its value, and `module` names that more often: it now passes it in. */
function isHandedOutBy({ before, after }: Transition, { file, name, route }: Reader, module: string): boolean {
  if (!after.exists(module) || readersIn(after, file).some((reader) => reader.name === name)) return false;
  const own = route.find((hop) => hop.module === module)?.name ?? name;
  const mentions = (snapshot: Snapshot): number => namesIn(parseFile(snapshot, module)).get(own)?.length ?? 0;
  return declaresValue(after, module, own) && mentions(after) > mentions(before);
}

export function shiftOf(transition: Transition, stub: Stub): Shift {
  const { before, after, changed } = transition;
  const now = changed.flatMap((file) => readersIn(after, file));
  const absorbed = changed
    .flatMap((file) => readersIn(before, file))
    .filter(({ route }) => standsIn(stub, route))
    .flatMap((reader) => {
      const { module = "" } = stub;
      if (declaresValue(after, reader.file, reader.name)) return reader;
      const isInside = hasMovedInto(transition, reader.file, module) || isHandedOutBy(transition, reader, module);
      return isInside && !reader.isPassing ? { ...reader, file: module } : [];
    });
  const gained = now.filter((reader) => standsIn(stub, reader.route) && gotStub(transition, stub, reader) === false);
  const isLost = (reader: Reader): boolean =>
    reader.route.length > 0 && !standsIn(stub, reader.route) && gotStub(transition, stub, reader) === true;
  return { lost: now.filter(isLost), stuck: [...absorbed, ...gained] };
}
