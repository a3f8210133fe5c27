import { ts } from "ts-morph";
import type { Snapshot } from "../../workspace/snapshot";
import { LoadModel } from "./model";
import type { Module } from "./modules/module";

/** What `Object.keys` gives for a module. An ES module's keys are sorted, and CommonJS's come as they are set. */
export function exportKeysOf(snapshot: Snapshot, file: string): string[] {
  const model = LoadModel.of(snapshot);
  const module = model.moduleAt(file);
  const isValue = (name: string): boolean => model.linker.resolveExport(module, name).referent !== undefined;
  const keys = [...new Set(keysAsSet(model, module, new Set()))].filter(isValue);
  return module.facts.isCommonJs ? keys : keys.sort();
}

/** The compiler first makes room for all but functions, stars and the default, and then sets the functions. */
function keysAsSet(model: LoadModel, module: Module, seen: Set<Module>): string[] {
  if (seen.has(module)) return [];
  seen.add(module);
  const own = [...module.exports].map(([name, entry]) => {
    const step = (typeof entry === "string" ? module.locals.get(entry) : entry)?.step;
    const isFunction = step !== undefined && ts.isFunctionDeclaration(step.node);
    const isAssigned = typeof entry !== "string" && entry.kind === "binding";
    const isInPlace = isFunction
      ? !module.facts.hoistsExports
      : isAssigned || (name === "default" && !!step && ts.isClassDeclaration(step.node));
    return { names: [name], turn: isInPlace ? (step?.index ?? 0) : isFunction ? -1 : -2 };
  });
  const passedOn = [...module.stars].map(([specifier, step]) => {
    const target = model.linker.targetOf(module, specifier);
    return {
      names: target ? keysAsSet(model, target, seen).filter((name) => name !== "default") : [],
      turn: step.index,
    };
  });
  return [...own, ...passedOn].sort((a, b) => a.turn - b.turn).flatMap(({ names }) => names);
}
