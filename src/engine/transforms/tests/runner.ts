// Which runner a project's tests use, and how a file names what that runner offers.
import { runnerAmong, runnerImportedAs, runnerStartedBy, type RunnerId } from "../../ecosystem/test-runners";
import type { FileDraft } from "../../edit/file-draft";
import { importsOf } from "../../graph/imports";
import { resolveModule } from "../../program/resolve";
import { isJsonObject } from "../../workspace/json";
import { isInside } from "../../workspace/paths";
import type { Package, Snapshot } from "../../workspace/snapshot";
import { unitTestsAround } from "./places";

function runnerOfPackage({ manifest }: Package): RunnerId | undefined {
  const { scripts, dependencies, devDependencies } = manifest;
  const script = isJsonObject(scripts) && typeof scripts.test === "string" ? scripts.test : "";
  const names = [dependencies, devDependencies].filter(isJsonObject).flatMap((list) => Object.keys(list));
  return runnerStartedBy(script) ?? runnerAmong(names);
}

/** By the nearest tests' imports, or else by the packages around the file. Node's own needs no installing. */
export function testRunnerFor(snapshot: Snapshot, file: string): RunnerId {
  const imported = unitTestsAround(snapshot, file)
    .slice(0, 5)
    .flatMap((test) => importsOf(snapshot, test).flatMap(({ specifier }) => runnerImportedAs(specifier) ?? []));
  const around = snapshot.packages
    .filter(({ folder }) => isInside(folder, file))
    .sort((a, b) => b.folder.length - a.folder.length);
  return imported[0] ?? around.flatMap((each) => runnerOfPackage(each) ?? [])[0] ?? "node";
}

/** Jest's and Mocha's functions are globals where their types say so, unless the project's tests import them. */
function usesGlobals({ project, model }: FileDraft, module: string): boolean {
  const { snapshot } = project;
  const tests = unitTestsAround(snapshot, model.fileName).slice(0, 5);
  if (tests.some((test) => importsOf(snapshot, test).some(({ specifier }) => specifier === module))) return false;
  const types = module === "mocha" ? "@types/mocha" : "@types/jest";
  const isDeclared = project.program.getSourceFiles().some(({ fileName }) => fileName.includes(`/${types}/`));
  return isDeclared || !resolveModule(snapshot, module, model.fileName);
}

/** A file's name for one of a runner's exports, such as `describe`, `vi` or `jest`. */
export function nameFromRunner(file: FileDraft, runner: RunnerId, name: string, isType = false): string {
  const module = { vitest: "vitest", jest: "@jest/globals", mocha: "mocha", node: "node:test" }[runner];
  if ((runner === "jest" || runner === "mocha") && usesGlobals(file, module)) return name;
  return file.imports.named(module, name, { isType, isForNewCode: true });
}
