// How the adapter names the package's own values and types.
import { ts } from "ts-morph";
import { declaredName, resolved } from "../../../analysis/symbols";
import type { FileDraft } from "../../../edit/file-draft";
import { bindingsOf } from "../../../edit/imports/bindings";
import { defaultNamespaceOf, exportPath, moduleAt } from "../../../edit/imports/routes";
import { accessOf, camelCase, keyText, pascalCase } from "../../../edit/names/words";
import { isSameModule, moduleName, type Origin } from "../../../modules/package-exports";
import type { Ground } from "../survey/ground";

export const pathText = (names: readonly string[]): string => names.map((name) => accessOf(keyText(name))).join("");

/** Values are reached as the project reached them: a CommonJS package may have a default export and no named ones. */
export class RealNames {
  private readonly defaultNamespace: ts.Symbol | undefined;

  constructor(
    private readonly file: FileDraft,
    private readonly ground: Ground,
    origins: readonly Origin[],
  ) {
    const { project, specifier, moduleSymbol } = ground;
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

  value({ specifier, route }: Origin): string {
    const [first, ...rest] = route;
    const isMain = isSameModule(specifier, this.ground.specifier);
    const module = isMain ? this.ground.specifier : specifier;
    if (first === undefined || first === "default") return this.defaultImport(module) + pathText(rest);
    const { moduleSymbol } = this.ground;
    const { checker } = this.ground.project;
    const memberOf = (owner: ts.Symbol | undefined): ts.Symbol | undefined =>
      isMain && owner ? checker.tryGetMemberInModuleExports(first, owner) : undefined;
    // A namespace import lacks the static methods of a class that is the module, such as `once` of `node:events`.
    const isOnDefault =
      memberOf(this.defaultNamespace) ?? Number(memberOf(moduleSymbol)?.flags) & ts.SymbolFlags.Method;
    return (isOnDefault ? this.defaultImport(module) : this.namespaceImport(module)) + pathText(route);
  }

  /** The name under which the main module exports a type, if it does. */
  exportNameOf(symbol: ts.Symbol): string | undefined {
    const { moduleSymbol } = this.ground;
    const { checker } = this.ground.project;
    const path = moduleSymbol && exportPath(checker, moduleSymbol, symbol);
    return path?.length === 1 && path[0] !== "default" ? path[0] : undefined;
  }

  private defaultImport(specifier: string): string {
    const { project, source } = this.ground;
    const { checker } = project;
    const exports = moduleAt(project, specifier, source.fileName)?.exports;
    const exported = exports?.get(ts.InternalSymbolName.Default) ?? exports?.get(ts.InternalSymbolName.ExportEquals);
    const symbol = exported && resolved(checker, exported);
    const isClass = symbol && symbol.flags & ts.SymbolFlags.Class;
    const isMain = this.defaultNamespace && specifier === this.ground.specifier;
    const other = isMain ? "sdk" : `real${pascalCase(moduleName(specifier))}`;
    const as = isClass ? `Real${declaredName(symbol)}` : other;
    const isRequire = [...this.ground.mentions.values()].some(
      ({ binding }) => binding?.specifier === specifier && ts.isImportEqualsDeclaration(binding.statement),
    );
    return this.file.imports.named(specifier, "default", {
      as,
      isRequire: isRequire && !exports?.has(ts.InternalSymbolName.Default),
    });
  }

  private namespaceImport(specifier: string): string {
    const isFirst = specifier === this.ground.specifier && !this.file.names.isNew("sdk");
    return this.file.imports.named(specifier, "*", { as: isFirst ? "sdk" : `${camelCase(moduleName(specifier))}Sdk` });
  }
}
