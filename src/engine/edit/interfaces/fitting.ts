import { ts } from "ts-morph";
import { isOptionalMember, isWritable } from "../../analysis/members";
import type { Need } from "../../analysis/retyping/needs";
import { memberOf } from "../../analysis/types/parts";
import type { FileDraft } from "../file-draft";

/**
 * An interface of the file that has just the needed members, with the provider's types. `members` is the text that a
 * new one would get, which alone counts unless they are written as declared.
 */
export function fittingInterface(
  file: FileDraft,
  provider: ts.Type,
  needs: readonly Need[],
  members: readonly string[],
  isAsDeclared: boolean,
): ts.InterfaceDeclaration | undefined {
  const { checker } = file.project;
  if (file.project.sourceOf(file.path) !== file.source) return undefined;
  const hasMember = (type: ts.Type, { key, isWritten, isOnlyGiven }: Need): boolean => {
    const [own, model] = [memberOf(type, key), memberOf(provider, key)];
    if (
      !own ||
      !model ||
      isOptionalMember(own) !== (isOnlyGiven || isOptionalMember(model)) ||
      (isWritten && !isWritable(own))
    )
      return false;
    return isInterchangeable(checker, checker.getTypeOfSymbol(own), checker.getTypeOfSymbol(model));
  };
  return file.source.statements.filter(ts.isInterfaceDeclaration).find((candidate) => {
    const type = checker.getTypeAtLocation(candidate);
    if (candidate.typeParameters || type.symbol === provider.symbol) return false;
    if (type.getProperties().length !== needs.length || !checker.isTypeAssignableTo(provider, type)) return false;
    const isSameText = gist(candidate.members.map((member) => member.getText())) === gist(members);
    return isSameText || (isAsDeclared && needs.every((need) => hasMember(type, need)));
  });
}

/** Whether code that was written against `model` compiles against `own`, and loses no check by it. */
function isInterchangeable(checker: ts.TypeChecker, own: ts.Type, model: ts.Type): boolean {
  const [mine, theirs] = [own.getCallSignatures(), model.getCallSignatures()];
  const isSame = (one: ts.Type, other: ts.Type): boolean =>
    (one.flags & ts.TypeFlags.Any) === (other.flags & ts.TypeFlags.Any) &&
    checker.isTypeAssignableTo(one, other) &&
    checker.isTypeAssignableTo(other, one);
  // Assignability lets a method have fewer parameters, narrower ones, or no result.
  const isSameSignature = (signature: ts.Signature, index: number): boolean => {
    const other = theirs[index];
    return (
      other?.parameters.length === signature.parameters.length &&
      isSame(signature.getReturnType(), other.getReturnType()) &&
      other.parameters.every((_, at) =>
        isSame(signature.getTypeParameterAtPosition(at), other.getTypeParameterAtPosition(at)),
      )
    );
  };
  return isSame(own, model) && mine.length === theirs.length && mine.every(isSameSignature);
}

/** Members' text without comments, layout and the choice of quotes. */
function gist(members: readonly string[]): string {
  return members
    .join("")
    .replace(/\/\*[^]*?\*\/|[\s;,]/g, "")
    .replaceAll("'", '"');
}
