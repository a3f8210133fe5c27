// What a new field means for the code that holds a class's instances.
import { ts } from "ts-morph";
import { classOfType, lookalikeOf, subclassesOf } from "../../analysis/class-family";
import { usesOfClass } from "../../analysis/constructions";
import { callOf, expressionOf, isThis, ownThisIn } from "../../analysis/effects/evaluation";
import { referencesTo } from "../../analysis/references";
import { refuse } from "../../analysis/refusal";
import { isTypeReference, symbolAt, unionParts } from "../../analysis/symbols";
import { descendants, isWritten, outermost } from "../../analysis/syntax";
import type { TypedProject } from "../../program/typed-project";
import { cached } from "../../workspace/cached";
import { isHandedOnOrCalled } from "./callbacks";
import { nameOfHost } from "./host";

const inspectors =
  /^(JSON\.stringify|Object\.(keys|values|entries|getOwnPropertyNames)|structuredClone|console\.\w+|(util\.)?inspect|(assert\.)?deep(Strict)?Equal)$/;

function inspectedBy(node: ts.Node): readonly ts.Node[] {
  if (ts.isSpreadAssignment(node) || ts.isForInStatement(node)) return [node.expression];
  if (!ts.isCallExpression(node) || node.expression.getWidth() > 40) return [];
  const callee = node.expression.getText();
  const matcher = callee === "expect" && ts.isPropertyAccessExpression(node.parent) ? node.parent.name.text : "";
  if (/Equal|Snapshot/.test(matcher)) return node.arguments;
  return callee === "Object.assign" ? node.arguments.slice(1) : inspectors.test(callee) ? node.arguments : [];
}

const inspected = new WeakMap<TypedProject, Map<ts.Node, boolean>>();

/** Whether the project prints, compares, copies or lists the fields of a class's instances, so that a new one would show. */
export function isInspected(project: TypedProject, host: ts.ClassLikeDeclaration): boolean {
  return cached(
    cached(inspected, project, () => new Map()),
    host,
    () => findsInspection(project, host),
  );
}

function findsInspection(project: TypedProject, host: ts.ClassLikeDeclaration): boolean {
  const { checker } = project;
  const family = [host, ...subclassesOf(project, host)];
  const holdsOne = (type: ts.Type, depth: number): boolean =>
    unionParts(checker.getBaseConstraintOfType(type) ?? type).some((part) => {
      if (family.some((each) => each === classOfType(part))) return true;
      if (depth === 0 || !(part.flags & ts.TypeFlags.Object)) return false;
      const isList = isTypeReference(part) && checker.isArrayLikeType(part);
      const isLiteral = Boolean(part.symbol?.flags & ts.SymbolFlags.ObjectLiteral);
      const fields = isLiteral ? part.getProperties().map((member) => checker.getTypeOfSymbol(member)) : [];
      return (isList ? checker.getTypeArguments(part) : fields).some((inner) => holdsOne(inner, depth - 1));
    });
  return project.sources
    .flatMap((source) => descendants(source, (node) => inspectedBy(node).length > 0))
    .some((node) =>
      inspectedBy(node).some((whole) => holdsOne(checker.getTypeAtLocation(whole), ts.isCallExpression(node) ? 2 : 0)),
    );
}

/** With a class's prototype, these give its methods to objects that it has not constructed. */
const lendsMethods = /^(Object|Reflect)\.(create|setPrototypeOf|assign|getOwnProperty(Names|Descriptors?))$/;

/** Refuses where `readers`, the members that are to read a new field, could run on an object that lacks it. */
export function requireConstructedInstances(
  project: TypedProject,
  host: ts.ClassLikeDeclaration,
  readers: readonly ts.Node[],
): void {
  const name = nameOfHost(host);
  const lookalike = lookalikeOf(project, host);
  if (lookalike) {
    const cause = `This passes for a \`${name}\` without being one, and would lack the new private field.`;
    throw refuse("lookalike", lookalike, cause, `Extract an interface from \`${name}\`, and use that here.`);
  }
  const copy = [host, ...subclassesOf(project, host)]
    .flatMap((each) => descendants(each, ts.isCallExpression))
    .find((call) => call.getText() === "Object.create(Object.getPrototypeOf(this))");
  const bypass =
    copy ??
    usesOfClass(project, host)
      .references.map((reference) => expressionOf(reference).parent)
      .find((access) => {
        if (!ts.isPropertyAccessExpression(access) || access.name.text !== "prototype") return false;
        const call = outermost(access).parent;
        // A constructor sets its own prototype again where it extends `Error`.
        const isOwn = ts.isCallExpression(call) && call.arguments[0] !== undefined && isThis(call.arguments[0]);
        return ts.isCallExpression(call) && !isOwn && lendsMethods.test(call.expression.getText());
      });
  if (bypass) {
    const cause = `This makes a \`${name}\` without running its constructor, so it would lack the new field.`;
    throw refuse("no-constructor", bypass, cause, "Construct it with `new`.");
  }
  for (const method of readers.filter(ts.isMethodDeclaration).filter((each) => !ownThisIn(each))) {
    const symbol = symbolAt(project.checker, method.name);
    const detached = (symbol ? referencesTo(project, symbol) : []).map(expressionOf).find((use) => {
      const { parent } = outermost(use);
      const isBound = ts.isPropertyAccessExpression(parent) && parent.name.text === "bind";
      return !callOf(use) && !isBound && !isWritten(use) && isHandedOnOrCalled(use);
    });
    if (!detached) continue;
    const cause = `\`${method.name.getText()}\` is taken off its object here. That works only while it does not use \`this\`, as it now would.`;
    throw refuse("detached-method", detached, cause, "Call it from an arrow function, or bind it.");
  }
}
