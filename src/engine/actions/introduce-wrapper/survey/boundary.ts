// What the adapter has to hold. A survey of the project fills it in until it stops growing.
import { ts } from "ts-morph";
import type { Holding } from "../../../analysis/shape/reader";
import {
  declaredName,
  exportsValueOf,
  genericDeclarationOf,
  isTypeReference,
  unionParts,
} from "../../../analysis/symbols";
import { storedParts, typeFinder, type Holdings } from "../../../analysis/types/holds";
import { nameSymbolOf, typeArgumentsOf } from "../../../analysis/types/kinds";
import type { TypedCall } from "../../../analysis/types/overloads";
import { isThenable } from "../../../analysis/types/parts";
import { treeOf, type Marks, type TreeReading } from "../../../analysis/types/read-tree";
import type { Direction, TypeTree } from "../../../analysis/types/tree";
import type { Path } from "../../../analysis/uses/paths";
import { exportPath, routeTo } from "../../../edit/imports/routes";
import { pascalCase } from "../../../edit/names/words";
import type { PackagePath } from "../../../modules/package-exports";
import type { TypedProject } from "../../../program/typed-project";
import type { ConversionRules } from "../../../transforms/convert-value/limits";
import { cached } from "../../../workspace/cached";
import type { ExistingInterface } from "../existing";
import { wrappedTypeMarks } from "./discovery";
import type { Choices } from "./fallback";
import type { SurveyScope } from "./scope";

/** `taken`: a method is used as a value. `tested`: the code asks whether it exists. `named`: a type does. */
export type Handling = "read" | "named" | "written" | "taken" | "tested";

export interface Member {
  readonly symbol: ts.Symbol;
  /** The type of its value. That of a call of the object itself, or of a constructor, is the callee's. */
  readonly type: ts.Type;
  /** Its first use. */
  readonly at: ts.Node;
  readonly calls: Map<ts.Node, TypedCall>;
  readonly handlings: Set<Handling>;
  readonly holdings: Set<Holding & ts.Node>;
  /** How the adapter reaches a module's member, or a constructor. */
  readonly origin?: PackagePath;
}

export interface WrappedType {
  readonly kind: "type";
  readonly symbol: ts.Symbol;
  /** The declared type, or one instance of it, as `Page<Book>` is. */
  readonly type: ts.Type;
  readonly isInstance: boolean;
  /** Where the project spells or makes an instance. */
  readonly written?: ts.Node;
  readonly name: string;
  readonly members: Map<string, Member>;
  /** The wrapped types that this one is used as. */
  readonly bases: Set<WrappedType>;
  readonly existing?: ExistingInterface;
  construction?: Member;
  statics?: WrappedModule;
  /** Where the class itself is, if the project needs that as a value. */
  classOrigin?: PackagePath;
}

/** A module of functions, a namespace inside one, or the static side of a class. */
export interface WrappedModule {
  readonly kind: "module";
  readonly name: string;
  readonly members: Map<string, Member>;
  readonly namespaces: Map<string, WrappedModule>;
  readonly existing?: ExistingInterface;
}

/** Where the wrapped types sit in a value. */
export type Tree = TypeTree<WrappedType>;

export type Surface = WrappedType | WrappedModule;

/** A wrapped type, and where it sits in another. */
export interface Held {
  readonly wrapped: WrappedType;
  readonly path: Path;
}

/** Among a surface's members, the name of the call of the object itself. */
export const callKey = "()";

export function newModule(name: string, existing?: ExistingInterface): WrappedModule {
  return { kind: "module", name, members: new Map(), namespaces: new Map(), existing };
}

function modulesUnder(module: WrappedModule | undefined): WrappedModule[] {
  return module ? [module, ...[...module.namespaces.values()].flatMap(modulesUnder)] : [];
}

const reshapers = new Set(["Pick", "Omit", "Partial", "Required", "Readonly"]);

export class Boundary implements ConversionRules<WrappedType> {
  readonly project: TypedProject;
  readonly checker: ts.TypeChecker;
  readonly types: WrappedType[] = [];
  /** The functions that take or give a wrapped type. The adapter exports one of the same name. */
  readonly functions = newModule("");
  /** The package's types that mention a wrapped one, such as a handler's. The adapter declares its own. */
  readonly aliases = new Map<ts.Symbol, ts.Type>();
  readonly marks: Marks<WrappedType>;
  module: WrappedModule | undefined;
  private growth = 0;
  private readonly byKey = new Map<ts.Symbol | ts.Type, WrappedType>();
  private finder?: (type: ts.Type) => Holdings;

  constructor(
    readonly scope: SurveyScope,
    readonly choices: Choices,
  ) {
    this.project = scope.project;
    this.checker = scope.project.checker;
    this.marks = wrappedTypeMarks(this);
  }

  /** Rises with each thing that is added. */
  get revision(): number {
    return this.growth;
  }

  get surfaces(): Surface[] {
    const statics = this.types.flatMap((wrapped) => wrapped.statics ?? []);
    return [...modulesUnder(this.module), this.functions, ...this.types, ...statics];
  }

  /** Whether the project holds the real objects of a type, under its interface. */
  isKept({ symbol, existing }: WrappedType): boolean {
    return existing?.wrap
      ? !existing.literal
      : existing !== undefined || this.choices.keepsAll || this.choices.kept.has(symbol);
  }

  /** A real object satisfies its interface, but has to be checked on its way back. */
  isConverted(wrapped: WrappedType, direction: Direction): boolean {
    return direction === "in" || !this.isKept(wrapped);
  }

  /** A wrapped type's class, if the adapter can name it as a value. */
  classOf({ symbol }: WrappedType): ts.Symbol | undefined {
    const { moduleSymbol, source } = this.scope;
    const isClass = symbol.flags & ts.SymbolFlags.Class && routeTo(this.project, symbol, source);
    return isClass && moduleSymbol && exportsValueOf(this.checker, moduleSymbol, symbol) ? symbol : undefined;
  }

  treeOf(type: ts.Type, direction: Direction, how: Pick<TreeReading<WrappedType>, "discovers" | "given"> = {}): Tree {
    return treeOf(type, { ...how, marks: this.marks, direction });
  }

  add<T>(set: Set<T>, item: T): void {
    if (!set.has(item)) this.growth++;
    set.add(item);
  }

  wrap(symbol: ts.Symbol, given: { name?: string; instance?: ts.Type; written?: ts.Node } = {}): WrappedType {
    const { checker, scope } = this;
    return cached(this.byKey, given.instance ?? symbol, () => {
      const type = given.instance ?? scope.instanceTypeOf(symbol);
      const isNamedInstance = !genericDeclarationOf(symbol) && typeArgumentsOf(checker, type).length > 0;
      const existingTypes = scope.existing?.types.filter((existing) => existing.symbol === symbol) ?? [];
      const wrapped: WrappedType = {
        kind: "type",
        symbol,
        type,
        isInstance: given.instance !== undefined || isNamedInstance,
        written: given.written,
        name: given.name ?? this.publicNameOf(symbol),
        members: new Map(),
        bases: new Set(),
        existing: existingTypes.find(({ instance }) => instance === given.instance),
      };
      if (isNamedInstance || nameSymbolOf(type) !== symbol) this.byKey.set(type, wrapped);
      this.types.push(wrapped);
      this.growth++;
      this.finder = undefined;
      this.marks.known.clear();
      return wrapped;
    });
  }

  member(members: Map<string, Member>, key: string, known: Pick<Member, "symbol" | "at"> & Partial<Member>): Member {
    return cached(members, key, () => {
      this.growth++;
      const type = known.type ?? this.checker.getTypeOfSymbol(known.symbol);
      return { ...known, type, calls: new Map(), handlings: new Set(), holdings: new Set() };
    });
  }

  /** `type` is the declared one, or else the one instance that the project uses. */
  addAlias(symbol: ts.Symbol, type: ts.Type): void {
    if (this.aliases.has(symbol)) return;
    this.aliases.set(symbol, type);
    this.growth++;
    this.finder = undefined;
  }

  /** The class itself brings its static members along. */
  needClass(wrapped: WrappedType, origin: PackagePath): void {
    if (!wrapped.classOrigin) this.growth++;
    wrapped.classOrigin ??= origin;
    wrapped.statics = undefined;
  }

  addCall(member: Member, call: TypedCall): void {
    if (!member.calls.has(call.node)) this.growth++;
    member.calls.set(call.node, call);
  }

  named(symbol: ts.Symbol): WrappedType | undefined {
    return this.byKey.get(symbol) ?? this.types.find((next) => next.symbol === symbol);
  }

  /** The wrapped type that a value of this type is. A union is none. */
  wrappedAs(type: ts.Type): WrappedType | undefined {
    const { checker } = this;
    const symbol = nameSymbolOf(type);
    const isAlike = (next: WrappedType): boolean =>
      next.symbol === symbol && next.written !== undefined && checker.isTypeAssignableTo(type, next.type);
    const known = this.byKey.get(type) ?? (symbol && (this.byKey.get(symbol) ?? this.types.find(isAlike)));
    if (known) return known;
    const constraint = type.isTypeParameter() ? checker.getBaseConstraintOfType(type) : undefined;
    const reshaped = reshapers.has(type.aliasSymbol?.name ?? "") ? type.aliasTypeArguments?.[0] : undefined;
    const inner = type.isIntersection() ? type.types : [constraint ?? reshaped ?? type].filter((next) => next !== type);
    const found = inner.map((part) => this.wrappedAs(part)).find(Boolean);
    // `Client & Promise<T>` is a step of a chain that can be awaited, which the interface could not.
    return found && type.isIntersection() && isThenable(type) && !isThenable(found.type) ? undefined : found;
  }

  extendsType(type: ts.Type, base: WrappedType): boolean {
    const declared = isTypeReference(type) ? type.target : type;
    const bases = declared.isClassOrInterface() ? this.checker.getBaseTypes(declared) : [];
    return bases.some((next) => this.wrappedAs(next) === base || this.extendsType(next, base));
  }

  /** The wrapped types that a value may be. */
  wrappedAmong(type: ts.Type): WrappedType[] {
    return unionParts(type).flatMap((part) => this.wrappedAs(part) ?? []);
  }

  /** The wrapped types that a value is or holds, in the language's containers and in the project's objects. */
  heldIn(type: ts.Type): readonly Held[] {
    return this.search(type).found.flatMap(({ type: part, path }) =>
      this.wrappedAmong(part).map((wrapped) => ({ wrapped, path })),
    );
  }

  search(type: ts.Type): Holdings {
    if (this.types.length === 0) return { found: [], isComplete: true };
    this.finder ??= typeFinder(this.checker, {
      matches: (part) => !part.isUnion() && this.wrappedAs(part) !== undefined,
      partsOf: (part) => storedParts(this.project, part, (name) => this.aliases.has(name)),
    });
    return this.finder(type);
  }

  wrappedIn(type: ts.Type): WrappedType[] {
    return [...new Set(this.heldIn(type).map(({ wrapped }) => wrapped))];
  }

  /** A bundled package may declare as `Client_2` what it exports as `Client`. */
  private publicNameOf(symbol: ts.Symbol): string {
    const { moduleSymbol, specifier } = this.scope;
    const exported = moduleSymbol && exportPath(this.checker, moduleSymbol, symbol)?.at(-1);
    return [exported, declaredName(symbol)].find((name) => name && name !== "default") ?? pascalCase(specifier);
  }
}
