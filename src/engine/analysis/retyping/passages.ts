import type { ts } from "ts-morph";
import { flowOfWhole, flowsInside, flowsOfCall, isInherited, walkFlows, type TypeFlow } from "../types/flows";

/** A property, a parameter, or a signature that stands for its result. */
export interface End {
  readonly declaration: ts.Declaration;
  readonly type: ts.Type;
}

/** A way that values take because one object or function is used as another, with no expression that moves them. */
export interface Passage {
  readonly from: End;
  readonly to: End;
}

/**
 * The passages that open when a `source` is used as a `target`: results and properties go out, and arguments in.
 * A member that both inherit opens one only `withInherited`, for the sake of the type arguments that each fills in.
 */
export function passagesBetween<T extends ts.Type | ts.Signature>(
  checker: ts.TypeChecker,
  source: T,
  target: T,
  { withInherited = false } = {},
): Passage[] {
  const passages: Passage[] = [];
  const note = (flow: TypeFlow): TypeFlow => {
    const { from, to, through } = flow;
    // A method's declaration stands for its result, and must not be linked as a property too.
    if (from.declaration && to.declaration && through !== "method" && (withInherited || !isInherited(flow)))
      passages.push({ from: { ...from, declaration: from.declaration }, to: { ...to, declaration: to.declaration } });
    return flow;
  };
  const isFollowed = (inner: TypeFlow, outer: TypeFlow): boolean =>
    !isInherited(inner) ||
    inner.through === "argument" ||
    inner.through === "result" ||
    (withInherited && outer.through === "whole");
  const start =
    "parameters" in source && "parameters" in target
      ? flowsOfCall(source, target).map(note)
      : [flowOfWhole(source as ts.Type, target as ts.Type)];
  // Where the rest is unknown, the nearest passages serve. A retyping changes no value, so one that is missed shows as
  // a type error when the result is compiled.
  walkFlows(start, (flow) =>
    flowsInside(checker, flow)
      .filter((inner) => isFollowed(inner, flow))
      .map(note),
  );
  return passages;
}
