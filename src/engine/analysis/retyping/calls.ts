import { ts } from "ts-morph";
import { refuse } from "../refusal";
import { descendants, type Call } from "../syntax";
import { isInTemplate, isUnseenInTemplate } from "../templates";
import { contentsOf, memberOf } from "../types/parts";
import { evolvingVariable, indirectCallee, originsThatFix, selfTakerOf, takerOf, takersOf } from "./destinations";
import type { Flow } from "./flow";
import { deliver, land } from "./landing";
import { originsOf } from "./origins";
import { passagesBetween } from "./passages";
import type { Seam } from "./seam";
import {
  anyCarrier,
  dependsOn,
  infersNothing,
  namesCarrier,
  outerCarriers,
  ownTypeParameters,
  type Carriers,
} from "./type-parameters";

/** The value, or a shell with it, is an argument. */
export function passArgument(flow: Flow, seam: Seam, call: Call, argument: ts.Expression): void {
  const { checker } = flow;
  if (isUnseenInTemplate(call)) {
    const cause = `This template gives the \`${flow.nameOf(seam)}\` to a pipe or an input whose type is not known: one that is not installed or not exported, has a \`transform\`, or belongs to a host directive.`;
    throw refuse("unseen-template", argument, cause, "Bind the members that it needs there, and try again.");
  }
  // The helpers of a template's code hand on what they get.
  const callee = isInTemplate(call) && checker.getResolvedSignature(call)?.declaration;
  if (callee && isInTemplate(callee) && flow.carriesAt(call, seam)) flow.follow(call, seam);
  const growing =
    ts.isPropertyAccessExpression(call.expression) && evolvingVariable(checker, call.expression.expression);
  if (growing && ["push", "unshift"].includes(call.expression.name.text))
    flow.add({ kind: "declaration", node: growing }, seam);
  if (passThroughInference(flow, seam, call, argument)) return;
  const sources = ts.isSpreadElement(argument)
    ? contentsOf(checker, checker.getTypeAtLocation(argument.expression))
    : flow.sourceTypesAt(argument, seam);
  for (const taker of takersOf(checker, call, argument)) for (const source of sources) land(flow, seam, source, taker);
}

/** Where a call infers a type argument from the value, it infers the interface instead. Says whether it does. */
export function passThroughInference(flow: Flow, seam: Seam, call: Call, argument: ts.Expression): boolean {
  const { checker } = flow;
  const signature = checker.getResolvedSignature(call);
  const parameter = takerOf(checker, call, argument)?.declaration;
  if (call.typeArguments || !signature?.declaration || !parameter || indirectCallee(checker, call)) return false;
  if (infersNothing(checker, parameter)) return false;
  const inferred = checker.getTypeArgumentsForResolvedSignature(signature) ?? [];
  const carried = ownTypeParameters(signature.declaration).flatMap((declaration, index) => {
    const type = inferred[index];
    const isCarrier = type && flow.carries(type, seam) && dependsOn(checker, parameter, only(checker, declaration));
    return isCarrier ? [{ declaration, type }] : [];
  });
  for (const { declaration, type } of carried) {
    const origins = originsThatFix(checker, call, argument, only(checker, declaration));
    if (origins.length > 0) land(flow, seam, type, { type, origins: () => origins, at: argument });
    fillTypeParameter(flow, seam, call, declaration, type);
  }
  return carried.length > 0;
}

/** A type parameter of a call becomes the interface, or a shell with it, where it was `type`. */
export function fillTypeParameter(
  flow: Flow,
  seam: Seam,
  call: Call,
  parameter: ts.TypeParameterDeclaration,
  type: ts.Type,
): void {
  const { checker } = flow;
  const { constraint } = parameter;
  if (constraint) {
    const at = call.arguments?.find((argument) => flow.carriesAt(argument, seam)) ?? call;
    land(flow, seam, type, { type: checker.getTypeFromTypeNode(constraint), origins: () => [constraint], at });
  }
  const isKeyOf = (node: ts.Node): node is ts.TypeOperatorNode =>
    ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.KeyOfKeyword;
  const signature = checker.getResolvedSignature(call)?.declaration;
  const isDerived = (other: ts.TypeParameterDeclaration): boolean =>
    other.constraint !== undefined && namesCarrier(checker, other.constraint, only(checker, parameter));
  if (signature && (descendants(signature, isKeyOf).length > 0 || ownTypeParameters(signature).some(isDerived)))
    useNamedMembers(seam, call);
  flowOutOf(flow, seam, call, only(checker, parameter));
}

/** `pick(value, "name")` and `spyOn(value, "name")` need the member that they name. */
function useNamedMembers(seam: Seam, call: Call): void {
  const names = (call.arguments ?? []).flatMap((each) => (ts.isArrayLiteralExpression(each) ? each.elements : [each]));
  for (const at of names.filter(ts.isStringLiteralLike)) {
    const key = ts.escapeLeadingUnderscores(at.text) as string;
    if (seam.types.every((type) => memberOf(type, key))) seam.uses.push({ key, at });
  }
}

/** The callee has the value among its type arguments, as a method of a shell does, or as its `this`. */
export function callOnShell(flow: Flow, seam: Seam, call: Call): void {
  const signature = flow.checker.getResolvedSignature(call)?.declaration;
  if (signature) flowOutOf(flow, seam, call, outerCarriers(flow.checker, signature));
}

/** Follows the value to wherever a signature hands out its carriers: its result, and its callbacks' parameters. */
export function flowOutOf(flow: Flow, seam: Seam, call: Call, carriers: Carriers): void {
  const { checker } = flow;
  const signature = checker.getResolvedSignature(call)?.declaration;
  if (!signature) return;
  if (flow.carriesAt(call, seam) && (ts.isNewExpression(call) || dependsOn(checker, signature, carriers))) {
    flow.follow(call, seam);
  }
  const takers = [
    ...(call.arguments ?? []).map((argument) => takerOf(checker, call, argument)),
    selfTakerOf(checker, call),
  ];
  for (const taker of takers) {
    if (!taker?.declaration || !dependsOn(checker, taker.declaration, carriers)) continue;
    const argument = taker.at;
    for (const passage of passagesBetween(checker, checker.getTypeAtLocation(argument), taker.type)) {
      const { declaration, type } = passage.from;
      if (!ts.isParameter(declaration) || !flow.carries(type, seam)) continue;
      // A callback type that is declared elsewhere has type parameters of its own.
      const isInline = ts.findAncestor(declaration, (node) => node === signature) !== undefined;
      if (!dependsOn(checker, declaration, isInline ? carriers : anyCarrier)) continue;
      deliver(flow, seam, passage, { origins: () => originsOf(checker, argument), at: argument });
    }
  }
}

function only(checker: ts.TypeChecker, parameter: ts.TypeParameterDeclaration): Carriers {
  const { symbol } = checker.getTypeAtLocation(parameter);
  return (other) => other.symbol === symbol;
}
