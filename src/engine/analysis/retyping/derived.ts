// Destinations that need no edit, because they take their type from something that is retyped.
import { ts } from "ts-morph";
import { descendants, isAccess } from "../syntax";
import { takerOf } from "./destinations";
import type { Flow } from "./flow";
import type { Origin } from "./origins";
import type { Seam } from "./seam";
import { dependsOn, outerCarriers } from "./type-parameters";

/** The seams whose interfaces a destination gets through a `typeof`, or through the type arguments of its callee. */
export function seamsBehind(flow: Flow, at: ts.Node, origins: readonly Origin[]): Seam[] {
  const queries = origins.filter(ts.isTypeNode).flatMap((origin) => descendants(origin, ts.isTypeQueryNode));
  return [...queries.flatMap((query) => flow.seamsAt(query, "annotation")), ...seamsOfCallee(flow, at)];
}

function seamsOfCallee(flow: Flow, at: ts.Node): Seam[] {
  const { checker } = flow;
  const { parent: call } = at;
  if (!ts.isCallExpression(call) || !ts.isExpression(at)) return [];
  const parameter = takerOf(checker, call, at)?.declaration;
  if (!parameter || !dependsOn(checker, parameter, outerCarriers(checker, parameter.parent))) return [];
  const { expression: callee } = call;
  return (isAccess(callee) ? [callee, callee.expression] : [callee]).flatMap((each) =>
    flow.seamsAt(each, "expression"),
  );
}
