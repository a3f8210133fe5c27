import path from "node:path";
import { ts } from "ts-morph";
import { declaredName, resolved, symbolAt } from "../../analysis/symbols";
import { bindingsOf, type Binding } from "../../modules/bindings";
import type { TypedProject } from "../../program/typed-project";
import type { TopLevelNames } from "../names/top-level-names";
import { camelCase, freeName } from "../names/words";
import { insteadOfDefault } from "./interop";
import { defaultNamespaceOf, exportPath, moduleAt, routeTo } from "./routes";
import { specifierFor } from "./specifier";

export interface ImportOptions {
  /** The local name to use if it is free. */
  readonly as?: string;
  /** A local name that the file has for it, and that will not do. */
  readonly not?: string;
  /** Where a new statement goes: after this import, or in its place if it goes. That keeps the order of loading. */
  readonly after?: ts.Node;
  /** Where the name will stand, so that a local of that name is not mistaken for it. */
  readonly at?: ts.Node;
  /** The export is a type alone. This only matters where its uses cannot tell, as in `export { A }`. */
  readonly isType?: boolean;
  /** Only new code at the top level will use it, so the locals of existing code may share its name. */
  readonly isForNewCode?: boolean;
  /** Write `import x = require("…")`, which gives what a CommonJS module exports with or without interop. */
  readonly isRequire?: boolean;
  /** Write `import * as x` for a default import, as code without interop reaches a module that is one value. */
  readonly isNamespace?: boolean;
}

/** An import that is written if the file's final text mentions its name. */
export interface ImportRequest extends Pick<ImportOptions, "after" | "isType" | "isRequire"> {
  readonly specifier: string;
  /** `default`, `*` for the whole module, or an export's name. */
  readonly imported: string;
  readonly name: string;
  /** It is written as `* as name`, since no interop gives the module a default export. */
  readonly isNamespace: boolean;
  /** How many requests of either kind came before it. */
  readonly turn: number;
}

export interface BareRequest extends Pick<ImportOptions, "after"> {
  readonly specifier: string;
  readonly first?: boolean;
  readonly turn: number;
}

const anyMeaning = ts.SymbolFlags.Value | ts.SymbolFlags.Type | ts.SymbolFlags.Namespace;

/**
 * Gives one file names for things. A `module` is the absolute path of a workspace file, or a specifier as the file
 * would write it. Asking costs nothing: only the imports that the final text needs are written.
 */
export class ImportEditor {
  readonly requests: ImportRequest[] = [];
  readonly bareRequests: BareRequest[] = [];
  /** The local names of imports that go, although the name may stay in use. */
  readonly dropped = new Set<string>();

  constructor(
    private readonly project: TypedProject,
    readonly source: ts.SourceFile,
    readonly model: ts.SourceFile,
    private readonly names: TopLevelNames,
  ) {}

  specifierFor(module: string): string {
    if (!path.isAbsolute(module)) return module;
    return specifierFor(this.project.snapshot, this.source.fileName, module, this.model.fileName);
  }

  /** The file's name for an export of a module. */
  named(module: string, imported: string, options: ImportOptions = {}): string {
    const specifier = this.specifierFor(module);
    const isSame = (known: Binding | ImportRequest): boolean =>
      known.specifier === specifier && known.imported === imported && known.name !== options.not;
    const known = [...this.bindings(options.at), ...this.requests].filter(isSame);
    const reused = known.find(({ name }) => name === options.as) ?? known[0];
    if (reused) return reused.name;
    const fromPath = camelCase(path.posix.basename(specifier).replace(/\.\w+$|^node:/, ""));
    const wanted = options.as ?? (imported === "default" || imported === "*" ? fromPath : imported);
    const name = freeName(wanted, (candidate) =>
      options.isForNewCode ? this.names.isBound(candidate) : this.names.isTaken(candidate),
    );
    this.bind(name, module, imported, options);
    return name;
  }

  /** Imports an export under this very name, which the edit has freed or knows to be free at the top level. */
  bind(
    name: string,
    module: string,
    imported: string,
    { after, isType, isRequire, isNamespace }: ImportOptions = {},
  ): void {
    this.names.reserve(name);
    const specifier = this.specifierFor(module);
    const instead =
      imported === "default" ? insteadOfDefault(this.project, this.source.fileName, specifier) : undefined;
    this.requests.push({
      specifier,
      imported,
      name,
      after,
      isType,
      isRequire: isRequire || (instead === "require" && !isNamespace),
      isNamespace: isNamespace || instead === "*",
      turn: this.turn(),
    });
  }

  /** `import "module"`. */
  bare(module: string, options: Pick<BareRequest, "after" | "first"> = {}): void {
    this.bareRequests.push({ ...options, specifier: this.specifierFor(module), turn: this.turn() });
  }

  /** Removes an import and frees its name, so that the name can mean something else. */
  drop(binding: string | ts.ImportSpecifier | ts.ImportClause | ts.NamespaceImport | ts.ImportEqualsDeclaration): void {
    const name = typeof binding === "string" ? binding : (binding.name?.text ?? "");
    this.dropped.add(name);
    this.names.release(name);
  }

  /** How the file can name a symbol, such as `User` or `sdk.Client`. Undefined if it is out of the file's reach. */
  symbol(target: ts.Symbol, at?: ts.Node, options: ImportOptions = {}): string | undefined {
    const symbol = resolved(this.project.checker, target);
    const here = at?.getSourceFile() === this.source ? at : undefined;
    const known = this.inScope(symbol, here) ?? this.throughBinding(symbol, here);
    if (known) return known;
    const route = routeTo(this.project, symbol, this.source);
    const [first, ...rest] = route?.path ?? [];
    if (!route || first === undefined) return this.throughContainer(symbol, here);
    const as =
      first === "default" && rest.length === 0 && declaredName(symbol) !== "default" ? declaredName(symbol) : undefined;
    const isType = rest.length === 0 && !(symbol.flags & ts.SymbolFlags.Value);
    return [this.named(route.module, first, { as, isType, ...options, at: here }), ...rest].join(".");
  }

  private turn(): number {
    return this.requests.length + this.bareRequests.length;
  }

  private bindings(at: ts.Node | undefined): Binding[] {
    return bindingsOf(this.source).filter(({ name }) => !this.dropped.has(name) && !this.names.isShadowed(name, at));
  }

  private inScope(symbol: ts.Symbol, at: ts.Node | undefined): string | undefined {
    const { checker } = this.project;
    const name = declaredName(symbol);
    const meaning =
      [ts.SymbolFlags.Type, ts.SymbolFlags.Value, anyMeaning].find((flags) => symbol.flags & flags) ?? anyMeaning;
    const finds = (place: ts.Node | undefined, as: ts.SymbolFlags = meaning): boolean => {
      const found = checker.resolveName(name, place, as, false);
      return found !== undefined && resolved(checker, found) === symbol;
    };
    const isChecked = this.project.sourceOf(this.source.fileName) === this.source;
    if (finds(undefined)) {
      const losesValue = finds(undefined, ts.SymbolFlags.Value) && !finds(at ?? this.source, ts.SymbolFlags.Value);
      const isHidden =
        this.names.isNew(name) || (isChecked && !this.dropped.has(name) && (losesValue || !finds(at ?? this.source)));
      this.names.noteGlobal(name);
      return isHidden ? `globalThis.${name}` : name;
    }
    return isChecked && !this.dropped.has(name) && finds(at ?? this.source) ? name : undefined;
  }

  private throughBinding(symbol: ts.Symbol, at: ts.Node | undefined): string | undefined {
    const { checker } = this.project;
    const bindings = this.project.sourceOf(this.source.fileName) === this.source ? this.bindings(at) : [];
    const direct = bindings.find(({ identifier }) => symbolAt(checker, identifier) === symbol);
    if (direct) return direct.name;
    for (const { name, imported, specifier } of [...this.requests, ...bindings]) {
      const module =
        imported === "*" || imported === "default"
          ? moduleAt(this.project, specifier, this.source.fileName)
          : undefined;
      const isWhole = imported === "*" || module?.exports?.has(ts.InternalSymbolName.ExportEquals);
      const container = module && !isWhole ? defaultNamespaceOf(checker, module) : module;
      const names = container && exportPath(checker, container, symbol);
      // Nobody writes `sdk.default`.
      if (imported === "*" && names?.[0] === "default") continue;
      if (names) return imported === "default" && names[0] === "default" ? name : [name, ...names].join(".");
    }
    return undefined;
  }

  private throughContainer(symbol: ts.Symbol, at: ts.Node | undefined): string | undefined {
    const { checker } = this.project;
    const [declaration] = symbol.declarations ?? [];
    const container = ts.findAncestor(
      declaration?.parent,
      (node) =>
        ts.isEnumDeclaration(node) ||
        ts.isModuleDeclaration(node) ||
        ts.isClassDeclaration(node) ||
        ts.isInterfaceDeclaration(node),
    );
    const owner = container?.name && ts.isIdentifier(container.name) ? symbolAt(checker, container.name) : undefined;
    // The well-known symbols are declared as members of this interface.
    if (owner?.name === "SymbolConstructor") return `Symbol.${symbol.name}`;
    const outer = owner?.exports?.has(symbol.escapedName) ? this.symbol(owner, at) : undefined;
    return outer && `${outer}.${symbol.name}`;
  }
}
