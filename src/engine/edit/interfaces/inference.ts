import { ts } from "ts-morph";
import { publicMembers, signaturesOf } from "../../analysis/members";
import { referencesTo } from "../../analysis/references";
import { memberUsesOf, type Seam } from "../../analysis/retyping/seam";
import { ownTypeParameters } from "../../analysis/retyping/type-parameters";
import { descendants } from "../../analysis/syntax";
import { contains } from "../../analysis/types/holds";
import { memberOf } from "../../analysis/types/parts";
import type { TypedProject } from "../../program/typed-project";
import type { Draft } from "../draft";

/**
 * A function may infer its `T` from a `Queue<T>` whose needed members do not mention `T`. If nothing else in it needs
 * that `T`, it goes. Otherwise the interface gets one member that the compiler can infer it from.
 */
export function keepInference(draft: Draft, seams: readonly Seam[]): void {
  const { project } = draft;
  const slots = seams.flatMap((seam) => seam.slots.flatMap((slot) => ("mentions" in slot ? [{ seam, ...slot }] : [])));
  const isRetyped = (node: ts.Node): boolean =>
    slots.some(({ mentions }) => mentions.some((mention) => encloses(mention, node)));
  const unused = new Set<ts.TypeParameterDeclaration>();
  for (const { seam, mentions, types } of slots) {
    const [provider] = types;
    const signature = ts.findAncestor(mentions[0], ts.isParameter)?.parent;
    if (!provider || !signature) continue;
    for (const parameter of ownTypeParameters(signature)) {
      const names = descendants(
        parameter.parent,
        (node) => ts.isTypeReferenceNode(node) && node.typeName.getText() === parameter.name.text,
      );
      const others = names.filter((name) => !isRetyped(name));
      if (!names.some((name) => encloses(mentions[0], name)) || others.some((name) => infersFrom(signature, name)))
        continue;
      const carriers = membersWith(project.checker, provider, parameter);
      if (memberUsesOf(seam).some(({ key }) => carriers.some((member) => member === memberOf(provider, key)))) continue;
      const isAlone = others.length === 0 && names.every((name) => encloses(mentions[0], name));
      if (isAlone && canDropFrom(project, signature)) unused.add(parameter);
      else if (carriers[0]) seam.uses.push({ key: carriers[0].escapedName as string, at: mentions[0] });
    }
  }
  for (const signature of new Set([...unused].map((parameter) => parameter.parent))) remove(draft, signature, unused);
}

function encloses(outer: ts.Node, node: ts.Node): boolean {
  return ts.findAncestor(node, (each) => each === outer) !== undefined;
}

/** Whether an argument gives the type here. A callback's parameter gets its type from the inference instead. */
function infersFrom(signature: ts.SignatureDeclaration, name: ts.Node): boolean {
  return ts.findAncestor(name, ts.isParameter)?.parent === signature;
}

/** The members that mention a type parameter, with those first that simply give it. */
function membersWith(checker: ts.TypeChecker, provider: ts.Type, parameter: ts.TypeParameterDeclaration): ts.Symbol[] {
  const wanted = checker.getTypeAtLocation(parameter);
  const hasIt = (type: ts.Type): boolean => contains(checker, type, (part) => part === wanted);
  const costOf = (member: ts.Symbol): number => {
    const [signature] = signaturesOf(checker, member);
    return signature ? 1 + signature.parameters.length + (hasIt(signature.getReturnType()) ? 0 : 10) : 0;
  };
  return publicMembers(checker, provider)
    .filter((member) => hasIt(checker.getTypeOfSymbol(member)))
    .sort((one, other) => costOf(one) - costOf(other));
}

/** Only a plain function is free to lose a type parameter, and only if no caller gives type arguments. */
function canDropFrom(project: TypedProject, signature: ts.SignatureDeclaration): boolean {
  const isNamed = ts.isVariableDeclaration(signature.parent) && !signature.parent.type;
  const name = ts.isFunctionDeclaration(signature)
    ? signature.name
    : isNamed
      ? ts.getNameOfDeclaration(signature.parent)
      : undefined;
  const symbol = name && project.checker.getSymbolAtLocation(name);
  if (symbol?.declarations?.length !== 1) return false;
  const givesTypes = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAccessExpression(parent)
      ? givesTypes(parent)
      : "typeArguments" in parent && parent.typeArguments !== undefined;
  return !referencesTo(project, symbol).some(givesTypes);
}

function remove(draft: Draft, signature: ts.Node, unused: ReadonlySet<ts.TypeParameterDeclaration>): void {
  const file = draft.file(signature);
  const all = ownTypeParameters(signature);
  if (all.some((parameter) => !unused.has(parameter))) {
    for (const parameter of all) if (unused.has(parameter)) file.removeListItem(parameter);
    return;
  }
  const start = signature
    .getChildren()
    .find((child) => child.kind === ts.SyntaxKind.LessThanToken)
    ?.getStart();
  const end = signature.getChildren().find((child) => child.kind === ts.SyntaxKind.GreaterThanToken)?.end;
  if (start !== undefined && end !== undefined) file.remove({ start, end });
}
