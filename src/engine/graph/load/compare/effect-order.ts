import type { ts } from "ts-morph";
import { placeOf } from "../../../program/nodes";
import { folderOf, resolvePath } from "../../../workspace/paths";
import type { LoadModel } from "../model";
import type { LoadStep } from "../modules/module";
import type { State } from "../run/run";
import { bareImportOf } from "../run/run-step";
import { loadedFrom, walk, type Stretch } from "../timeline";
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
}

const advice = "Move that statement into a function that the entry point calls, then try again.";

/** Compares what runs from an entry point before and after an edit. */
export class EffectOrder {
  readonly #events = new Map<Stretch, Event[]>();
  /** The state that some step changes while it loads. */
  readonly #mutable = new Set<State>();
  /** New steps that fill state which was there before, and so take over part of its declaration. */
  readonly #fillers: Event[];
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
    this.#matters = this.#mutable.size > 0 || events.some(({ effect }) => effect);
  }

  #eventOf(model: LoadModel, step: LoadStep): Event {
    const { before, after, pairing } = this.edit;
    const specifier = bareImportOf(step);
    if (specifier !== undefined) {
      const identity = specifier.startsWith(".") ? resolvePath(folderOf(step.module.file), specifier) : specifier;
      return { identity, step, isNew: false, effect: step.node, changes: ["outside"], inspects: [] };
    }
    const original = model === before ? step : pairing.originalOf(step);
    if (original) {
      const { effect, changes, inspects } = before.run(original);
      return {
        identity: original,
        step: original,
        isNew: false,
        effect,
        changes: [...changes],
        inspects: [...inspects],
      };
    }
    const run = after.run(step);
    const changes = [...run.changes].flatMap((state) => (state === "outside" ? [] : (pairing.originalOf(state) ?? [])));
    return {
      identity: step,
      step,
      isNew: true,
      effect: run.reachesOutside ? run.effect : undefined,
      changes,
      inspects: [],
    };
  }

  #trace(model: LoadModel, entry: string): Event[] {
    const trace = new Map<Event["identity"], Event>();
    const isRelevant = ({ step, effect, changes, inspects }: Event): boolean =>
      effect !== undefined || changes.length > 0 || [step, ...inspects].some((state) => this.#mutable.has(state));
    const eventsOf = (step: LoadStep): Event[] => {
      const absorbed = model === this.edit.after ? this.edit.pairing.absorbedBy(step) : undefined;
      return [this.#eventOf(model, step), ...(absorbed ? [this.#eventOf(this.edit.before, absorbed)] : [])];
    };
    const visit = (stretch: Stretch): void => {
      const events = this.#events.get(stretch) ?? stretch.steps.flatMap(eventsOf).filter(isRelevant);
      this.#events.set(stretch, events);
      for (const event of events) if (!trace.has(event.identity)) trace.set(event.identity, event);
    };
    walk(model, entry, () => true, visit);
    return [...trace.values()];
  }

  changeFrom(entry: string): LoadChange | undefined {
    if (!this.#matters) return undefined;
    const [old, now] = [this.#trace(this.edit.before, entry), this.#trace(this.edit.after, entry)];
    const found = this.#changedEffect(old, now) ?? this.#changedRead(old, now) ?? this.#lostChange(old, now);
    if (!found) return undefined;
    const cause = `With ${shown(this.edit, entry)} as the entry point, ${found.cause}.`;
    return { code: "load-order", place: placeOf(found.at), cause, advice };
  }

  #quote({ effect, step }: Event): string {
    return quoted(this.edit, effect ?? step.node);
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
      for (const state of event.changes) writers.set(state, [...(writers.get(state) ?? []), event]);
    }
    const precedes = (turns: Turns, writer: Event, reader: Event): boolean =>
      (turns.get(writer.identity) ?? Infinity) < (turns.get(reader.identity) ?? Infinity);
    for (const reader of old.filter(({ identity }) => newTurns.has(identity))) {
      for (const writer of [...reader.inspects, ...reader.changes].flatMap((state) => writers.get(state) ?? [])) {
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
        if (state === "outside" || !newTurns.has(state) || !oldTurns.has(state)) continue;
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

function at({ effect, step }: Event, cause: string): Finding {
  return { at: effect ?? step.node, cause };
}

function turnsIn(trace: readonly Event[]): Turns {
  return new Map(trace.map(({ identity }, turn) => [identity, turn]));
}

function missingFrom(trace: readonly Event[], wanted: readonly Event[]): Event | undefined {
  const turns = turnsIn(trace);
  return wanted.find(({ identity }) => !turns.has(identity));
}
