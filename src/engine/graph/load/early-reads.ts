import type { LoadModel } from "./model";
import type { Need } from "./modules/linker";
import type { Step } from "./modules/module";
import type { Read } from "./run/run";
import { scriptOf, walk, type Load, type Stretch } from "./timeline";

export interface EarlyRead {
  readonly read: Read;
  readonly need: Need;
  /** The step that is running. It is a later one than the read's where a value that was read early is used. */
  readonly during: Step;
  /** The chain of imports from the first file to the one that is running. */
  readonly chain: readonly string[];
  /** It is sure to run, and to throw. */
  readonly isCrash: boolean;
}

interface Risk {
  readonly read: Read;
  readonly during: Step;
}

/** Finds the reads that come too early in a group of files that load each other, for each file that can load first. */
export class EarlyReads {
  readonly #members: ReadonlySet<string>;
  readonly #stretchOf = new Map<Step, Stretch>();
  readonly #risks = new Map<Stretch, Risk[]>();
  readonly #derailing = new Map<Stretch, Step>();
  /** Those whose time matters. */
  readonly #watched = new Set<Stretch | undefined>();

  constructor(
    private readonly model: LoadModel,
    members: readonly string[],
  ) {
    this.#members = new Set(members);
    const stretches = members.flatMap((file) => scriptOf(model, file).filter((item) => item.kind === "stretch"));
    for (const stretch of stretches) for (const step of stretch.steps) this.#stretchOf.set(step, stretch);
    for (const stretch of stretches) this.#survey(stretch);
  }

  #survey(stretch: Stretch): void {
    const risks: Risk[] = [];
    for (const during of stretch.steps) {
      const run = this.model.run(during);
      if (run.derails && !this.#derailing.has(stretch)) this.#derailing.set(stretch, during);
      for (const read of run.reads) {
        const needs = read.needs.filter((need) => this.#stretchOf.has(need.step));
        if (needs.length === 0) continue;
        risks.push({ read, during });
        for (const need of needs) this.#watched.add(this.#stretchOf.get(need.step));
        for (const need of needs) this.#watched.add(this.#stretchOf.get(need.asOf ?? read.step));
      }
    }
    if (risks.length > 0) this.#risks.set(stretch, risks);
  }

  get isRiskless(): boolean {
    return this.#risks.size === 0;
  }

  /** In order, up to the first crash. With `onlyCrash`, that one alone. */
  from(entry: string, onlyCrash = false): EarlyRead[] {
    const found: EarlyRead[] = [];
    const times = new Map<Stretch | undefined, number>();
    let isOrderCertain = true;
    const follows = (load: Load): boolean => {
      if (!this.#members.has(load.file)) return false;
      isOrderCertain &&= load.isCertain;
      return true;
    };
    const visit = (stretch: Stretch, chain: readonly string[]): boolean => {
      if (this.#watched.has(stretch)) times.set(stretch, times.size);
      const derailing = this.#derailing.get(stretch);
      for (const { read, during } of this.#risks.get(stretch) ?? []) {
        const need = read.needs.find((candidate) => this.#isUnmet(candidate, read, times));
        if (!need) continue;
        const isReached = isOrderCertain && during.index <= (derailing?.index ?? Infinity);
        const isCrash = isReached && read.isCertain && throws(read, need);
        if (isCrash || !onlyCrash) found.push({ read, need, during, chain: [...chain], isCrash });
        if (isCrash) return true;
      }
      if (derailing) isOrderCertain = false;
      return onlyCrash && !isOrderCertain;
    };
    if (!this.isRiskless) walk(this.model, entry, follows, visit);
    return found;
  }

  #isUnmet(need: Need, read: Read, times: ReadonlyMap<Stretch | undefined, number>): boolean {
    const reader = need.asOf ?? read.step;
    if (!this.#stretchOf.has(need.step) || !this.#stretchOf.has(reader)) return false;
    if (need.step.module === reader.module) return need.step.index > reader.index;
    const [needed, taken] = [need.step, reader].map((step) => times.get(this.#stretchOf.get(step)));
    return needed === undefined || (taken !== undefined && needed > taken);
  }
}

function throws({ use }: Read, { unready }: Need): boolean {
  return unready === "throws" || use === "call" || (use === "dereference" && unready === "undefined");
}
