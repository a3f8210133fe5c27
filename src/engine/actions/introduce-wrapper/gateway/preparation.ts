// The statements that only get a call ready, and so move with it: a command, or a query that is built in steps.
import { ts } from "ts-morph";
import { linksOf } from "../../../analysis/call-chains";
import {
  evaluatedBefore,
  evaluatedWith,
  isCall,
  isEvaluatedOnce,
  runnerOf,
} from "../../../analysis/effects/evaluation";
import { mayChangeAnything } from "../../../analysis/effects/interference";
import { referencesTo } from "../../../analysis/references";
import { firstWaitIn, jumpsOutOf } from "../../../analysis/region/exits";
import { declarationFoundBy, outerUsesIn } from "../../../analysis/region/inputs";
import { usesOutside } from "../../../analysis/region/outputs";
import { isWithin, siblingsOf } from "../../../analysis/region/region";
import { symbolAt } from "../../../analysis/symbols";
import { descendants, hasModifier, isAssignment, outermost } from "../../../analysis/syntax";
import type { TypedProject } from "../../../program/typed-project";
import type { Sdk } from "./sdk";

export interface Preparation {
  readonly statements: readonly ts.Statement[];
  /** The code that stays, and runs between the first of them and the call. */
  readonly between: readonly ts.Node[];
  /** Whether the call does not simply follow: other code with effects, a condition or a `try` comes first. */
  readonly isApart: boolean;
}

export const noPreparation: Preparation = { statements: [], between: [], isApart: false };

export interface Setting {
  readonly project: TypedProject;
  readonly sdk: Sdk;
  isClient(node: ts.Node): boolean;
  /** Whether a node has moved with another call already. */
  isTaken(node: ts.Node): boolean;
}

/** The statement that declares just this variable, and does not export it. */
function statementOf(declaration: ts.Node | undefined): ts.VariableStatement | undefined {
  if (!declaration || !ts.isVariableDeclaration(declaration) || !ts.isIdentifier(declaration.name)) return undefined;
  const { parent: list } = declaration;
  const isPlain = ts.isVariableDeclarationList(list) && list.declarations.length === 1;
  if (!isPlain || list.flags & ts.NodeFlags.Using || !ts.isVariableStatement(list.parent)) return undefined;
  return hasModifier(list.parent, ts.SyntaxKind.ExportKeyword) ? undefined : list.parent;
}

function mentionsOf(project: TypedProject, { declarationList }: ts.VariableStatement): ts.Node[] {
  const name = declarationList.declarations[0]?.name;
  const symbol = name && symbolAt(project.checker, name);
  return symbol ? referencesTo(project, symbol) : [];
}

/** The last mention of the variable that is declared with this value. */
export function lastMentionOf(project: TypedProject, value: ts.Expression): ts.Identifier | undefined {
  const statement = statementOf(outermost(value).parent);
  return statement && mentionsOf(project, statement).findLast(ts.isIdentifier);
}

/** The statements before some code that declare the variables which it reads. */
function declarationsReadBy(setting: Setting, code: ts.Node): ts.VariableStatement[] {
  const { checker } = setting.project;
  const names = outerUsesIn(checker, [code]).flatMap(({ node }) =>
    ts.isIdentifier(node) && !setting.isClient(node) ? [node] : [],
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

/** Whether a statement uses the SDK, itself or through the variables that it reads. */
function usesSdk(setting: Setting, statement: ts.Statement): boolean {
  const reached = new Set<ts.Node>([statement]);
  for (const each of reached) {
    if (descendants(each, (node) => setting.isClient(node) || setting.sdk.isNamedBy(node)).length > 0) return true;
    for (const next of declarationsReadBy(setting, each)) reached.add(next);
  }
  return false;
}

/** For each variable of the SDK's making that `code` reads, the statements that declare and fill it. */
function suppliersOf(setting: Setting, code: ts.Node, call: ts.Expression): ts.Statement[][] {
  return declarationsReadBy(setting, code).flatMap((declaration) => {
    if (!isWithin(call, [declaration.parent])) return [];
    const siblings = siblingsOf(declaration);
    const fillers = mentionsOf(setting.project, declaration)
      .filter((mention) => !isWithin(mention, [call]))
      .map((mention) => siblings.find((sibling) => sibling.end <= call.pos && isWithin(mention, [sibling])));
    if (!fillers.every((filler) => filler !== undefined)) return [];
    const isFilledBySdk =
      fillers.length > 0 && fillers.every((filler) => isFilling(filler, declaration) && usesSdk(setting, filler));
    return isFilledBySdk || usesSdk(setting, declaration) ? [[...new Set([declaration, ...fillers])]] : [];
  });
}

/** Whether a statement adds to a variable, as `filters.push(…)` or `where = …` do. */
function isFilling(statement: ts.Statement, { declarationList }: ts.VariableStatement): boolean {
  const name = declarationList.declarations[0]?.name.getText();
  const changes = ({ expression }: ts.ExpressionStatement): boolean =>
    linksOf(isAssignment(expression) ? expression.left : expression)
      .at(-1)
      ?.getText() === name;
  return descendants(statement, ts.isExpressionStatement).some(changes);
}

/** Undefined where the statements cannot wait until the call is made. */
function prepared(setting: Setting, found: readonly ts.Statement[], call: ts.Expression): Preparation | undefined {
  const { project, sdk } = setting;
  const statements = [...new Set(found)].sort((a, b) => a.pos - b.pos);
  const [first] = statements;
  if (!first) return noPreparation;
  const own = statements.flatMap(evaluatedWith);
  if (firstWaitIn(statements) || jumpsOutOf(statements).length > 0 || own.some(ts.isThrowStatement)) return undefined;
  if (own.some(setting.isTaken) || usesOutside(project, statements, [...statements, call]).length > 0) return undefined;
  const before = evaluatedBefore(call, first.parent).filter((node) => node.end > first.end);
  if (before.some((node) => isWithin(call, [node]))) return undefined;
  const between = before.filter((node) => !isWithin(node, statements));
  const last = siblingsOf(first).find((sibling) => isWithin(call, [sibling])) ?? call;
  const leaves = jumpsOutOf(between).length > 0 || between.flatMap(evaluatedWith).some(ts.isThrowStatement);
  const isApart = leaves || !isEvaluatedOnce(call, last) || mayChangeAnything(project, between);
  if (!isApart) return { statements, between, isApart };
  // Only making a value can be put off. What the client is asked may have had an effect.
  const isMaking = (node: ts.Node): boolean =>
    !setting.isClient(node) && !(isCall(node) && !ts.isNewExpression(node) && givesNoObject(node, sdk, project));
  return statements.every(ts.isVariableStatement) && own.every(isMaking) ? { statements, between, isApart } : undefined;
}

/** Whether one of the SDK's functions gives something other than an object of its own, such as a promise. */
function givesNoObject(call: ts.CallLikeExpression, sdk: Sdk, { checker }: TypedProject): boolean {
  return (
    sdk.declares(checker.getResolvedSignature(call)?.declaration) && !sdk.isObject(checker.getTypeAtLocation(call))
  );
}

/** As many of the statements before a call as can move with it. */
export function preparationOf(setting: Setting, call: ts.Expression): Preparation {
  let best = noPreparation;
  const pending = suppliersOf(setting, call, call);
  const all = new Set(pending.flat());
  for (const statement of all) for (const next of suppliersOf(setting, statement, call).flat()) all.add(next);
  const whole = prepared(setting, [...all], call);
  if (whole) return whole;
  for (const group of pending) best = prepared(setting, [...best.statements, ...group], call) ?? best;
  return best;
}
