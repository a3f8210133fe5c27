// May the statements that prepare an expression wait until it is evaluated?
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { referencesTo } from "../references";
import { firstWaitIn, jumpsOutOf } from "../region/exits";
import { declarationFoundBy, outerUsesIn } from "../region/inputs";
import { usesOutside } from "../region/outputs";
import { isWithin, siblingsOf } from "../region/region";
import { symbolAt } from "../symbols";
import { hasModifier, outermost } from "../syntax";
import { evaluatedBefore, evaluatedWith, isEvaluatedOnce, runnerOf } from "./evaluation";
import { mayChangeAnything } from "./interference";

export interface Postponed {
  readonly statements: readonly ts.Statement[];
  /** The code that stays, and runs between the first of them and the expression. */
  readonly between: readonly ts.Node[];
  /** Whether the expression does not simply follow: other code with effects, a condition or a `try` comes first. */
  readonly isApart: boolean;
}

/** The statement that declares just this variable, and does not export it. */
function statementOf(declaration: ts.Node | undefined): ts.VariableStatement | undefined {
  if (!declaration || !ts.isVariableDeclaration(declaration) || !ts.isIdentifier(declaration.name)) return undefined;
  const { parent: list } = declaration;
  const isPlain = ts.isVariableDeclarationList(list) && list.declarations.length === 1;
  if (!isPlain || list.flags & ts.NodeFlags.Using || !ts.isVariableStatement(list.parent)) return undefined;
  return hasModifier(list.parent, ts.SyntaxKind.ExportKeyword) ? undefined : list.parent;
}

export function mentionsOfDeclared(project: TypedProject, { declarationList }: ts.VariableStatement): ts.Node[] {
  const name = declarationList.declarations[0]?.name;
  const symbol = name && symbolAt(project.checker, name);
  return symbol ? referencesTo(project, symbol) : [];
}

/** The last mention of the variable that is declared with this value. */
export function lastMentionOf(project: TypedProject, value: ts.Expression): ts.Identifier | undefined {
  const statement = statementOf(outermost(value).parent);
  return statement && mentionsOfDeclared(project, statement).findLast(ts.isIdentifier);
}

/** The statements before some code that declare the variables which it reads. */
export function declarationsReadBy(
  { checker }: TypedProject,
  code: ts.Node,
  isLeftOut: (name: ts.Node) => boolean,
): ts.VariableStatement[] {
  const names = outerUsesIn(checker, [code]).flatMap(({ node }) =>
    ts.isIdentifier(node) && !isLeftOut(node) ? [node] : [],
  );
  const statements = names.flatMap((name) => statementOf(declarationFoundBy(checker, name)) ?? []);
  return [...new Set(statements)].filter(
    (each) =>
      each.end <= code.pos &&
      runnerOf(each) === runnerOf(code) &&
      isWithin(code, [each.parent]) &&
      !firstWaitIn([each]),
  );
}

const mayLeave = (code: readonly ts.Node[]): boolean =>
  jumpsOutOf(code).length > 0 || code.flatMap(evaluatedWith).some(ts.isThrowStatement);

/** Undefined where the statements wait or leave, or where other code needs what they declare. */
export function postponed(
  project: TypedProject,
  found: readonly ts.Statement[],
  until: ts.Node,
): Postponed | undefined {
  const statements = [...new Set(found)].sort((a, b) => a.pos - b.pos);
  const [first] = statements;
  if (!first || firstWaitIn(statements) || mayLeave(statements)) return undefined;
  if (usesOutside(project, statements, [...statements, until]).length > 0) return undefined;
  const before = evaluatedBefore(until, first.parent).filter((node) => node.end > first.end);
  if (before.some((node) => isWithin(until, [node]))) return undefined;
  const between = before.filter((node) => !isWithin(node, statements));
  const last = siblingsOf(first).find((sibling) => isWithin(until, [sibling])) ?? until;
  const isApart = mayLeave(between) || !isEvaluatedOnce(until, last) || mayChangeAnything(project, between);
  return { statements, between, isApart };
}
