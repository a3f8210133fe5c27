// A class among its bases, its subclasses and the objects that pass for it.
import { ts } from "ts-morph";
import type { TypedProject } from "../program/typed-project";
import { cached } from "../workspace/cached";
import { symbolOfClass } from "./constructions";
import { isOptionalMember, isPublic } from "./members";
import { declaredName, unionParts } from "./symbols";
import { descendants } from "./syntax";

type Class = ts.ClassLikeDeclaration;

export function classOfType(type: ts.Type): Class | undefined {
  const declaration = type.getSymbol()?.valueDeclaration;
  const isClassItself = type.getConstructSignatures().length > 0;
  return declaration && ts.isClassLike(declaration) && !isClassItself ? declaration : undefined;
}

export function instanceTypeOf(checker: ts.TypeChecker, declaration: Class): ts.Type {
  return checker.getDeclaredTypeOfSymbol(symbolOfClass(checker, declaration));
}

export function extendsClauseOf(declaration: Class): ts.ExpressionWithTypeArguments | undefined {
  return declaration.heritageClauses?.find((clause) => clause.token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
}

/** The classes that one extends, nearest first, with those that a mixin adds. */
export function ancestorsOf(checker: ts.TypeChecker, declaration: Class): Class[] {
  const line = new Set([declaration]);
  for (const each of line) {
    const bases = extendsClauseOf(each) ? (instanceTypeOf(checker, each).getBaseTypes() ?? []) : [];
    for (const part of bases.flatMap((base) => (base.isIntersection() ? base.types : [base]))) {
      const base = classOfType(part);
      if (base) line.add(base);
    }
  }
  return [...line].slice(1);
}

const classLists = new WeakMap<ts.SourceFile, readonly Class[]>();

export function classesOf(project: TypedProject): readonly Class[] {
  return project.sources.flatMap((source) => cached(classLists, source, () => descendants(source, ts.isClassLike)));
}

const ancestries = new WeakMap<TypedProject, (readonly [Class, Class[]])[]>();

/** The project's classes that extend one, however indirectly. */
export function subclassesOf(project: TypedProject, declaration: Class): Class[] {
  project.cover([declaration.getSourceFile().fileName]);
  const lines = cached(ancestries, project, () =>
    classesOf(project).map((each) => [each, ancestorsOf(project.checker, each)] as const),
  );
  return lines.filter(([, ancestors]) => ancestors.includes(declaration)).map(([each]) => each);
}

/** The declaration of an instance member of this name in a class, its bases or its subclasses. */
export function holderOfMember(project: TypedProject, declaration: Class, name: string): ts.Declaration | undefined {
  return [declaration, ...subclassesOf(project, declaration)]
    .flatMap((each) => instanceTypeOf(project.checker, each).getProperties())
    .find((member) => declaredName(member) === name)?.declarations?.[0];
}

/** An object literal, or an object of an unrelated class, that is given where `type` is expected. */
export function impostorOf(project: TypedProject, type: ts.Type, family: readonly Class[]): ts.Node | undefined {
  const { checker } = project;
  const members = type.getProperties();
  if (!members.every(isPublic)) return undefined;
  const required = members.filter((member) => !isOptionalMember(member)).map((member) => member.escapedName);
  const named = members.filter((member) => !isOptionalMember(member) && !member.name.startsWith("__@"));
  const couldFit = (node: ts.ObjectLiteralExpression | ts.NewExpression): boolean => {
    if (ts.isObjectLiteralExpression(node)) {
      return node.properties.length >= required.length || node.properties.some(ts.isSpreadAssignment);
    }
    const other = classOfType(
      checker.getTypeAtLocation(node.expression).getConstructSignatures()[0]?.getReturnType() ?? type,
    );
    if (!other || family.includes(other)) return false;
    return named.every((member) => instanceTypeOf(checker, other).getProperty(member.name));
  };
  const passes = (node: ts.Expression): boolean => {
    const expected = checker.getContextualType(node);
    const parts = expected ? unionParts(expected) : [];
    const fitting = parts.filter((part) => checker.isTypeAssignableTo(checker.getTypeAtLocation(node), part));
    const isOfFamily = (part: ts.Type): boolean =>
      part.symbol === type.symbol || family.some((each) => each === classOfType(part));
    return fitting.some((part) => part.symbol === type.symbol) && fitting.every(isOfFamily);
  };
  return project.sources
    .flatMap((source) => descendants(source, (node) => ts.isObjectLiteralExpression(node) || ts.isNewExpression(node)))
    .find((node) => couldFit(node) && passes(node));
}

/** Code that passes for a class without extending it, and so would lack a member that the class gains. */
export function lookalikeOf(
  project: TypedProject,
  declaration: Class,
  gainingToo: readonly Class[] = [],
): ts.Node | undefined {
  const { checker } = project;
  const type = instanceTypeOf(checker, declaration);
  const family = [declaration, ...subclassesOf(project, declaration), ...gainingToo];
  const claim = classesOf(project)
    .filter((other) => !family.includes(other))
    .flatMap((other) => other.heritageClauses ?? [])
    .flatMap((clause) => (clause.token === ts.SyntaxKind.ImplementsKeyword ? clause.types : []))
    .find((claimed) => checker.getTypeAtLocation(claimed).symbol === type.symbol);
  return claim ?? impostorOf(project, type, family);
}

/** Whether a class or interface says that it implements or extends a type, itself or through an interface. */
export function isDeclaredAs(
  checker: ts.TypeChecker,
  declaration: Class | ts.InterfaceDeclaration,
  wanted: ts.Symbol,
): boolean {
  return (declaration.heritageClauses ?? []).some(({ types }) =>
    types.some((base) => {
      const symbol = checker.getTypeAtLocation(base).getSymbol();
      return (
        symbol === wanted ||
        symbol?.declarations?.filter(ts.isInterfaceDeclaration).some((next) => isDeclaredAs(checker, next, wanted))
      );
    }),
  );
}

/** What a class says that it implements or extends, nearest first. */
export function supertypesOf(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  const declaration = classOfType(type);
  const line = declaration ? [declaration, ...ancestorsOf(checker, declaration)] : [];
  return line.flatMap((each) => [
    ...(each.heritageClauses ?? [])
      .filter(({ token }) => token === ts.SyntaxKind.ImplementsKeyword)
      .flatMap((clause) => clause.types.map((node) => checker.getTypeAtLocation(node))),
    ...(instanceTypeOf(checker, each).getBaseTypes() ?? []),
  ]);
}
