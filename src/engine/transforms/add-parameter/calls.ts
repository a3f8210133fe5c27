// Passes one more argument at a call.
import { ts } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import type { Call } from "../../analysis/syntax";
import { listEdits } from "../../edit/list-edits";
import type { TextEdit } from "../../edit/text-edit";
import type { Rewrite } from "./host";

/** The fewest and the most arguments that these expressions give. */
export function argumentCount(
  checker: ts.TypeChecker,
  given: readonly ts.Expression[],
): { least: number; most: number } {
  const count = { least: 0, most: 0 };
  for (const argument of given) {
    const spread = ts.isSpreadElement(argument) ? checker.getTypeAtLocation(argument.expression) : undefined;
    const tuple = spread && checker.isTupleType(spread) ? (spread as ts.TupleTypeReference).target : undefined;
    count.least += spread ? (tuple?.minLength ?? 0) : 1;
    count.most += !spread
      ? 1
      : tuple && !(tuple.combinedFlags & ts.ElementFlags.Variable)
        ? tuple.fixedLength
        : Infinity;
  }
  return count;
}

/** Refuses a call whose surplus arguments would land in a new parameter at `position`. */
export function requireNoSurplus(checker: ts.TypeChecker, call: Call, position: number): void {
  if (argumentCount(checker, call.arguments ?? []).most <= position) return;
  const cause = "This call can pass more arguments than there are parameters, and the new parameter would get one.";
  throw refuse("extra-argument", call, cause, "Pass just the arguments that are declared.");
}

/** Whether the number of arguments shows, so that one can be added at a known position. */
export function isCountable(checker: ts.TypeChecker, call: Call): boolean {
  const { least, most } = argumentCount(checker, call.arguments ?? []);
  return least === most;
}

/** Gives a call an argument at `position`, with `undefined` for those that it leaves out before that. */
export function passing(checker: ts.TypeChecker, call: Call, position: number): Rewrite {
  requireNoSurplus(checker, call, position);
  if (!isCountable(checker, call)) {
    const cause = "This call spreads a list whose length varies, so no argument can follow it.";
    throw refuse("spread-argument", call, cause, "Write the arguments out.");
  }
  const gaps = Array<string>(position - argumentCount(checker, call.arguments ?? []).most).fill("undefined");
  const edits = (value: string): TextEdit[] => {
    const added = [...gaps, value];
    if (!call.arguments) return [{ start: call.end, end: call.end, text: `(${added.join(", ")})` }];
    return listEdits(call.getSourceFile(), call.arguments, { added: added.map((text) => ({ text })) });
  };
  return { at: call, edits };
}
