// The parts of a chain such as `a.b().c`, and the call that a value is given to.
import { ts } from "ts-morph";
import { calleeOf, isCall } from "./effects/evaluation";
import { isAccess, outermost, unwrapped } from "./syntax";

/** What a chain of calls and accesses is made of, from its end to its start. */
export function linksOfChain(chain: ts.Expression): ts.Expression[] {
  const link = unwrapped(chain);
  return [link, ...(isCall(link) ? linksOfChain(calleeOf(link)) : isAccess(link) ? linksOfChain(link.expression) : [])];
}

/** The call that gets a value as an argument, by itself or inside literals. */
export function callGiven(value: ts.Node): ts.CallExpression | ts.NewExpression | undefined {
  const whole = outermost(value);
  const { parent } = whole;
  if (ts.isCallOrNewExpression(parent)) return parent.expression === whole ? undefined : parent;
  if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) return callGiven(parent);
  return ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)
    ? callGiven(parent.parent)
    : undefined;
}

/** The accesses that go on from a value, up to the first call: `a.b` and `a.b.c` for the `a` of `a.b.c()`. */
export function accessesAfter(node: ts.Node): ts.AccessExpression[] {
  const whole = outermost(node);
  const { parent } = whole;
  return isAccess(parent) && parent.expression === whole ? [parent, ...accessesAfter(parent)] : [];
}

export function questionDotAfter(value: ts.Node): ts.Node | undefined {
  const { parent } = value;
  return (isAccess(parent) || ts.isCallExpression(parent)) && parent.expression === value
    ? parent.questionDotToken
    : undefined;
}

/** The `?.` or `!` that follows a value. */
export function markAfter(value: ts.Node): "?." | "!" | "" {
  if (ts.isNonNullExpression(value.parent)) return "!";
  return questionDotAfter(value) ? "?." : "";
}
