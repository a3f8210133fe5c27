// Which members are used while an object is under construction, and so before all its fields are set?
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { ancestorsOf, subclassesOf } from "../class-family";
import { hasModifier, isLookup, isWritten, outermost } from "../syntax";
import { evaluatedWith, isThis } from "./evaluation";

/** The nodes that may run with `code`: its own, and those of the functions that it passes as arguments. */
export function runWith(code: ts.Node): ts.Node[] {
  return evaluatedWith(code).flatMap((node) => {
    const isCallback = ts.isArrowFunction(node) && node !== code && !ts.isPropertyAssignment(node.parent);
    return isCallback ? runWith(node.body) : [node];
  });
}

/** Where the variable that holds `self` is mentioned, or the parameter of the function that it is passed to. */
function aliasesOf({ checker }: TypedProject, self: ts.Node): ts.Node[] {
  const call = self.parent;
  if (ts.isVariableDeclaration(call)) {
    const scope = ts.findAncestor(call, ts.isBlock) ?? call;
    return runWith(scope).filter(
      (node) => ts.isIdentifier(node) && node.text === call.name.getText() && isLookup(node),
    );
  }
  if (!ts.isCallExpression(call) && !ts.isNewExpression(call)) return [];
  const callee = checker.getResolvedSignature(call)?.declaration;
  if (!callee || !ts.isFunctionLike(callee) || !("body" in callee) || !callee.body) return [];
  const name = callee.parameters
    .filter(({ name }) => name.getText() !== "this")
    [call.arguments?.findIndex((each) => each === self) ?? -1]?.name.getText();
  return runWith(callee.body).filter((node) => ts.isIdentifier(node) && node.text === name && isLookup(node));
}

/** The first `this` in `code` through which one of the `targets` among the class's members may be used. */
export function thisLeadingTo(
  project: TypedProject,
  host: ts.ClassLikeDeclaration,
  code: ts.Node,
  targets: readonly ts.Node[],
): ts.Node | undefined {
  const members = [host, ...ancestorsOf(project.checker, host), ...subclassesOf(project, host)]
    .flatMap((each) => each.members)
    .filter((member) => !hasModifier(member, ts.SyntaxKind.StaticKeyword));
  const selves = (root: ts.Node): ts.Node[] =>
    runWith(root).filter((node) => isThis(node) || node.kind === ts.SyntaxKind.SuperKeyword);
  const seen = new Set<ts.Node>();
  const leads = (mention: ts.Node): boolean => {
    if (seen.has(mention)) return false;
    seen.add(mention);
    const self = outermost(mention);
    const access = self.parent;
    if (!ts.isPropertyAccessExpression(access)) return aliasesOf(project, self).some(leads);
    const isBound = ts.isPropertyAccessExpression(access.parent) && access.parent.name.text === "bind";
    const named = members.filter((member) => member.name?.getText() === access.name.text);
    return (isBound ? [] : named).some((member) => {
      if (isWritten(access) && !ts.isAccessor(member)) return false;
      const holder = ts.isPropertyDeclaration(member) ? member.initializer : member;
      const body = holder && ts.isFunctionLike(holder) && "body" in holder ? holder.body : undefined;
      return targets.includes(member) || (body !== undefined && selves(body).some(leads));
    });
  };
  return selves(code).find(leads);
}
