import { ts } from "ts-morph";
import { signaturesOf, widerSetterType } from "../../analysis/members";
import type { Need } from "../../analysis/retyping/needs";
import { isProvider } from "../../analysis/retyping/provider-types";
import { CALL, CONSTRUCT, INDEX } from "../../analysis/retyping/seam";
import { anyCarrier, dependsOn } from "../../analysis/retyping/type-parameters";
import { symbolAt } from "../../analysis/symbols";
import { descendants } from "../../analysis/syntax";
import { contains } from "../../analysis/types/holds";
import { memberOf } from "../../analysis/types/parts";
import type { FileDraft } from "../file-draft";
import { signatureText, type SpelledParameter, type SpelledSignature } from "../speller/signature";
import type { Speller } from "../speller/speller";

/** Writes the members of an interface that stands in for `owner`, which may be a union. */
export class MemberLines {
  private readonly checker: ts.TypeChecker;

  constructor(
    private readonly file: FileDraft,
    private readonly speller: Speller,
    private readonly owner: ts.Type,
  ) {
    this.checker = file.project.checker;
  }

  /** One member with its doc comment: a line for each overload that is needed. */
  of(need: Need): string {
    const { checker, owner, speller } = this;
    if (need.key === INDEX)
      return checker
        .getIndexInfosOfType(owner)
        .map((info) => this.index(info))
        .join("\n");
    if (need.key === CALL || need.key === CONSTRUCT) {
      const all = need.key === CALL ? owner.getCallSignatures() : owner.getConstructSignatures();
      const keyword = need.key === CALL ? "" : "new ";
      return this.overloads(all, need)
        .map((each) => `${each.doc}${keyword}${signatureText(each)};`)
        .join("\n");
    }
    const member = memberOf(owner, need.key);
    if (!member) throw new Error(`${checker.typeToString(owner)} has no member ${need.key}.`);
    const isMethod = member.declarations?.every((each) => ts.isMethodDeclaration(each) || ts.isMethodSignature(each));
    const signatures = need.calls || isMethod ? this.overloads(signaturesOf(checker, member), need) : undefined;
    return (
      (need.isWritten !== false && this.accessorPair(member)) ||
      speller.member(owner, member, { signatures, isWritten: need.isWritten, isOptional: need.isOnlyGiven })
    );
  }

  private index({ isReadonly, keyType, type }: ts.IndexInfo): string {
    return `${isReadonly ? "readonly " : ""}[key: ${this.speller.type(keyType)}]: ${this.speller.type(type)};`;
  }

  /** A property cannot say that its setter takes more than its getter gives. */
  private accessorPair(member: ts.Symbol): string | undefined {
    const taken = widerSetterType(this.checker, member);
    if (!taken) return undefined;
    const name = this.speller.memberName(member);
    const [result, value] = [this.speller.property(this.owner, member), this.speller.typeNode(taken, this.owner)];
    return `get ${name}(): ${result};\nset ${name}(value: ${value});`;
  }

  private overloads(all: readonly ts.Signature[], { calls }: Need): SpelledSignature[] {
    const callsTo = (signature: ts.Signature): ts.CallLikeExpression[] =>
      (calls ?? []).filter((call) => this.checker.getResolvedSignature(call)?.declaration === signature.declaration);
    // A call through a base class or a union resolves to a signature that is not among these.
    const isKnown = calls !== undefined && new Set(all.flatMap(callsTo)).size === new Set(calls).size;
    if (!isKnown) return all.map((signature) => this.asDeclared(signature));
    return all.flatMap((signature) => {
      const own = callsTo(signature);
      if (own.length === 0) return [];
      const asCalled = this.isBeyondReach(signature) ? own.map((call) => this.asCalled(call)) : [undefined];
      return asCalled.every((each) => each !== undefined) ? asCalled : [this.asDeclared(signature)];
    });
  }

  /** A method that asks for its own class as `this` could not be called through the interface. */
  private asDeclared(signature: ts.Signature): SpelledSignature {
    const isOwn = signature.declaration !== undefined && this.file.project.isOwn(signature.declaration);
    const written = this.speller.signature(signature, this.owner);
    const spelled = isOwn ? written : tidied(written, signature);
    const self = signature.thisParameter && this.checker.getTypeOfSymbol(signature.thisParameter);
    return self && isProvider(self, [this.owner]) ? { ...spelled, thisType: undefined } : spelled;
  }

  /** Whether a package's generic signature is made of types that this file cannot name. */
  private isBeyondReach({ declaration, typeParameters }: ts.Signature): boolean {
    if (!declaration || !typeParameters || this.file.project.isOwn(declaration)) return false;
    return descendants(declaration, ts.isTypeReferenceNode).some(({ typeName }) => {
      const symbol = symbolAt(this.checker, typeName);
      return symbol && !(symbol.flags & ts.SymbolFlags.TypeParameter) && !this.file.imports.symbol(symbol);
    });
  }

  /** The signature at the types of one call, if they can be written outside the caller. */
  private asCalled(call: ts.CallLikeExpression): SpelledSignature | undefined {
    const { checker } = this;
    const signature = checker.getResolvedSignature(call);
    if (!signature || !ts.isCallExpression(call) || call.typeArguments || call.arguments.some(ts.isSpreadElement)) {
      return undefined;
    }
    const parameters = signature.parameters.slice(0, call.arguments.length).map((symbol, index) => {
      return this.parameterAsCalled(symbol, call.arguments[index] ?? call);
    });
    const isFluent = signature.declaration?.type?.kind === ts.SyntaxKind.ThisType;
    const returns = isFluent ? "this" : this.closedText(signature.getReturnType());
    const isWhole = returns !== undefined && parameters.every((each) => each !== undefined);
    return isWhole ? { doc: "", typeParameters: "", parameters, returns } : undefined;
  }

  private parameterAsCalled(symbol: ts.Symbol, argument: ts.Expression): SpelledParameter | undefined {
    const { checker } = this;
    const declaration = symbol.valueDeclaration;
    if (!declaration || !ts.isParameter(declaration)) return undefined;
    const isRest = declaration.dotDotDotToken !== undefined;
    const [expected, given] = [checker.getTypeOfSymbol(symbol), checker.getTypeAtLocation(argument)];
    // A key, such as an event's name, is what tells the overloads apart.
    const isKey =
      given.isLiteral() &&
      dependsOn(checker, declaration, anyCarrier) &&
      !checker.isTypeAssignableTo(checker.getBaseTypeOfLiteralType(given), expected);
    const widened = checker.getWidenedType(checker.getBaseTypeOfLiteralType(given));
    const candidates = isRest ? [expected] : isKey ? [given] : [expected, widened];
    const type = candidates.map((each) => this.closedText(each)).find((text) => text !== undefined);
    return type === undefined ? undefined : withPlainRest({ name: symbol.name, type, isOptional: false, isRest });
  }

  private closedText(type: ts.Type): string | undefined {
    const isOpen = contains(this.checker, type, (part) => (part.flags & ts.TypeFlags.TypeParameter) !== 0);
    return isOpen ? undefined : this.speller.tryType(type);
  }
}

/** Filling in a package's type parameters can leave a signature with type parameters that it no longer mentions. */
function tidied(spelled: SpelledSignature, { typeParameters = [] }: ts.Signature): SpelledSignature {
  const plain = { ...spelled, typeParameters: "", parameters: spelled.parameters.map(withPlainRest) };
  const words = new Set(signatureText(plain).match(/[\w$]+/g));
  const isGeneric = typeParameters.some(({ symbol }) =>
    [...words].some((word) => word.replace(/\d+$/, "") === symbol.name || word === symbol.name),
  );
  return isGeneric ? { ...plain, typeParameters: spelled.typeParameters } : plain;
}

/** `...args: [...args: T[]]` is `...args: T[]`. */
function withPlainRest(parameter: SpelledParameter): SpelledParameter {
  return parameter.isRest
    ? { ...parameter, type: parameter.type.replace(/^\[\.{3}(?:\w+: )?([^,]+)\]$/, "$1") }
    : parameter;
}
