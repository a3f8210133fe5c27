// What a method's parameters are called.
import { ts } from "ts-morph";
import { calleeOf, isCall, isThis } from "../../../analysis/effects/evaluation";
import { isAssignment, outermost, unwrapped } from "../../../analysis/syntax";
import { camelCase, capitalized, freeName, isIdentifier } from "../../../edit/names/words";
import type { Input } from "./inputs";

/** Keys that say how a value is compared or set, and not what it is. */
const operators =
  /^(\$\w+|equals|contains|startsWith|endsWith|in|notIn|not|[gl]te?|eq|set|increment|decrement|has|hasSome|[SNB]|BOOL)$/;
/** Members that say little without their object. */
const vague = /^(id|ids|name|type|value|length|size|key|data)$/;
const conversions =
  /^(toString|toISOString|toLowerCase|toUpperCase|trim|map|filter|slice|join|getTime|valueOf|toFixed)$/;

function keyOf(value: ts.Node): string | undefined {
  const { parent } = outermost(value);
  if (ts.isArrayLiteralExpression(parent) && parent.elements.length === 1) return undefined;
  const isWrapped = ts.isCallOrNewExpression(parent) && parent.arguments?.length === 1;
  if (isWrapped && ts.isPropertyAssignment(parent.parent)) return keyOf(parent);
  if (!ts.isPropertyAssignment(parent) || ts.isComputedPropertyName(parent.name)) return undefined;
  return operators.test(parent.name.text) ? keyOf(parent.parent) : parent.name.text;
}

/** The `due` of `where("due", "<", value)` and of `lt(loans.due, value)`. */
export function columnOf(value: ts.Node): string | undefined {
  const { parent } = outermost(value);
  const [first] = ts.isCallExpression(parent) ? parent.arguments : [];
  if (!first || first === outermost(value)) return undefined;
  if (ts.isPropertyAccessExpression(first) && !isThis(first.expression)) return first.name.text;
  return ts.isStringLiteralLike(first) ? /^(?:\w+\.)?(\w+)$/.exec(first.text)?.[1] : undefined;
}

/** The words that an expression has for its own value, the best first. */
function wordsFor(value: ts.Expression): string[] {
  const node = unwrapped(value);
  if (ts.isIdentifier(node)) return [node.text];
  if (isThis(node)) return [ts.findAncestor(node, ts.isClassLike)?.name?.text ?? "owner"];
  if (ts.isAwaitExpression(node)) return wordsFor(node.expression);
  if (ts.isPropertyAccessExpression(node)) {
    const name = node.name.text.replace(/^[#_]+/, "");
    const [owner] = isThis(node.expression) ? [] : wordsFor(node.expression);
    const isBag = /^(dto|input|params|body|query|options|args|data|env|config|\w+Dto)$/.test(owner ?? "");
    const qualified = owner ? [camelCase(owner) + capitalized(camelCase(name))] : [];
    return vague.test(name) && !isBag ? [...qualified, name] : [name, ...qualified];
  }
  if (ts.isBinaryExpression(node) && /^(\?\?|\|\|)$/.test(node.operatorToken.getText())) return wordsFor(node.left);
  if (ts.isBinaryExpression(node) && ts.isNumericLiteral(node.right) && /^[-+]$/.test(node.operatorToken.getText()))
    return wordsFor(node.left);
  if (ts.isElementAccessExpression(node))
    return wordsFor(node.expression).map((word) => word.replace(/(?<=\w[^s])s$/, ""));
  const callee = isCall(node) ? calleeOf(node) : undefined;
  if (callee && ts.isPropertyAccessExpression(callee) && conversions.test(callee.name.text))
    return wordsFor(callee.expression);
  const [only] =
    ts.isCallExpression(node) && /^(Number|String|parseInt)$/.test(node.expression.getText()) ? node.arguments : [];
  return only ? wordsFor(only) : [];
}

/** What the package calls the parameter that a value is given for. */
export function declaredNameOf(checker: ts.TypeChecker, value: ts.Node): string | undefined {
  const { parent } = outermost(value);
  if (!ts.isCallOrNewExpression(parent)) return undefined;
  const index = parent.arguments?.findIndex((argument) => argument === outermost(value)) ?? -1;
  const name = checker.getResolvedSignature(parent)?.parameters[index]?.name;
  return name && /^(?!args?$)[a-z]\w+$/i.test(name) ? name : undefined;
}

function candidatesFor(checker: ts.TypeChecker, { kind, nodes: [node] }: Input, varies: boolean): string[] {
  const words = (part: ts.Expression, verb: string): string[] => wordsFor(part).map((word) => `${verb} ${word}`);
  if (ts.isCallExpression(node) && kind === "call") return wordsFor(node.expression);
  if (isAssignment(node) && kind === "write")
    return words(node.left, node.operatorToken.getText() === "+=" ? "addTo" : "set");
  if (kind === "read") return "operand" in node ? words(node.operand as ts.Expression, "count") : words(node, "get");
  if (ts.isFunctionLike(node)) return [keyOf(node) ?? declaredNameOf(checker, node) ?? "listener"];
  const own = wordsFor(node);
  const isNamed = ts.isIdentifier(unwrapped(node)) && (own[0]?.length ?? 0) > 1;
  const key = keyOf(node);
  const isSpecific = own[0] !== undefined && key !== undefined && own[0].toLowerCase().includes(key.toLowerCase());
  const callee = isCall(unwrapped(node)) ? wordsFor(calleeOf(unwrapped(node) as ts.CallExpression)) : [];

  const others = [
    key,
    ...own,
    columnOf(node),
    declaredNameOf(checker, node),
    ...callee.map((word) => word.replace(/^(get|to)(?=[A-Z])/, "")),
  ];
  const roles = varies ? [key, columnOf(node), declaredNameOf(checker, node)].filter((name) => name !== undefined) : [];
  return [...roles, ...(isNamed || isSpecific ? own : []), ...others.filter((name) => name !== undefined), "value"];
}

/** `taken` are the names that the moved code has a use for already. An input that is `varying` has other names in other calls, so it is named after its role. */
export function parameterNames(
  checker: ts.TypeChecker,
  inputs: readonly Input[],
  taken: readonly string[],
  varying: readonly Input[],
): Map<Input, string> {
  const names = new Map<Input, string>();
  const isTaken = (name: string): boolean => taken.includes(name) || [...names.values()].includes(name);
  const isVariable = ({ kind, nodes }: Input): boolean => kind === "value" && ts.isIdentifier(nodes[0]);
  // A variable has the first claim to its own name.
  for (const input of inputs.toSorted((a, b) => Number(isVariable(b)) - Number(isVariable(a)))) {
    const candidates = candidatesFor(checker, input, varying.includes(input)).map(camelCase).filter(isIdentifier);
    const [best = "value"] = candidates;
    const free = candidates.find((name) => !isTaken(name) && (name !== "value" || name === best));
    names.set(input, free ?? freeName(best, isTaken));
  }
  return new Map(inputs.map((input) => [input, names.get(input) ?? "value"]));
}
