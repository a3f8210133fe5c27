// Which code belongs to the client's package, and so moves, and which is the project's own.
import { ts } from "ts-morph";
import { declarationFoundBy, originOf } from "../../../analysis/region/inputs";
import { isWithin } from "../../../analysis/region/region";
import { symbolAt, unionParts } from "../../../analysis/symbols";
import { hasBehaviour, isGlobal, packageNameOf } from "../../../analysis/types/kinds";
import { importsOf } from "../../../graph/imports";
import { bindingsOf } from "../../../modules/bindings";
import { resolveModule } from "../../../program/resolve";
import type { TypedProject } from "../../../program/typed-project";
import { splitPackageSpecifier } from "../../../workspace/packages";

/** The packages of one scope, such as `@aws-sdk`, are one SDK. */
const scopeOf = (name: string): string => name.split("/")[0] ?? name;

export class Sdk {
  /** The statements of the file that go to the adapter too. Their names count as the SDK's. */
  readonly helpers = new Set<ts.Statement>();
  private readonly checker: ts.TypeChecker;
  private readonly homes: Set<string>;

  constructor(
    private readonly project: TypedProject,
    private readonly source: ts.SourceFile,
    client: ts.Type,
  ) {
    this.checker = project.checker;
    this.homes = new Set(this.homesOf(client));
    // Many clients extend an `EventEmitter`, which does not make all of Node theirs.
    if (this.homes.size > 1) this.homes.delete("node");
  }

  /** A second package that is handed the client moves with it. */
  adopt(declaration: ts.Node | undefined): void {
    const home = declaration && this.homeOf(declaration);
    if (home && home !== "node") this.homes.add(home);
  }

  declares(declaration: ts.Node | undefined): boolean {
    return declaration !== undefined && this.homes.has(this.homeOf(declaration) ?? "");
  }

  /** Whether any package declares a node, rather than the project or the language. */
  isOfPackage(declaration: ts.Node | undefined): boolean {
    return declaration !== undefined && this.homeOf(declaration) !== undefined;
  }

  /** Whether a type is that of one of the SDK's objects or functions, or of a list of them. Its data does not count. */
  isObject(type: ts.Type): boolean {
    return unionParts(type).some((part) => {
      const element = this.checker.isArrayType(part) ? part.getNumberIndexType() : undefined;
      if (element) return element !== part && !this.checker.isArrayType(element) && this.isObject(element);
      if (!(part.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return false;
      const isActive = hasBehaviour(this.checker, part) || part.getCallSignatures().length > 0;
      return isActive && this.homesOf(part).some((home) => this.homes.has(home));
    });
  }

  /** The module that an imported name comes from: a package's specifier, or a file of the project. */
  moduleOf(name: ts.Node): { specifier: string; file: string | undefined } | undefined {
    if (originOf(this.checker, [], name) !== "import") return undefined;
    const { snapshot } = this.project;
    const specifier = bindingsOf(this.source).find((binding) => binding.name === name.getText())?.specifier;
    const file = specifier && resolveModule(snapshot, specifier, this.source.fileName);
    return specifier ? { specifier, file: file && snapshot.isEditable(file) ? file : undefined } : undefined;
  }

  isSpecifier(specifier: string): boolean {
    const name = specifier.startsWith("node:") ? "node" : splitPackageSpecifier(specifier).name;
    return this.homes.has(scopeOf(name));
  }

  /** Whether the adapter can import a name as the file does, with no cycle through the file. */
  canImport(name: ts.Node): boolean {
    if (this.isHelper(name)) return true;
    const module = this.moduleOf(name);
    if (!module?.file) return module !== undefined;
    const reached = new Set([module.file]);
    for (const file of reached) {
      for (const { target, kind } of importsOf(this.project.snapshot, file))
        if (target && kind === "static") reached.add(target);
    }
    return !reached.has(this.source.fileName);
  }

  /** Whether a name is imported from the SDK, or is an imported thing that it made, such as a table or a model. */
  isNamedBy(name: ts.Node): boolean {
    if (this.isHelper(name)) return true;
    const module = this.moduleOf(name);
    if (!module || !this.canImport(name)) return false;
    const symbol = symbolAt(this.checker, name);
    if (this.declares(symbol?.declarations?.[0])) return true;
    if (!module.file) return this.isSpecifier(module.specifier);
    const isValue = Boolean(symbol && symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Property));
    return isValue && this.isObject(this.checker.getTypeAtLocation(name));
  }

  /** Whether a name is an imported class, enum or namespace, which reads better in the adapter than as an argument. */
  isFixture(name: ts.Node): boolean {
    const flags = symbolAt(this.checker, name)?.flags ?? 0;
    const isFixed = flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Enum);
    return (
      Boolean(isFixed) && ts.isIdentifier(name) && !!declarationFoundBy(this.checker, name) && this.canImport(name)
    );
  }

  isHelper(name: ts.Node): boolean {
    if (this.helpers.size === 0 || !ts.isIdentifier(name) || originOf(this.checker, [], name) !== "module")
      return false;
    return isWithin(declarationFoundBy(this.checker, name), [...this.helpers]);
  }

  private homesOf(type: ts.Type): string[] {
    const symbols = [type.symbol, type.aliasSymbol, ...type.getProperties()];
    const signatures = type.getCallSignatures().map(({ declaration }) => declaration);
    const declarations = [...symbols.map((symbol) => symbol?.declarations?.[0]), ...signatures];
    return declarations.flatMap((declaration) => (declaration && this.homeOf(declaration)) || []);
  }

  private homeOf(declaration: ts.Node): string | undefined {
    const source = declaration.getSourceFile();
    const generated = /^.*\/(?:generated|__generated__)\//.exec(source.fileName)?.[0];
    const isAmbientModule = source.isDeclarationFile && !ts.isExternalModule(source) && !isGlobal(declaration);
    if (this.project.isOwn(source)) return isAmbientModule ? source.fileName : generated;
    if (this.project.program.isSourceFileDefaultLibrary(source) || isGlobal(declaration)) return undefined;
    return scopeOf(packageNameOf(declaration)) || source.fileName;
  }
}
