// How a file reaches a package's values while it keeps their names free for declarations of its own.
import { ts } from "ts-morph";
import { declaredName, resolved } from "../../analysis/symbols";
import { bindingsOf } from "../../modules/bindings";
import { isSameModule, moduleName, type PackagePath } from "../../modules/package-exports";
import type { TypedProject } from "../../program/typed-project";
import type { FileDraft } from "../file-draft";
import { accessOf, camelCase, keyText, pascalCase } from "../names/words";
import type { PackageMention } from "./package-mentions";
import { defaultNamespaceOf, exportPath, moduleAt } from "./routes";

export const accessPathText = (names: readonly string[]): string =>
  names.map((name) => accessOf(keyText(name))).join("");

/** A package as the project imports it, seen from `source`. */
export interface ImportedPackage {
  readonly project: TypedProject;
  readonly source: ts.SourceFile;
  readonly specifier: string;
  readonly moduleSymbol: ts.Symbol | undefined;
  readonly mentions: ReadonlyMap<ts.Node, PackageMention>;
}

/** Values are reached as the project reached them: a CommonJS package may have a default export and no named ones. */
export class PackageNames {
  private readonly defaultNamespace: ts.Symbol | undefined;

  constructor(
    private readonly file: FileDraft,
    private readonly imported: ImportedPackage,
    origins: readonly PackagePath[],
  ) {
    const { project, specifier, moduleSymbol } = imported;
    const { checker } = project;
    const assigned = moduleSymbol?.exports?.get(ts.InternalSymbolName.ExportEquals);
    const isOneValue = assigned && resolved(checker, assigned).flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Function);
    const usesDefault =
      bindingsOf(file.source).some((next) => next.imported === "default" && isSameModule(next.specifier, specifier)) ||
      origins.some(({ route, specifier: from }) => route[0] === "default" && isSameModule(from, specifier));
    this.defaultNamespace = usesDefault && moduleSymbol ? defaultNamespaceOf(checker, moduleSymbol) : undefined;
    // The speller names types through the first of these imports that holds them.
    if (usesDefault || isOneValue) this.defaultImport(specifier);
    if (!this.defaultNamespace) this.namespaceImport(specifier);
  }

  value({ specifier, route }: PackagePath): string {
    const [first, ...rest] = route;
    const isMain = isSameModule(specifier, this.imported.specifier);
    const module = isMain ? this.imported.specifier : specifier;
    if (first === undefined || first === "default") return this.defaultImport(module) + accessPathText(rest);
    const { moduleSymbol } = this.imported;
    const { checker } = this.imported.project;
    const memberOf = (owner: ts.Symbol | undefined): ts.Symbol | undefined =>
      isMain && owner ? checker.tryGetMemberInModuleExports(first, owner) : undefined;
    // A namespace import lacks the static methods of a class that is the module, such as `once` of `node:events`.
    const isOnDefault =
      memberOf(this.defaultNamespace) ?? Number(memberOf(moduleSymbol)?.flags) & ts.SymbolFlags.Method;
    return (isOnDefault ? this.defaultImport(module) : this.namespaceImport(module)) + accessPathText(route);
  }

  /** The name under which the main module exports a type, if it does. */
  exportNameOf(symbol: ts.Symbol): string | undefined {
    const { moduleSymbol } = this.imported;
    const { checker } = this.imported.project;
    const path = moduleSymbol && exportPath(checker, moduleSymbol, symbol);
    return path?.length === 1 && path[0] !== "default" ? path[0] : undefined;
  }

  private defaultImport(specifier: string): string {
    const { project, source } = this.imported;
    const { checker } = project;
    const exports = moduleAt(project, specifier, source.fileName)?.exports;
    const exported = exports?.get(ts.InternalSymbolName.Default) ?? exports?.get(ts.InternalSymbolName.ExportEquals);
    const symbol = exported && resolved(checker, exported);
    const isClass = symbol && symbol.flags & ts.SymbolFlags.Class;
    const isMain = this.defaultNamespace && specifier === this.imported.specifier;
    const other = isMain ? "sdk" : `real${pascalCase(moduleName(specifier))}`;
    const as = isClass ? `Real${declaredName(symbol)}` : other;
    const isRequire = [...this.imported.mentions.values()].some(
      ({ binding }) => binding?.specifier === specifier && ts.isImportEqualsDeclaration(binding.statement),
    );
    // What compiles and runs for the project does so under each of its configs.
    const ways = [...this.imported.mentions.values()].filter(({ binding }) => binding?.specifier === specifier);
    const isNamespace =
      !exports?.has(ts.InternalSymbolName.Default) &&
      ways.some(({ binding }) => binding?.imported === "*") &&
      !ways.some(({ binding }) => binding?.imported === "default");
    return this.file.imports.named(specifier, "default", {
      as,
      isNamespace: isNamespace && !isRequire,
      isRequire: isRequire && !exports?.has(ts.InternalSymbolName.Default),
    });
  }

  private namespaceImport(specifier: string): string {
    const isFirst = specifier === this.imported.specifier && !this.file.names.isNew("sdk");
    return this.file.imports.named(specifier, "*", { as: isFirst ? "sdk" : `${camelCase(moduleName(specifier))}Sdk` });
  }
}
