import { ts } from "ts-morph";
import { isOptionalMember, isWritable, signaturesOf } from "../../analysis/members";
import { refuse } from "../../analysis/refusal";
import { unionParts } from "../../analysis/symbols";
import { isComposite } from "../../program/internals";
import type { TypedProject } from "../../program/typed-project";
import { docOf } from "../comments";
import type { ImportEditor } from "../imports/import-editor";
import { freeName, isPropertyName } from "../names/words";
import { ScopedWriter, type SpellingTarget, type SpellerOptions } from "./scoped-writer";
import { signatureText, type SpelledParameter, type SpelledSignature } from "./signature";
import {
  angled,
  binds,
  firstSpellable,
  primary,
  union,
  Unspellable,
  within,
  withoutUndefined,
  type Spelled,
} from "./spelled";
import { spellingScopeOf } from "./substitutions";

export type { SpellerOptions };

export interface MemberOptions {
  /** Declares it with a `?`, whether it has one or not. */
  readonly isOptional?: boolean;
  /** The overloads to write. By default, all of them. */
  readonly signatures?: readonly (ts.Signature | SpelledSignature)[];
  /** Whether the member is assigned. An accessor that is not becomes `readonly`. By default, whether it has a setter. */
  readonly isWritten?: boolean;
}

/** One type in a signature or member, with the ways to spell it, the best first. */
interface Part {
  readonly written: ts.TypeNode | undefined;
  /** As its declaration has it, before the owner's type arguments are filled in. */
  readonly declared: () => ts.Type | undefined;
  readonly actual: () => ts.Type;
  /** An expression over the provider's type, such as `ReturnType<Station["forecast"]>`. */
  readonly derived: () => string | undefined;
  readonly at: ts.Node | undefined;
}

type Generic = ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.SignatureDeclaration;

const longestLibraryDoc = 5;

/**
 * Writes types as text for one file, and imports what they name. It prefers the provider's own words to the checker's.
 * A type that the file cannot name is written out, or derived from its provider; failing both, it refuses.
 */
export class Speller {
  /** The type parameters that the spelled text names but does not declare. */
  readonly freeTypeParameters = new Set<ts.Symbol>();
  private readonly destination: SpellingTarget;
  private readonly checker: ts.TypeChecker;

  constructor(project: TypedProject, imports: ImportEditor, at: ts.Node | undefined, options: SpellerOptions) {
    this.destination = { ...options, project, imports, at, freeTypeParameters: this.freeTypeParameters };
    this.checker = project.checker;
  }

  type(type: ts.Type): string {
    return this.spelled(type).text;
  }

  /** The same, for use inside another type. */
  spelled(type: ts.Type): Spelled {
    return this.refusing(type.symbol?.declarations?.[0], () =>
      this.open().with({ longestExpansion: Infinity }).type(type),
    );
  }

  /** Undefined where `type` would refuse, or write out a long definition. */
  tryType(type: ts.Type): string | undefined {
    return (
      firstSpellable(
        () => this.open().type(type).text,
        () => "",
      ) || undefined
    );
  }

  /** A written type. Given the type that it is a member of, that type's type parameters are filled in. */
  typeNode(node: ts.TypeNode, owner?: ts.Type): string {
    return this.spelledNode(node, owner).text;
  }

  spelledNode(node: ts.TypeNode, owner?: ts.Type): Spelled {
    const actual = (): ts.Type => this.checker.getTypeFromTypeNode(node);
    const writer = this.open().with({ ...spellingScopeOf(this.destination, owner), isClosed: false });
    return this.part({ written: node, declared: actual, actual, derived: () => undefined, at: node }, writer, writer);
  }

  /** A declaration's `<T extends A = B>`, or nothing. */
  typeParameters(declaration: Generic): string {
    return this.refusing(declaration, () => this.open().typeParameters(declaration.typeParameters));
  }

  /** A declaration's `<T>`, or nothing. */
  typeArguments(declaration: Generic): string {
    return angled(declaration.typeParameters?.map(({ name }) => name.text) ?? []);
  }

  /** As it stands in an interface: `size`, `"content-type"` or `[Symbol.iterator]`. */
  memberName(member: ts.Symbol): string {
    const name = member.declarations
      ?.map(ts.getNameOfDeclaration)
      .find((node) => node && ts.isComputedPropertyName(node));
    if (!name || !ts.isComputedPropertyName(name) || !member.name.startsWith("__@")) {
      return isPropertyName(member.name) || /^\d+$/.test(member.name) ? member.name : JSON.stringify(member.name);
    }
    return this.refusing(name, () => this.open().memberName(name));
  }

  /** A property's type. That of an optional one has no `undefined` that its author did not write. */
  property(owner: ts.Type, member: ts.Symbol): string {
    const declarations = member.declarations ?? [];
    const declaration = declarations.find(ts.isGetAccessorDeclaration) ?? declarations[0];
    const own = this.isDeclaredBy(owner, member) ? declaration : undefined;
    const holder = own && ts.isSetAccessorDeclaration(own) ? own.parameters[0] : own;
    const isProperty = holder && !ts.isMethodDeclaration(holder) && !ts.isMethodSignature(holder);
    const written = isProperty && "type" in holder ? (holder.type as ts.TypeNode | undefined) : undefined;
    const part: Part = {
      written,
      declared: () => undefined,
      actual: () => this.checker.getTypeOfSymbol(member),
      derived: () => this.memberType(owner, member),
      at: declaration,
    };
    const type = this.part(part, this.open().with(spellingScopeOf(this.destination, owner)), this.open());
    // Under this option the checker has a second `undefined`, which only marks a property that may be missing.
    const admitsUndefined =
      this.destination.project.options.exactOptionalPropertyTypes &&
      unionParts(part.actual()).includes(this.checker.getUndefinedType());
    const keepsUndefined = written || !isOptionalMember(member) || admitsUndefined;
    return (keepsUndefined ? type : withoutUndefined(type)).text;
  }

  /** `owner` is the type that has the method, or that the constructor makes. */
  signature(signature: ts.Signature, owner?: ts.Type): SpelledSignature {
    const { checker } = this;
    const declaration =
      signature.declaration && !ts.isJSDocSignature(signature.declaration) ? signature.declaration : undefined;
    // Of a constructor that a class inherits from `Map`, the type parameters are the class's and not the declared ones.
    const genericOwner = signature.typeParameters?.[0]?.symbol.declarations?.[0]?.parent;
    const isOfClass = genericOwner !== undefined && ts.isClassLike(genericOwner);
    const isConstructor = declaration === undefined || ts.isConstructorDeclaration(declaration) || isOfClass;
    // A signature that was resolved at a call, or merged from a union, is no longer what its declaration says.
    const isAsDeclared =
      declaration && !isComposite(signature) && (genericOwner === declaration || !declaration.typeParameters);
    const generic = isAsDeclared ? checker.getSignatureFromDeclaration(declaration) : undefined;
    const scope = spellingScopeOf(this.destination, owner);
    const open = this.open().with({ reserved: isConstructor ? undefined : scope.reserved });
    const closed = open.with(scope);
    const typeParameters = this.refusing(declaration, () => {
      const written = isConstructor ? undefined : generic && declaration?.typeParameters;
      const checked = (): string => open.checkedTypeParameters(signature.typeParameters);
      const text = firstSpellable(() => written && closed.typeParameters(written), checked);
      open.adopt(closed);
      closed.adopt(open);
      return text;
    });
    const callable = (): string | undefined => this.callableType(signature, owner);
    const derive = (helper: string, suffix = ""): string | undefined =>
      callable()?.replace(/^.+$/, (text) => `${helper}<${text}>${suffix}`);
    const typeOf = (symbol: ts.Symbol, declared: ts.Symbol | undefined, derived: Part["derived"]): Spelled => {
      const at = symbol.valueDeclaration;
      const written =
        declared?.valueDeclaration && ts.isParameter(declared.valueDeclaration)
          ? declared.valueDeclaration.type
          : undefined;
      const part = {
        written,
        declared: () => declared && checker.getTypeOfSymbol(declared),
        actual: () => checker.getTypeOfSymbol(symbol),
        derived,
        at,
      };
      return this.part(part, closed, open);
    };
    const names = new Set(signature.parameters.map(({ name }) => name));
    const parameters = signature.parameters.map((symbol, index): SpelledParameter => {
      const node =
        symbol.valueDeclaration && ts.isParameter(symbol.valueDeclaration) ? symbol.valueDeclaration : undefined;
      const isRest = node?.dotDotDotToken !== undefined;
      const isOptional = !isRest && node !== undefined && checker.isOptionalParameter(node);
      const helper = isConstructor ? "ConstructorParameters" : "Parameters";
      const type = typeOf(symbol, generic?.parameters[index], () =>
        isRest && index > 0 ? undefined : derive(helper, isRest ? "" : `[${index}]`),
      );
      const name =
        node && !ts.isIdentifier(node.name)
          ? freeName(ts.isObjectBindingPattern(node.name) ? "options" : "items", (taken) => names.has(taken))
          : symbol.name;
      names.add(name);
      const shown = isOptional
        ? withoutUndefined(type)
        : node?.initializer
          ? union([type, primary("undefined")])
          : type;
      // What a library takes as `any` can as well be `unknown`, which a linter lets pass.
      const isForeign = node !== undefined && !this.destination.project.isOwn(node);
      return {
        name,
        type: isForeign ? shown.text.replace(/^any(?=(\[\])?$)/, "unknown") : shown.text,
        isOptional,
        isRest,
      };
    });
    const predicate = checker.getTypePredicateOfSignature(signature);
    const returned: Part = {
      written: generic && !isConstructor ? declaration?.type : undefined,
      declared: () => (isConstructor ? undefined : predicate ? undefined : generic?.getReturnType()),
      actual: () => predicate?.type ?? signature.getReturnType(),
      derived: () => (predicate ? undefined : derive("ReturnType")),
      at: declaration,
    };
    const result = this.part(returned, closed, open).text;
    const subject = `${predicate && predicate.kind >= ts.TypePredicateKind.AssertsThis ? "asserts " : ""}${predicate?.parameterName ?? "this"}`;
    const returns =
      !predicate || result.startsWith(subject) ? result : predicate.type ? `${subject} is ${result}` : subject;
    const thisType =
      signature.thisParameter && typeOf(signature.thisParameter, generic?.thisParameter, () => undefined).text;
    return {
      doc: this.docOf(declaration),
      typeParameters,
      thisType,
      parameters,
      returns,
      isGuard: predicate?.parameterName !== undefined,
    };
  }

  /** A member as an interface declares it, with its doc comment: one line, or one for each overload. */
  member(owner: ts.Type, member: ts.Symbol, { signatures, isWritten, isOptional }: MemberOptions = {}): string {
    const name = this.memberName(member) + (isOptional || isOptionalMember(member) ? "?" : "");
    const [declaration] = member.declarations ?? [];
    const docs = (member.declarations ?? []).map((node) => this.docOf(node));
    const isPlainFunction =
      declaration && "type" in declaration && declaration.type && ts.isFunctionTypeNode(declaration.type as ts.Node);
    const type = this.checker.getTypeOfSymbol(member);
    const isCalledOnly = signatures?.length && !isWritten && !isPlainFunction && type === type.getNonNullableType();
    if (!(member.flags & ts.SymbolFlags.Method) && !isCalledOnly) {
      const isFixed = !isWritable(member) || (member.flags & ts.SymbolFlags.Accessor && isWritten === false);
      return `${docs.find(Boolean) ?? ""}${isFixed ? "readonly " : ""}${name}: ${this.property(owner, member)};`;
    }
    const all = signaturesOf(this.checker, member);
    const overloads = (signatures?.length ? signatures : all).map((signature) =>
      "returns" in signature ? signature : this.signature(signature, owner),
    );
    const shared = overloads.some(({ doc }) => doc) || all.length > 1 ? "" : (docs.find(Boolean) ?? "");
    return (
      shared + [...new Set(overloads.map((overload) => `${overload.doc}${name}${signatureText(overload)};`))].join("\n")
    );
  }

  private open(): ScopedWriter {
    return new ScopedWriter(this.destination);
  }

  private part(part: Part, closed: ScopedWriter, open: ScopedWriter): Spelled {
    const spell = (writer: ScopedWriter, type: ts.Type | undefined): Spelled | undefined => type && writer.type(type);
    const derived = (): Spelled | undefined => {
      const text = part.derived();
      return text === undefined ? undefined : primary(text);
    };
    return this.refusing(part.at, () =>
      firstSpellable(
        () => (part.written ? closed.write(part.written) : spell(closed, part.declared())),
        () => open.type(part.actual()),
        derived,
        () => open.with({ longestExpansion: 5000 }).type(part.actual()),
      ),
    );
  }

  /** Whether a member reads in `owner` as its declaration wrote it, which it need not in a mapped type or a union. */
  private isDeclaredBy(owner: ts.Type, member: ts.Symbol): boolean {
    const roots = this.checker.getRootSymbols(member);
    const declaration = member.valueDeclaration;
    return roots.length === 1 && declaration !== undefined && !this.checker.getNonNullableType(owner).isUnion();
  }

  private memberType(owner: ts.Type, member: ts.Symbol): string | undefined {
    if (member.name.startsWith("__@")) return undefined;
    const provider = new ScopedWriter({ ...this.destination, rename: undefined, substitute: undefined }).type(owner);
    return `${within(binds.primary, provider)}[${JSON.stringify(member.name)}]`;
  }

  /** The type that has this as its only signature, for `Parameters<…>` and its kin. */
  private callableType(signature: ts.Signature, owner: ts.Type | undefined): string | undefined {
    const { declaration } = signature;
    if (!declaration || signature.typeParameters) return undefined;
    const isOnly = (all: readonly ts.Signature[]): boolean => all.length === 1 && all[0]?.declaration === declaration;
    const member = owner?.getProperties().find((candidate) => isOnly(signaturesOf(this.checker, candidate)));
    if (owner && member)
      return this.memberType(owner, member)?.replace(/.+/, (text) =>
        isOptionalMember(member) ? `NonNullable<${text}>` : text,
      );
    const name = ts.getNameOfDeclaration(declaration);
    const value = ts.isConstructorDeclaration(declaration)
      ? owner?.symbol
      : name && this.checker.getSymbolAtLocation(name);
    const type = value && this.checker.getTypeOfSymbol(value);
    const text =
      type && isOnly([...type.getCallSignatures(), ...type.getConstructSignatures()])
        ? this.destination.imports.symbol(value, this.destination.at)
        : undefined;
    return text && `typeof ${text}`;
  }

  /** A package's manual does not belong in the user's file, so only its short comments come along. */
  private docOf(declaration: ts.Node | undefined): string {
    if (!declaration) return "";
    const doc = docOf(declaration);
    // The copy has nothing to inherit from.
    if (/^[\s/*{]*@inheritDoc[\s/*}]*$/i.test(doc)) return "";
    return this.destination.project.isOwn(declaration) || doc.split("\n").length <= longestLibraryDoc ? doc : "";
  }

  private refusing<T>(at: ts.Node | undefined, spell: () => T): T {
    try {
      return spell();
    } catch (error) {
      if (!(error instanceof Unspellable)) throw error;
      const { project, imports, at: here } = this.destination;
      const place = at && project.isOwn(at) ? at : (here ?? imports.model);
      const cause = `The new code has to name the type \`${error.typeName}\`, which is not exported from anywhere that this file can import.`;
      throw refuse(
        "type-not-exported",
        place,
        cause,
        "Export that type, or add the package that declares it to the dependencies.",
      );
    }
  }
}
