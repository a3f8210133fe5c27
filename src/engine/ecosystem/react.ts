// How React's components and hooks are written.
import { ts } from "ts-morph";
import { isHookName } from "./view-frameworks";

/** The packages whose hooks and helpers a component is made of. No test stands in for them. */
export const isReactItself = (specifier: string): boolean => /^(?:react|preact)(?:\/|$)/.test(specifier);

/** Their components look like React's, but run once, or take props that must be serialisable or stay reactive. */
export const isOtherJsxLibrary = (name: string): boolean =>
  /^(?:solid-js|vue|@builder\.io\/qwik|@qwik\.dev\/core)(?:\/|$)/.test(name);

/** React keeps these names of props for itself. */
export const reservedProps: readonly string[] = ["key", "ref", "children"];

/** The `memo` of `memo` and of `React.memo`. */
const lastWordOf = (name: ts.Node): string => /[\w$]*$/.exec(name.getText())?.[0] ?? "";

/** The calls that make a component of a function and keep its props, each with the index of that type argument. */
const wrappers = new Map([
  ["memo", 0],
  ["observer", 0],
  ["forwardRef", 1],
]);

/** The `memo(…)` and `forwardRef(…)` around a function, from the inside out. */
export function wrappersAround(node: ts.Node): ts.CallExpression[] {
  const { parent } = node;
  const isWrapper =
    ts.isCallExpression(parent) && parent.arguments[0] === node && wrappers.has(lastWordOf(parent.expression));
  return isWrapper ? [parent, ...wrappersAround(parent)] : [];
}

export function propsTypeOfWrapper({ expression, typeArguments }: ts.CallExpression): ts.TypeNode | undefined {
  return typeArguments?.[wrappers.get(lastWordOf(expression)) ?? 0];
}

/** Where a type such as `FC<Props>` has the props, among its type arguments. */
export function propsIndexIn({ typeName }: ts.TypeReferenceNode): number | undefined {
  const name = lastWordOf(typeName);
  if (name === "ForwardRefRenderFunction") return 1;
  return /^(?:V?FC|(?:Void)?Function(?:al)?Component|ComponentType)$/.test(name) ? 0 : undefined;
}

export function isHookCall(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && isHookName(lastWordOf(node.expression));
}

function renders(node: ts.Node): boolean {
  if (ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node) || isHookCall(node)) return true;
  const isElement = ts.isCallExpression(node) && /^(?:React\.)?createElement$/.test(node.expression.getText());
  return isElement || Boolean(ts.forEachChild(node, renders));
}

/** Whether a function of this name is written as a component. `type` is the annotation of its variable. */
export function isWrittenAsComponent(name: string, node: ts.Node, type: ts.TypeNode | undefined): boolean {
  const isTyped = type !== undefined && ts.isTypeReferenceNode(type) && propsIndexIn(type) !== undefined;
  if (/^\p{Lu}/u.test(name)) return isTyped || wrappersAround(node).length > 0 || renders(node);
  return name === "default" && node.getSourceFile().languageVariant === ts.LanguageVariant.JSX && renders(node);
}

/** The list of `useEffect(…, [a, b])` and its like, where `callback` is the function that it belongs to. */
export function dependencyListOf(callback: ts.Node): ts.ArrayLiteralExpression | undefined {
  const { parent } = callback;
  const list = ts.isFunctionLike(callback) && isHookCall(parent) ? parent.arguments.at(-1) : undefined;
  return list && ts.isArrayLiteralExpression(list) ? list : undefined;
}

/** Whether the objects of this type are components. React constructs those with the props and a context. */
export const isComponentInstance = (type: ts.Type): boolean =>
  ["setState", "forceUpdate", "props"].every((name) => type.getProperty(name));
