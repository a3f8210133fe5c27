// The types of a new function's parameters, and the type parameters that it has to declare.
import { ts } from "ts-morph";
import {
  outerTypeParametersIn,
  symbolReadBy,
  typeAtMentions,
  type Input,
  type MovedCode,
} from "../../analysis/region/inputs";
import { symbolAt } from "../../analysis/symbols";
import { descendants, isAssignment } from "../../analysis/syntax";
import { isLoose } from "../../analysis/types/kinds";
import { widened } from "../../analysis/widening";
import { callParameterNames } from "../../edit/names/parameter-names";
import { signatureText } from "../../edit/speller/signature";
import { angled } from "../../edit/speller/spelled";
import { Speller } from "../../edit/speller/speller";
import { TypedProject } from "../../program/typed-project";
import { typeParameterText } from "../constructions/signatures";

export interface TypeParameters {
  /** As a declaration has them, in angle brackets. */
  readonly list: string;
  readonly names: readonly string[];
}

/** Spells the types of one signature for the place of the new function. */
export class InputTypes {
  protected readonly checker: ts.TypeChecker;

  constructor(
    protected readonly project: TypedProject,
    readonly speller: Speller,
  ) {
    this.checker = project.checker;
  }

  input({ kind, mentions }: Input): string {
    const { checker } = this;
    const [first] = mentions;
    if (kind === "value") return this.value(mentions);
    if (kind === "read") return `() => ${this.whole(checker.getTypeAtLocation(first))}`;
    if (isAssignment(first)) {
      const values = mentions.filter(isAssignment).map(({ right }) => right);
      const isDropped = mentions.every(({ parent }) => ts.isExpressionStatement(parent));
      return `(value: ${this.value(values)}) => ${isDropped ? "void" : this.whole(checker.getTypeAtLocation(first))}`;
    }
    const calls = mentions.filter(ts.isCallExpression);
    const parameters = (calls[0] ? callParameterNames(checker, calls[0]) : []).map((name, index) => {
      const given = calls.flatMap((call) => call.arguments[index] ?? []);
      const expected = given[0] && checker.getContextualType(given[0]);
      return `${name}: ${expected && !isLoose(expected) ? this.whole(expected) : this.value(given)}`;
    });
    return `(${parameters.join(", ")}) => ${this.whole(checker.getTypeAtLocation(first))}`;
  }

  whole(type: ts.Type): string {
    const [only, other] = type.getCallSignatures();
    // `typeof` a function would tie the signature to the place that the code has left.
    const isFunction = only && !other && type.symbol?.flags & ts.SymbolFlags.Function;
    return isFunction ? signatureText(this.speller.signature(only), " => ") : this.speller.type(type);
  }

  /** The type parameters that were spelled so far or that `code` names, but for those that the new place has. */
  typeParameters(code: readonly MovedCode[], isThere: (symbol: ts.Symbol) => boolean = () => false): TypeParameters {
    const named = code.flatMap((each) => outerTypeParametersIn(this.checker, each));
    const { freeTypeParameters } = this.speller;
    for (const symbol of named.flatMap((name) => symbolAt(this.checker, name) ?? [])) freeTypeParameters.add(symbol);
    const texts = new Map<ts.TypeParameterDeclaration, string>();
    // Spelling a constraint can add to the set.
    for (const symbol of freeTypeParameters) {
      const node = symbol.declarations?.find(ts.isTypeParameterDeclaration);
      if (node && !isThere(symbol)) texts.set(node, typeParameterText(this.speller, node, false));
    }
    const sorted = [...texts].sort(([a], [b]) => a.pos - b.pos);
    return { list: angled(sorted.map(([, text]) => text)), names: sorted.map(([{ name }]) => name.text) };
  }

  /** The type as the declaration writes it, unless the code around has narrowed it. */
  protected value(mentions: readonly ts.Expression[]): string {
    const { checker } = this;
    const type = typeAtMentions(checker, mentions);
    const declaration = mentions[0] && symbolReadBy(checker, mentions[0])?.valueDeclaration;
    const written = declaration && annotationOfValue(declaration);
    const isAsWritten = written && this.project.isOwn(written) && type === checker.getTypeFromTypeNode(written);
    if (isAsWritten && descendants(written, ts.isTypeQueryNode).length === 0) return this.speller.typeNode(written);
    return this.whole(widened(checker, type, mentions));
  }
}

/** The type that a variable, parameter or property is declared with. */
export function annotationOfValue(declaration: ts.Node): ts.TypeNode | undefined {
  const isMember = ts.isPropertyDeclaration(declaration) || ts.isPropertySignature(declaration);
  return isMember || ts.isVariableDeclaration(declaration) || ts.isParameter(declaration)
    ? declaration.type
    : undefined;
}
