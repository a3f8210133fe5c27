// Which runner a project's tests use, and how a file names what that runner offers.
import { ts } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import {
  moduleOfRunner,
  runnerAmong,
  runnerImportedAs,
  runnerStartedBy,
  type RunnerId,
} from "../../ecosystem/test-runners";
import type { FileDraft } from "../../edit/file-draft";
import { importsOf } from "../../graph/imports";
import { optionsAt } from "../../program/options";
import { resolutionHostOf, resolveModule } from "../../program/resolve";
import { cached } from "../../workspace/cached";
import { isJsonObject } from "../../workspace/json";
import { splitPackageSpecifier } from "../../workspace/packages";
import { isInside } from "../../workspace/paths";
import type { Package, Snapshot } from "../../workspace/snapshot";
import { unitTestsAround } from "./places";

function runnerOfPackage({ manifest }: Package): RunnerId | undefined {
  const { scripts, dependencies, devDependencies } = manifest;
  const script = isJsonObject(scripts) && typeof scripts.test === "string" ? scripts.test : "";
  const names = [dependencies, devDependencies].filter(isJsonObject).flatMap((list) => Object.keys(list));
  return runnerStartedBy(script) ?? runnerAmong(names);
}

/** By the nearest tests' imports, the packages around the file, or its config's `types`. Node's own needs no installing. */
export function testRunnerFor(snapshot: Snapshot, file: string): RunnerId {
  const imported = unitTestsAround(snapshot, file)
    .slice(0, 5)
    .flatMap((test) => importsOf(snapshot, test).flatMap(({ specifier }) => runnerImportedAs(specifier) ?? []));
  const around = snapshot.packages
    .filter(({ folder }) => isInside(folder, file))
    .sort((a, b) => b.folder.length - a.folder.length);
  const typed = (optionsAt(snapshot, file).types ?? []).map((entry) => splitPackageSpecifier(entry).name);
  return imported[0] ?? around.flatMap((each) => runnerOfPackage(each) ?? [])[0] ?? runnerAmong(typed) ?? "node";
}

const referring = new WeakMap<FileDraft, Set<string>>();

/** Makes the globals and modules of `@types/NAME` known in a file. False where that is not installed. */
function bringTypes(file: FileDraft, name: string): boolean {
  const { snapshot, program } = file.project;
  const options = optionsAt(snapshot, file.path);
  const host = resolutionHostOf(snapshot);
  const found = ts.resolveTypeReferenceDirective(
    name,
    file.model.fileName,
    options,
    host,
  ).resolvedTypeReferenceDirective;
  if (!found?.resolvedFileName) return false;
  const isSameConfig = snapshot.configOf(file.path) === file.project.config;
  const isIncluded =
    ts.getAutomaticTypeDirectiveNames(options, host).includes(name) ||
    (isSameConfig && program.getSourceFile(found.resolvedFileName) !== undefined);
  const referred = cached(
    referring,
    file,
    () => new Set(file.source.typeReferenceDirectives.map((each) => each.fileName)),
  );
  if (!isIncluded && !referred.has(name)) file.insert(0, `/// <reference types="${name}" />\n`);
  referred.add(name);
  return true;
}

function notInstalled({ model }: FileDraft, name: string): Error {
  const cause = `Code for the project's test runner needs \`${name}\` to compile, and that is not installed.`;
  return refuse("no-runner", model.statements[0] ?? model, cause, `Run \`npm install --save-dev ${name}\` first.`);
}

/** A file's name for one of a runner's exports, such as `describe`, `vi` or `jest`. It refuses without their types. */
export function nameFromRunner(file: FileDraft, runner: RunnerId, name: string, isType = false): string {
  const { snapshot } = file.project;
  const from = file.model.fileName;
  const module = moduleOfRunner(runner);
  if (runner === "jest" || runner === "mocha") {
    // Their functions are globals too, and are taken so unless the project's tests import them.
    const tests = unitTestsAround(snapshot, from).slice(0, 5);
    const isImported = tests.some((test) => importsOf(snapshot, test).some(({ specifier }) => specifier === module));
    const lacksGlobal = name === "jest" && snapshot.packageOf(from)?.manifest.type === "module";
    if (!isImported && !(lacksGlobal && resolveModule(snapshot, module, from)) && bringTypes(file, runner)) return name;
  }
  const isTyped = runner === "node" ? bringTypes(file, "node") : resolveModule(snapshot, module, from);
  if (!isTyped) throw notInstalled(file, runner === "vitest" ? module : `@types/${runner}`);
  return file.imports.named(module, name, { isType, isForNewCode: true });
}

/** A file's name for Node's `assert`. */
export function assertIn(file: FileDraft): string {
  if (!bringTypes(file, "node")) throw notInstalled(file, "@types/node");
  return file.imports.named("node:assert", "default", { as: "assert" });
}
