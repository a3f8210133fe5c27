import type { ts } from "ts-morph";
import { isStylesheet } from "../../../ecosystem/assets";
import { bindsAlias } from "../../../ecosystem/containers";
import { placeOf } from "../../../program/nodes";
import { cached } from "../../../workspace/cached";
import { folderOf, resolvePath } from "../../../workspace/paths";
import { importsOf } from "../../imports";
import { loadedImports } from "../../loaded-imports";
import { isCode, type LoadModel } from "../model";
import type { LoadStep } from "../modules/module";
import { runOrders } from "../run-order";
import { libraryOf } from "../run/library";
import type { Run, State } from "../run/run";
import { bareImportOf } from "../run/run-step";
import { loadedFrom } from "../timeline";
import { quoted, shown, type Edit, type LoadChange } from "./edit";
import { codeOf } from "./pairing";

/** A step whose turn matters. One that was there before the edit is judged by what it did then. */
interface Event {
  /** The step before the edit, if there was one. A bare import is the module that it loads. */
  readonly identity: LoadStep | string;
  readonly step: LoadStep;
  readonly isNew: boolean;
  readonly effect: ts.Node | undefined;
  readonly changes: readonly State[];
  readonly inspects: readonly State[];
  /** By package: the call that makes a value with it. */
  readonly makes: ReadonlyMap<string, ts.Node>;
  readonly heedsSetUp?: boolean;
  readonly packages?: Pick<Run, "consults" | "setsUp">;
}

const advice = "Move that statement into a function that the entry point calls, then try again.";

/** The package or asset that an `import "…"` loads. */
export function bareModuleOf(step: LoadStep): string | undefined {
  const specifier = bareImportOf(step);
  return specifier?.startsWith(".") ? resolvePath(folderOf(step.module.file), specifier) : specifier;
}

/** Compares what runs from an entry point before and after an edit. */
export class EffectOrder {
  readonly #events = new Map<LoadModel, Map<readonly LoadStep[], Event[]>>();
  /** The state that some step changes while it loads. */
  readonly #mutable = new Set<State>();
  /** New steps that fill state which was there before, and so take over part of its declaration. */
  readonly #fillers: Event[];
  /** The files behind each `import()` of the changed files. */
  readonly #deferred: ReadonlySet<string>;
  readonly #matters: boolean;

  constructor(
    private readonly edit: Edit,
    entries: readonly string[],
  ) {
    const { before, after } = edit;
    const eventsIn = (model: LoadModel): Event[] =>
      [...loadedFrom(model, entries)].flatMap((file) =>
        model.moduleAt(file).steps.map((step) => this.#eventOf(model, step)),
      );
    const events = [...eventsIn(before), ...eventsIn(after)];
    for (const { changes } of events) for (const state of changes) this.#mutable.add(state);
    this.#fillers = events.filter(({ isNew, changes, effect }) => isNew && !effect && changes.length > 0);
    const dynamic = [...edit.changed]
      .flatMap((file) => (after.snapshot.exists(file) ? importsOf(after.snapshot, file) : []))
      .flatMap(({ kind, target }) => (kind === "dynamic" && isCode(target) ? target : []));
    this.#deferred = loadedFrom(after, dynamic);
    this.#matters = this.#mutable.size > 0 || events.some(({ effect, makes }) => effect || makes.size > 0);
  }

  #eventOf(model: LoadModel, step: LoadStep): Event {
    const { before, after, pairing } = this.edit;
    const identity = bareModuleOf(step);
    if (identity !== undefined) {
      const changes = [isStylesheet(identity) ? "styles" : "outside"] as const;
      return { identity, step, isNew: false, effect: step.node, changes, inspects: [], makes: new Map() };
    }
    const original = model === before ? step : pairing.originalOf(step);
    if (original) {
      const { effect, changes, inspects, makes, heedsSetUp } = before.run(original);
      return {
        identity: original,
        step: original,
        isNew: false,
        effect,
        changes: [...changes],
        inspects: [...inspects],
        makes,
        heedsSetUp,
        packages: before.run(original),
      };
    }
    const run = after.run(step);
    const changes = [...run.changes].flatMap((state) =>
      typeof state === "string" ? [] : (pairing.originalOf(state) ?? []),
    );
    return {
      identity: step,
      step,
      isNew: true,
      effect: run.reachesOutside && !bindsAlias(step.node) ? run.effect : undefined,
      changes,
      inspects: [],
      makes: run.makes,
    };
  }

  #trace(model: LoadModel, order: readonly (readonly LoadStep[])[]): Event[] {
    const trace = new Map<Event["identity"], Event>();
    const isRelevant = ({ step, effect, changes, inspects, makes, packages }: Event): boolean =>
      effect !== undefined ||
      changes.length + makes.size + (packages?.consults.size ?? 0) > 0 ||
      [step, ...inspects].some((state) => this.#mutable.has(state));
    const eventsOf = (step: LoadStep): Event[] => {
      const absorbed = model === this.edit.after ? this.edit.pairing.absorbedBy(step) : undefined;
      return [this.#eventOf(model, step), ...(absorbed ? [this.#eventOf(this.edit.before, absorbed)] : [])];
    };
    const known = cached(this.#events, model, () => new Map());
    for (const steps of order) {
      const events = cached(known, steps, () => steps.flatMap(eventsOf).filter(isRelevant));
      for (const event of events) if (!trace.has(event.identity)) trace.set(event.identity, event);
    }
    return [...trace.values()];
  }

  changeFrom(entry: string): LoadChange | undefined {
    if (!this.#matters) return undefined;
    const { before, after } = this.edit;
    const [oldOrders, newOrders] = [runOrders(before, entry), runOrders(after, entry)];
    const waiting = newOrders.waiting ?? oldOrders.waiting;
    for (const pace of waiting ? (["inTurn", "overtaking"] as const) : (["inTurn"] as const)) {
      const [old, now] = [this.#trace(before, oldOrders[pace]), this.#trace(after, newOrders[pace])];
      const isSame = old.length === now.length && old.every(({ identity }, turn) => now[turn]?.identity === identity);
      if (isSame && this.#fillers.length === 0) continue;
      const found =
        this.#changedEffect(old, now) ??
        this.#changedRead(old, now) ??
        this.#lostChange(old, now) ??
        this.#movedValue(old, now) ??
        this.#crossedSetUp(old, now) ??
        this.#newPackage(entry, old, now);
      if (!found) continue;
      const wait = waiting ? ` The top-level ${quoted(this.edit, waiting)} counts in the order.` : "";
      const cause = `With ${shown(this.edit, entry)} as the entry point, ${found.cause}.${wait}`;
      return { code: "load-order", place: placeOf(found.at), cause, advice };
    }
    return undefined;
  }

  #quote(event: Event): string {
    return quoted(this.edit, nodeOf(event));
  }

  /**
   * Any effect may set a package up. A call that heeds no setting can only be patched, from outside the project. The
   * effects are in the same order here, so it is enough to count them.
   */
  #movedValue(old: readonly Event[], now: readonly Event[]): Finding | undefined {
    const effects = old.filter(({ effect }) => effect);
    const [oldCounts, newCounts] = [effectsBefore(old), effectsBefore(now)];
    for (const value of old.filter(({ makes, effect }) => makes.size > 0 && !effect)) {
      const was = oldCounts.get(value.identity) ?? 0;
      const is = newCounts.get(value.identity) ?? was;
      const passed = is < was ? effects.slice(is, was).reverse() : effects.slice(was, is);
      const crossed = passed.find(({ changes }) => value.heedsSetUp || changes.includes("outside"));
      if (!crossed) continue;
      const [library] = value.makes.keys();
      const cause = `${library} would make ${this.#quote(value)} ${is < was ? "before" : "after"} the load effect ${this.#quote(crossed)}, which may set it up`;
      return at(value, cause);
    }
    return undefined;
  }

  /** What reads a package stays on its side of what sets that package up. Code that is now loaded on demand runs last. */
  #crossedSetUp(old: readonly Event[], now: readonly Event[]): Finding | undefined {
    const setUps = old.filter(({ packages }) => packages?.setsUp.size);
    const [oldTurns, newTurns] = [turnsIn(old), turnsIn(now)];
    for (const reader of setUps.length > 0
      ? old.filter(({ effect, packages }) => !effect && packages?.consults.size)
      : []) {
      const turn =
        newTurns.get(reader.identity) ?? (this.#deferred.has(reader.step.module.file) ? Infinity : undefined);
      if (turn === undefined) continue;
      for (const setUp of setUps) {
        const wasFirst = Number(oldTurns.get(setUp.identity)) < Number(oldTurns.get(reader.identity));
        if (wasFirst === Number(newTurns.get(setUp.identity)) < turn) continue;
        const library = [...(reader.packages?.consults ?? [])].find((one) => setUp.packages?.setsUp.has(one));
        if (library === undefined) continue;
        const when = wasFirst ? "before" : "after";
        return at(reader, `${this.#quote(reader)} would run ${when} ${this.#quote(setUp)}, which sets up ${library}`);
      }
    }
    return undefined;
  }

  #newPackage(entry: string, old: readonly Event[], now: readonly Event[]): Finding | undefined {
    const oldTurns = turnsIn(old);
    const gained = now.filter(({ identity, makes }) => makes.size > 0 && !oldTurns.has(identity));
    if (gained.length === 0) return undefined;
    const { before } = this.edit;
    const imports = [...loadedFrom(before, [entry])].flatMap((file) => loadedImports(before.snapshot, file));
    const loaded = new Set(imports.map(libraryOf));
    for (const [library, call] of gained.flatMap(({ makes }) => [...makes])) {
      if (loaded.has(library)) continue;
      return { at: call, cause: `${quoted(this.edit, call)} would run, though nothing loads ${library} now` };
    }
    return undefined;
  }

  #changedEffect(oldTrace: readonly Event[], newTrace: readonly Event[]): Finding | undefined {
    const [old, now] = [oldTrace.filter(({ effect }) => effect), newTrace.filter(({ effect }) => effect)];
    const lost = missingFrom(now, old);
    if (lost) return at(lost, `the load effect ${this.#quote(lost)} would no longer run`);
    const gained = missingFrom(old, now);
    if (gained) return at(gained, `the load effect ${this.#quote(gained)} would run, which it does not now`);
    for (const [index, first] of old.entries()) {
      const other = now[index] ?? first;
      if (other.identity === first.identity || codeOf(other.step) === codeOf(first.step)) continue;
      return at(
        other,
        `the load effect ${this.#quote(other)} would run before ${this.#quote(first)}, and not after it`,
      );
    }
    return undefined;
  }

  /** A step that looks at mutable state must follow the same changes of it as before. */
  #changedRead(old: readonly Event[], now: readonly Event[]): Finding | undefined {
    const [oldTurns, newTurns] = [turnsIn(old), turnsIn(now)];
    const writers = new Map<State, Event[]>();
    for (const event of [...old, ...this.#fillers]) {
      for (const state of event.changes) cached(writers, state, () => []).push(event);
    }
    // Where a state's writers keep their order, a reader that keeps its rank among them needs no closer look.
    const ranked = new Map<State, [old: number[], now: number[]] | undefined>();
    const keepsRank = ({ identity }: Event, state: State): boolean => {
      const turns = cached(ranked, state, () => steadyTurns(writers.get(state) ?? [], oldTurns, newTurns));
      return (
        turns !== undefined && rankIn(turns[0], oldTurns.get(identity)) === rankIn(turns[1], newTurns.get(identity))
      );
    };
    const precedes = (turns: Turns, writer: Event, reader: Event): boolean =>
      (turns.get(writer.identity) ?? Infinity) < (turns.get(reader.identity) ?? Infinity);
    for (const reader of old.filter(({ identity }) => newTurns.has(identity))) {
      const unsure = [...reader.inspects, ...reader.changes].filter(
        (state) => writers.has(state) && !keepsRank(reader, state),
      );
      for (const writer of unsure.flatMap((state) => writers.get(state) ?? [])) {
        const wasFirst = writer.isNew || precedes(oldTurns, writer, reader);
        if (wasFirst === precedes(newTurns, writer, reader)) continue;
        const when = wasFirst ? "before" : "after";
        return at(
          reader,
          `${this.#quote(reader)} would run ${when} ${this.#quote(writer)}, which changes what it reads`,
        );
      }
    }
    return undefined;
  }

  /** State that still loads must end up as it did, for the code that runs later. */
  #lostChange(old: readonly Event[], now: readonly Event[]): Finding | undefined {
    const [oldTurns, newTurns] = [turnsIn(old), turnsIn(now)];
    for (const writer of [...old, ...this.#fillers].filter(({ identity }) => !newTurns.has(identity))) {
      for (const state of writer.changes) {
        if (typeof state === "string" || !newTurns.has(state) || !oldTurns.has(state)) continue;
        const cause = `${quoted(this.edit, state.node)} would load without ${this.#quote(writer)}, which changes it`;
        return writer.isNew ? { at: state.node, cause } : at(writer, cause);
      }
    }
    return undefined;
  }
}

interface Finding {
  readonly at: ts.Node;
  readonly cause: string;
}

type Turns = ReadonlyMap<Event["identity"], number>;

function nodeOf({ effect, makes, step }: Event): ts.Node {
  return effect ?? [...makes.values()].at(-1) ?? step.node;
}

function at(event: Event, cause: string): Finding {
  return { at: nodeOf(event), cause };
}

function effectsBefore(trace: readonly Event[]): Turns {
  let count = 0;
  return new Map(trace.map(({ identity, effect }) => [identity, effect ? count++ : count]));
}

const knownTurns = new WeakMap<readonly Event[], Turns>();

function turnsIn(trace: readonly Event[]): Turns {
  return cached(knownTurns, trace, () => new Map(trace.map(({ identity }, turn) => [identity, turn])));
}

/** The turns of these events before and after the edit, if all of them run in both, and in the same order. */
function steadyTurns(events: readonly Event[], old: Turns, now: Turns): [number[], number[]] | undefined {
  const turnsOf = (turns: Turns): number[] => events.map(({ identity }) => turns.get(identity) ?? NaN);
  const rises = (turns: readonly number[]): boolean => turns.every((turn, index) => turn > (turns[index - 1] ?? -1));
  const both: [number[], number[]] = [turnsOf(old), turnsOf(now)];
  return both.every(rises) ? both : undefined;
}

/** How many of the rising `turns` come before this one. */
function rankIn(turns: readonly number[], turn = Infinity): number {
  let [low, high] = [0, turns.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (Number(turns[middle]) < turn) low = middle + 1;
    else high = middle;
  }
  return low;
}

function missingFrom(trace: readonly Event[], wanted: readonly Event[]): Event | undefined {
  const turns = turnsIn(trace);
  return wanted.find(({ identity }) => !turns.has(identity));
}
