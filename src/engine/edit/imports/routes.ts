// Which module a file can import a symbol from.
import { isBuiltin } from "node:module";
import { ts } from "ts-morph";
import { declaredName, resolved } from "../../analysis/symbols";
import { importersOf } from "../../graph/imports";
import { isBreach } from "../../graph/layers";
import { resolveModule } from "../../program/resolve";
import type { TypedProject } from "../../program/typed-project";
import { cached } from "../../workspace/cached";
import { isJsonObject } from "../../workspace/json";
import { splitPackageSpecifier } from "../../workspace/packages";
import { isInside, isRelative } from "../../workspace/paths";
import { packageEntries, specifiersIn } from "./specifier";

export interface ImportSource {
  /** A workspace file, or a specifier. */
  readonly module: string;
  /** The export's name, then those of the namespace members that lead on to the symbol. */
  readonly path: readonly string[];
}

const exportPaths = new WeakMap<ts.TypeChecker, Map<ts.Symbol, Map<ts.Symbol, string[]>>>();
const namespaceDepth = 3;

function indexExports(checker: ts.TypeChecker, module: ts.Symbol): Map<ts.Symbol, string[]> {
  const index = new Map<ts.Symbol, string[]>();
  let level: [ts.Symbol, string[]][] = [[module, []]];
  for (let depth = 0; depth < namespaceDepth; depth++) {
    level = level.flatMap(([container, path]) =>
      checker.getExportsOfModule(container).flatMap((exported): [ts.Symbol, string[]][] => {
        const symbol = resolved(checker, exported);
        const known = index.get(symbol);
        const isBetterName = known?.length === depth + 1 && exported.name === declaredName(symbol);
        if (!known || isBetterName) index.set(symbol, [...path, exported.name]);
        return !known && symbol.flags & ts.SymbolFlags.Module ? [[symbol, [...path, exported.name]]] : [];
      }),
    );
  }
  const assigned = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  if (assigned && !index.has(resolved(checker, assigned))) index.set(resolved(checker, assigned), ["default"]);
  return index;
}

/** The names under which a module exports a symbol. */
export function exportPath(checker: ts.TypeChecker, module: ts.Symbol, symbol: ts.Symbol): string[] | undefined {
  const modules = cached(exportPaths, checker, () => new Map());
  return cached(modules, module, () => indexExports(checker, module)).get(symbol);
}

/** What a default import gives, where that is a namespace. A CommonJS module with no default export gives itself. */
export function defaultNamespaceOf(checker: ts.TypeChecker, module: ts.Symbol): ts.Symbol | undefined {
  const { Default, ExportEquals } = ts.InternalSymbolName;
  const exported = module.exports?.get(Default) ?? module.exports?.get(ExportEquals);
  const symbol = exported ? resolved(checker, exported) : module;
  const isOneValue = symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Function | ts.SymbolFlags.Variable);
  return symbol.flags & ts.SymbolFlags.Module && !isOneValue ? symbol : undefined;
}

/** The module that a specifier in `from` means, if the program holds it. */
export function moduleAt(project: TypedProject, specifier: string, from: string): ts.Symbol | undefined {
  const ambient = project.checker.getAmbientModules().find((module) => module.name === `"${specifier}"`);
  const source = ambient ? undefined : project.sourceOf(resolveModule(project.snapshot, specifier, from) ?? "");
  return ambient ?? (source && project.checker.getSymbolAtLocation(source));
}

const usedSpecifiers = new WeakMap<TypedProject, Map<unknown, string[]>>();

/** What the files of `from`'s own package import by name rather than by path. */
function specifiersInUse(project: TypedProject, from: string): string[] {
  const { snapshot } = project;
  const owner = snapshot.packageOf(from);
  return cached(
    cached(usedSpecifiers, project, () => new Map()),
    owner,
    () => {
      const sources = project.sources.filter((source) => snapshot.packageOf(source.fileName) === owner);
      return [...new Set(sources.flatMap(specifiersIn))].filter((specifier) => !isRelative(specifier));
    },
  );
}

function dependsOn(project: TypedProject, from: string, name: string): boolean {
  const fields = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];
  const names = project.snapshot.packages
    .filter(({ folder }) => isInside(folder, from))
    .flatMap(({ manifest }) => fields.map((field) => manifest[field]))
    .flatMap((listed) => (isJsonObject(listed) ? Object.keys(listed) : []));
  const used = specifiersInUse(project, from).map((specifier) => splitPackageSpecifier(specifier).name);
  return [...names, ...used].some((known) => known === name || known === `@types/${name}`);
}

/** The public names of the package or built-in module that holds a declaration. */
function homesOf(project: TypedProject, declaration: ts.Declaration, from: string): string[] {
  const ambient = ts.findAncestor(declaration, (node) => ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name));
  if (ambient && ts.isModuleDeclaration(ambient)) {
    const name = ambient.name.text.replace(/^node:/, "");
    const builtIns = specifiersInUse(project, from).filter(isBuiltin);
    const isBare = builtIns.length > 0 && builtIns.every((specifier) => !specifier.startsWith("node:"));
    if (isBuiltin(`node:${name}`)) return isBare ? [name, `node:${name}`] : [`node:${name}`, name];
    if (!isRelative(name) && dependsOn(project, from, splitPackageSpecifier(name).name)) return [name];
  }
  const installed = declaration.getSourceFile().fileName.split("/node_modules/").at(-1) ?? "";
  const { name } = splitPackageSpecifier(installed);
  const typed = name.startsWith("@types/") ? name.slice("@types/".length).replace(/^(.*)__/, "@$1/") : name;
  return dependsOn(project, from, typed) ? [typed] : [];
}

function isBarrel(source: ts.SourceFile): boolean {
  const reExports = source.statements.filter(ts.isExportDeclaration).length;
  return (
    reExports > 0 && source.statements.every((node) => ts.isExportDeclaration(node) || ts.isImportDeclaration(node))
  );
}

function candidatesFor(project: TypedProject, declaration: ts.Declaration, from: ts.SourceFile): string[] {
  const { snapshot } = project;
  const [file, home] = [from.fileName, declaration.getSourceFile().fileName];
  const imported = specifiersIn(from);
  const named = [...imported.filter((specifier) => !isRelative(specifier)), ...specifiersInUse(project, file)];
  if (!project.isOwn(declaration) || !ts.isExternalModule(declaration.getSourceFile())) {
    return [...homesOf(project, declaration, file), ...named, ...imported];
  }
  const owner = snapshot.packageOf(home);
  if (owner !== snapshot.packageOf(file) && owner?.name !== undefined) {
    const leadsInto = (specifier: string): boolean =>
      snapshot.packageOf(resolveModule(snapshot, specifier, file) ?? file) === owner;
    const entries = [...named, ...packageEntries(snapshot, home)].filter(leadsInto);
    if (entries.length > 0) return entries;
  }
  const targets = imported.flatMap((specifier) => resolveModule(snapshot, specifier, file) ?? []);
  const barrels = targets.filter((target) =>
    project.sources.some((source) => source.fileName === target && isBarrel(source)),
  );
  if (targets.includes(home)) return [home];
  if (!isBreach(snapshot, file, home)) return [...barrels, home];
  // Behind a layer rule, a type can be written out instead. A value has to be imported all the same.
  const open = importersOf(snapshot, home).filter((importer) => !isBreach(snapshot, file, importer));
  const isType = ts.isInterfaceDeclaration(declaration) || ts.isTypeAliasDeclaration(declaration);
  return [...barrels, ...open, ...(isType ? [] : [home])];
}

/** The best way for a file to import a symbol: through a public entry point, or a barrel that it uses already. */
export function routeTo(project: TypedProject, symbol: ts.Symbol, from: ts.SourceFile): ImportSource | undefined {
  const { checker } = project;
  const modules = (symbol.declarations ?? []).flatMap((declaration) => candidatesFor(project, declaration, from));
  let nested: ImportSource | undefined;
  for (const module of new Set(modules)) {
    const source = project.sourceOf(module);
    const isFile = source?.fileName === module;
    const exporter = isFile ? checker.getSymbolAtLocation(source) : moduleAt(project, module, from.fileName);
    const path = exporter && module !== from.fileName ? exportPath(checker, exporter, symbol) : undefined;
    if (path?.length === 1) return { module, path };
    if (path) nested ??= { module, path };
  }
  return nested;
}
