import { ts } from "ts-morph";
import type { LoadModel } from "../model";
import { isDeclarative, type LoadStep } from "../modules/module";
import { declaredNames } from "../modules/names";
import type { Run } from "../run/run";

/** Tells which step before an edit each step after it is, though it may have moved or been rewritten. */
export class Pairing {
  readonly #originals = new Map<LoadStep, LoadStep>();
  readonly #absorbed = new Map<LoadStep, LoadStep>();
  #old: LoadStep[];
  #fresh: LoadStep[];

  constructor(
    private readonly before: LoadModel,
    private readonly after: LoadModel,
    private readonly changed: ReadonlySet<string>,
  ) {
    this.#old = this.#stepsIn(before);
    this.#fresh = this.#stepsIn(after);
    const namesOf = ({ node }: LoadStep): string => declaredNames(node).join();
    const inFile = (step: LoadStep, key: string): string => key && `${step.module.file}\n${key}`;
    this.#pairBy((step) => inFile(step, codeOf(step)));
    this.#pairBy((step) => inFile(step, namesOf(step)));
    this.#pairBy(codeOf);
    this.#pairBy((step) => inFile(step, namesOf(step) ? "" : "statement"), true);
    this.#pairBy(namesOf, true);
    this.#pairSimilar();
    this.#pairSplitOff();
    this.#pairAbsorbed();
  }

  /** Undefined for a step that the edit added, and for the imports and re-exports of a changed file. */
  originalOf(step: LoadStep): LoadStep | undefined {
    const { file } = step.module;
    return this.changed.has(file) ? this.#originals.get(step) : this.before.moduleAt(file).steps[step.index];
  }

  /** The `if` or `switch` that used to fill a variable, where the variable's declaration now does that work. */
  absorbedBy(step: LoadStep): LoadStep | undefined {
    return this.#absorbed.get(step);
  }

  /** Whether a step that does something came, went, or changed its file or its turn. */
  get isRearranged(): boolean {
    const acts = ({ effect, changes, consults }: Run): boolean =>
      effect !== undefined || changes.size + consults.size > 0;
    if (this.#old.some((step) => acts(this.before.run(step)))) return true;
    if (this.#fresh.some((step) => acts(this.after.run(step)))) return true;
    return [...this.changed].some((file) => {
      const originals = this.after.moduleAt(file).steps.flatMap((step) => this.#originals.get(step) ?? []);
      return originals.some(({ module, index }, at) => module.file !== file || index < (originals[at - 1]?.index ?? 0));
    });
  }

  #stepsIn(model: LoadModel): LoadStep[] {
    return [...this.changed].flatMap((file) => model.moduleAt(file).steps.filter((step) => !isDeclarative(step)));
  }

  /** Pairs steps with the same key, in order. An empty key pairs nothing. */
  #pairBy(keyOf: (step: LoadStep) => string, needsEqualCounts = false): void {
    const groups = new Map<string, [LoadStep[], LoadStep[]]>();
    for (const side of [0, 1] as const) {
      for (const step of side === 0 ? this.#old : this.#fresh) {
        const key = keyOf(step);
        const group = groups.get(key) ?? [[], []];
        group[side].push(step);
        if (key) groups.set(key, group);
      }
    }
    for (const [old, fresh] of groups.values()) {
      if (needsEqualCounts && old.length !== fresh.length) continue;
      for (const [index, step] of fresh.entries()) if (old[index]) this.#originals.set(step, old[index]);
    }
    this.#dropPaired();
  }

  #pairSimilar(): void {
    const fresh = this.#fresh.map((step) => ({ step, words: wordsOf(step) }));
    const candidates = this.#old.flatMap((original) => {
      const own = wordsOf(original);
      return fresh
        .filter(({ step }) => step.node.kind === original.node.kind)
        .map(({ step, words }) => ({ original, step, likeness: likeness(own, words) }))
        .filter((candidate) => candidate.likeness >= 0.3);
    });
    const taken = new Set<LoadStep>();
    for (const { original, step } of candidates.sort((a, b) => b.likeness - a.likeness)) {
      if (taken.has(original) || this.#originals.has(step)) continue;
      taken.add(original);
      this.#originals.set(step, original);
    }
    this.#dropPaired();
  }

  /** A new constant that holds a piece of the statement after it is still part of that step. */
  #pairSplitOff(): void {
    for (const step of this.#fresh.toReversed()) {
      const next = step.module.steps[step.index + 1];
      const original = next && this.#originals.get(next);
      const piece = ts.isVariableDeclaration(step.node) ? step.node.initializer : undefined;
      if (original && piece && original.node.getText().includes(piece.getText())) this.#originals.set(step, original);
    }
    this.#dropPaired();
  }

  #pairAbsorbed(): void {
    for (const old of this.#old.filter(({ node }) => ts.isIfStatement(node) || ts.isSwitchStatement(node))) {
      const { changes } = this.before.run(old);
      const isFilled = ([step, original]: [LoadStep, LoadStep]): boolean =>
        changes.has(original) && step.module.file === old.module.file && codeOf(step) !== codeOf(original);
      const [filled] = [...this.#originals].find(isFilled) ?? [];
      if (filled) this.#absorbed.set(filled, old);
    }
  }

  #dropPaired(): void {
    const taken = new Set(this.#originals.values());
    this.#old = this.#old.filter((step) => !taken.has(step));
    this.#fresh = this.#fresh.filter((step) => !this.#originals.has(step));
  }
}

const codes = new WeakMap<LoadStep, string>();

/** A step's text, without what moving it to another file changes. */
export function codeOf(step: LoadStep): string {
  const code = codes.get(step) ?? step.node.getText().replace(/^export\s+(?:default\s+)?|[\s;'"]+/g, "");
  codes.set(step, code);
  return code;
}

function wordsOf({ node }: LoadStep): Set<string> {
  return new Set(node.getText().match(/[A-Z]?[a-z]+|[A-Z]+|\d+|[^\s\w]/g));
}

function likeness(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  return (2 * [...a].filter((word) => b.has(word)).length) / (a.size + b.size);
}
