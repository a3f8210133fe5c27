import { ts } from "ts-morph";
import { passThroughInference } from "./calls";
import { originsExpectedAt } from "./destinations";
import type { Flow } from "./flow";
import { deliver } from "./landing";
import { isHandedOver, type Meeting, meetingsAt } from "./meetings";
import { originsOf } from "./origins";
import type { Seam } from "./seam";
import { anyCarrier, dependsOn } from "./type-parameters";

/** A literal or a function that is handed straight to a declared type is reached through that type alone. */
export function meetOnTheSpot(flow: Flow, seam: Seam, declaration: ts.Declaration): boolean {
  const isInline = ts.isObjectLiteralExpression(declaration.parent) || ts.isExpression(declaration);
  const site =
    isInline && ts.findAncestor(declaration, (node) => isHandedOver(node) || (ts.isStatement(node) && "quit"));
  if (!site || !ts.isExpression(site)) return false;
  const meetings = meetingsAt(flow.checker, site).filter(({ from }) => from.declaration === declaration);
  meet(flow, seam, meetings);
  return meetings.length > 0 && !ts.isSatisfiesExpression(site.parent);
}

/** Takes the value through each meeting. */
export function meet(flow: Flow, seam: Seam, meetings: readonly Meeting[]): void {
  for (const { site, from, to } of meetings) {
    const isGeneric =
      isHandedOver(site) &&
      ts.isCallOrNewExpression(site.parent) &&
      dependsOn(flow.checker, to.declaration, anyCarrier);
    if (isGeneric && passThroughInference(flow, seam, site.parent, site)) continue;
    const origins = ts.isParameter(to.declaration) ? originsOf : originsExpectedAt;
    for (const type of flow.sourceTypesOf(from.type, seam))
      deliver(flow, seam, { from: { ...from, type }, to }, { origins: () => origins(flow.checker, site), at: site });
  }
}
