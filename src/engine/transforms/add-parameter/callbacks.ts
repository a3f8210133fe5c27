// A function that is handed on may be called with more arguments than it declares: `map` adds the index.
import { ts } from "ts-morph";
import { isBuiltIn } from "../../analysis/effects/code-run";
import { callOf, expressionOf, ownThisIn } from "../../analysis/effects/evaluation";
import { referencesTo } from "../../analysis/references";
import { refuse, type Refusal } from "../../analysis/refusal";
import { symbolAt, unionParts } from "../../analysis/symbols";
import { descendants, outermost } from "../../analysis/syntax";
import { mayBeCalledFrom } from "../../analysis/uses/direct";
import { isHookCall } from "../../ecosystem/react";
import { typesAsMock } from "../../ecosystem/test-runners";
import { freeName } from "../../edit/names/words";
import { parameterText } from "../../edit/speller/signature";
import type { TextEdit } from "../../edit/text-edit";
import type { TypedProject } from "../../program/typed-project";
import { isJavaScript } from "../../workspace/paths";
import type { PlanContext } from "../context";
import { argumentCount } from "./calls";
import { nameOfHost, type FunctionHost, type Host, type Rewrite } from "./host";
import { throughSharedFunction } from "./shared-callback";
import { valueParameters } from "./signature";

/** What becomes of a function that is handed on. */
interface Fate {
  /** The most arguments that it can be called with. */
  readonly mostArguments: number;
  /** Whether it may be stored, where it could be compared with another mention of it. */
  readonly isKept: boolean;
}

function expectedSignatures(checker: ts.TypeChecker, use: ts.Node): ts.Signature[] {
  const expected = ts.isExpression(use) ? checker.getContextualType(use) : undefined;
  return expected ? unionParts(expected).flatMap((part) => part.getCallSignatures()) : [];
}

/** The most arguments that the signatures allow. With no signature, there is no limit. */
export function mostArguments(checker: ts.TypeChecker, signatures: readonly ts.Signature[]): number {
  const counts = signatures.map(({ parameters }) => {
    const last = parameters.at(-1);
    const declaration = last?.valueDeclaration;
    if (!last || !declaration || !ts.isParameter(declaration) || !declaration.dotDotDotToken) return parameters.length;
    const rest = checker.getTypeOfSymbol(last);
    const tuple = checker.isTupleType(rest) ? (rest as ts.TupleTypeReference).target : undefined;
    const isFixed = tuple && !(tuple.combinedFlags & ts.ElementFlags.Variable);
    return isFixed ? parameters.length - 1 + tuple.fixedLength : Infinity;
  });
  return counts.length > 0 ? Math.max(...counts) : Infinity;
}

/** A function that is kept under one of the project's types can go on to a wider one, as in `all.map(this.format)`. */
function withWiderViews(project: TypedProject, expected: readonly ts.Signature[]): ts.Signature[] {
  const { checker } = project;
  const found = new Set(expected);
  const isOwn = ({ declaration }: ts.Signature): boolean => declaration !== undefined && project.isOwn(declaration);
  if (!expected.some(isOwn)) return [...found];
  project.cover(expected.filter(isOwn).flatMap(({ declaration }) => declaration?.getSourceFile().fileName ?? []));
  const passed = project.sources
    .flatMap((source) => descendants(source, ts.isCallExpression))
    .flatMap((call) => [...call.arguments])
    .filter((argument) => !ts.isFunctionLike(argument) && !ts.isLiteralExpression(argument))
    .map((argument) => ({
      argument,
      given: checker.getTypeAtLocation(argument).getNonNullableType().getCallSignatures(),
    }));
  for (const signature of found) {
    const holders = isOwn(signature)
      ? passed.filter(({ given }) => given.some((each) => each.declaration === signature.declaration))
      : [];
    for (const wider of holders.flatMap(({ argument }) => expectedSignatures(checker, argument))) found.add(wider);
  }
  return [...found];
}

/** The constant or parameter that a use gives the function to. */
export function nextHolder(project: TypedProject, use: ts.Node): ts.Node | undefined {
  const { parent } = use;
  if (ts.isVariableDeclaration(parent)) return ts.isIdentifier(parent.name) ? parent.name : undefined;
  if (!ts.isCallOrNewExpression(parent) || !parent.arguments) return undefined;
  const callee = project.checker.getResolvedSignature(parent)?.declaration;
  if (!callee || !ts.isFunctionLike(callee) || !("body" in callee) || !callee.body) return undefined;
  const parameter = valueParameters(callee)[parent.arguments.findIndex((argument) => argument === use)];
  return parameter && !parameter.dotDotDotToken && ts.isIdentifier(parameter.name) ? parameter.name : undefined;
}

function fateOf(context: PlanContext, mention: ts.Node, seen = new Set<ts.Node>()): Fate {
  const { project } = context;
  const { checker } = project;
  const call = callOf(mention);
  if (call) return { mostArguments: argumentCount(checker, call.arguments).most, isKept: false };
  const use = outermost(mention);
  const holder = nextHolder(project, use);
  const symbol = holder && symbolAt(checker, holder);
  if (holder && symbol) {
    const later = seen.has(holder) ? [] : referencesTo(project, symbol).map(expressionOf).filter(mayBeCalledFrom);
    seen.add(holder);
    const fates = later.map((next) => fateOf(context, next, seen));
    const most = Math.max(0, ...fates.map((fate) => fate.mostArguments));
    return { mostArguments: most, isKept: fates.some(({ isKept }) => isKept) };
  }
  const receiver = ts.isCallExpression(use.parent) ? use.parent : undefined;
  if (receiver && typesAsMock(receiver.expression.getText())) return { mostArguments: 0, isKept: false };
  const callee = receiver?.expression.getText().split(".").at(-1) ?? "";
  const isCollecting = /^(add|delete|has|set|get|push|unshift|includes|indexOf|lastIndexOf)$/.test(callee);
  const isLanguage = receiver && isBuiltIn(project, checker.getResolvedSignature(receiver)?.declaration);
  const isConsumed = (isLanguage && !isCollecting) || /^(set(Timeout|Interval|Immediate)|queueMicrotask)$/.test(callee);
  const expected = expectedSignatures(checker, use);
  const signatures = isConsumed ? expected : withWiderViews(project, expected);
  // A package may pass more than its types say.
  const isUnseen = ({ declaration }: ts.Signature): boolean =>
    declaration !== undefined && !project.isOwn(declaration) && !isBuiltIn(project, declaration);
  const most = !isConsumed && signatures.some(isUnseen) ? Infinity : mostArguments(checker, signatures);
  return { mostArguments: most, isKept: !isConsumed };
}

export function renderedByFramework(host: Host, at: ts.Node): Refusal {
  const cause = `\`${nameOfHost(host)}\` is a component, so its framework chooses the arguments.`;
  return refuse("component", at, cause, "Pass the dependency as a prop instead.");
}

function requireWrappable(host: FunctionHost, use: ts.Node): void {
  const { parent } = outermost(use);
  const name = nameOfHost(host);
  if (ts.isJsxOpeningLikeElement(parent)) throw renderedByFramework(host, use);
  const isBare = ts.isBindingElement(parent) || ts.isPropertyAccessExpression(parent) || ts.isDecorator(parent);
  if (
    isBare ||
    ts.isTaggedTemplateExpression(parent) ||
    (ts.isNewExpression(parent) && parent.expression === use) ||
    (ownThisIn(host) && !ts.isArrowFunction(host))
  ) {
    const cause = `\`${name}\` is handed on here, to code that may fill the new parameter with something else.`;
    throw refuse("callback", use, cause, "Call it from an arrow function here, and try again.");
  }
}

/** Wraps a use in an arrow that passes on the declared arguments, and then the value unless that is empty. */
function wrapping(context: PlanContext, host: FunctionHost, use: ts.Node): Rewrite {
  requireWrappable(host, use);
  const { checker } = context.project;
  const file = context.draft.file(use);
  const declared = valueParameters(host);
  const expected = expectedSignatures(checker, outermost(use));
  const [own, other] = checker.getTypeAtLocation(use).getCallSignatures();
  if (!own || (other && expected.length === 0)) {
    const cause = `\`${nameOfHost(host)}\` is handed on here with all its overloads, and no arrow function can stand for those.`;
    throw refuse("callback", use, cause, "Give this place a function type with one signature.");
  }
  const count = Math.min(declared.length, mostArguments(checker, expected));
  const needsTypes = expected.length === 0 && !isJavaScript(file.path);
  const spelled = needsTypes ? file.speller(use).signature(own) : undefined;
  const edits = (value: string): TextEdit[] => {
    const taken = `${use.getText()} ${value}`.match(/[\w$]+/g)?.slice() ?? [];
    const names = declared.slice(0, count).map(({ name }) => {
      taken.push(freeName(ts.isIdentifier(name) ? name.text : "value", (next) => taken.includes(next)));
      return taken.at(-1) ?? "";
    });
    const parameters = spelled?.parameters.map((each, at) => parameterText({ ...each, name: names[at] ?? each.name }));
    const passed = value ? [...declared.map((_, index) => names[index] ?? "undefined"), value] : names;
    const { parent } = use;
    const key = ts.isShorthandPropertyAssignment(parent) ? `${use.getText()}: ` : "";
    const isOperand = ts.isBinaryExpression(parent) && parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken;
    const [open, close] =
      isOperand || ts.isAssertionExpression(parent) || ts.isSatisfiesExpression(parent) ? "()" : ["", ""];
    const head = `${key}${open}${spelled?.typeParameters ?? ""}(${(parameters ?? names).join(", ")}) => `;
    return [
      { start: use.getStart(), end: use.getStart(), text: head },
      { start: use.end, end: use.end, text: `(${passed.join(", ")})${close}` },
    ];
  };
  return { at: use, edits };
}

/** Wraps the uses that need it: all where the parameter is required, and otherwise those that could fill it. */
export function wrapCallbacks(
  context: PlanContext,
  host: FunctionHost,
  uses: readonly ts.Node[],
  isRequired: boolean,
): Rewrite[] {
  const fates = uses.map((use) => ({ use, ...fateOf(context, use) }));
  const wrapped = fates.filter((fate) => isRequired || fate.mostArguments > valueParameters(host).length);
  const rewrites = wrapped.map(({ use }) => wrapping(context, host, use));
  const kept = wrapped.find(({ isKept }) => isKept);
  const allKept = fates.filter(({ isKept }) => isKept).map(({ use }) => use);
  // A hook compares what it gets with what it got at the last render.
  const isCompared = kept && (allKept.length > 1 || isHookCall(outermost(kept.use).parent));
  const shared = isCompared && !isRequired ? throughSharedFunction(context.draft, host, allKept) : undefined;
  if (shared) return [...shared, ...rewrites.filter(({ at }) => !allKept.includes(at))];
  if (kept && allKept.length > 1) {
    const name = nameOfHost(host);
    const { parent } = outermost(kept.use);
    const taker = ts.isCallExpression(parent) ? `to \`${parent.expression.getText()}\`` : "on";
    const cause = `\`${name}\` is handed ${taker} here, where it may get more arguments than it declares, and is handed on elsewhere too. An arrow function in each place would make two functions of one, which the code that gets them may compare.`;
    const advice = `Declare one function that calls \`${name}\`, hand that on in each place, and try again.`;
    throw refuse("callback-identity", kept.use, cause, advice);
  }
  return rewrites;
}
