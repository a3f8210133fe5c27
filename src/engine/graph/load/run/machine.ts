import type { ts } from "ts-morph";
import type { Linker } from "../modules/linker";
import type { LoadStep } from "../modules/module";
import { emptyRun, type LoadTimeRead, type Run, type State } from "./run";
import { either, optionsIn, plain, type Doubtful, type Either, type VariableScope, type Value } from "./values";

export interface World {
  readonly linker: Linker;
  /** Undefined for a step that is itself waiting for the one that asks. */
  runOf(step: LoadStep): Run | undefined;
}

export interface ModelledCall {
  readonly at: ts.Node;
  readonly self: Value;
  readonly args: readonly Value[];
  /** The name of the method, where the callee is one. */
  readonly method?: string;
  readonly isNew?: boolean;
  readonly isResultUnused?: boolean;
  readonly isAwaited?: boolean;
}

/** The ways in which a statement can end, as bits. One that always throws has none. */
export const Ends = { normally: 1, returning: 2, jumping: 4 } as const;

/** The parts of the language that call each other, gathered so that their files need not import each other. */
export interface Language {
  evaluate(machine: Machine, node: ts.Expression, scope: VariableScope): Value;
  execute(machine: Machine, statements: readonly ts.Statement[], scope: VariableScope): number;
  call(machine: Machine, callee: Value, call: ModelledCall): Value;
}

interface Mode {
  /** The code runs whenever the step does, and its errors are not caught. */
  readonly isCertain: boolean;
  /** The code runs after all modules have loaded, so that it reads nothing early. */
  readonly isDeferred: boolean;
  /** What the code changes does not count. */
  readonly isMuted: boolean;
  /** A `catch` gets what the code throws. */
  readonly isCaught: boolean;
}

/** Follows one step through the code that it calls, and writes down what it does. It never runs that code. */
export class Machine {
  readonly run: Run;
  mode: Mode = { isCertain: true, isDeferred: false, isMuted: false, isCaught: false };
  /** The calls under way, outermost first. */
  readonly stack: { readonly at: ts.Node; readonly callee: ts.Node; readonly isAwaited: boolean }[] = [];
  readonly entered = new Set<ts.Node>();
  calls = 0;
  readonly #noted = new Map<ts.Node, LoadTimeRead[]>();

  constructor(
    readonly step: LoadStep,
    readonly world: World,
    private readonly language: Language,
  ) {
    this.run = emptyRun(step);
  }

  evaluate(node: ts.Expression, scope: VariableScope): Value {
    return this.language.evaluate(this, node, scope);
  }

  execute(statements: readonly ts.Statement[], scope: VariableScope): number {
    return this.language.execute(this, statements, scope);
  }

  call(callee: Value, call: ModelledCall): Value {
    return this.language.call(this, callee, call);
  }

  /** An `await` in `work` defers the rest of its function, so only the given parts of the mode are put back. */
  within<T>(mode: Partial<Mode>, work: () => T): T {
    const outer = this.mode;
    this.mode = { ...outer, ...mode };
    const result = work();
    this.mode = "isDeferred" in mode ? outer : { ...outer, isDeferred: this.mode.isDeferred };
    return result;
  }

  /** Follows code that may or may not run. */
  maybe<T>(work: () => T): T {
    return this.within({ isCertain: false, isDeferred: this.mode.isDeferred }, work);
  }

  /** Does `work` for each value that `value` may be, after noting that `undefined` would not bear this use. */
  using(value: Value, use: LoadTimeRead["use"], work: (option: Exclude<Value, Either | Doubtful>) => Value): Value {
    let inner = value;
    for (; inner.kind === "doubtful"; inner = inner.value) if (use) this.noteRead({ ...inner.read, use });
    if (inner.kind !== "either") return work(inner);
    const options = optionsIn(inner);
    return this.maybe(() => either(plain, ...options.map(work)));
  }

  noteRead(read: LoadTimeRead): LoadTimeRead {
    const noted = { ...read, isCertain: read.isCertain && this.mode.isCertain && !this.run.derails };
    if (this.mode.isDeferred) return noted;
    const earlier = this.#noted.get(read.node) ?? [];
    const repeats = (other: LoadTimeRead): boolean =>
      other.use === noted.use && other.isCertain >= noted.isCertain && other.needs[0]?.step === noted.needs[0]?.step;
    if (earlier.some(repeats)) return noted;
    this.#noted.set(read.node, [...earlier, noted]);
    this.run.reads.push(noted);
    return noted;
  }

  inspect(state: State): void {
    if (state !== this.step && !this.mode.isDeferred) this.run.inspects.add(state);
  }

  change(state: State, at: ts.Node): void {
    if (state === this.step || this.mode.isMuted) return;
    this.run.changes.add(state);
    if (typeof state === "string") this.reachOutside(at);
    else if (state.module !== this.step.module) this.run.effect ??= this.stack[0]?.at ?? at;
  }

  /** An error that depends on the outside would end the loading of a program that now does without this module. */
  mayThrow(at: ts.Node): void {
    if (!this.mode.isCaught) this.reachOutside(at);
  }

  make(library: string, at: ts.Node, heedsSetUp: boolean): void {
    this.run.heedsSetUp ||= heedsSetUp;
    this.run.consults.add(library);
    if (!this.run.makes.has(library)) this.run.makes.set(library, this.stack[0]?.at ?? at);
  }

  reachOutside(at: ts.Node): void {
    if (this.mode.isMuted) return;
    this.run.effect ??= this.stack[0]?.at ?? at;
    this.run.reachesOutside = true;
  }
}
