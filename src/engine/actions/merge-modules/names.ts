import { ts } from "ts-morph";
import { lookupsOf } from "../../analysis/name-uses";
import { refuse } from "../../analysis/refusal";
import { resolved, symbolAt } from "../../analysis/symbols";
import { isLookup, namesIn, spanOf } from "../../analysis/syntax";
import type { FileDraft } from "../../edit/file-draft";
import { bindingsOf, type Binding } from "../../edit/imports/bindings";
import { freeName, qualifiedName } from "../../edit/names/words";
import type { TextEdit } from "../../edit/text-edit";
import { importersOf } from "../../graph/imports";
import { declaredNames } from "../../graph/load/modules/names";
import { nameOf } from "../../workspace/paths";

/** A mention, in one of the two files, of what the merged file will declare itself. */
interface Mention {
  readonly node: ts.Node;
  readonly symbol: ts.Symbol;
}

/** The names of the merged file: the host keeps its own, and a guest's name that clashes gets the guest's in front. */
export class MergedNames {
  /** The final name of each top-level declaration of both files. */
  readonly #names = new Map<ts.Symbol, string>();
  readonly #guestNames: Map<ts.Symbol, string>;
  readonly #mentions: Mention[];
  /** The imports of either file that lead to a declaration of the two. */
  readonly inlined: Binding[] = [];
  readonly renamed: string[] = [];

  constructor(
    private readonly host: FileDraft,
    private readonly guest: FileDraft,
  ) {
    this.#guestNames = this.#declarationsIn(guest.source);
    for (const [symbol, name] of [...this.#declarationsIn(host.source), ...this.#guestNames])
      this.#names.set(symbol, name);
    this.#mentions = [host, guest].flatMap(({ source }) =>
      bindingsOf(source).flatMap((binding) => this.#inline(binding)),
    );
    for (const binding of this.inlined)
      if (binding.node.getSourceFile() === host.source) host.imports.drop(binding.name);
    const exporters = this.#hostExporters();
    for (const [symbol, name] of this.#guestNames) this.#choose(symbol, name, exporters);
  }

  nameOf(symbol: ts.Symbol | undefined): string | undefined {
    return symbol && this.#names.get(symbol);
  }

  isGuests(symbol: ts.Symbol | undefined): boolean {
    return symbol !== undefined && this.#guestNames.has(symbol);
  }

  #declarationsIn(source: ts.SourceFile): Map<ts.Symbol, string> {
    const { checker } = this.host.project;
    const names = source.statements.flatMap((node) =>
      ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)
        ? [node.name.text]
        : ts.isImportEqualsDeclaration(node)
          ? []
          : declaredNames(node),
    );
    const declared = new Map<ts.Symbol, string>();
    for (const name of names) {
      const symbol = checker.resolveName(
        name,
        source,
        ts.SymbolFlags.Value | ts.SymbolFlags.Type | ts.SymbolFlags.Namespace,
        true,
      );
      if (symbol) declared.set(resolved(checker, symbol), name);
    }
    const module = source === this.guest.source ? checker.getSymbolAtLocation(source) : undefined;
    const fallback = module?.exports?.get(ts.InternalSymbolName.Default);
    if (fallback && !(fallback.flags & ts.SymbolFlags.Alias) && !declared.has(fallback))
      declared.set(fallback, "default");
    return declared;
  }

  #inline(binding: Binding): Mention[] {
    const { checker, options } = this.host.project;
    const symbol = symbolAt(checker, binding.identifier);
    const source = binding.node.getSourceFile();
    const lookups = lookupsOf(source, binding.name, options);
    const isModule = [this.host, this.guest].some((file) => symbol?.declarations?.includes(file.source));
    const isHostsDefault =
      symbol?.name === "default" &&
      !this.#names.has(symbol) &&
      symbol.declarations?.[0]?.getSourceFile() === this.host.source;
    if (isHostsDefault) {
      const cause = `The default export of ${nameOf(this.host.path)} has no name by which the merged code could use it.`;
      throw refuse(
        "nameless",
        symbol.declarations?.[0] ?? binding.node,
        cause,
        "Give it a name, or merge from the other side.",
      );
    }
    if (!symbol || (!isModule && !this.#names.has(symbol))) return [];
    this.inlined.push(binding);
    if (!isModule) return lookups.map((node) => ({ node, symbol }));
    return lookups.map(({ parent }) => {
      const name = ts.isPropertyAccessExpression(parent)
        ? parent.name
        : ts.isQualifiedName(parent)
          ? parent.right
          : undefined;
      const member = name && symbolAt(checker, name);
      if (member && this.#names.has(member)) return { node: parent, symbol: member };
      const cause = `\`${binding.name}\` is used here for more than the declarations of its module.`;
      throw refuse("whole-module", parent, cause, "Import the names that are needed, and try again.");
    });
  }

  /** The host's module, and those that pass on all its exports. A new export must not collide in any of them. */
  #hostExporters(): ts.Symbol[] {
    const { project } = this.host;
    const sources = new Set([this.host.source]);
    for (const source of sources) {
      const passesOn = (node: ts.Node): boolean =>
        ts.isExportDeclaration(node) &&
        !node.exportClause &&
        node.moduleSpecifier !== undefined &&
        project.checker.getSymbolAtLocation(node.moduleSpecifier)?.valueDeclaration === source;
      for (const importer of importersOf(project.snapshot, source.fileName).flatMap(
        (file) => project.sourceOf(file) ?? [],
      )) {
        if (importer.statements.some(passesOn)) sources.add(importer);
      }
    }
    return [...sources].flatMap((source) => project.checker.getSymbolAtLocation(source) ?? []);
  }

  #choose(symbol: ts.Symbol, declared: string, exporters: readonly ts.Symbol[]): void {
    const { host, guest } = this;
    const { checker } = host.project;
    const mentions = this.#mentions.filter((mention) => mention.symbol === symbol);
    const isExportedElse = (name: string): boolean =>
      exporters.some(
        (module) => resolved(checker, checker.tryGetMemberInModuleExports(name, module) ?? symbol) !== symbol,
      );
    const isHeld = (name: string): boolean => {
      const holder = host.names.holderOf(name);
      return holder !== undefined && symbolAt(checker, holder) !== symbol;
    };
    const clashes = (name: string): boolean =>
      isHeld(name) ||
      host.names.isNew(name) ||
      isExportedElse(name) ||
      mentions.some(({ node }) => host.names.isShadowed(name, node)) ||
      (name !== declared && guest.names.isTaken(name));
    const importedAs = mentions.map(({ node }) => node).find(ts.isIdentifier)?.text;
    const own = declared === "default" ? (importedAs ?? qualifiedName("", guest.path)) : declared;
    const name =
      [own, importedAs].find((candidate) => candidate && !clashes(candidate)) ??
      freeName(qualifiedName(own, guest.path), clashes);
    host.names.reserve(name);
    this.#names.set(symbol, name);
    if (name !== declared && declared !== "default") this.renamed.push(`\`${declared}\` to \`${name}\``);
  }

  /** The edits that make one of the two files use the final names. Its export lists are not among them. */
  editsIn(file: FileDraft): TextEdit[] {
    const { source, project } = file;
    const ownNames =
      file === this.guest ? [...this.#guestNames].filter(([symbol, name]) => this.nameOf(symbol) !== name) : [];
    const own = ownNames.flatMap(([symbol, name]) =>
      (namesIn(source).get(name) ?? [])
        .filter(
          (node) =>
            ts.isIdentifier(node) &&
            (isLookup(node) || isDeclaring(node)) &&
            symbolAt(project.checker, node) === symbol,
        )
        .map((node) => ({ node, symbol })),
    );
    const mentions = [...own, ...this.#mentions.filter(({ node }) => node.getSourceFile() === source)];
    return mentions.flatMap(({ node, symbol }) => {
      const name = this.nameOf(symbol) ?? "";
      if (name === node.getText() || ts.isExportSpecifier(node.parent)) return [];
      if (file.names.isShadowed(name, node)) {
        const cause = `\`${node.getText()}\` would be called \`${name}\` here, which a local name hides.`;
        throw refuse("name-taken", node, cause, "Rename the local one, and try again.");
      }
      const { parent } = node;
      const isKey =
        ts.isShorthandPropertyAssignment(parent) ||
        (ts.isBindingElement(parent) &&
          ts.isObjectBindingPattern(parent.parent) &&
          parent.name === node &&
          !parent.propertyName &&
          !parent.dotDotDotToken);
      return [{ ...spanOf(node), text: isKey ? `${node.getText()}: ${name}` : name }];
    });
  }
}

function isDeclaring(name: ts.Identifier): boolean {
  const { parent } = name;
  return "name" in parent && parent.name === name && !ts.isPropertyAccessExpression(parent);
}
