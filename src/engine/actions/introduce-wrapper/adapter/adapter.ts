// The adapter while it is written: its names, and its declarations by the part of the file that they go to.
import { ts } from "ts-morph";
import { declaredName, genericDeclarationOf } from "../../../analysis/symbols";
import { nameSymbolOf, typeArgumentsOf } from "../../../analysis/types/kinds";
import type { Marks } from "../../../analysis/types/read-tree";
import type { Direction } from "../../../analysis/types/tree";
import type { FileDraft } from "../../../edit/file-draft";
import { GeneratedFile } from "../../../edit/generated-file";
import type { PackageNames } from "../../../edit/imports/package-names";
import { capitalized } from "../../../edit/names/words";
import { angled } from "../../../edit/speller/spelled";
import { definitionOf, givenTypeArguments } from "../../../transforms/convert-value/converted-types";
import type { ConversionRules } from "../../../transforms/convert-value/limits";
import type { CodePlace, Counterparts } from "../../../transforms/convert-value/place";
import type { Boundary, Member, Surface, Tree, WrappedType } from "../survey/boundary";
import type { Findings } from "../survey/survey";

export class Adapter extends GeneratedFile implements Counterparts<WrappedType> {
  readonly boundary: Boundary;
  readonly rules: ConversionRules<WrappedType>;
  readonly marks: Marks<WrappedType>;
  readonly verbs = { out: "wrap", in: "unwrap", callback: "adapt" };
  readonly reserved = ["real", "sdk"];
  /** The wrapped types that something wraps, or unwraps. Only these get the functions for it. */
  readonly wrapping = new Set<WrappedType>();
  readonly unwrapping = new Set<WrappedType>();
  /** Those of which one object may be wrapped twice. An object that the adapter has just made is not. */
  readonly shared = new Set<WrappedType>();

  /** The methods whose type is given by the package's name for it. */
  readonly unwritten = new Set<Member>();

  constructor(
    file: FileDraft,
    readonly findings: Findings,
    readonly real: PackageNames,
  ) {
    super(file, findings.boundary.scope.existing?.source.statements);
    this.boundary = this.rules = findings.boundary;
    this.marks = findings.boundary.marks;
  }

  place(owner?: Surface): CodePlace<WrappedType> {
    const wrapped = owner?.kind === "type" ? owner : undefined;
    const speller = this.file.speller(undefined, { thisType: wrapped && this.realName(wrapped) });
    return { output: this, speller, generics: wrapped ? [this.typeParameters(wrapped)] : [] };
  }

  typeName(surface: Surface): string {
    return surface.existing?.declaration.name.text ?? this.name(surface, surface.name);
  }

  /** A name made of a prefix and a wrapped type's name, which an earlier run may have declared. */
  private nameFor(prefix: string, wrapped: WrappedType): string {
    const wanted = prefix + capitalized(this.typeName(wrapped));
    return wrapped.existing && this.declarationOf(wanted) ? wanted : this.name(wanted, wanted);
  }

  wrapName(wrapped: WrappedType, { isFresh = false } = {}): string {
    this.wrapping.add(wrapped);
    if (!isFresh) this.shared.add(wrapped);
    return wrapped.existing?.wrap?.name?.text ?? this.nameFor("wrap", wrapped);
  }

  unwrapName(wrapped: WrappedType): string {
    this.unwrapping.add(wrapped);
    return this.nameFor("unwrap", wrapped);
  }

  converterName(wrapped: WrappedType, direction: Direction, isFresh = false): string {
    return direction === "out" ? this.wrapName(wrapped, { isFresh }) : this.unwrapName(wrapped);
  }

  counterpartOf(place: CodePlace<WrappedType>, wrapped: WrappedType, type: ts.Type): string {
    const { boundary } = this;
    const part =
      type.isIntersection() && !type.aliasSymbol ? type.types.find((next) => boundary.wrappedAs(next)) : type;
    const given =
      wrapped.isInstance || !part || nameSymbolOf(part) !== wrapped.symbol
        ? []
        : typeArgumentsOf(boundary.checker, part);
    return this.typeName(wrapped) + givenTypeArguments(place, given, typeArgumentsOf(boundary.checker, wrapped.type));
  }

  aliasOf(place: CodePlace<WrappedType>, tree: Tree): string | undefined {
    const { checker, aliases } = this.boundary;
    const symbol = tree.type.aliasSymbol ?? nameSymbolOf(tree.type);
    if (!symbol || !aliases.has(symbol)) return undefined;
    const argumentsOf = (type: ts.Type): readonly ts.Type[] =>
      type.aliasTypeArguments ?? typeArgumentsOf(checker, type);
    const [name, declared] = [this.name(symbol, declaredName(symbol)), checker.getDeclaredTypeOfSymbol(symbol)];
    if (aliases.get(symbol) === declared)
      return name + givenTypeArguments(place, argumentsOf(tree.type), argumentsOf(declared));
    return aliases.get(symbol) === tree.type ? name : definitionOf(place, tree);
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
    const { symbol, type, written, existing } = wrapped;
    const known = existing?.wrap?.typeParameters ? undefined : existing?.wrap?.parameters[0]?.type;
    if (known) return known.getText();
    if (written && ts.isTypeNode(written)) return this.file.speller().typeNode(written);
    if (wrapped.isInstance && nameSymbolOf(type) === symbol) return this.file.speller().type(type);
    const name = this.file.imports.symbol(symbol) ?? this.file.speller().type(type);
    return symbol.flags & ts.SymbolFlags.Type ? name + this.typeArguments(wrapped) : `InstanceType<typeof ${name}>`;
  }
}
