// The adapter while it is written: its names, and its declarations by the part of the file that they go to.
import { ts } from "ts-morph";
import { genericDeclarationOf } from "../../../analysis/symbols";
import { nameSymbolOf, typeArgumentsOf } from "../../../analysis/types/kinds";
import type { FileDraft } from "../../../edit/file-draft";
import { capitalized } from "../../../edit/names/words";
import { angled } from "../../../edit/speller/spelled";
import type { Speller } from "../../../edit/speller/speller";
import type { Code } from "../../../edit/writer";
import { cached } from "../../../workspace/cached";
import type { Boundary, Member, Surface, WrappedType } from "../survey/boundary";
import type { Findings } from "../survey/survey";
import type { RealNames } from "./real-names";

/** Where a piece of text will stand. */
export interface Place {
  readonly adapter: Adapter;
  readonly speller: Speller;
  /** The type parameters in scope, each with its angle brackets. */
  readonly generics: readonly string[];
}

/** In the order of the file. An entrance is what the project calls, and a tool is the same in every adapter. */
export const sections = ["type", "entrance", "map", "wrap", "conversion", "tool"] as const;

export type Section = (typeof sections)[number];

export function plural(name: string): string {
  if (/[^aeiou]y$/.test(name)) return `${name.slice(0, -1)}ies`;
  return /(s|x|ch|sh)$/.test(name) ? `${name}es` : `${name}s`;
}

/** A type's text without what formatters differ in. */
export const squeezed = (text: string): string => text.replace(/[\s;,]|(?<=[:(=<]\s*)\|/g, "").replaceAll("'", '"');

export class Adapter {
  readonly boundary: Boundary;
  /** The wrapped types that something wraps, or unwraps. Only these get the functions for it. */
  readonly wrapping = new Set<WrappedType>();
  readonly unwrapping = new Set<WrappedType>();
  /** Those of which one object may be wrapped twice. An object that the adapter has just made is not. */
  readonly shared = new Set<WrappedType>();
  /** The functions that code outside the adapter calls. */
  readonly exported = new Set<string>();
  /** The methods whose type is given by the package's name for it. */
  readonly unwritten = new Set<Member>();
  /** In the order asked for. */
  readonly declarations: { readonly section: Section; code: Code }[] = [];
  private readonly names = new Map<unknown, string>();

  constructor(
    readonly file: FileDraft,
    readonly findings: Findings,
    readonly real: RealNames,
  ) {
    this.boundary = findings.boundary;
  }

  place(owner?: Surface): Place {
    const wrapped = owner?.kind === "type" ? owner : undefined;
    const speller = this.file.speller(undefined, { thisType: wrapped && this.realName(wrapped) });
    return { adapter: this, speller, generics: wrapped ? [this.typeParameters(wrapped)] : [] };
  }

  /** Takes the declaration's place in the file first, so that what writing it asks for comes after it. */
  add(section: Section, write: () => Code): void {
    const entry: Adapter["declarations"][number] = { section, code: "" };
    this.declarations.push(entry);
    entry.code = write();
  }

  declarationOf(name: string): ts.Statement | undefined {
    const declares = (statement: ts.Statement): boolean =>
      ts.isVariableStatement(statement)
        ? statement.declarationList.declarations.some((next) => next.name.getText() === name)
        : (ts.isFunctionDeclaration(statement) ||
            ts.isInterfaceDeclaration(statement) ||
            ts.isTypeAliasDeclaration(statement)) &&
          statement.name?.text === name;
    return this.boundary.ground.existing?.source.statements.find(declares);
  }

  /** The one name that the adapter has for something. */
  name(key: unknown, wanted: string): string {
    return cached(this.names, key, () => this.file.claimName(wanted));
  }

  setName(key: unknown, name: string): void {
    this.names.set(key, name);
  }

  typeName(surface: Surface): string {
    return surface.home?.declaration.name.text ?? this.name(surface, surface.name);
  }

  /** A name made of a prefix and a wrapped type's name, which an earlier run may have declared. */
  private nameFor(prefix: string, wrapped: WrappedType): string {
    const wanted = prefix + capitalized(this.typeName(wrapped));
    return wrapped.home && this.declarationOf(wanted) ? wanted : this.name(wanted, wanted);
  }

  wrapName(wrapped: WrappedType, { isFresh = false } = {}): string {
    this.wrapping.add(wrapped);
    if (!isFresh) this.shared.add(wrapped);
    return wrapped.home?.wrap?.name?.text ?? this.nameFor("wrap", wrapped);
  }

  unwrapName(wrapped: WrappedType): string {
    this.unwrapping.add(wrapped);
    return this.nameFor("unwrap", wrapped);
  }

  /** Declares a helper once for each `key`. One that an earlier run wrote is kept if `isSame` knows it. */
  helper(
    section: Section,
    key: string,
    wanted: string,
    write: (name: string) => Code,
    isSame?: (old: ts.Statement) => boolean,
  ): string {
    const known = this.names.get(key);
    if (known) return known;
    const old = [wanted, ...[2, 3, 4, 5].map((number) => wanted + number)].find((name) => {
      const declaration = this.declarationOf(name);
      return declaration && (isSame?.(declaration) ?? true);
    });
    const name = old ?? this.file.claimName(wanted);
    this.names.set(key, name);
    if (!old) this.add(section, () => write(name));
    return name;
  }

  typeParameters({ symbol, isInstance }: WrappedType): string {
    const generic = isInstance ? undefined : genericDeclarationOf(symbol);
    return generic ? this.file.speller().typeParameters(generic) : "";
  }

  typeArguments(wrapped: WrappedType): string {
    const own = wrapped.isInstance ? [] : typeArgumentsOf(this.boundary.checker, wrapped.type);
    return angled(own.map(({ symbol }) => symbol.name));
  }

  /** The package's own type, with its type parameters as arguments. */
  realName(wrapped: WrappedType): string {
    const { symbol, type, written, home } = wrapped;
    const known = home?.wrap?.typeParameters ? undefined : home?.wrap?.parameters[0]?.type;
    if (known) return known.getText();
    if (written && ts.isTypeNode(written)) return this.file.speller().typeNode(written);
    if (wrapped.isInstance && nameSymbolOf(type) === symbol) return this.file.speller().type(type);
    const name = this.file.imports.symbol(symbol) ?? this.file.speller().type(type);
    return symbol.flags & ts.SymbolFlags.Type ? name + this.typeArguments(wrapped) : `InstanceType<typeof ${name}>`;
  }
}
