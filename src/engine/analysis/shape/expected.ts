// What the code around a value expects of it.
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { descendants } from "../syntax";
import { isGlobal, isLoose } from "../types/kinds";

/** The type that a call needs of an argument. Undefined where only the argument's own type is sure to do. */
export function expectedOfArgument(
  project: TypedProject,
  call: ts.CallExpression | ts.NewExpression,
  argument: ts.Expression,
): ts.Type | undefined {
  const { checker } = project;
  const expected = checker.getContextualType(argument);
  const declaration = checker.getResolvedSignature(call)?.declaration;
  if (!expected || !declaration || ts.isJSDocSignature(declaration) || isLoose(expected)) return expected;
  // A package's member may get a shape too, and that says what is passed here.
  if (!project.isOwn(declaration) && !isGlobal(declaration)) return undefined;
  const written = declaration.parameters[call.arguments?.indexOf(argument) ?? -1]?.type;
  const generic = declaration.typeParameters?.find(({ name }) => name.text === written?.getText());
  const mentions = descendants(declaration, ts.isTypeReferenceNode).filter(
    (node) => node.getText() === generic?.name.text,
  );
  // `log<T>(value: T): void` takes anything that its constraint does.
  if (!generic || mentions.length > 1 || !declaration.type) return expected;
  return generic.constraint ? checker.getTypeFromTypeNode(generic.constraint) : checker.getUnknownType();
}
