// An adapter that exists may have been changed by its owner, and has its fakes. So its members stay as they are, and
// a use that one of them does not serve gets a member of its own.
import { ts } from "ts-morph";
import { fits } from "../../../analysis/shape/fit";
import { descendants, isWritten } from "../../../analysis/syntax";
import { accepts, type TypedCall } from "../../../analysis/types/overloads";
import { isPlain } from "../../../analysis/types/tree";
import { capitalized, freeName } from "../../../edit/names/words";
import { callKey, type Boundary, type Surface } from "./boundary";
import type { Findings } from "./survey";

function namesOwnType({ checker, scope }: Boundary, node: ts.Node | undefined): boolean {
  const isOwn = ({ typeName }: ts.TypeReferenceNode): boolean =>
    checker
      .getSymbolAtLocation(typeName)
      ?.declarations?.some(
        (next) =>
          next.getSourceFile() === scope.existing?.source &&
          (ts.isInterfaceDeclaration(next) || ts.isTypeAliasDeclaration(next)),
      ) ?? false;
  return node !== undefined && descendants(node, ts.isTypeReferenceNode).some(isOwn);
}

/** Whether a type of the adapter has all that the project needs of an expression. */
export function gives(boundary: Boundary, written: ts.TypeNode | undefined, node: ts.Node): boolean {
  const { checker, scope } = boundary;
  if (!written || !ts.isExpression(node) || namesOwnType(boundary, written)) return true;
  const [old, real] = [checker.getTypeFromTypeNode(written), checker.getTypeAtLocation(node)];
  if (
    checker.isTypeAssignableTo(old, real) ||
    descendants(written, ts.isTypeReferenceNode).some((next) => checker.getTypeFromTypeNode(next).isTypeParameter())
  )
    return true;
  const needed = scope.reader({}).ofValue(real, [node]);
  return (needed.kind === "type" && Boolean(needed.type.flags & ts.TypeFlags.Void)) || fits(checker, old, needed);
}

export function servesCall(boundary: Boundary, declaration: ts.SignatureDeclaration, call: TypedCall): boolean {
  const { checker } = boundary;
  const signature = checker.getSignatureFromDeclaration(declaration);
  const given = call.arguments.map((type, index) => {
    const isOwn = namesOwnType(boundary, declaration.parameters[index] ?? declaration.parameters.at(-1));
    const isConverted = !isPlain(boundary.treeOf(type, "in"));
    if (isOwn && (isConverted || type.getCallSignatures().length > 0)) return undefined;
    return isConverted ? checker.getESSymbolType() : type;
  });
  return signature !== undefined && accepts(checker, signature, given) && gives(boundary, declaration.type, call.node);
}

/** The name under which the adapter serves one use of a member. */
export function keyAmongKnown(
  findings: Findings,
  owner: Surface,
  name: string,
  node: ts.Node,
  call: TypedCall | undefined,
): string {
  const { boundary } = findings;
  const members = owner.existing?.members ?? [];
  const named = (key: string): ts.TypeElement[] => members.filter((next) => next.name?.getText() === key);
  const serves = (old: ts.TypeElement): boolean => {
    if (!ts.isMethodSignature(old) || !call)
      return !ts.isPropertySignature(old) || isWritten(node) || gives(boundary, old.type, node);
    if (!servesCall(boundary, old, call)) return false;
    if (!old.typeParameters && ts.isCallExpression(call.node)) findings.plainCalls.add(call.node);
    return true;
  };
  if (named(name).some(serves)) return name;
  const canRename = ts.isPropertyAccessExpression(node) || findings.boundary.scope.mentions.has(node);
  // A real object has its own names, so there the interface gets another overload instead.
  if (name === callKey || !canRename || !owner.existing?.literal || named(name).length === 0) return name;
  const last = call?.signature?.parameters.slice(0, call.arguments.length).at(-1)?.name;
  const wanted = last && !last.startsWith("_") ? `${name}With${capitalized(last)}` : name;
  const isTaken = (key: string): boolean => named(key).length > 0 && !named(key).some(serves);
  return freeName(wanted, isTaken);
}
