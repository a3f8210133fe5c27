// Which parts of a call are the package's, and move, and which are the project's, and become arguments.
import { ts } from "ts-morph";
import type { AnyCall } from "../../../analysis/effects/evaluation";
import type { Border } from "../../../analysis/region/division";
import { isWithin } from "../../../analysis/region/region";
import { unionParts } from "../../../analysis/symbols";
import { descendants, isAccess, outermost, unwrapped } from "../../../analysis/syntax";
import { isThenable } from "../../../analysis/types/parts";
import type { Setting } from "./preparation";
import { Sdk } from "./sdk";

const listening = /^(on|once|off|(add|remove|prepend)\w*Listener|subscribe|consume|process|watch|listen)$/;

export function borderOf(setting: Setting, expression: ts.Expression): Border {
  const { project, sdk, isClient } = setting;
  return {
    isReceiver: isClient,
    mustMove: (node) => sdk.isNamedBy(node) || drivesPackage(project.checker, sdk, node),
    staysWhole: isListener,
    isTakenApart: (node) => isTakenApart(project.checker, node),
    canName: (name) => sdk.canImport(name),
    isFixed: (name) => sdk.isFixture(name),
    movesAlong: (name) => sdk.isHelper(name),
    mayAct: (call) => mayAct(setting, call, expression),
  };
}

/** A listener is the project's code, which the package calls. */
function isListener(node: ts.Node): boolean {
  const callee = ts.isFunctionLike(node) && ts.isCallExpression(node.parent) && node.parent.expression;
  return callee && ts.isPropertyAccessExpression(callee) && listening.test(callee.name.text);
}

/** Whether a node is a callback that is handed a transaction, a builder or their like. */
function drivesPackage(checker: ts.TypeChecker, sdk: Sdk, node: ts.Node): boolean {
  if (!ts.isArrowFunction(node) && !ts.isFunctionExpression(node)) return false;
  if (!checker.getContextualType(node)) return false;

  const isInner = ts.isCallExpression(node.parent) && checker.getResolvedSignature(node.parent)?.declaration;
  if (isInner && !sdk.isOfPackage(isInner)) return false;
  const names = node.parameters.flatMap((part) => [part, ...descendants(part.name, ts.isBindingElement)]);
  const isError = (type: ts.Type): boolean => !!type.getNonNullableType().getProperty("stack");
  return names.map((name) => checker.getTypeAtLocation(name)).some((type) => sdk.isObject(type) && !isError(type));
}

/** Literals are taken apart, so that their keys and fixed values move. So is a URL or a query in a template. */
function isTakenApart(checker: ts.TypeChecker, node: ts.Expression): boolean {
  const value = unwrapped(node);
  if (ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value)) return true;
  const { parent } = node;
  if (!ts.isTemplateExpression(value) || !ts.isCallExpression(parent) || parent.arguments[0] !== node) return false;
  const isPrimitive = ({ expression }: ts.TemplateSpan): boolean =>
    unionParts(checker.getTypeAtLocation(expression)).every(({ flags }) => !(flags & ts.TypeFlags.Object));
  return value.templateSpans.every(isPrimitive);
}

/** Putting a query together is taken to have no effect. Anything else that the client is asked may have one. */
function mayAct({ project: { checker }, sdk, isClient }: Setting, call: AnyCall, expression: ts.Expression): boolean {
  if (!sdk.isOfPackage(checker.getResolvedSignature(call)?.declaration)) return true;
  const type = checker.getTypeAtLocation(call);
  const isBuilding = isWithin(call, [expression]) && sdk.isObject(type);
  const isSent = isThenable(type) && !isAccess(outermost(call).parent);
  return descendants(call, isClient).length > 0 && (!isBuilding || isSent);
}
