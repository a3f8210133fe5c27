// The adapter while it is written: its names, and the helpers that its members ask for.
import { ts } from "ts-morph";
import { genericDeclarationOf } from "../../../analysis/symbols";
import type { FileDraft } from "../../../edit/file-draft";
import { camelCase, capitalized } from "../../../edit/names";
import type { Speller } from "../../../edit/speller/speller";
import { angled } from "../../../edit/speller/spelled";
import { cached } from "../../../workspace/cached";
import type { Boundary, Member, Surface, WrappedType } from "../survey/boundary";
import { typeArgumentsOf } from "../../../analysis/types/kinds";
import type { ExistingAdapter, Home } from "./existing";
import type { RealNames } from "./real-names";

/** Where a piece of text will stand. */
export interface Place {
  readonly adapter: Adapter;
  readonly speller: Speller;
  /** The type parameters in scope, each with its angle brackets. */
  readonly generics: readonly string[];
  /** What a refusal points at. */
  readonly at: ts.Node;
}

export function plural(name: string): string {
  if (/[^aeiou]y$/.test(name)) return `${name.slice(0, -1)}ies`;
  return /(s|x|ch|sh)$/.test(name) ? `${name}es` : `${name}s`;
}

export const squeezed = (text: string): string => text.replace(/[\s;,]|(?<=[:(=<]\s*)\|/g, "").replaceAll("'", '"');

export class Adapter {
  /** The wrapped types that something wraps, or unwraps. Only these get the functions for it. */
  readonly wrapping = new Set<WrappedType>();
  readonly unwrapping = new Set<WrappedType>();
  /** The functions that code outside the adapter calls. */
  readonly exported = new Set<string>();
  /** By name, in the order asked for. */
  readonly helpers = new Map<string, string>();
  /** The type parameters of existing interfaces that have lost their leading `_`. */
  readonly unmarked = new Set<ts.Node>();
  private readonly names = new Map<unknown, string>();
  private readonly derived = new Map<ts.Symbol, string>();

  constructor(
    readonly file: FileDraft,
    readonly boundary: Boundary,
    readonly real: RealNames,
    readonly existing: ExistingAdapter | undefined,
  ) {}

  place(at: ts.Node, owner?: Surface): Place {
    const rename = (symbol: ts.Symbol): string | undefined => this.derivedName(symbol);
    const wrapped = owner?.kind === "type" ? owner : undefined;
    const speller = this.file.speller(undefined, { rename, thisType: wrapped && this.realName(wrapped) });
    return { adapter: this, speller, at, generics: wrapped ? [this.typeParameters(wrapped)] : [] };
  }

  homeOf(wrapped: WrappedType): Home | undefined {
    return wrapped.isInstance ? undefined : this.existing?.types.get(wrapped.symbol);
  }

  declarationOf(name: string): ts.Statement | undefined {
    const declares = (statement: ts.Statement): boolean =>
      ts.isVariableStatement(statement)
        ? statement.declarationList.declarations.some((next) => next.name.getText() === name)
        : (ts.isFunctionDeclaration(statement) ||
            ts.isInterfaceDeclaration(statement) ||
            ts.isTypeAliasDeclaration(statement)) &&
          statement.name?.text === name;
    return this.existing?.source.statements.find(declares);
  }

  /** The one name that the adapter has for something. */
  name(key: unknown, wanted: string): string {
    return cached(this.names, key, () => this.file.claimName(wanted));
  }

  setName(key: unknown, name: string): void {
    this.names.set(key, name);
  }

  typeName(surface: Surface): string {
    return (surface.kind === "type" && this.homeOf(surface)?.declaration.name.text) || this.name(surface, surface.name);
  }

  /** A name made of a prefix and a wrapped type's name, which an earlier run may have declared. */
  nameFor(prefix: string, wrapped: WrappedType, stem = capitalized(this.typeName(wrapped))): string {
    const wanted = prefix ? prefix + stem : camelCase(stem);
    return this.homeOf(wrapped) && this.declarationOf(wanted) ? wanted : this.name(`${prefix}:${stem}`, wanted);
  }

  wrapName(wrapped: WrappedType): string {
    this.wrapping.add(wrapped);
    return this.homeOf(wrapped)?.wrap?.name?.text ?? this.nameFor("wrap", wrapped);
  }

  unwrapName(wrapped: WrappedType): string {
    this.realsName(wrapped);
    return this.nameFor("unwrap", wrapped);
  }

  /** The map from wrappers back to the real objects. */
  realsName(wrapped: WrappedType): string {
    this.unwrapping.add(wrapped);
    return this.nameFor("real", wrapped, plural(capitalized(this.typeName(wrapped))));
  }

  /** Declares a helper once for each `key`. One that an earlier run wrote is kept if `isSame` knows it. */
  helper(
    key: string,
    wanted: string,
    write: (name: string) => string,
    isSame?: (old: ts.Statement) => boolean,
  ): string {
    const known = this.names.get(key);
    if (known) return known;
    const numbered = [wanted, ...[2, 3, 4, 5].map((number) => wanted + number)];
    const old = numbered.find((name) => {
      const declaration = this.declarationOf(name);
      return declaration && (isSame?.(declaration) ?? true);
    });
    const name = old ?? this.file.claimName(wanted);
    this.names.set(key, name);
    if (!old) this.helpers.set(name, "").set(name, write(name));
    return name;
  }

  typeParameters({ symbol, isInstance }: WrappedType): string {
    const generic = isInstance ? undefined : genericDeclarationOf(symbol);
    return generic ? this.place(generic).speller.typeParameters(generic) : "";
  }

  typeArguments(wrapped: WrappedType): string {
    const own = wrapped.isInstance ? [] : typeArgumentsOf(this.boundary.checker, wrapped.type);
    return angled(own.map(({ symbol }) => symbol.name));
  }

  /** The package's own type, with its type parameters as arguments. */
  realName(wrapped: WrappedType): string {
    if (wrapped.derivation) return this.derivedName(wrapped.symbol) ?? "never";
    if (wrapped.isInstance) return this.place(this.boundary.source).speller.type(wrapped.type);
    return (this.file.imports.symbol(wrapped.symbol) ?? "never") + this.typeArguments(wrapped);
  }

  /** The type of a member of the package, by where it is found. */
  memberType(owner: Surface, { symbol, origin }: Member): string {
    if (origin) return `typeof ${this.real.value(origin)}`;
    if (owner.kind !== "type") return "never";
    return this.realName(owner) + (symbol === owner.symbol ? "" : `[${JSON.stringify(symbol.name)}]`);
  }

  private derivedName(symbol: ts.Symbol): string | undefined {
    const wrapped = this.boundary.types.find((next) => next.symbol === symbol && next.derivation);
    const derivation = wrapped?.derivation;
    if (!derivation) return undefined;
    return cached(this.derived, symbol, () => {
      const spelled = (): string =>
        derivation.spell(this.memberType(derivation.owner, derivation.member).replace(/^typeof .*/, "($&)"));
      const write = (name: string): string => `type ${name} = ${spelled().replace(/<\((typeof [\w$.]+)\)>/, "<$1>")};`;
      return this.helper(`real:${wrapped.name}`, `Real${wrapped.name}`, write);
    });
  }
}
