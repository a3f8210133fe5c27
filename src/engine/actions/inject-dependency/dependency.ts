// The hard-wired dependency at a cursor, and its other mentions. Syntax alone decides both.
import { ts } from "ts-morph";
import { callOf, expressionOf, isThis, thisScopeOf } from "../../analysis/effects/evaluation";
import { isNamePath, lastNameOf, rootOf, stepsOf, textOfPath, type NamePath } from "../../analysis/name-paths";
import { findsTopLevel } from "../../analysis/name-uses";
import { constructorIn, descendants, isAssignment } from "../../analysis/syntax";
import { isHookCall } from "../../ecosystem/react";
import { isHookName } from "../../ecosystem/view-frameworks";
import { hostOf, isJsxComponent, isStatic, nameOfHost, partOf, type Host } from "../../transforms/add-parameter/host";
import { cached } from "../../workspace/cached";
import { argumentAround } from "./arguments";

export interface Dependency {
  readonly host: Host;
  /** What is read or called, or the class of a construction. */
  readonly path: NamePath;
  readonly construction?: ts.NewExpression;
  /** The call that gives a field its value, where the cursor is on that field's name. */
  readonly creation?: ts.CallExpression;
}

/** Globals that are the language rather than something to stand in for. */
const fixedGlobals =
  /^(undefined|NaN|Infinity|arguments|require|eval|Object|Array|String|Number|Boolean|BigInt|Symbol|Promise|Reflect|(?:[A-Z]\w*)?Error)$/;

/** Whether a path stands where any expression could, which it does not in a type or as a tag in JSX. */
function isValue(path: NamePath): boolean {
  const { parent } = path;
  if (ts.isPropertyAccessExpression(parent))
    return parent.expression === path && (!isNamePath(parent) || isValue(parent));
  if (ts.isExpressionWithTypeArguments(parent)) return !ts.isPartOfTypeNode(parent);
  const isTag = ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent);
  // To the compiler, a class's accessor is a type's element too.
  const isInType = ts.findAncestor(parent, (node) => ts.isTypeElement(node) && !(ts.isAccessor(node) && node.body));
  return !isTag && !ts.isTypeNode(parent) && !ts.isQualifiedName(parent) && !isInType;
}

/** Whether a path starts outside the host's own variables: at the top level, at a global, or at its `this`. */
function startsOutside(host: Host, path: NamePath, options: ts.CompilerOptions): boolean {
  const root = rootOf(path);
  if (ts.isIdentifier(root)) return findsTopLevel(root, options);
  const scope = thisScopeOf(root);
  return ts.isClassLike(host) ? scope.parent === host && !isStatic(scope) : scope === host;
}

/** A hook has to be called by its own name, and be the same at each render. */
function leadsToHook(host: Host, path: NamePath): boolean {
  const whole = ts.findAncestor(path, (next) => !isNamePath(next.parent));
  const call = whole && callOf(whole);
  return call !== undefined && isHookCall(call) && (isJsxComponent(host) || isHookName(nameOfHost(host)));
}

function isOwnField(host: Host, name: string): boolean {
  if (!ts.isClassLike(host)) return false;
  const parameters = host.members.filter(ts.isConstructorDeclaration).flatMap((each) => each.parameters);
  const data = host.members
    .filter(ts.isPropertyDeclaration)
    .filter(({ initializer }) => !ts.isFunctionLike(initializer));
  const stored = parameters.filter((each) => ts.isParameterPropertyDeclaration(each, each.parent));
  return [...data, ...stored].some((field) => field.name.getText() === name);
}

/** The `value` of a statement `this.field = value` in the constructor's own body. */
function valueFromConstructor({ name, parent }: ts.PropertyDeclaration): ts.Expression | undefined {
  const statements = constructorIn(parent)?.body?.statements.filter(ts.isExpressionStatement) ?? [];
  return statements
    .map(({ expression }) => expression)
    .filter(isAssignment)
    .find(
      ({ left, operatorToken }) =>
        operatorToken.kind === ts.SyntaxKind.EqualsToken && left.getText() === `this.${name.getText()}`,
    )?.right;
}

/** What a field is initialized with, such as `new Client()` or `createClient()`. */
function initializerOf(field: ts.PropertyDeclaration, options: ts.CompilerOptions): Dependency | undefined {
  const initializer = field.initializer ?? valueFromConstructor(field);
  if (!initializer || !ts.isCallOrNewExpression(initializer) || !isNamePath(initializer.expression)) return undefined;
  const found = dependencyAt(lastNameOf(initializer.expression), options);
  return found && ts.isCallExpression(initializer) ? { ...found, creation: initializer } : found;
}

export function dependencyAt(node: ts.Node, options: ts.CompilerOptions): Dependency | undefined {
  if (node.parent && ts.isPropertyDeclaration(node.parent) && node.parent.name === node)
    return initializerOf(node.parent, options);
  const host = hostOf(node) ?? argumentAround(node);
  if (!host) return undefined;
  const isHolder = isThis(node) || (ts.isIdentifier(node) && node.text === "globalThis");
  const named = isHolder && ts.isPropertyAccessExpression(node.parent) ? node.parent : expressionOf(node);
  const whole = ts.findAncestor(named, (next) => !isNamePath(next.parent));
  const isCallee = whole && ts.isNewExpression(whole.parent) && whole.parent.expression === whole;
  const construction = ts.isNewExpression(node) ? node : isCallee ? whole.parent : undefined;
  const path = construction?.expression ?? named;
  if (!isNamePath(path) || !isValue(path) || !startsOutside(host, path, options)) return undefined;
  if (leadsToHook(host, path)) return undefined;
  const root = rootOf(path);
  if (isThis(root)) {
    const isSibling = stepsOf(path).length === 2 && callOf(path) && !isOwnField(host, lastNameOf(path).getText());
    return isSibling ? { host, path } : undefined;
  }
  if (construction) return { host, path, construction };
  const isItself = path === root && [nameOfHost(host), "globalThis"].includes(root.getText());
  return isItself || fixedGlobals.test(root.getText()) ? undefined : { host, path };
}

const pathIndexes = new WeakMap<ts.Node, Map<string, NamePath[]>>();

/** A large class is asked for hundreds of paths. */
function pathsIn(host: ts.Node): ReadonlyMap<string, readonly NamePath[]> {
  return cached(pathIndexes, host, () => {
    const index = new Map<string, NamePath[]>();
    for (const path of descendants(host, isNamePath)) cached(index, textOfPath(path), () => []).push(path);
    return index;
  });
}

/** Every place in the host that names the same thing, also those that a parameter could not reach. */
export function mentionsOf({ host, path }: Dependency, options: ts.CompilerOptions): NamePath[] {
  return (pathsIn(host).get(textOfPath(path)) ?? []).filter(
    (other) =>
      other.kind === path.kind &&
      partOf(host, other) !== host.name &&
      isValue(other) &&
      startsOutside(host, other, options),
  );
}

/** The same, but for a construction only the other constructions. */
export function mentionsAlike(dependency: Dependency, options: ts.CompilerOptions): NamePath[] {
  return mentionsOf(dependency, options).filter(({ parent }) => !dependency.construction || ts.isNewExpression(parent));
}
