// While its static initializers run, a class has its name only inside its own body. A factory or a builder outside
// it would compile, and then throw. Here a function counts as run once it is mentioned: unseen code can call only
// what it is handed.
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { ancestorsOf } from "../class-family";
import { symbolAt } from "../symbols";
import { descendants, hasModifier, unwrapped } from "../syntax";

/** The members of a class that may run before its declaration has finished. */
export function membersRunWhileDefined(project: TypedProject, declaration: ts.ClassDeclaration): Set<ts.ClassElement> {
  const running = new Set<ts.Node>(declaration.members.filter(isStaticCode));
  for (const code of running) {
    for (const next of codeReachedFrom(project, code, declaration)) running.add(next);
  }
  return new Set(declaration.members.filter((member) => running.has(member)));
}

/** Whether a member can call something while its class is defined. */
export function isStaticCode(member: ts.ClassElement): boolean {
  if (ts.isClassStaticBlockDeclaration(member)) return true;
  if (!hasModifier(member, ts.SyntaxKind.StaticKeyword) || !runsAtOnce(member)) return false;
  const mayCall = (node: ts.Node): boolean => ts.isCallLikeExpression(node) || ts.isPropertyAccessExpression(node);
  return descendants(member, mayCall).length > 0;
}

function runsAtOnce(member: ts.Node): boolean {
  return ts.isPropertyDeclaration(member) && !!member.initializer && !ts.isFunctionLike(unwrapped(member.initializer));
}

function codeReachedFrom(project: TypedProject, code: ts.Node, declaration: ts.ClassDeclaration): ts.Node[] {
  const { checker } = project;
  const mentioned = descendants(code, ts.isMemberName)
    .filter((name) => !ts.findAncestor(name, ts.isPartOfTypeNode))
    .flatMap((name) => {
      // A call through an interface or a base class may land on the member of that name.
      const isAccess = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name;
      const namesakes = isAccess ? declaration.members.filter((member) => member.name?.getText() === name.text) : [];
      return [...namesakes, ...(symbolAt(checker, name)?.declarations ?? []).filter(holdsCode)];
    });
  const constructed = descendants(code, ts.isNewExpression).flatMap((node) => membersRunByNew(checker, node));
  return [...mentioned, ...constructed].filter((node) => project.isOwn(node));
}

function holdsCode(node: ts.Declaration): boolean {
  const isHolder = ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isPropertyAssignment(node);
  return ts.isFunctionLike(isHolder && node.initializer ? unwrapped(node.initializer) : node);
}

/** What a `new` runs, with the members that the language calls unnamed, such as an iterator. */
function membersRunByNew(checker: ts.TypeChecker, node: ts.NewExpression): ts.Node[] {
  const made = checker.getTypeAtLocation(node.expression).getSymbol()?.valueDeclaration;
  const line = made && ts.isClassLike(made) ? [made, ...ancestorsOf(checker, made)] : [];
  return line
    .flatMap(({ members }) => members)
    .filter((member) => !hasModifier(member, ts.SyntaxKind.StaticKeyword))
    .filter(
      (member) =>
        ts.isConstructorDeclaration(member) || runsAtOnce(member) || (member.name && !ts.isMemberName(member.name)),
    );
}
