// The class that a factory or a builder is asked for.
import { ts } from "ts-morph";
import { calleeName } from "../../analysis/constructions";
import { refuse, Unavailable } from "../../analysis/refusal";
import { symbolAt } from "../../analysis/symbols";
import { hasModifier } from "../../analysis/syntax";
import { isAmbient } from "../../program/nodes";
import type { TypedProject } from "../../program/typed-project";
import { isJavaScript } from "../../workspace/paths";
import type { PlanContext, Site } from "../context";

export type NamedClass = ts.ClassDeclaration & { readonly name: ts.Identifier };

export function isNamedClass(node: ts.Node): node is NamedClass {
  return ts.isClassDeclaration(node) && node.name !== undefined;
}

/** The class whose name, or the head of whose constructor, holds the cursor. */
export function classAtCursor({ node, offset, source }: Site): NamedClass | undefined {
  if (isJavaScript(source.fileName)) return undefined;
  const holder = ts.isModifier(node) || ts.isIdentifier(node) ? node.parent : node;
  if (isNamedClass(holder)) return offset <= holder.name.end ? holder : undefined;
  return ts.isConstructorDeclaration(holder) && isNamedClass(holder.parent) ? holder.parent : undefined;
}

/** The `new` whose keyword or class name holds the cursor. */
export function constructionAtCursor({ node, offset }: Site): ts.NewExpression | undefined {
  const construction = ts.findAncestor(node, ts.isNewExpression);
  return construction && offset <= construction.expression.end && calleeName(construction) ? construction : undefined;
}

/** Whether code that the edit writes can construct the class. */
export function isConcrete(project: TypedProject, declaration: ts.Node): declaration is NamedClass {
  return (
    isNamedClass(declaration) &&
    project.isOwn(declaration) &&
    !hasModifier(declaration, ts.SyntaxKind.AbstractKeyword) &&
    !isAmbient(declaration)
  );
}

/** By the syntax alone: whether a declaration is a class that a factory or a builder can be written for. */
export function looksConstructible(declaration: ts.Node): declaration is NamedClass {
  const isTyped = isNamedClass(declaration) && !isJavaScript(declaration.getSourceFile().fileName);
  return isTyped && !hasModifier(declaration, ts.SyntaxKind.AbstractKeyword) && !isAmbient(declaration);
}

/** The class to work on. `product` is what it is to get: "factory" or "builder". */
export function targetClass(context: PlanContext, product: string): NamedClass {
  const declaration = classAtCursor(context) ?? constructedClass(context, product);
  const { name } = declaration;
  if (hasModifier(declaration, ts.SyntaxKind.AbstractKeyword)) {
    const cause = `${name.text} is abstract, so no ${product} can construct it.`;
    throw refuse("abstract-class", name, cause, "Convert one of its subclasses instead.");
  }
  if (isAmbient(declaration)) {
    const cause = `${name.text} is only declared here, so there is no code to add a ${product} to.`;
    throw refuse("ambient-class", name, cause, "Convert the class in its source file.");
  }
  return declaration;
}

function constructedClass(context: PlanContext, product: string): NamedClass {
  const { project } = context;
  const construction = constructionAtCursor(context);
  const name = construction && calleeName(construction);
  if (!name) throw new Unavailable("There is no class, constructor or `new` here.");
  const declaration =
    symbolAt(project.checker, name)?.declarations?.find(isNamedClass) ??
    project.checker.getTypeAtLocation(name).getSymbol()?.valueDeclaration;
  if (!declaration || !project.isOwn(declaration)) {
    const cause = `${name.text} is no class of this project, so no ${product} can stand beside it.`;
    throw refuse("foreign-class", name, cause, "For a package's class, use introduce-wrapper.");
  }
  if (!isNamedClass(declaration) || isJavaScript(declaration.getSourceFile().fileName)) {
    const cause = `${name.text} is not a TypeScript class declaration with a name, which the ${product}'s types need.`;
    throw refuse(
      "untyped-class",
      declaration,
      cause,
      `Declare it as \`class ${name.text}\` in a TypeScript file first.`,
    );
  }
  return declaration;
}
