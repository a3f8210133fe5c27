import { ts } from "ts-morph";
import { referencesTo } from "../../analysis/references";
import { Unavailable } from "../../analysis/refusal";
import type { Flow } from "../../analysis/retyping/flow";
import { slotsIn } from "../../analysis/retyping/mentions";
import { isAmong } from "../../analysis/retyping/provider-types";
import { providersIn } from "../../analysis/retyping/providers";
import type { Annotatable, Seam, Slot } from "../../analysis/retyping/seam";
import { shownType, symbolAt } from "../../analysis/symbols";
import { descendants, isAssignment, outermost } from "../../analysis/syntax";
import { signalTypeIn } from "../../ecosystem/angular/signals";
import type { TypedProject } from "../../program/typed-project";
import type { Receiver } from "./target";

export type Retypable = Annotatable | ts.PropertySignature;

/** The declaration to retype, with the places in it that name the provider. */
export interface Root {
  readonly declaration: Retypable;
  readonly providers: readonly ts.Type[];
  readonly slots: readonly [Slot, ...Slot[]];
}

/** `cursor` can pick the provider out of an annotation that names several types. */
export function retypedRootOf(project: TypedProject, receiver: Receiver, cursor: ts.Node): Root {
  const { checker } = project;
  const declaration = ts.isBindingElement(receiver) ? destructuredProperty(project, receiver) : receiver;
  const type = declaration.type
    ? checker.getTypeFromTypeNode(declaration.type)
    : checker.getTypeAtLocation(declaration);
  const providers = pickedArgument(checker, declaration, cursor) ?? providersIn(checker, type);
  const [first, ...others] = providers.length > 0 ? slotsOf(project, declaration, providers) : [];
  if (first) return { declaration, providers, slots: [first, ...others] };
  throw new Unavailable(
    `\`${receiver.name.getText()}\` has the type \`${shownType(checker, type)}\`, which names no class or interface to narrow.`,
  );
}

function slotsOf(project: TypedProject, declaration: Retypable, providers: readonly ts.Type[]): Slot[] {
  if (declaration.type) return slotsIn(project, declaration.type, providers);
  if (ts.isPropertySignature(declaration)) return [];
  const held = signalTypeIn(declaration.initializer);
  return held ? slotsIn(project, held, providers) : [{ inferred: declaration, types: providers }];
}

/** A name in a pattern has its type from the property that it takes. */
function destructuredProperty(project: TypedProject, element: ts.BindingElement): Retypable {
  const name = (element.propertyName ?? element.name).getText();
  const property = project.checker.getTypeAtLocation(element.parent).getProperty(name)?.valueDeclaration;
  if (property && ts.isPropertySignature(property) && project.isOwn(property)) return property;
  throw new Unavailable(`\`${name}\` takes its type from a property that the project does not annotate.`);
}

/** The class that the cursor is on, where it is a type argument: the key of a `Map`, or the `T` of a `Lazy<T>`. */
function pickedArgument(checker: ts.TypeChecker, declaration: Retypable, cursor: ts.Node): ts.Type[] | undefined {
  const reference = ts.findAncestor(cursor, (node) => ts.isTypeReferenceNode(node) || (node === declaration && "quit"));
  if (!reference || !ts.isTypeReferenceNode(reference.parent)) return undefined;
  const providers = providersIn(checker, checker.getTypeAtLocation(reference));
  return providers.length > 0 ? providers : undefined;
}

/** Retypes the root, and with it the parameters that fill a field or, for a whole file, its other declarations. */
export function startAt(flow: Flow, root: Root, isWholeFile: boolean): Seam {
  const seam = flow.retype(root.slots[0]);
  for (const slot of root.slots) flow.retype(slot);
  const { project } = flow;
  const companions = isWholeFile ? annotatedIn(root.declaration.getSourceFile()) : fillersOf(project, root.declaration);
  for (const companion of companions) {
    const providers = providersIn(flow.checker, flow.checker.getTypeAtLocation(companion));
    if (companion === root.declaration || !providers.every((type) => isAmong(type, root.providers))) continue;
    const slots = providers.length > 0 ? slotsOf(project, companion, providers) : [];
    flow.optionally(companion, () => slots.forEach((slot) => flow.retype(slot)));
  }
  return seam;
}

function annotatedIn(source: ts.SourceFile): Retypable[] {
  const isDeclaration = (node: ts.Node): node is Retypable =>
    ts.isParameter(node) ||
    ts.isPropertyDeclaration(node) ||
    ts.isPropertySignature(node) ||
    ts.isVariableDeclaration(node);
  return descendants(source, isDeclaration).filter(({ type }) => type !== undefined);
}

/** The parameters of its own class that are assigned to a field. */
function fillersOf(project: TypedProject, field: Retypable): Retypable[] {
  const { checker } = project;
  const symbol = ts.isPropertyDeclaration(field) && checker.getSymbolAtLocation(field.name);
  const values = (symbol ? referencesTo(project, symbol) : []).flatMap((reference) => {
    const { parent } = outermost(reference.parent);
    return isAssignment(parent) && parent.left === reference.parent ? alternativesIn(parent.right) : [];
  });
  return values
    .flatMap((value) => (ts.isIdentifier(value) && symbolAt(checker, value)?.declarations?.find(ts.isParameter)) || [])
    .filter((parameter) => parameter.parent.parent === field.parent);
}

function alternativesIn(value: ts.Expression): ts.Expression[] {
  if (ts.isParenthesizedExpression(value) || ts.isNonNullExpression(value)) return alternativesIn(value.expression);
  if (ts.isConditionalExpression(value)) return [value.whenTrue, value.whenFalse].flatMap(alternativesIn);
  return ts.isBinaryExpression(value) ? [value.left, value.right].flatMap(alternativesIn) : [value];
}
