// The objects that would lack a new field, although its class's methods run on them.
import { ts } from "ts-morph";
import { lookalikeOf } from "../../analysis/class-family";
import { usesOfClass } from "../../analysis/constructions";
import { callOf, expressionOf, isThis, ownThisIn } from "../../analysis/effects/evaluation";
import { referencesTo } from "../../analysis/references";
import { refuse } from "../../analysis/refusal";
import { symbolAt } from "../../analysis/symbols";
import { isWritten, outermost } from "../../analysis/syntax";
import { blankCopyOf } from "../../analysis/uses/new-member";
import { mayBeCalledFrom } from "../../analysis/uses/direct";
import type { TypedProject } from "../../program/typed-project";
import { nameOfHost } from "./host";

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
  const bypass =
    blankCopyOf(project, host) ??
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
      return !callOf(use) && !isBound && !isWritten(use) && mayBeCalledFrom(use);
    });
    if (!detached) continue;
    const cause = `\`${method.name.getText()}\` is taken off its object here. That works only while it does not use \`this\`, as it now would.`;
    throw refuse("detached-method", detached, cause, "Call it from an arrow function, or bind it.");
  }
}
