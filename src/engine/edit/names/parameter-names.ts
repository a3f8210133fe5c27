// What a new function's parameters are called, from the expressions that are passed for them.
import { ts } from "ts-morph";
import { calleeOf, isCall, isThis } from "../../analysis/effects/evaluation";
import { isMoved, type Input, type MovedCode } from "../../analysis/region/inputs";
import { descendants, isAssignment, isLookup, outermost, unwrapped } from "../../analysis/syntax";
import { declaresInScope } from "./top-level-names";
import { camelCase, capitalized, freeName, isIdentifier } from "./words";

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

/** What the called function names the parameter that a value is given for. */
function declaredNameOf(checker: ts.TypeChecker, value: ts.Node): string | undefined {
  const { parent } = outermost(value);
  if (!ts.isCallOrNewExpression(parent)) return undefined;
  const index = parent.arguments?.findIndex((argument) => argument === outermost(value)) ?? -1;
  const name = checker.getResolvedSignature(parent)?.parameters[index]?.name;
  return name && /^(?!args?$)[a-z]\w+$/i.test(name) ? name : undefined;
}

function namesForInput(checker: ts.TypeChecker, { kind, mentions: [node] }: Input, varies: boolean): string[] {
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

/** The names that moved code still declares or looks up once its inputs have new ones. */
export function namesUsedBy(code: MovedCode): string[] {
  const { region, inputs, receivers = [] } = code;
  const mentions = inputs.flatMap((input) => input.mentions.map((node) => (isAssignment(node) ? node.left : node)));
  const isReplaced = (name: ts.Node): boolean =>
    [...receivers, ...mentions].some(
      (part) => part === name || (ts.isPropertyAccessExpression(part) && part.expression === name),
    );
  return region
    .flatMap((root) => descendants(root, ts.isIdentifier))
    .filter((name) => (isLookup(name) || declaresInScope(name)) && isMoved(name, code) && !isReplaced(name))
    .map(({ text }) => text);
}

export interface ParameterNaming {
  /** Names that the new function has another use for. */
  readonly reserved?: readonly string[];
  /** The inputs that other callers pass under other names. They are named after their role. */
  readonly varying?: readonly Input[];
  /** A variable keeps its very name, however short, so that the moved text reads as it did. */
  readonly keepsVariables?: boolean;
}

export function parameterNames(
  checker: ts.TypeChecker,
  code: MovedCode,
  { reserved = [], varying = [], keepsVariables = false }: ParameterNaming,
): Map<Input, string> {
  const { inputs } = code;
  const taken = [...reserved, ...namesUsedBy(code)];
  const names = new Map<Input, string>();
  const isTaken = (name: string): boolean => taken.includes(name) || [...names.values()].includes(name);
  const isVariable = ({ kind, mentions }: Input): boolean => kind === "value" && ts.isIdentifier(mentions[0]);
  const nameOf = (input: Input): string => {
    if (keepsVariables && isVariable(input)) return input.mentions[0].getText();
    const candidates = namesForInput(checker, input, varying.includes(input)).map(camelCase).filter(isIdentifier);
    const [best = "value"] = candidates;
    return candidates.find((name) => !isTaken(name) && (name !== "value" || name === best)) ?? freeName(best, isTaken);
  };
  // A variable has the first claim to its own name.
  for (const input of inputs.toSorted((a, b) => Number(isVariable(b)) - Number(isVariable(a))))
    names.set(input, nameOf(input));
  return new Map(inputs.map((input) => [input, names.get(input) ?? "value"]));
}

/** The parameters of a function that stands in for a call. */
export function callParameterNames(checker: ts.TypeChecker, call: ts.CallExpression): string[] {
  const names: string[] = [];
  for (const argument of call.arguments) {
    const value = unwrapped(argument);
    const wanted = declaredNameOf(checker, argument) ?? (ts.isIdentifier(value) ? value.text : "value");
    names.push(freeName(wanted, (name) => names.includes(name)));
  }
  return names;
}
