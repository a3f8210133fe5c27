// The statements that only get a call ready, and so move with it: a command, or a query that is built in steps.
import { ts } from "ts-morph";
import { linksOfChain } from "../../../analysis/call-chains";
import { evaluatedWith, isCall } from "../../../analysis/effects/evaluation";
import {
  declarationsReadBy,
  mentionsOfDeclared,
  postponed,
  type Postponed,
} from "../../../analysis/effects/postponing";
import { isWithin, siblingsOf } from "../../../analysis/region/region";
import { descendants, isAssignment } from "../../../analysis/syntax";
import type { TypedProject } from "../../../program/typed-project";
import type { Sdk } from "./sdk";

export type Preparation = Postponed;

export const noPreparation: Preparation = { statements: [], between: [], isApart: false };

export interface Setting {
  readonly project: TypedProject;
  readonly sdk: Sdk;
  isClient(node: ts.Node): boolean;
  /** Whether a node has moved with another call already. */
  isTaken(node: ts.Node): boolean;
}

/** Whether a statement uses the SDK, itself or through the variables that it reads. */
function usesSdk(setting: Setting, statement: ts.Statement): boolean {
  const reached = new Set<ts.Node>([statement]);
  for (const each of reached) {
    if (descendants(each, (node) => setting.isClient(node) || setting.sdk.isNamedBy(node)).length > 0) return true;
    for (const next of declarationsReadBy(setting.project, each, setting.isClient)) reached.add(next);
  }
  return false;
}

/** For each variable of the SDK's making that `code` reads, the statements that declare and fill it. */
function suppliersOf(setting: Setting, code: ts.Node, call: ts.Expression): ts.Statement[][] {
  return declarationsReadBy(setting.project, code, setting.isClient).flatMap((declaration) => {
    if (!isWithin(call, [declaration.parent])) return [];
    const siblings = siblingsOf(declaration);
    const fillers = mentionsOfDeclared(setting.project, declaration)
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
    linksOfChain(isAssignment(expression) ? expression.left : expression)
      .at(-1)
      ?.getText() === name;
  return descendants(statement, ts.isExpressionStatement).some(changes);
}

/** Undefined where the statements cannot wait until the call is made. */
function prepared(setting: Setting, found: readonly ts.Statement[], call: ts.Expression): Preparation | undefined {
  const { project, sdk } = setting;
  if (found.length === 0) return noPreparation;
  const own = found.flatMap(evaluatedWith);
  const moved = own.some(setting.isTaken) ? undefined : postponed(project, found, call);
  if (!moved?.isApart) return moved;
  // Only making a value can be put off. What the client is asked may have had an effect.
  const isMaking = (node: ts.Node): boolean =>
    !setting.isClient(node) && !(isCall(node) && !ts.isNewExpression(node) && givesNoObject(node, sdk, project));
  return found.every(ts.isVariableStatement) && own.every(isMaking) ? moved : undefined;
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
