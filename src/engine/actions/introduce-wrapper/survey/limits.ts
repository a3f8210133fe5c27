// What an adapter can convert in plain code that the compiler checks. For anything else, the real objects are kept.
import { ts } from "ts-morph";
import { referencesTo } from "../../../analysis/references";
import { hasModifier, isAccess, outermost } from "../../../analysis/syntax";
import { accessOn, invocationOf } from "../../../analysis/uses/direct";
import { routeTo } from "../../../edit/imports/routes";
import type { TypedProject } from "../../../program/typed-project";
import type { Boundary, WrappedType } from "./boundary";
import { isPlain, partsGoing, type Direction, type Makeup } from "./makeup";

/** How to tell one member of a union from the others at run time. */
export type Test = "function" | "object" | "Array" | "Promise" | WrappedType;

/** Whether a value needs any code. A real object satisfies its interface, but has to be checked on its way back. */
export function converts(boundary: Boundary, makeup: Makeup, direction: Direction): boolean {
  if (makeup.kind === "wrapped") return direction === "in" || !boundary.isKept(makeup.wrapped);
  return partsGoing(makeup, direction).some(([part, way]) => converts(boundary, part, way));
}

export function isFalsy(checker: ts.TypeChecker, { type }: Makeup): boolean {
  const absent = ts.TypeFlags.Undefined | ts.TypeFlags.Null;
  const parts = type.isUnion() ? type.types : [type];
  return parts.every((part) => part.flags & absent || checker.typeToString(part) === "false");
}

/** Whether the adapter can name a wrapped type's class as a value. */
export function hasClass({ checker, project, ground }: Boundary, { symbol }: WrappedType): boolean {
  if (!(symbol.flags & ts.SymbolFlags.Class) || !routeTo(project, symbol, ground.source)) return false;
  const module = ground.moduleSymbol && checker.getTypeOfSymbol(ground.moduleSymbol);
  const values = module ? [module, ...module.getProperties().map((next) => checker.getTypeOfSymbol(next))] : [];
  return values.some((value) => value.symbol === symbol);
}

function testFor(boundary: Boundary, part: Makeup, others: readonly Makeup[], direction: Direction): Test | undefined {
  const { checker } = boundary;
  const types = others.flatMap(({ type }) => (type.isUnion() ? type.types : [type]));
  const functions = types.filter((type) => type.getCallSignatures().length > 0);
  const objects = types.filter(
    (type) =>
      !functions.includes(type) &&
      type.flags &
        (ts.TypeFlags.Object |
          ts.TypeFlags.Intersection |
          ts.TypeFlags.Instantiable |
          ts.TypeFlags.Any |
          ts.TypeFlags.NonPrimitive),
  );
  if (part.type.getCallSignatures().length > 0) return functions.length === 0 ? "function" : undefined;
  if (objects.length === 0) return "object";
  if (part.kind === "array") return objects.some((type) => checker.isArrayLikeType(type)) ? undefined : "Array";
  if (part.kind === "promise") return objects.some((type) => type.getProperty("then")) ? undefined : "Promise";
  // A subclass has to be tested before its base.
  const isBase = objects.some((type) => checker.isTypeAssignableTo(type, part.type));
  const isClass = part.kind === "wrapped" && direction === "out" && !isBase && hasClass(boundary, part.wrapped);
  return isClass ? part.wrapped : undefined;
}

/** The members of a union that need code, each with its test, in the order to try. The last may need none. */
export function branchesOf(
  boundary: Boundary,
  items: readonly Makeup[],
  direction: Direction,
): { part: Makeup; test?: Test }[] | undefined {
  const converted = items.filter((item) => converts(boundary, item, direction));
  const present = items.filter((item) => !isFalsy(boundary.checker, item));
  if (converted.length === 0 || present.length === 1) return converted.map((part) => ({ part }));
  for (const part of converted) {
    const others = items.filter((item) => item !== part);
    const test = testFor(boundary, part, others, direction);
    const rest = test && branchesOf(boundary, others, direction);
    if (rest) return [{ part, test }, ...rest];
  }
  return undefined;
}

export function canConvert(boundary: Boundary, makeup: Makeup, direction: Direction): boolean {
  if (!converts(boundary, makeup, direction)) return true;
  if (makeup.kind === "other" || (makeup.kind === "function" && direction === "out")) return false;
  if (makeup.kind === "union" && !branchesOf(boundary, makeup.items, direction)) return false;
  return partsGoing(makeup, direction).every(([part, way]) => canConvert(boundary, part, way));
}

export function givesPromise(makeup: Makeup): boolean {
  return (
    makeup.kind === "promise" ||
    (makeup.kind === "union" && makeup.items.some((item) => !isPlain(item) && givesPromise(item)))
  );
}

/**
 * Whether a promise gets a handler as soon as it is made. Only then may the adapter give a promise derived from it:
 * the package may have handled a rejection of its own promise, which in the derived one would be a crash.
 */
export function isHandledAtOnce(project: TypedProject, promise: ts.Node, depth = 0): boolean {
  const node = outermost(promise);
  const { parent } = node;
  if (ts.isAwaitExpression(parent) || accessOn(node)) return true;
  if (ts.isConditionalExpression(parent) || ts.isArrayLiteralExpression(parent))
    return isHandledAtOnce(project, parent, depth);
  if (ts.isCallExpression(parent)) return /^Promise\.(all|allSettled|race|any)$/.test(parent.expression.getText());
  const owner =
    ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : undefined;
  if (!owner || hasModifier(owner, ts.SyntaxKind.AsyncKeyword)) return owner !== undefined;
  const outer = owner.parent;
  if (ts.isCallExpression(outer) && ts.isPropertyAccessExpression(outer.expression)) {
    const { text } = outer.expression.name;
    return (
      text === "then" || (text === "map" && ts.isCallExpression(outer.parent) && isHandledAtOnce(project, outer, depth))
    );
  }
  const name = ts.isVariableDeclaration(outer) ? outer.name : owner.name;
  const symbol = name && depth < 4 ? project.checker.getSymbolAtLocation(name) : undefined;
  const calls = (symbol ? referencesTo(project, symbol) : [node]).map((use) =>
    invocationOf(isAccess(use.parent) && use.parent.expression !== use ? use.parent : use),
  );
  return calls.every((call) => call && isHandledAtOnce(project, call, depth + 1));
}
