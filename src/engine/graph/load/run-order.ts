// The order in which steps run. A module that awaits at its top level holds up all that import it, but not their
// other imports:
//
//   main.ts: import "./slow.js"; import "./quick.js";     slow up to its await, quick, the rest of slow, main
import type { ts } from "ts-morph";
import type { LoadModel } from "./model";
import { isDeclarative, type LoadStep } from "./modules/module";
import { bareImportOf } from "./run/run-step";
import { scriptOf, walk } from "./timeline";
import { awaitIn, topLevelAwaitIn } from "./top-level-await";

type Order = (readonly LoadStep[])[];

/** Nothing says which of two waits ends first, so both extremes are given. */
export interface RunOrders {
  /** Each wait ends before those that began after it. */
  readonly inTurn: Order;
  /** The wait that began last ends first. */
  readonly overtaking: Order;
  /** The first top-level `await`. Without one, the two orders are the same. */
  readonly waiting: ts.Node | undefined;
}

export function runOrders(model: LoadModel, entry: string): RunOrders {
  const order: Order = [];
  const files = [entry];
  walk(
    model,
    entry,
    ({ file }) => files.push(file) > 0,
    ({ steps }) => void order.push(steps),
  );
  const waiting = files.map((file) => firstWaitIn(model, file)).find((found) => found);
  if (!waiting) return { inTurn: order, overtaking: order, waiting };
  const [inTurn, overtaking] = [new Evaluation(model), new Evaluation(model)];
  return { inTurn: inTurn.from(entry, "shift"), overtaking: overtaking.from(entry, "pop"), waiting };
}

const waits = new WeakMap<ts.SourceFile, ts.Node | undefined>();

function firstWaitIn(model: LoadModel, file: string): ts.Node | undefined {
  const { source } = model.moduleAt(file).facts;
  if (!waits.has(source)) waits.set(source, topLevelAwaitIn(model.snapshot, file));
  return waits.get(source);
}

interface Visit {
  readonly file: string;
  readonly index: number;
  /** The earliest module that is still loading and that it reaches. */
  reaches: number;
  /** The module at which its cycle was entered, once all of that cycle has been visited. */
  root?: Visit;
  /** Its steps that have yet to run. */
  readonly body: LoadStep[];
  /** Set while it waits, for itself or for an import. Modules that are ready together run in this order. */
  turn?: number;
  readonly awaited: Set<Visit>;
  readonly waiters: Set<Visit>;
}

/** Follows the language's own rules for evaluating modules. */
class Evaluation {
  readonly #order: Order = [];
  readonly #visits = new Map<string, Visit>();
  readonly #open: Visit[] = [];
  readonly #suspended: Visit[] = [];
  #turns = 0;

  constructor(private readonly model: LoadModel) {}

  from(entry: string, take: "shift" | "pop"): Order {
    const stack = [this.#visit(entry)];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.next();
      if (next.done) stack.pop();
      else stack.push(this.#visit(next.value));
    }
    for (let visit = this.#suspended[take](); visit; visit = this.#suspended[take]()) this.#resume(visit);
    return this.#order;
  }

  /** Yields each file that has to be visited before it can go on. */
  *#visit(file: string): Generator<string, void> {
    const index = this.#visits.size;
    const visit: Visit = { file, index, reaches: index, body: [], awaited: new Set(), waiters: new Set() };
    this.#visits.set(file, visit);
    this.#open.push(visit);
    const { isCommonJs } = this.model.moduleAt(file).facts;
    for (const item of scriptOf(this.model, file)) {
      if (item.kind === "stretch") {
        for (const step of item.steps)
          if (isCommonJs || bareImportOf(step) !== undefined) this.#order.push([step]);
          else visit.body.push(step);
        continue;
      }
      if (!isDeclarative(item.step) && visit.awaited.size === 0) this.#runUpToWait(visit);
      if (!this.#visits.has(item.file)) yield item.file;
      this.#depend(visit, this.#visits.get(item.file) ?? visit);
    }
    if (visit.awaited.size > 0 || firstWaitIn(this.model, file)) visit.turn = this.#turns++;
    if (visit.awaited.size === 0) this.#start(visit);
    if (visit.reaches === index) for (const member of this.#open.splice(this.#open.indexOf(visit))) member.root = visit;
  }

  #depend(visit: Visit, imported: Visit): void {
    if (!imported.root) visit.reaches = Math.min(visit.reaches, imported.reaches);
    const awaited = imported.root ?? imported;
    if (awaited.turn === undefined) return;
    visit.awaited.add(awaited);
    awaited.waiters.add(visit);
  }

  #runUpToWait({ body }: Visit): void {
    const wait = body.findIndex(({ node }) => awaitIn(node));
    this.#order.push(body.splice(0, wait < 0 ? body.length : wait + 1));
  }

  #start(visit: Visit): void {
    this.#runUpToWait(visit);
    if (firstWaitIn(this.model, visit.file)) this.#suspended.push(visit);
  }

  #resume(visit: Visit): void {
    const waitsAgain = visit.body.some(({ node }) => awaitIn(node));
    this.#runUpToWait(visit);
    if (waitsAgain) return void this.#suspended.push(visit);
    const finished = [visit];
    const ready: Visit[] = [];
    for (const done of finished) {
      for (const waiter of done.waiters) {
        waiter.awaited.delete(done);
        if (waiter.awaited.size > 0) continue;
        ready.push(waiter);
        if (!firstWaitIn(this.model, waiter.file)) finished.push(waiter);
      }
    }
    for (const waiter of ready.sort((a, b) => (a.turn ?? 0) - (b.turn ?? 0))) this.#start(waiter);
  }
}
