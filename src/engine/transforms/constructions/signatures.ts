import { ts } from "ts-morph";
import { instanceTypeOf } from "../../analysis/class-family";
import { constructorOf } from "../../analysis/constructions";
import { isRest, parameterNodeOf } from "../../analysis/symbols";
import type { FileDraft } from "../../edit/file-draft";
import type { SpelledSignature } from "../../edit/speller/signature";
import { angled } from "../../edit/speller/spelled";
import type { Speller } from "../../edit/speller/speller";

/** The ways to construct a class. An inherited overload that another one covers, as in `Error`, is left out. */
export function distinctSignatures(checker: ts.TypeChecker, declaration: ts.ClassLikeDeclaration): ts.Signature[] {
  const { signatures, isOwn } = constructorOf(checker, declaration);
  if (isOwn) return [...signatures];
  const covers = (wide: ts.Signature, narrow: ts.Signature): boolean =>
    wide.parameters.length >= narrow.parameters.length &&
    wide.parameters.every((parameter, index) => {
      const other = narrow.parameters[index];
      if (!other) return isOmissible(checker, parameter);
      const accepts = checker.isTypeAssignableTo(checker.getTypeOfSymbol(other), checker.getTypeOfSymbol(parameter));
      const isAsLoose = isOmissible(checker, parameter) || !isOmissible(checker, other);
      return accepts && isAsLoose && isRest(parameter) === isRest(other);
    });
  return signatures.reduce<ts.Signature[]>(
    (found, next) =>
      found.some((known) => covers(known, next)) ? found : [...found.filter((known) => !covers(next, known)), next],
    [],
  );
}

function isOmissible(checker: ts.TypeChecker, parameter: ts.Symbol): boolean {
  const node = parameterNodeOf(parameter);
  return node !== undefined && checker.isOptionalParameter(node);
}

/** A constructor's signature with the class's own type parameters, as a function beside the class would have it. */
export function spelledConstructor(
  file: FileDraft,
  declaration: ts.ClassLikeDeclaration,
  signature: ts.Signature,
  speller: Speller,
): SpelledSignature {
  const { checker } = file.project;
  const spelled = speller.signature(signature, instanceTypeOf(checker, declaration));
  const parameters = spelled.parameters.map((parameter, index) => {
    const node = signature.parameters[index] && parameterNodeOf(signature.parameters[index]);
    // An untyped parameter takes `unknown` as gladly as `any`.
    const type = node && !node.type ? checker.getTypeAtLocation(node) : undefined;
    const element = type && checker.isArrayType(type) ? type.getNumberIndexType() : undefined;
    const isUntyped = ((element ?? type)?.flags ?? 0) & ts.TypeFlags.Any;
    return isUntyped ? { ...parameter, type: element ? "unknown[]" : "unknown" } : parameter;
  });
  const typeParameters = (declaration.typeParameters ?? []).map((node) => {
    const isConst = node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ConstKeyword);
    return (isConst ? "const " : "") + typeParameterText(speller, node, true);
  });
  return { ...spelled, parameters, typeParameters: angled(typeParameters) };
}

/** Without `in` and `out`, which only a class, interface or type alias may have. */
export function typeParameterText(speller: Speller, node: ts.TypeParameterDeclaration, withDefault: boolean): string {
  const constraint = node.constraint ? ` extends ${speller.typeNode(node.constraint)}` : "";
  return node.name.text + constraint + (withDefault && node.default ? ` = ${speller.typeNode(node.default)}` : "");
}

/** Whether a `new` uses this overload, or would fit it too, as each of `Error` does. */
export function fitsOverload(checker: ts.TypeChecker, signature: ts.Signature, node: ts.NewExpression): boolean {
  const resolved = checker.getResolvedSignature(node)?.declaration;
  if (!resolved || resolved === signature.declaration) return true;
  const given = node.arguments ?? ([] as readonly ts.Expression[]);
  const fits = (argument: ts.Expression, index: number): boolean => {
    const parameter = signature.parameters[index];
    return (
      !!parameter && checker.isTypeAssignableTo(checker.getTypeAtLocation(argument), checker.getTypeOfSymbol(parameter))
    );
  };
  const isOmissible = ({ valueDeclaration: own }: ts.Symbol): boolean =>
    !!own && ts.isParameter(own) && checker.isOptionalParameter(own);
  return !signature.typeParameters && given.every(fits) && signature.parameters.slice(given.length).every(isOmissible);
}
