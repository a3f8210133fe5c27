// Tests count as callers. The compiler cannot see what a mock or a spy no longer reaches, so this is checked on the
// result of any edit: each file that a test runs has to get the stub if it did, and the real thing if it did.
import { placeOf, refuse, type Refusal } from "../../analysis/refusal";
import { filesRunBy, standsIn, stubsIn, type Stub } from "../../analysis/stubs";
import type { Draft } from "../../edit/draft";
import { hasLoadEffects } from "../../graph/load/effects";
import { hopsFrom } from "../../modules/route";
import { moduleFormatOf } from "../../program/options";
import { settle, withChanges, type Settled } from "../../verify/settle";
import { isAbsolute } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { declaresValue, gotStub, readersIn, shiftOf, type Reader, type Transition } from "./readers";
import { isAutomatic, repointing, type NewPlace } from "./repoint";

export function shownStub(snapshot: Snapshot, { test, at }: Stub): string {
  return `${snapshot.shown(test)}:${placeOf(at).line}`;
}

/** CommonJS passes an export on through a getter, which cannot be stubbed. */
function newGetters({ before, after, changed }: Transition, { kind, module = "", names = [] }: Stub): Reader[] {
  if (kind !== "member" || !changed.includes(module) || moduleFormatOf(after, module) !== "commonjs") return [];
  return names
    .filter((name) => declaresValue(before, module, name) && !declaresValue(after, module, name))
    .map((name) => ({ file: module, name, route: [...hopsFrom(after, { module, name })], isPassing: true }));
}

/** Where the lost values are declared. Undefined where one has another name there, or is a package's. */
function placesOf({ before, changed }: Transition, stub: Stub, lost: readonly Reader[]): NewPlace[] | undefined {
  const old = changed.flatMap((file) => readersIn(before, file)).flatMap(({ route }) => route);
  const isAsBefore = (name: string): boolean =>
    stub.names?.includes(name) ?? old.some((hop) => hop.module === stub.module && hop.name === name);
  const ends = lost.flatMap(({ route }) => route.slice(-1));
  if (!ends.every(({ module, name }) => isAbsolute(module) && name !== "*" && isAsBefore(name))) return undefined;
  return [...new Set(ends.map(({ module }) => module))].map((module) => ({
    module,
    names: [...new Set(ends.filter((end) => end.module === module).map(({ name }) => name))],
  }));
}

/** Whether replacing `place` as well would reach just the code that the stub reached. */
function fits(transition: Transition, stub: Stub, place: NewPlace, files: Iterable<string>): boolean {
  const { before, after } = transition;
  const isMocked = ({ test, kind, module }: Stub): boolean =>
    test === stub.test && kind === "module" && module === place.module;
  if (stubsIn(before).some(isMocked)) return false;
  const added = { module: place.module, names: stub.names && place.names };
  const readers = [...files]
    .flatMap((file) => readersIn(after, file))
    .filter(({ route, isPassing }) => !isPassing && standsIn(added, route));
  const own = readers.filter(({ file }) => file === stub.test).map(({ name }) => name);
  const getsTwin = ({ file, name, route }: Reader): boolean =>
    file !== stub.test && own.includes(name) && standsIn(stub, route) && isAutomatic(before, stub);
  return readers.every((reader) => gotStub(transition, stub, reader) && !getsTwin(reader));
}

/** Points the stub at the new places. Returns a reader for which none would do. */
function follow(draft: Draft, transition: Transition, stub: Stub): Reader | undefined {
  const { before, after, changed } = transition;
  const shift = shiftOf(transition, stub);
  const getters = newGetters(transition, stub);
  if (shift.lost.length + shift.stuck.length + getters.length === 0) return undefined;
  const runs = (files: Set<string> | undefined) => (reader: Reader) => files?.has(reader.file) ?? true;
  const loaded = filesRunBy(after, stub.test);
  const lost = [...shift.lost.filter(runs(loaded)), ...getters];
  // With nothing of its own to run, the file may be one that the runner loads for other tests.
  if (loaded?.size === 1 && lost.length === 0 && shift.lost.length + shift.stuck.length > 0)
    draft.note(`${shownStub(before, stub)} mocks ${before.shown(stub.module ?? "")}, which some code now goes round.`);
  const places = placesOf(transition, stub, lost);
  const files = filesRunBy(after, stub.test, stub.names ? [] : places?.map(({ module }) => module));
  const stuck = shift.stuck.find(runs(files));
  if (stuck || !places) return stuck ?? lost[0];
  const edits = places.map(
    (place) => fits(transition, stub, place, files ?? changed) && repointing(after, stub, place),
  );
  if (!edits.every(Boolean) || (stub.names && places.length > 1)) return lost[0];
  for (const edit of edits) if (edit) edit(draft.file(stub.at));
  for (const { module } of places)
    draft.note(`The mock at ${shownStub(before, stub)} now reaches ${before.shown(module)}.`);
  return undefined;
}

export interface WithMocks {
  readonly settled: Settled;
  /** One for each stub that no longer reaches what it did, wherever it pointed. */
  readonly bypassed: readonly Refusal[];
}

/** Settles a draft, with the edits to tests that keep their mocks and spies in force. */
export function settleWithMocks(draft: Draft): WithMocks {
  const { snapshot: before } = draft.project;
  const settled = settle(draft);
  const transition = { before, after: settled.after, changed: settled.changes.map(({ file }) => file) };
  const noted = draft.notes.length;
  const bypassed = stubsIn(before).flatMap((stub) => {
    const { module } = stub;
    const reader = module && isAbsolute(module) ? follow(draft, transition, stub) : undefined;
    if (!module || !reader) return [];
    const cause = `${shownStub(before, stub)} mocks ${before.shown(module)}, and the edit changes whether ${before.shown(reader.file)} gets that mock or the real \`${reader.name}\`.`;
    return [refuse("mocked", stub.at, cause, "Have the test pass its fake in, or mock what that code uses.")];
  });
  if (draft.notes.length === noted) return { settled, bypassed };
  // To the load check a mock is one more effect, so the tests' edits join the others after it.
  const tests = new Set(stubsIn(before).map(({ test }) => test));
  const edited = draft.changes({ appendsValues: false, mustStayLoaded: (target) => hasLoadEffects(before, target) });
  const changes = edited.map((change) =>
    tests.has(change.file) ? change : (settled.changes.find(({ file }) => file === change.file) ?? change),
  );
  return { settled: { changes, after: withChanges(before, changes) }, bypassed };
}
