// Where every member of a type is optional, the compiler rejects a value that has none of them.
import { ts } from "ts-morph";
import { isOptionalMember } from "../members";
import { filesThatSee } from "../seers";
import { descendants } from "../syntax";
import { alternativesOf, memberOf } from "../types/parts";
import type { Flow } from "./flow";
import { isExpectedAs } from "./literals";
import { isHandedOver } from "./meetings";
import { memberUsesOf, type Seam } from "./seam";

/** Gives each such interface a member in common with every value that stands where it is expected. */
export function admitStrangers(flow: Flow): void {
  for (const seam of flow.seams.filter(isWeak)) {
    const values = filesThatSee(flow.project, seam.source).flatMap((source) => descendants(source, isPlacedValue));
    for (const value of values.filter((each) => isExpectedAs(flow, seam, each))) {
      for (const type of alternativesOf(flow.checker.getTypeAtLocation(value))) admit(seam, type);
    }
  }
}

function isWeak(seam: Seam): boolean {
  const isOptional = (key: string): boolean =>
    seam.types.some((type) => {
      const member = memberOf(type, key);
      return member !== undefined && isOptionalMember(member);
    });
  const uses = memberUsesOf(seam);
  return seam.slots.length > 0 && uses.length > 0 && uses.every(({ key }) => isOptional(key));
}

function isPlacedValue(node: ts.Node): node is ts.Expression {
  if (!ts.isExpression(node)) return false;
  const { parent } = node;
  return (
    ts.isArrayLiteralExpression(parent) ||
    ts.isShorthandPropertyAssignment(parent) ||
    (ts.isPropertyAssignment(parent) && parent.initializer === node) ||
    isHandedOver(node)
  );
}

function admit(seam: Seam, type: ts.Type): void {
  const keys = type.getProperties().map((member) => member.escapedName as string);
  const isDeclared = (key: string): boolean => seam.given.has(key) || memberUsesOf(seam).some((use) => use.key === key);
  const common = keys.find((key) => seam.types.every((provider) => memberOf(provider, key)));
  if (common && !keys.some(isDeclared)) seam.given.add(common);
}
