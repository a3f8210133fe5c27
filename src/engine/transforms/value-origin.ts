// Whether a value comes from a package, as far as the syntax shows. The lightbulb may not ask the type checker.
import { ts } from "ts-morph";
import { calleeOf, isCall } from "../analysis/effects/evaluation";
import { hasModifier, isAccess, isLookup, namesIn, unwrapped } from "../analysis/syntax";
import { bindingsOf } from "../modules/bindings";
import { hopsFrom, hopTo, type Hop } from "../modules/route";
import { parseFile } from "../program/parse";
import { isAbsolute } from "../workspace/paths";
import { Snapshot } from "../workspace/snapshot";

/** A declaration that holds a value. */
export type ValueDeclaration =
  ts.ParameterDeclaration | ts.PropertyDeclaration | ts.PropertySignature | ts.VariableDeclaration | ts.BindingElement;

export function isValueDeclaration(node: ts.Node): node is ValueDeclaration {
  const isMember = ts.isPropertyDeclaration(node) || ts.isPropertySignature(node);
  return isMember || ts.isParameter(node) || ts.isVariableDeclaration(node) || ts.isBindingElement(node);
}

/** The first name of a type or an expression that says where its value comes from. */
function headOf(node: ts.Node | undefined): ts.Identifier | undefined {
  if (!node || ts.isIdentifier(node)) return node;
  if (ts.isTypeReferenceNode(node)) {
    const isUtility = /^(ReturnType|InstanceType|Awaited|Readonly|NonNullable)$/.test(node.typeName.getText());
    return headOf(isUtility ? node.typeArguments?.[0] : node.typeName);
  }
  if (ts.isTypeQueryNode(node)) return headOf(node.exprName);
  if (ts.isQualifiedName(node)) return headOf(node.left);
  if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) return node.types.map(headOf).find(Boolean);
  if (ts.isBinaryExpression(node)) return headOf(node.right);
  if (isCall(node)) return headOf(calleeOf(node));
  if (isAccess(node) || ts.isAwaitExpression(node) || ts.isExpressionWithTypeArguments(node))
    return headOf(node.expression);
  return ts.isExpression(node) && unwrapped(node) !== node ? headOf(unwrapped(node)) : undefined;
}

/** The code that tells what a declaration is: its type, its value, or what it extends. */
function cluesOf(declaration: ts.Node): (ts.Node | undefined)[] {
  if (ts.isBindingElement(declaration)) {
    const key = (declaration.propertyName ?? declaration.name).getText();
    const properties = (namesIn(declaration.getSourceFile()).get(key) ?? []).map(({ parent }) => parent);
    const declared = properties.filter((node) => ts.isPropertySignature(node) || ts.isPropertyDeclaration(node));
    return [...declared.map(({ type }) => type), ...cluesOf(declaration.parent.parent)];
  }
  if (isValueDeclaration(declaration) && !ts.isBindingElement(declaration))
    return [declaration.type ?? ("initializer" in declaration ? declaration.initializer : undefined)];
  if (ts.isExportSpecifier(declaration)) return [declaration.propertyName];
  if (ts.isTypeAliasDeclaration(declaration)) return [declaration.type];
  if (ts.isExportAssignment(declaration)) return [declaration.expression];
  if (ts.isFunctionDeclaration(declaration))
    return [declaration.type ?? declaration.body?.statements.findLast(ts.isReturnStatement)?.expression];
  const isHeir = ts.isClassDeclaration(declaration) || ts.isInterfaceDeclaration(declaration);
  return isHeir
    ? [declaration.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]]
    : [];
}

function topLevelNamed(source: ts.SourceFile, name: string): ts.Node[] {
  const isDefault = (node: ts.Node): boolean =>
    ts.isExportAssignment(node) || hasModifier(node, ts.SyntaxKind.DefaultKeyword);
  if (name === "default") return source.statements.filter(isDefault);
  const isTop = (node: ts.Node): boolean =>
    (ts.isVariableDeclaration(node) || ts.isExportSpecifier(node) ? node.parent.parent : node).parent === source;
  return (namesIn(source).get(name) ?? [])
    .filter((node) => !ts.isIdentifier(node) || !isLookup(node))
    .map(({ parent }) => parent)
    .filter(isTop);
}

/** Declarations can refer to each other for ever. */
const mostSteps = 6;

/** Code that a package's tool writes into the project is that package's. */
const isGenerated = (path: string): boolean => /\/(__)?generated(__)?\//.test(path);

function leadsToPackage(snapshot: Snapshot, source: ts.SourceFile, name: string, steps: number): boolean {
  const binding = bindingsOf(source).find((each) => each.name === name);
  const declaresOne = (home: ts.SourceFile, declared: string): boolean =>
    topLevelNamed(home, declared).some((node) => comesFromPackage(snapshot, node, steps - 1));
  if (!binding) return declaresOne(source, name);
  let last: Hop | undefined;
  for (last of hopsFrom(snapshot, hopTo(snapshot, source.fileName, binding.specifier, binding.imported)))
    if (!isAbsolute(last.module) || isGenerated(last.module)) return true;
  return last ? declaresOne(parseFile(snapshot, last.module), last.name) : isGenerated(binding.specifier);
}

/** Whether an import, or the type, value or base of a declaration, leads to a package within a few steps. */
export function comesFromPackage(snapshot: Snapshot, declaration: ts.Node, steps = mostSteps): boolean {
  const source = declaration.getSourceFile();
  const imported = bindingsOf(source).find(({ node }) => node === declaration);
  const heads = imported ? [imported.identifier] : cluesOf(declaration).flatMap((clue) => headOf(clue) ?? []);
  return steps > 0 && heads.some(({ text }) => leadsToPackage(snapshot, source, text, steps));
}

/** The name that says what a declaration holds: the `Pool` of `pool: Pool` and of `pool = new Pool()`. */
export function makerNameOf(declaration: ts.Node): string | undefined {
  return headOf(cluesOf(declaration)[0])?.text;
}
