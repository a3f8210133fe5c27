// Before an install, and under Plug'n'Play, a package has no types. The compiler then accepts anything that is done with
// its names, so it cannot catch a wrong edit of code that rests on them.
import { isBuiltin } from "node:module";
import { ts } from "ts-morph";
import type { Action } from "../actions/action";
import { refuse, type Refusal } from "../analysis/refusal";
import { descendants } from "../analysis/syntax";
import { isAsset } from "../ecosystem/assets";
import { importsOf } from "../graph/imports";
import { sketchOf } from "../graph/sketch/sketch";
import { parseFileText } from "../program/parse";
import { resolveModule } from "../program/resolve";
import type { TypedProject } from "../program/typed-project";
import { cached } from "../workspace/cached";
import type { FileChange } from "../workspace/change";
import { howToInstall, splitPackageSpecifier } from "../workspace/packages";
import { folderOf, isJavaScript, isRelative } from "../workspace/paths";
import { dependencyOn, installedAt, siblingNamed } from "../workspace/siblings";
import type { Snapshot } from "../workspace/snapshot";

function isMissing(snapshot: Snapshot, folder: string, name: string): boolean {
  if (!dependencyOn(snapshot, folder, name)) return false;
  return !installedAt(snapshot, folder, name) && !siblingNamed(snapshot, folder, name);
}

/** The declared package that would give this import its types, if it is not there. */
function missingFor(snapshot: Snapshot, file: string, specifier: string): string | undefined {
  if (isRelative(specifier) || isAsset(specifier)) return undefined;
  const name = isBuiltin(specifier) ? "@types/node" : splitPackageSpecifier(specifier).name;
  return isMissing(snapshot, folderOf(file), name) && !resolveModule(snapshot, specifier, file) ? name : undefined;
}

const lacking = new WeakMap<TypedProject, boolean>();

/** An installed project is spared the search. */
function lacksPackages(project: TypedProject): boolean {
  const { snapshot, sources } = project;
  const importsMissing = ({ fileName }: ts.SourceFile): boolean =>
    (sketchOf(snapshot).files.get(fileName)?.mentions ?? []).some(
      ({ specifier, syntax }) =>
        (syntax === "statement" || isJavaScript(fileName)) && missingFor(snapshot, fileName, specifier),
    );
  return cached(lacking, project, () => sources.some(importsMissing));
}

/** What gives a declaration its type, or the module that it takes its meaning from. */
function sourcesOf(declaration: ts.Declaration): readonly (ts.Node | undefined)[] {
  if (ts.isClassLike(declaration) || ts.isInterfaceDeclaration(declaration)) return declaration.heritageClauses ?? [];
  if (ts.isFunctionLike(declaration) || ts.isTypeAliasDeclaration(declaration)) return [declaration.type];
  if (ts.isBindingElement(declaration)) return sourcesOf(ts.walkUpBindingElementsAndPatterns(declaration));
  if (ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration) || ts.isParameter(declaration)) {
    const { type, initializer } = declaration;
    return [type ?? (initializer && ts.isFunctionLike(initializer) ? initializer.type : initializer)];
  }
  return ts.isPropertySignature(declaration) ? [declaration.type] : [];
}

function packageBehind({ checker, snapshot }: TypedProject, symbol: ts.Symbol): string | undefined {
  const chain = new Set([symbol]);
  for (const link of chain) {
    if (!(link.flags & ts.SymbolFlags.Alias)) return undefined;
    const statement = ts.findAncestor(link.declarations?.[0], ts.isStatement);
    const [literal] = statement ? descendants(statement, ts.isStringLiteral) : [];
    const name = literal && missingFor(snapshot, literal.getSourceFile().fileName, literal.text);
    // The project may declare the module itself.
    if (name && !checker.getSymbolAtLocation(literal)) return name;
    const next = checker.getImmediateAliasedSymbol(link);
    if (next) chain.add(next);
  }
  return undefined;
}

function refusalAt(snapshot: Snapshot, node: ts.Node, cause: string): Refusal {
  const { fileName } = node.getSourceFile();
  const advice = howToInstall((folder) => snapshot.list(folder), folderOf(fileName));
  return refuse("not-installed", node, cause, advice);
}

/** Refuses where this code, or the types of what it names, rests on a package that is not there. */
export function requireTypesOf(project: TypedProject, code: ts.Node): void {
  const { checker, snapshot } = project;
  if (!lacksPackages(project)) return;
  const pending = new Set([code]);
  for (const node of pending) {
    for (const name of descendants(node, ts.isIdentifier)) {
      const symbol = ts.isShorthandPropertyAssignment(name.parent)
        ? checker.getShorthandAssignmentValueSymbol(name.parent)
        : checker.getSymbolAtLocation(name);
      if (!symbol) continue;
      const missing = packageBehind(project, symbol);
      if (missing) {
        const cause = `The edit rests on the type of \`${name.text}\`, which is not known without the package ${missing}.`;
        throw refusalAt(snapshot, name, cause);
      }
      const { declarations = [] } = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      for (const source of declarations.filter((each) => project.isOwn(each)).flatMap(sourcesOf))
        if (source) pending.add(source);
    }
  }
}

const isAny = (node: ts.Node): node is ts.KeywordTypeNode => node.kind === ts.SyntaxKind.AnyKeyword;
const isAnnotated = (node: ts.Node): node is ts.ParameterDeclaration | ts.PropertyDeclaration =>
  (ts.isParameter(node) || ts.isPropertyDeclaration(node)) && node.type !== undefined;

function anyCount(changes: readonly FileChange[], side: "before" | "after"): number {
  return changes.flatMap((change) => descendants(parseFileText(change.file, change[side] ?? ""), isAny)).length;
}

/** Holds each declaration in which the edit changes a type to the same, and refuses to write an unknown type as `any`. */
export function requireTypesOfEdit(project: TypedProject, site: ts.Node, changes: readonly FileChange[]): void {
  const { snapshot } = project;
  if (!lacksPackages(project)) return;
  const timesIn = (side: "before" | "after", node: ts.Node): number =>
    changes.flatMap((change) => (change[side] ?? "").split(node.getText()).slice(1)).length;
  const isRetyped = (node: ts.Node): boolean => timesIn("after", node) < timesIn("before", node);
  for (const { file } of changes) {
    for (const statement of project.sourceOf(file)?.statements ?? [])
      if (descendants(statement, isAnnotated).some(isRetyped)) requireTypesOf(project, statement);
  }
  if (anyCount(changes, "after") <= anyCount(changes, "before")) return;
  const files = new Set([site.getSourceFile().fileName, ...changes.map(({ file }) => file)]);
  for (const file of files) for (const { target } of importsOf(snapshot, file)) if (target) files.add(target);
  const [missing] = missingIn(snapshot, [...files]);
  if (missing)
    throw refusalAt(
      snapshot,
      site,
      `The edit would write \`any\` for a type that may come from the package ${missing}, which is not there.`,
    );
}

function missingIn(snapshot: Snapshot, files: readonly string[]): string[] {
  const names = files.flatMap((file) =>
    importsOf(snapshot, file).flatMap(({ specifier }) => missingFor(snapshot, file, specifier) ?? []),
  );
  return [...new Set(names)];
}

export function missingPackageNotes(snapshot: Snapshot, changes: readonly FileChange[]): string[] {
  const missing = missingIn(
    snapshot,
    changes.map(({ file }) => file),
  );
  return missing.length > 0
    ? [`The edit was checked without the types of ${missing.join(", ")}, which are not there.`]
    : [];
}

/** Throws the fault of a config that lacks its base, if an edit of these files can reach one of its files. */
export function requireConfigsOf(snapshot: Snapshot, edited: readonly string[], { keepsExports }: Action): void {
  if (snapshot.toleratedFaults.length === 0) return;
  for (const file of keepsExports ? edited : sketchOf(snapshot).possibleDependentsOf(edited)) {
    const fault = snapshot.absentBaseOf(file);
    if (fault) throw fault;
  }
}
