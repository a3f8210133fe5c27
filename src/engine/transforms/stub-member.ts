// Keeps the project's implementations of an interface compiling when that gains a member.
import { StructureKind, ts } from "ts-morph";
import { descendants } from "../analysis/syntax";
import type { Draft } from "../edit/draft";
import { print } from "../edit/writer";
import type { TypedProject } from "../program/typed-project";

export function isOfInterface(checker: ts.TypeChecker, literal: ts.Expression, declaration: ts.Declaration): boolean {
  const expected = checker.getContextualType(literal);
  return (
    expected !== undefined &&
    (checker.getNonNullableType(expected).symbol?.declarations?.includes(declaration) ?? false)
  );
}

type Implementation = ts.ObjectLiteralExpression | ts.ClassLikeDeclaration;

function implementationsOf({ checker, sources }: TypedProject, declaration: ts.Declaration): Implementation[] {
  const isOfIt = (node: ts.Node): boolean =>
    checker.getTypeAtLocation(node).symbol?.declarations?.includes(declaration) ?? false;
  const isImplementation = (node: ts.Node): node is Implementation => {
    if (ts.isClassLike(node)) return (node.heritageClauses ?? []).some(({ types }) => types.some(isOfIt));
    if (!ts.isObjectLiteralExpression(node) || ts.isAssertionExpression(node.parent)) return false;
    const isCopy = node.properties.some((next) => ts.isSpreadAssignment(next) && isOfIt(next.expression));
    return !isCopy && isOfInterface(checker, node, declaration);
  };
  return sources
    .filter(({ isDeclarationFile }) => !isDeclarationFile)
    .flatMap((source) => descendants(source, isImplementation));
}

/** Gives each implementation but `except` the member, as one that throws. Returns those that got it. */
export function stubMember(
  draft: Draft,
  declaration: ts.Declaration,
  member: { name: string; isMethod: boolean; message: string },
  except?: ts.Node,
): ts.Node[] {
  const { name, isMethod, message } = member;
  const statements = [`throw new Error(${JSON.stringify(message)});`];
  const parts = { name, returnType: "never", statements };
  const text = print(
    isMethod ? { kind: StructureKind.Method, ...parts } : { kind: StructureKind.GetAccessor, ...parts },
  );
  const lacksIt = (node: ts.Node): boolean =>
    node !== except && !draft.project.checker.getTypeAtLocation(node).getProperty(name);
  const lacking = implementationsOf(draft.project, declaration).filter(lacksIt);
  for (const node of lacking) {
    if (ts.isClassLike(node)) draft.file(node).addMember(node, text);
    else draft.file(node).addListItem(node.properties, text);
  }
  return lacking;
}
