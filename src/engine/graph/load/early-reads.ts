import { cached } from "../../workspace/cached";
import { loadedAmong } from "../loaded-imports";
import type { LoadModel } from "./model";
import type { Prerequisite } from "./modules/linker";
import type { LoadStep } from "./modules/module";
import type { LoadTimeRead } from "./run/run";
import { suspectSteps } from "./suspect-steps";
import { loadedFrom, loadsOf, scriptOf, walk, type Load, type Stretch } from "./timeline";

export interface EarlyRead {
  readonly read: LoadTimeRead;
  readonly need: Prerequisite;
  /** The step that is running. It is a later one than the read's where a value that was read early is used. */
  readonly during: LoadStep;
  /** Of a crash: the chain of imports from the first file to the one that is running. */
  readonly chain: readonly string[];
  /** It is sure to run, and to throw. */
  readonly isCrash: boolean;
}

interface Risk {
  readonly read: LoadTimeRead;
  readonly needs: readonly Prerequisite[];
  readonly during: LoadStep;
}

/** Finds the reads that come too early in a group of files that load each other, for each file that can load first. */
export class EarlyReads {
  /** The members, and the files on the way to an outsider whose turn matters. */
  readonly #followed: Set<string>;
  readonly #stretchOf = new Map<LoadStep, Stretch>();
  readonly #risks = new Map<Stretch | undefined, Risk[]>();
  readonly #derailing = new Map<Stretch, LoadStep>();
  /** Those whose time matters. */
  readonly #watched = new Set<Stretch | undefined>();

  constructor(
    private readonly model: LoadModel,
    members: readonly string[],
    /** Leaves out the reads that are not certain to throw. */
    private readonly onlyCrashes = false,
  ) {
    const group = new Set(members);
    const steps = members
      .map((file) => model.moduleAt(file))
      .flatMap((module) => (onlyCrashes ? suspectSteps(module, group) : module.steps));
    const risks = steps.flatMap((step) => this.#risksOf(step, group));
    // The load order takes deciding every import of every member, and without risks it does not matter.
    for (const file of risks.length > 0 ? members : []) this.#index(file);
    for (const risk of risks) cached(this.#risks, this.#stretchOf.get(risk.during), () => []).push(risk);
    for (const [step, stretch] of this.#stretchOf) {
      if (model.run(step).derails && !this.#derailing.has(stretch)) this.#derailing.set(stretch, step);
    }
    const needed = risks.flatMap(({ needs }) => needs.map(({ step }) => step.module.file));
    const outsiders = new Set(needed.filter((file) => !group.has(file)));
    for (const file of outsiders) this.#index(file);
    this.#followed = new Set([...members, ...filesOnTheWay(model, members, outsiders)]);
    for (const { read, needs } of risks) {
      for (const step of needs.flatMap((need) => [need.step, need.asOf ?? read.step])) {
        this.#watched.add(this.#stretchOf.get(step));
      }
    }
  }

  #index(file: string): void {
    const stretches = scriptOf(this.model, file).filter((item) => item.kind === "stretch");
    for (const stretch of stretches) for (const step of stretch.steps) this.#stretchOf.set(step, stretch);
  }

  /** What a file imports from outside has run before it, but what it gets through another member may not have. */
  #risksOf(during: LoadStep, group: ReadonlySet<string>): Risk[] {
    return this.model.run(during).reads.flatMap((read) => {
      if (!group.has(read.step.module.file) || (this.onlyCrashes && !read.isCertain)) return [];
      const isIndirect =
        read.through.some((file) => file !== read.step.module.file && group.has(file)) ||
        this.#isInUnloadedFunction(read, group);
      const needs = read.needs.filter(({ step }) => isIndirect || group.has(step.module.file));
      return needs.some((need) => !this.onlyCrashes || throws(read, need)) ? { read, needs, during } : [];
    });
  }

  /** Whether a read lies in a function of an outsider that the running file does not import itself. */
  #isInUnloadedFunction({ node, step }: LoadTimeRead, group: ReadonlySet<string>): boolean {
    const home = node.getSourceFile().fileName;
    return !group.has(home) && loadedAmong(this.model.snapshot, step.module.file, new Set([home])).length === 0;
  }

  get hasRisks(): boolean {
    return this.#risks.size > 0;
  }

  /** In order, up to the first crash. `loaded` holds files that have run before. */
  from(entry: string, loaded?: ReadonlySet<string>): EarlyRead[] {
    const found: EarlyRead[] = [];
    const times = new Map<Stretch | undefined, number>();
    let isOrderCertain = true;
    const follows = (load: Load): boolean => {
      if (!this.#followed.has(load.file)) return false;
      isOrderCertain &&= load.isCertain;
      return true;
    };
    const visit = (stretch: Stretch, chain: readonly string[]): boolean => {
      if (this.#watched.has(stretch)) times.set(stretch, times.size);
      const derailing = this.#derailing.get(stretch);
      for (const { read, needs, during } of this.#risks.get(stretch) ?? []) {
        const need = needs.find((one) => !loaded?.has(one.step.module.file) && this.#isUnmet(one, read, times));
        if (!need) continue;
        const isReached = isOrderCertain && during.index <= (derailing?.index ?? Infinity);
        const isCrash = isReached && read.isCertain && throws(read, need);
        if (isCrash || !this.onlyCrashes) found.push({ read, need, during, chain: isCrash ? [...chain] : [], isCrash });
        if (isCrash) return true;
      }
      if (derailing) isOrderCertain = false;
      return this.onlyCrashes && !isOrderCertain;
    };
    if (this.hasRisks) walk(this.model, entry, follows, visit);
    return found;
  }

  #isUnmet(need: Prerequisite, read: LoadTimeRead, times: ReadonlyMap<Stretch | undefined, number>): boolean {
    const reader = need.asOf ?? read.step;
    // A copy that an outsider took is as good as what it copied.
    if (!this.#stretchOf.has(reader)) return false;
    if (need.step.module === reader.module) return need.step.index > reader.index;
    const needed = times.get(this.#stretchOf.get(need.step));
    const taken = times.get(this.#stretchOf.get(reader));
    return needed === undefined || (taken !== undefined && needed > taken);
  }
}

function throws({ use }: LoadTimeRead, { unready }: Prerequisite): boolean {
  return unready === "throws" || use === "call" || (use === "dereference" && unready === "undefined");
}

/** Of the files that `starts` load, those that are or load one of `goals`. */
function filesOnTheWay(model: LoadModel, starts: readonly string[], goals: ReadonlySet<string>): Set<string> {
  const loaders = new Map<string, string[]>();
  for (const file of goals.size > 0 ? loadedFrom(model, starts) : []) {
    for (const load of loadsOf(model, file)) cached(loaders, load.file, () => []).push(file);
  }
  const found = new Set(goals);
  for (const file of found) for (const loader of loaders.get(file) ?? []) found.add(loader);
  return found;
}
