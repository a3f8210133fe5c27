// What the adapter has to hold. A survey of the project fills it in until it stops growing.
import { ts } from "ts-morph";
import { declaredName, genericDeclarationOf, isTypeReference, unionParts } from "../../../analysis/symbols";
import { exportPath, moduleAt } from "../../../edit/imports/routes";
import { pascalCase } from "../../../edit/names";
import type { TypedProject } from "../../../program/typed-project";
import { cached } from "../../../workspace/cached";
import type { Origin } from "../origin";
import { isClassInstance, isGlobal, nameSymbolOf, packageNameOf, typeArgumentsOf } from "../../../analysis/types/kinds";

export interface Call {
  readonly node: ts.Node;
  /** As the compiler resolved it. Undefined where the call is implied, as by `for … of`. */
  readonly signature: ts.Signature | undefined;
  readonly arguments: readonly ts.Type[];
  readonly hasSpread: boolean;
}

/** `taken`: a method is used as a value. `tested`: the code asks whether it exists. */
export type Use = "read" | "written" | "taken" | "tested";

export interface Member {
  readonly symbol: ts.Symbol;
  /** Its first use. */
  readonly at: ts.Node;
  readonly calls: Map<ts.Node, Call>;
  readonly uses: Set<Use>;
  /** How the adapter reaches a module's member, or a constructor. */
  readonly origin?: Origin;
}

/** How to name a type that its package does not export, given the type of a member that yields it. */
export interface Derivation {
  readonly owner: Surface;
  readonly member: Member;
  readonly spell: (memberType: string) => string;
}

export interface WrappedType {
  readonly kind: "type";
  readonly symbol: ts.Symbol;
  /** The declared type. It is one instance where an alias names that, or an argument is wrapped: `Page<Book>`. */
  readonly type: ts.Type;
  readonly isInstance: boolean;
  readonly name: string;
  readonly members: Map<string, Member>;
  /** The wrapped types that this one is used as. */
  readonly bases: Set<WrappedType>;
  readonly derivation?: Derivation;
  construction?: Member;
  statics?: WrappedModule;
}

/** A module of functions, a namespace inside one, or the static side of a class. */
export interface WrappedModule {
  readonly kind: "module";
  readonly name: string;
  readonly members: Map<string, Member>;
  readonly namespaces: Map<string, WrappedModule>;
}

/** Among a type's members, the name of the call of the object itself. */
export const callKey = "()";

export const isCallOf = (owner: Surface, member: Member): boolean => owner.members.get(callKey) === member;

export type Surface = WrappedType | WrappedModule;

export const newModule = (name: string): WrappedModule => ({
  kind: "module",
  name,
  members: new Map(),
  namespaces: new Map(),
});

export function modulesUnder(module: WrappedModule | undefined): WrappedModule[] {
  return module ? [module, ...[...module.namespaces.values()].flatMap(modulesUnder)] : [];
}

const reshapers = new Set(["Pick", "Omit", "Partial", "Required", "Readonly"]);

export class Boundary {
  readonly checker: ts.TypeChecker;
  /** The module that `specifier` means. */
  readonly moduleSymbol: ts.Symbol | undefined;
  readonly types: WrappedType[] = [];
  /** The package's functions that take or give a wrapped type. The adapter exports one of the same name. */
  readonly functions = newModule("");
  /** The package's types that mention a wrapped one, such as a handler's. The adapter declares its own. */
  readonly aliases = new Map<ts.Symbol, ts.Type>();
  /** Interfaces that the project implements itself, so that their values need not be the package's. */
  readonly implemented = new Map<ts.Symbol, ts.Node>();
  /** The wrapped types that untyped values are cast to. Such a value may be a real object. */
  readonly asserted = new Set<WrappedType>();
  module: WrappedModule | undefined;
  private growth = 0;
  private readonly byKey = new Map<ts.Symbol | ts.Type, WrappedType>();
  private readonly held = new Map<ts.Type, readonly WrappedType[]>();

  /** `packages` declare what is wrapped. Without `forwards`, the real objects stand in for their interfaces. */
  constructor(
    readonly project: TypedProject,
    readonly source: ts.SourceFile,
    readonly specifier: string,
    private readonly packages: ReadonlySet<string>,
    readonly forwards: boolean,
  ) {
    this.checker = project.checker;
    this.moduleSymbol = moduleAt(project, specifier, source.fileName);
  }

  /** Rises with each thing that is added. */
  get revision(): number {
    return this.growth;
  }

  /** Without `strictNullChecks`, any value may be missing. */
  get checksNull(): boolean {
    const { strict, strictNullChecks } = this.project.options;
    return strictNullChecks ?? strict ?? true;
  }

  isOfPackage(declaration: ts.Node): boolean {
    return !this.project.isOwn(declaration) && this.packages.has(packageNameOf(declaration)) && !isGlobal(declaration);
  }

  isOfLanguage(declaration: ts.Node): boolean {
    return this.project.program.isSourceFileDefaultLibrary(declaration.getSourceFile());
  }

  declares(symbol: ts.Symbol | undefined): boolean {
    return symbol?.declarations?.some((declaration) => this.isOfPackage(declaration)) ?? false;
  }

  add<T>(set: Set<T>, item: T): void {
    if (!set.has(item)) this.grow();
    set.add(item);
  }

  wrap(symbol: ts.Symbol, given: { name?: string; instance?: ts.Type; derivation?: Derivation } = {}): WrappedType {
    return cached(this.byKey, given.instance ?? symbol, () => {
      const type = given.instance ?? this.checker.getDeclaredTypeOfSymbol(symbol);
      const namesInstance = !genericDeclarationOf(symbol) && typeArgumentsOf(this.checker, type).length > 0;
      const wrapped: WrappedType = {
        kind: "type",
        symbol,
        type,
        isInstance: given.instance !== undefined || namesInstance,
        name: given.name ?? this.publicNameOf(symbol),
        members: new Map(),
        bases: new Set(),
        derivation: given.derivation,
      };
      if (namesInstance) this.byKey.set(type, wrapped);
      this.types.push(wrapped);
      this.grow();
      return wrapped;
    });
  }

  member(members: Map<string, Member>, name: string, symbol: ts.Symbol, at: ts.Node, origin?: Origin): Member {
    return cached(members, name, () => {
      this.grow();
      return { symbol, at, calls: new Map(), uses: new Set(), origin };
    });
  }

  /** `type` is the declared one, or else the one instance that the project uses. */
  addAlias(symbol: ts.Symbol, type: ts.Type): void {
    if (!this.aliases.has(symbol)) this.grow();
    this.aliases.set(symbol, type);
  }

  addCall(member: Member, call: Call): void {
    if (!member.calls.has(call.node)) this.grow();
    member.calls.set(call.node, call);
  }

  named(symbol: ts.Symbol): WrappedType | undefined {
    return this.byKey.get(symbol);
  }

  /** The wrapped type that a value of this type is. A union is none. */
  wrappedAs(type: ts.Type): WrappedType | undefined {
    const symbol = nameSymbolOf(type);
    const known = this.byKey.get(type) ?? (symbol && this.byKey.get(symbol));
    if (known) return known;
    const constraint = type.isTypeParameter() ? this.checker.getBaseConstraintOfType(type) : undefined;
    const reshaped = reshapers.has(type.aliasSymbol?.name ?? "") ? type.aliasTypeArguments?.[0] : undefined;
    const inner = type.isIntersection() ? type.types : [constraint ?? reshaped ?? type].filter((next) => next !== type);
    return inner.map((part) => this.wrappedAs(part)).find(Boolean);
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

  /** The wrapped types that a value of the project is or holds, in the language's containers and in plain objects. */
  wrappedIn(type: ts.Type): readonly WrappedType[] {
    return cached(this.held, type, () => {
      const found = new Set<WrappedType>();
      const seen = new Set([type]);
      let level = [type];
      for (let depth = 0; depth < 5; depth++) {
        level = level.flatMap(unionParts).flatMap((part) => {
          const wrapped = this.wrappedAs(part);
          if (wrapped) found.add(wrapped);
          return wrapped ? [] : this.contentsOf(part).filter((inner) => !seen.has(inner) && seen.add(inner));
        });
      }
      return [...found];
    });
  }

  /** A bundled package may declare as `Client_2` what it exports as `Client`. */
  private publicNameOf(symbol: ts.Symbol): string {
    const exported = this.moduleSymbol && exportPath(this.checker, this.moduleSymbol, symbol)?.at(-1);
    return [exported, declaredName(symbol)].find((name) => name && name !== "default") ?? pascalCase(this.specifier);
  }

  private contentsOf(type: ts.Type): readonly ts.Type[] {
    const { checker } = this;
    if (type.isIntersection()) return type.types;
    if (!(type.flags & ts.TypeFlags.Object) || isClassInstance(type)) return [];
    if (isTypeReference(type) && checker.isTupleType(type)) return checker.getTypeArguments(type);
    const symbol = nameSymbolOf(type);
    const declaration = symbol?.declarations?.[0];
    if (symbol && declaration && !this.project.isOwn(declaration) && !this.aliases.has(symbol)) {
      return isGlobal(declaration) ? typeArgumentsOf(checker, type) : [];
    }
    if (type.symbol?.flags & (ts.SymbolFlags.Module | ts.SymbolFlags.Class)) return [];
    const indexed = checker.getIndexInfosOfType(type).map((info) => info.type);
    return [...indexed, ...type.getProperties().map((property) => checker.getTypeOfSymbol(property))];
  }

  private grow(): void {
    this.growth++;
    this.held.clear();
  }
}
