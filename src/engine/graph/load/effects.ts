import type { ts } from "ts-morph";
import type { Snapshot } from "../../workspace/snapshot";
import { loadedImports } from "../loaded-imports";
import { isCode, LoadModel } from "./model";
import { statementOf, type LoadStep } from "./modules/module";

function stepsOf(model: LoadModel, statement: ts.Statement): LoadStep[] {
  const { steps } = model.moduleAt(statement.getSourceFile().fileName);
  return steps.filter((step) => statementOf(step).pos === statement.pos);
}

/** The first part of a top-level statement that does input or output, or changes what its module did not declare. */
export function effectOf(snapshot: Snapshot, statement: ts.Statement): ts.Node | undefined {
  const model = LoadModel.of(snapshot);
  return stepsOf(model, statement)
    .map((step) => model.run(step).effect)
    .find((effect) => effect);
}

/** The other top-level declarations whose values a top-level statement changes while it loads, in any file. */
export function changedBy(snapshot: Snapshot, statement: ts.Statement): ts.Node[] {
  const model = LoadModel.of(snapshot);
  const changes = stepsOf(model, statement).flatMap((step) => [...model.run(step).changes]);
  return [...new Set(changes)].flatMap((state) => (typeof state === "string" ? [] : [state.node]));
}

/** The packages that a top-level statement makes a value with or reads, and those that it sets up. */
export function packagesUsedBy(snapshot: Snapshot, statement: ts.Statement): { consults: string[]; setsUp: string[] } {
  const model = LoadModel.of(snapshot);
  const runs = stepsOf(model, statement).map((step) => model.run(step));
  return { consults: runs.flatMap(({ consults }) => [...consults]), setsUp: runs.flatMap(({ setsUp }) => [...setsUp]) };
}

/** Whether the file's own statements make a value with a package. */
export function makesPackageValues(snapshot: Snapshot, file: string): boolean {
  const model = LoadModel.of(snapshot);
  return isCode(file) && model.moduleAt(file).steps.some((step) => model.run(step).makes.size > 0);
}

/** Whether the file's own statements have load effects. */
export function hasLoadEffects(snapshot: Snapshot, file: string): boolean {
  const model = LoadModel.of(snapshot);
  return isCode(file) && model.moduleAt(file).steps.some((step) => model.run(step).effect);
}

/** Whether the file, or any file that it loads, has load effects. */
export function reachesLoadEffects(snapshot: Snapshot, file: string): boolean {
  const files = new Set([file]);
  for (const next of files) {
    if (hasLoadEffects(snapshot, next)) return true;
    for (const { target } of loadedImports(snapshot, next)) if (isCode(target)) files.add(target);
  }
  return false;
}
