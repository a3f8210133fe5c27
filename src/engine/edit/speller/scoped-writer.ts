// Gives the names in a type the meaning that they need in another file.
import { ts } from "ts-morph";
import { moduleNamedBy } from "../../analysis/barrels";
import { declaredName, genericDeclarationOf, resolved, symbolAt } from "../../analysis/symbols";
import { descendants } from "../../analysis/syntax";
import { bindingsOf } from "../../modules/bindings";
import { boundSymbol } from "../../program/internals";
import type { TypedProject } from "../../program/typed-project";
import { isRelative } from "../../workspace/paths";
import type { ImportEditor } from "../imports/import-editor";
import { freeName } from "../names/words";
import { olderFormOf } from "./older-library";
import { angled, binds, firstSpellable, primary, union, Unspellable, within, type Spelled } from "./spelled";
import { objectType, TypeWriter } from "./type-writer";

/**
 * Gives the alternatives to write in place of a part of a type, if any. `node` is the provider's own, or the checker's
 * if its `pos` is negative; `symbol` is what it names; `spell` writes a type argument for the result.
 */
export type Substitute = (
  node: ts.TypeNode,
  symbol: ts.Symbol | undefined,
  spell: (part: ts.TypeNode | ts.Type) => string,
) => string[] | undefined;

export interface SpellerOptions {
  readonly substitute?: Substitute;
  /** Decides first what a type or type parameter is called. Its type arguments follow as usual. */
  readonly rename?: (symbol: ts.Symbol) => string | undefined;
  /** What stands for the `this` type, outside an interface or class. */
  readonly thisType?: string;
}

/** What all the writers of one speller share. */
export interface SpellingTarget extends SpellerOptions {
  readonly project: TypedProject;
  readonly imports: ImportEditor;
  readonly at: ts.Node | undefined;
  /** The type parameters that were written by name, though they are declared outside what was spelled. */
  readonly freeTypeParameters: Set<ts.Symbol>;
}

/** What stands for each type parameter. */
export type Substitutions = ReadonlyMap<ts.Symbol, () => Spelled>;

export interface SpellingScope {
  readonly substitutions?: Substitutions;
  /** Whether a type parameter with no substitution is an error. It is, in text taken from a provider. */
  readonly isClosed?: boolean;
  /** Names that the substitutions use, which a type parameter declared inside must not take. */
  readonly reserved?: ReadonlySet<string>;
  /** The unexported types that are being written out, and how long the text of one may get. */
  readonly expanding?: readonly ts.Symbol[];
  readonly longestExpansion?: number;
}

const builderFlags =
  ts.NodeBuilderFlags.NoTruncation |
  ts.NodeBuilderFlags.IgnoreErrors |
  ts.NodeBuilderFlags.UseAliasDefinedOutsideCurrentScope;

const lastName = (name: ts.Node): ts.Node =>
  ts.isQualifiedName(name) ? name.right : ts.isPropertyAccessExpression(name) ? name.name : name;
const isFromChecker = (node: ts.Node): boolean => node.pos < 0;

export class ScopedWriter extends TypeWriter {
  private readonly declared = new Map<ts.Symbol | undefined, string>();

  constructor(
    private readonly destination: SpellingTarget,
    private readonly scope: SpellingScope = {},
  ) {
    super();
  }

  override write(node: ts.TypeNode | undefined): Spelled {
    const { substitute } = this.destination;
    if (!node || !substitute) return super.write(node);
    const name = ts.isTypeReferenceNode(node) ? node.typeName : ts.isImportTypeNode(node) ? node.qualifier : undefined;
    const spell = (part: ts.TypeNode | ts.Type): string => ("kind" in part ? this.write(part) : this.type(part)).text;
    const alternatives = substitute(node, name && this.symbolOf(name), spell);
    return alternatives ? union(alternatives.map(primary)) : super.write(node);
  }

  /** A type as the checker would write it. */
  type(type: ts.Type): Spelled {
    const node = this.destination.project.checker.typeToTypeNode(type, undefined, builderFlags);
    if (!node) throw new Unspellable(this.destination.project.checker.typeToString(type));
    return this.write(node);
  }

  /** A signature's type parameters as the checker knows them, with its owner's filled in. */
  checkedTypeParameters(parameters: readonly ts.TypeParameter[] = []): string {
    const { checker } = this.destination.project;
    return this.typeParameters(
      parameters.flatMap((parameter) => checker.typeParameterToDeclaration(parameter, undefined, builderFlags) ?? []),
    );
  }

  /** A writer with this one's type parameters in scope, and other limits. */
  with(changes: SpellingScope): ScopedWriter {
    const writer = new ScopedWriter(this.destination, { ...this.scope, ...changes });
    writer.adopt(this);
    return writer;
  }

  /** Brings the type parameters that another writer has declared into scope. */
  adopt(other: ScopedWriter): void {
    for (const [symbol, name] of other.declared) this.declared.set(symbol, name);
  }

  protected override declare(parameter: ts.TypeParameterDeclaration): string {
    const [own, symbol] = [parameter.name.text, this.symbolOf(parameter.name)];
    // The `http.Server` of `Server extends http.Server` may be imported by its last name.
    const hides = descendants(parameter.parent ?? parameter, ts.isQualifiedName).some(
      ({ right }) => right.text === own,
    );
    const name = freeName(hides ? `T${own}` : own, (candidate) => this.scope.reserved?.has(candidate) ?? false);
    this.declared.set(symbol, name);
    return name;
  }

  protected override thisType(): Spelled {
    if (this.scope.expanding?.length) throw new Unspellable("this");
    return primary(this.destination.thisType ?? "this");
  }

  protected override key(expression: ts.Expression): string {
    const symbol = this.symbolOf(expression);
    const name = symbol && this.nameOf(symbol);
    if (name !== undefined) return name;
    if (ts.isPropertyAccessExpression(expression)) return `${this.key(expression.expression)}.${expression.name.text}`;
    throw new Unspellable(symbol?.name ?? "a computed key");
  }

  protected override reference(name: ts.EntityNameOrEntityNameExpression, node: ts.NodeWithTypeArguments): Spelled {
    const symbol = this.symbolOf(name);
    if (symbol && symbol.flags & ts.SymbolFlags.TypeParameter) return this.typeParameter(symbol);
    const given = node.typeArguments ?? ([] as readonly ts.TypeNode[]);
    if (!symbol?.declarations?.length)
      return primary(this.unresolved(name) + angled(given.map((type) => this.write(type).text)));
    const text = this.nameOf(symbol);
    if (text === undefined) return this.writtenOut(symbol, given);
    const older = olderFormOf(this.destination.project, symbol);
    const texts = given.slice(0, older?.arity).map((type) => this.write(type).text);
    if (older?.name && !this.destination.rename?.(symbol)) return primary(older.name + angled(texts));
    // The checker writes every argument, where people leave out the defaults.
    const parameters = isFromChecker(node) && !this.destination.rename?.(symbol) ? typeParametersOf(symbol) : [];
    const { checker } = this.destination.project;
    const defaultsOf = (fallback: ts.TypeNode | undefined): unknown[] =>
      fallback ? [fallback.getText(), checker.typeToString(checker.getTypeFromTypeNode(fallback))] : [];
    while (
      texts.length > 0 &&
      defaultsOf(parameters[texts.length - 1]?.default).includes(texts.at(-1)) &&
      !parameters.some((other) => other.name.text === texts.at(-1))
    )
      texts.pop();
    return primary(text + angled(texts));
  }

  protected override query(node: ts.TypeQueryNode | ts.ImportTypeNode): Spelled {
    const name = ts.isTypeQueryNode(node) ? node.exprName : node.qualifier;
    if (ts.isImportTypeNode(node) && !node.isTypeOf && name) return this.reference(name, node);
    const typeArguments = angled(node.typeArguments?.map((type) => this.write(type).text) ?? []);
    const valueName = (part: ts.EntityName): string | undefined => {
      const symbol = this.symbolOf(part);
      const reached = symbol && this.destination.imports.symbol(symbol, this.destination.at);
      const owner = reached === undefined && ts.isQualifiedName(part) ? valueName(part.left) : undefined;
      return owner && ts.isQualifiedName(part) ? `${owner}.${part.right.text}` : reached;
    };
    const text = name ? valueName(name) : ts.isImportTypeNode(node) && this.namespaceFor(node);
    if (text) return { text: `typeof ${text}${typeArguments}`, binds: binds.operator };
    const symbol = name && this.symbolOf(name);
    const { checker } = this.destination.project;
    const isData =
      symbol && symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Property | ts.SymbolFlags.Function);
    if (!symbol || !isData || typeArguments || this.scope.expanding?.includes(symbol))
      throw new Unspellable(symbol?.name ?? "a module");
    return this.with({ expanding: [...(this.scope.expanding ?? []), symbol] }).type(checker.getTypeOfSymbol(symbol));
  }

  /** The name of a namespace import that stands for `typeof import("…")`, where that is one of the project's modules. */
  private namespaceFor({ argument }: ts.ImportTypeNode): string | undefined {
    const { project, imports, at } = this.destination;
    const literal = ts.isLiteralTypeNode(argument) && ts.isStringLiteral(argument.literal) && argument.literal;
    if (!literal) return undefined;
    // The checker names a module by its whole path, without the extension.
    const module = isFromChecker(literal)
      ? project.sources.find(({ fileName }) => fileName.replace(/\.\w+$/, "") === literal.text)
      : moduleNamedBy(project.checker, literal);
    const isOther = module && project.isOwn(module) && module !== imports.source;
    return isOther ? imports.named(module.fileName, "*", { isType: true, at }) : undefined;
  }

  private symbolOf(name: ts.Node): ts.Symbol | undefined {
    const { checker } = this.destination.project;
    const last = lastName(name);
    const given = boundSymbol(last);
    if (given) return resolved(checker, given);
    if (!isFromChecker(last)) return symbolAt(checker, last);
    // The checker leaves out the symbol of an enum's member, and of the last part of a name that it copies.
    const owner = ts.isQualifiedName(name) ? this.symbolOf(name.left) : undefined;
    const member =
      owner && checker.getExportsOfModule(owner).find((each) => each.name === (last as ts.Identifier).text);
    return member && resolved(checker, member);
  }

  private nameOf(symbol: ts.Symbol): string | undefined {
    return this.destination.rename?.(symbol) ?? this.destination.imports.symbol(symbol, this.destination.at);
  }

  private typeParameter(symbol: ts.Symbol): Spelled {
    const local = this.declared.get(symbol);
    if (local !== undefined) return primary(local);
    const substitute = this.scope.substitutions?.get(symbol);
    if (substitute) return substitute();
    if (this.scope.isClosed) throw new Unspellable(symbol.name);
    const renamed = this.destination.rename?.(symbol);
    if (renamed === undefined) this.destination.freeTypeParameters.add(symbol);
    return primary(renamed ?? symbol.name);
  }

  /** A name as from a package that is not installed. A first import of that package would be a new error. */
  private unresolved(name: ts.Node): string {
    if (ts.isQualifiedName(name)) return `${this.unresolved(name.left)}.${name.right.text}`;
    if (!ts.isIdentifier(name)) throw new Unspellable("a type");
    const binding = isFromChecker(name)
      ? undefined
      : bindingsOf(name.getSourceFile()).find((known) => known.name === name.text);
    const isImported =
      binding && bindingsOf(this.destination.imports.source).some(({ specifier }) => specifier === binding.specifier);
    if (isImported && !isRelative(binding.specifier))
      return this.destination.imports.named(binding.specifier, binding.imported, { as: name.text });
    if (binding || (isFromChecker(name) && !/^(Readonly)?Array$/.test(name.text))) throw new Unspellable(name.text);
    return name.text;
  }

  /** The definition of a type alias or interface that the file cannot name. */
  private writtenOut(symbol: ts.Symbol, given: readonly ts.TypeNode[]): Spelled {
    const { expanding = [], longestExpansion = 400 } = this.scope;
    const failure = new Unspellable(declaredName(symbol));
    const declarations =
      symbol.declarations?.filter((node) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) ?? [];
    if (
      declarations.length === 0 ||
      symbol.flags & ts.SymbolFlags.Class ||
      expanding.includes(symbol) ||
      expanding.length > 6
    )
      throw failure;
    const substitutions = new Map(this.scope.substitutions);
    const inner: ScopedWriter = this.with({ substitutions, isClosed: true, expanding: [...expanding, symbol] });
    const isConditional = declarations.some((node) => descendants(node, ts.isConditionalTypeNode).length > 0);
    // The checker may have the answer to a condition, so one is written out only as the last resort.
    if (isConditional && this.scope.isClosed && this.scope.longestExpansion === undefined) throw failure;
    typeParametersOf(symbol).forEach((parameter, index) => {
      const own = this.symbolOf(parameter.name);
      if (!own) return;
      inner.declared.delete(own);
      substitutions.set(own, () => {
        const argument = given[index] ? this.write(given[index]) : inner.write(parameter.default);
        // A conditional type spreads over a union only where the union is a type parameter's value.
        if (isConditional && (argument.parts || argument.text === "boolean")) throw failure;
        return argument;
      });
    });
    const spelled = firstSpellable(
      () => inner.definition(declarations),
      () => {
        throw failure;
      },
    );
    if (spelled.text.length > longestExpansion) throw failure;
    return spelled;
  }

  private definition(declarations: readonly (ts.InterfaceDeclaration | ts.TypeAliasDeclaration)[]): Spelled {
    const alias = declarations.find(ts.isTypeAliasDeclaration);
    if (alias) return this.write(alias.type);
    const interfaces = declarations.filter(ts.isInterfaceDeclaration);
    const bases = interfaces
      .flatMap((node) => node.heritageClauses?.flatMap((clause) => clause.types) ?? [])
      .map((base) => this.write(base));
    const members = interfaces.flatMap((node) => node.members).map((member) => this.element(member));
    const parts = [...bases, ...(members.length > 0 || bases.length === 0 ? [primary(objectType(members))] : [])];
    const [only] = parts;
    return only && parts.length === 1
      ? only
      : { text: parts.map((part) => within(binds.intersection, part)).join(" & "), binds: binds.intersection };
  }
}

function typeParametersOf(symbol: ts.Symbol): readonly ts.TypeParameterDeclaration[] {
  return genericDeclarationOf(symbol)?.typeParameters ?? [];
}
