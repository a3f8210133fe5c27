import { ts } from "ts-morph";
import type { Flow } from "./flow";
import { land } from "./landing";
import type { Seam } from "./seam";

const DECORATOR_PART = /^Class(Field|Accessor|Getter|Setter)Decorator(Context|Target)$/;

/** A standard decorator says in its parameters what type the member that it decorates has to have. */
export function satisfyDecorators(flow: Flow, seam: Seam, member: ts.NamedDeclaration): void {
  const { checker } = flow;
  for (const at of (ts.canHaveDecorators(member) && ts.getDecorators(member)) || []) {
    const parameters: readonly ts.Node[] = checker.getResolvedSignature(at)?.declaration?.parameters ?? [];
    for (const value of parameters.filter(ts.isParameter).flatMap(({ type }) => valueTypeIn(type) ?? [])) {
      const type = checker.getTypeFromTypeNode(value);
      const constraint = type.getSymbol()?.declarations?.find(ts.isTypeParameterDeclaration)?.constraint;
      land(flow, seam, checker.getTypeAtLocation(member), { type, origins: () => [constraint ?? value], at });
    }
  }
}

function valueTypeIn(node: ts.Node | undefined): ts.TypeNode | undefined {
  const isPart = node && ts.isTypeReferenceNode(node) && DECORATOR_PART.test(node.typeName.getText());
  return isPart ? node.typeArguments?.[1] : undefined;
}
