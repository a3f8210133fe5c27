import { ts } from "ts-morph";
import { cached } from "../../workspace/cached";
import { loadedImports } from "../loaded-imports";
import { isCode, type LoadModel } from "./model";
import { isDeclarative, type Module, type LoadStep } from "./modules/module";
import { bareImportOf } from "./run/run-step";

/** Steps of one module that run without another file loading between them. */
export interface Stretch {
  readonly kind: "stretch";
  readonly steps: readonly LoadStep[];
}

export interface Load {
  readonly kind: "load";
  readonly file: string;
  readonly step: LoadStep;
  /** False for a `require` under a condition or in a `try`. */
  readonly isCertain: boolean;
}

export type Script = readonly (Stretch | Load)[];

function writeScript(model: LoadModel, module: Module): Script {
  const { autoImports, targets } = module.facts;
  const imports = loadedImports(model.snapshot, module.file)
    .filter(({ start }) => !autoImports.some((added) => added.start === start))
    .map(({ target, start, runsAt }) => ({ target, start: runsAt ?? start }))
    .sort((a, b) => b.start - a.start);
  const [first] = module.steps;
  const hoisted = autoImports.flatMap(({ specifier }): (LoadStep | Load)[] => {
    const file = targets.get(specifier);
    return file && first ? [{ kind: "load", file, step: first, isCertain: true }] : [];
  });
  const inPlace: (LoadStep | Load)[] = [];
  for (const step of module.steps) {
    const isHoisted = !module.facts.isCommonJs && isDeclarative(step) && !ts.isImportEqualsDeclaration(step.node);
    for (let next = imports.at(-1); next && next.start < step.node.end; imports.pop(), next = imports.at(-1)) {
      const file = next.target;
      if (!isCode(file)) continue;
      const isCertain = isDeclarative(step) || model.run(step).requires.has(file);
      (isHoisted ? hoisted : inPlace).push({ kind: "load", file, step, isCertain });
    }
    (isHoisted && bareImportOf(step) !== undefined ? hoisted : inPlace).push(step);
  }
  const script: (Load | { kind: "stretch"; steps: LoadStep[] })[] = [];
  for (const item of [...hoisted, ...inPlace]) {
    const last = script.at(-1);
    if ("kind" in item) script.push(item);
    else if (last?.kind === "stretch") last.steps.push(item);
    else script.push({ kind: "stretch", steps: [item] });
  }
  return script;
}

const scripts = new WeakMap<LoadModel, Map<string, Script>>();

/** What loading a file does, in order. An ES module loads its imports first; CommonJS loads each where it stands. */
export function scriptOf(model: LoadModel, file: string): Script {
  const known = cached(scripts, model, () => new Map());
  return cached(known, file, () => writeScript(model, model.moduleAt(file)));
}

export function loadsOf(model: LoadModel, file: string): Load[] {
  return scriptOf(model, file).filter((item) => item.kind === "load");
}

/**
 * Goes through what loading `entry` runs, as Node would, leaving out the files that `follows` rejects.
 * `visit` gets the chain of files that are loading, and ends the walk by returning true.
 */
export function walk(
  model: LoadModel,
  entry: string,
  follows: (load: Load, chain: readonly string[]) => boolean,
  visit: (stretch: Stretch, chain: readonly string[]) => boolean | void,
): void {
  const started = new Set([entry]);
  const chain = [entry];
  const stack = [{ script: scriptOf(model, entry), next: 0 }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const item = top.script[top.next++];
    if (!item) {
      stack.pop();
      chain.pop();
    } else if (item.kind === "stretch") {
      if (visit(item, chain)) return;
    } else if (!started.has(item.file) && follows(item, chain)) {
      started.add(item.file);
      chain.push(item.file);
      stack.push({ script: scriptOf(model, item.file), next: 0 });
    }
  }
}

/** These files and all that they load. */
export function loadedFrom(model: LoadModel, entries: Iterable<string>): Set<string> {
  const files = new Set(entries);
  for (const file of files) for (const load of loadsOf(model, file)) files.add(load.file);
  return files;
}
