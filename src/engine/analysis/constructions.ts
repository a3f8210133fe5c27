import { ts } from "ts-morph";
import { boundSymbol } from "../program/internals";
import type { TypedProject } from "../program/typed-project";
import { cached } from "../workspace/cached";
import { referencesTo } from "./references";
import { filesThatSee } from "./seers";
import { isTypeReference, resolved, symbolAt } from "./symbols";
import { constructorIn, descendants } from "./syntax";
import { isPassedOn } from "./uses/direct";

export interface ClassConstructor {
  /** What a caller sees: the overloads, with the type arguments of an inherited constructor filled in. */
  readonly signatures: readonly ts.Signature[];
  /** The body that runs, own or inherited. Undefined where there is none, or only a library declares it. */
  readonly implementation: ts.ConstructorDeclaration | undefined;
  readonly isOwn: boolean;
  readonly access: "public" | "protected" | "private";
}

export interface ClassUses {
  readonly references: readonly ts.Node[];
  /** Each `new` that names the class, through any import, namespace, barrel or constant. */
  readonly constructions: readonly ts.NewExpression[];
  /** Each `new` on a value of the class's type, which may hold a subclass: `new this()`, `new kind()`. */
  readonly indirect: readonly ts.NewExpression[];
  /** The direct ones. */
  readonly subclasses: readonly ts.ClassLikeDeclaration[];
  /** Where the class is handed on as a value, to code that may construct it. */
  readonly values: readonly ts.Expression[];
}

export function symbolOfClass(checker: ts.TypeChecker, declaration: ts.ClassLikeDeclaration): ts.Symbol {
  // The type of a mixin's class expression is an intersection, which has no symbol.
  return checker.getMergedSymbol(boundSymbol(declaration) ?? checker.getTypeAtLocation(declaration).symbol);
}

export function constructorOf(checker: ts.TypeChecker, declaration: ts.ClassLikeDeclaration): ClassConstructor {
  const signatures = checker.getTypeOfSymbol(symbolOfClass(checker, declaration)).getConstructSignatures();
  const first = signatures[0]?.declaration;
  const declared = first && ts.isConstructorDeclaration(first) ? first : undefined;
  const flags = declared ? ts.getCombinedModifierFlags(declared) : ts.ModifierFlags.None;
  return {
    signatures,
    implementation: declared && constructorIn(declared.parent),
    isOwn: declared?.parent === declaration,
    access: flags & ts.ModifierFlags.Private ? "private" : flags & ts.ModifierFlags.Protected ? "protected" : "public",
  };
}

const constructionLists = new WeakMap<ts.SourceFile, readonly ts.NewExpression[]>();

export function usesOfClass(project: TypedProject, declaration: ts.ClassLikeDeclaration): ClassUses {
  const { checker } = project;
  const symbol = symbolOfClass(checker, declaration);
  const references = referencesTo(project, symbol);
  const mentions = references.flatMap((reference) => valueMention(reference) ?? []);
  const classType = checker.getTypeOfSymbol(symbol);
  const all = filesThatSee(project, declaration.getSourceFile())
    .flatMap((source) => cached(constructionLists, source, () => descendants(source, ts.isNewExpression)))
    .filter((node) => checker.getTypeAtLocation(node.expression) === classType);
  const namesClass = (node: ts.NewExpression): boolean => {
    const name = calleeName(node);
    return name !== undefined && standsFor(checker, name, symbol);
  };
  return {
    references,
    constructions: all.filter(namesClass),
    indirect: all.filter((node) => !namesClass(node)),
    subclasses: mentions.flatMap((mention) => subclassAt(mention) ?? []),
    values: mentions.filter(isPassedOn),
  };
}

/** Every `new` and `super(…)` that reaches the class's constructor, also through subclasses that declare none. */
export function callsOfConstructor(
  project: TypedProject,
  declaration: ts.ClassLikeDeclaration,
): (ts.NewExpression | ts.CallExpression)[] {
  const { constructions, indirect, subclasses } = usesOfClass(project, declaration);
  const fromSubclasses = subclasses.flatMap((subclass) => {
    const own = constructorIn(subclass);
    return own ? superCallsIn(own) : callsOfConstructor(project, subclass);
  });
  return [...constructions, ...indirect, ...fromSubclasses];
}

/** The last name of what a `new` constructs: `Point` in `new (geo.Point)(1, 2)`. */
export function calleeName(node: ts.NewExpression): ts.MemberName | undefined {
  let callee: ts.Expression = node.expression;
  while (ts.isParenthesizedExpression(callee)) callee = callee.expression;
  if (ts.isPropertyAccessExpression(callee)) return callee.name;
  return ts.isIdentifier(callee) ? callee : undefined;
}

/** The arguments that an instance's type gives to the type parameters of its class. */
export function classArgumentsOf(checker: ts.TypeChecker, instance: ts.Type): readonly ts.Type[] {
  if (!isTypeReference(instance)) return [];
  const { outerTypeParameters = [], localTypeParameters = [] } = instance.target;
  return checker.getTypeArguments(instance).slice(outerTypeParameters.length).slice(0, localTypeParameters.length);
}

/** Whether a name means the class itself, or a constant that holds it: `const { Point } = await import("./point")`. */
function standsFor(checker: ts.TypeChecker, name: ts.Node, symbol: ts.Symbol): boolean {
  const found = symbolAt(checker, name);
  const declaration = found?.valueDeclaration;
  if (found === symbol) return true;
  if (!declaration || !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const)) return false;
  if (ts.isBindingElement(declaration)) {
    const key = (declaration.propertyName ?? declaration.name).getText();
    const member = checker.getTypeAtLocation(declaration.parent).getProperty(key);
    return member !== undefined && resolved(checker, member) === symbol;
  }
  const value = ts.isVariableDeclaration(declaration) && !declaration.type ? declaration.initializer : undefined;
  return value !== undefined && symbolAt(checker, value) === symbol;
}

function superCallsIn(constructor: ts.ConstructorDeclaration): ts.CallExpression[] {
  return descendants(constructor, ts.isCallExpression).filter(
    (call) =>
      call.expression.kind === ts.SyntaxKind.SuperKeyword &&
      ts.findAncestor(call, ts.isConstructorDeclaration) === constructor,
  );
}

/** The whole expression that a reference stands for, or undefined in a type, an import or an export. */
function valueMention(reference: ts.Node): ts.Expression | undefined {
  if (!ts.isIdentifier(reference)) return undefined;
  let node: ts.Expression = reference;
  if (ts.isPropertyAccessExpression(node.parent) && node.parent.name === node) node = node.parent;
  while (ts.isParenthesizedExpression(node.parent)) node = node.parent;
  const { parent } = node;
  if (ts.isExpressionWithTypeArguments(parent)) return ts.isPartOfTypeNode(parent) ? undefined : node;
  const isStatic = ts.isTypeNode(parent) || ts.isQualifiedName(parent) || ts.isExportAssignment(parent);
  const isBinding = ts.isImportOrExportSpecifier(parent) || ts.isImportClause(parent);
  return isStatic || isBinding || ts.isImportEqualsDeclaration(parent) || ts.findAncestor(node, ts.isJSDoc)
    ? undefined
    : node;
}

function subclassAt({ parent }: ts.Expression): ts.ClassLikeDeclaration | undefined {
  if (!ts.isExpressionWithTypeArguments(parent) || !ts.isHeritageClause(parent.parent)) return undefined;
  return ts.isClassLike(parent.parent.parent) ? parent.parent.parent : undefined;
}
