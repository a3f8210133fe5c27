import { isDeepStrictEqual } from "node:util";
import { ts } from "ts-morph";
import { factsOrProblem } from "../../modules/module-facts";
import { moduleFormatOf, optionsAt, runsAsWritten } from "../../program/options";
import { parseFile, parseText } from "../../program/parse";
import { cached } from "../../workspace/cached";
import { InputError } from "../../workspace/input-error";
import { holdsCode, isDeclarationFile } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { since } from "../../workspace/typescript-versions";
import { autoImportsOf } from "../implied-imports";
import { importsOf, resolvedImport } from "../imports";
import { isDeclaredPure } from "./declared-pure";
import { Linker } from "./modules/linker";
import { Module, type LoadFacts, type LoadStep } from "./modules/module";
import type { World } from "./run/machine";
import type { Run } from "./run/run";
import { runStep } from "./run/run-step";

const models = new WeakMap<Snapshot, LoadModel>();
const lastModules = new WeakMap<ts.SourceFile, Module>();
const lastRuns = new WeakMap<LoadStep, Run>();

/** How many steps may wait for each other's values on the call stack. */
const deepestWait = 4;

/** Unwinds the call stack, so that a long chain of steps is worked off from its far end. */
class Postponed {
  constructor(readonly step: LoadStep) {}
}

/** What each step of a snapshot does. A later snapshot reuses each run whose basis has not changed. */
export class LoadModel implements World {
  readonly linker: Linker;
  readonly #modules = new Map<string, Module>();
  readonly #runs = new Map<LoadStep, Run>();
  readonly #waiting = new Set<LoadStep>();
  #depth = 0;

  private constructor(readonly snapshot: Snapshot) {
    this.linker = new Linker(snapshot, (file) => this.moduleAt(file));
  }

  static of(snapshot: Snapshot): LoadModel {
    return cached(models, snapshot, () => new LoadModel(snapshot));
  }

  /** A model holds syntax trees. The shared one does so for as long as its snapshot lives, and this one lets them go. */
  static passing(snapshot: Snapshot): LoadModel {
    return new LoadModel(snapshot);
  }

  moduleAt(file: string): Module {
    const known = this.#modules.get(file);
    if (known) return known;
    const facts = factsOf(this.snapshot, file);
    const last = lastModules.get(facts.source);
    const module = last && areSame(last.facts, facts) ? last : new Module(facts);
    lastModules.set(facts.source, module);
    this.#modules.set(file, module);
    return module;
  }

  run(step: LoadStep): Run {
    const agenda = [step];
    let run = this.#runs.get(step);
    while (!run) {
      const next = agenda.at(-1) ?? step;
      try {
        this.#work(next);
        agenda.pop();
      } catch (error) {
        if (!(error instanceof Postponed)) throw error;
        this.#waiting.add(next);
        agenda.push(error.step);
      }
      run = this.#runs.get(step);
    }
    return run;
  }

  runOf(step: LoadStep): Run | undefined {
    const known = this.#runs.get(step);
    if (known || this.#waiting.has(step)) return known;
    if (this.#depth >= deepestWait) throw new Postponed(step);
    return this.#work(step);
  }

  #work(step: LoadStep): Run {
    this.#waiting.add(step);
    this.#depth++;
    try {
      const last = lastRuns.get(step);
      const run = last && this.#stillHolds(last) ? last : runStep(step, this);
      lastRuns.set(step, run);
      this.#runs.set(step, run);
      return run;
    } finally {
      this.#depth--;
      this.#waiting.delete(step);
    }
  }

  #stillHolds({ basis }: Run): boolean {
    const isCurrent = (module: Module): boolean => this.moduleAt(module.file) === module;
    return (
      basis.isComplete &&
      [...basis.modules].every(isCurrent) &&
      [...basis.runs].every((run) => isCurrent(run.step.module) && this.runOf(run.step) === run)
    );
  }
}

export function isCode(file: string | undefined): file is string {
  return file !== undefined && holdsCode(file) && !isDeclarationFile(file);
}

function factsOf(snapshot: Snapshot, file: string): LoadFacts {
  const targets = new Map<string, string>();
  const autoImports = autoImportsOf(snapshot, file);
  const added = autoImports.map((implied) => resolvedImport(snapshot, file, implied));
  for (const { specifier, target } of [...added, ...importsOf(snapshot, file)]) {
    if (isCode(target)) targets.set(specifier, target);
  }
  const isCommonJs = moduleFormatOf(snapshot, file) === "commonjs";
  const source = factsOrProblem(snapshot, file) instanceof InputError ? parseText(file, "") : parseFile(snapshot, file);
  const options = optionsAt(snapshot, file);
  const isCompiled = !runsAsWritten(snapshot, file);
  const hasOnlyVar = isCompiled && (options.target ?? ts.ScriptTarget.Latest) < ts.ScriptTarget.ES2015;
  const isOlder = (snapshot.configOf(file).typescript?.newest ?? Infinity) < since.hoistedExports;
  const hoistsExports = !(isOlder && isCompiled && isCommonJs);
  return {
    source,
    options,
    isCommonJs,
    hasOnlyVar,
    hoistsExports,
    isDeclaredPure: isDeclaredPure(snapshot, file),
    targets,
    autoImports,
  };
}

function areSame(old: LoadFacts, facts: LoadFacts): boolean {
  return (
    old.options === facts.options &&
    old.isCommonJs === facts.isCommonJs &&
    old.hasOnlyVar === facts.hasOnlyVar &&
    old.hoistsExports === facts.hoistsExports &&
    old.isDeclaredPure === facts.isDeclaredPure &&
    isDeepStrictEqual(old.autoImports, facts.autoImports) &&
    old.targets.size === facts.targets.size &&
    [...old.targets].every(([specifier, target]) => facts.targets.get(specifier) === target)
  );
}
