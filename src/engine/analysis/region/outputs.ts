// What a region leaves behind for the code around it.
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { writesTo } from "../effects/effects";
import { evaluatedWith, runnerOf } from "../effects/evaluation";
import { mayRun } from "../effects/interference";
import { referencesTo } from "../references";
import { symbolAt } from "../symbols";
import { hasModifier, isAssignment, isWritten } from "../syntax";
import { symbolOfInput } from "./captures";
import { goesOn, type Alternative, type Control } from "./control";
import { tryAround } from "./exits";
import type { Input } from "./inputs";
import { isWithin, type Hindrance, type Region } from "./region";

/** The mentions, outside `around`, of the variables that a region declares. A `var` can have them beyond its block. */
export function usesOutside(project: TypedProject, region: Region, around: Region = region): ts.Node[] {
  return region
    .flatMap(evaluatedWith)
    .filter((node) => ts.isVariableDeclaration(node) || ts.isBindingElement(node))
    .flatMap(({ name }) => (ts.isIdentifier(name) && symbolAt(project.checker, name)) || [])
    .flatMap((symbol) => referencesTo(project, symbol))
    .filter((use) => !isWithin(use, around));
}

/** A variable that moved code assigns, and that comes back as the new function's result. */
export interface Output {
  readonly input: Input;
  /** How the call's result gets into it: `=`, or `+=` where each alternative ends so. */
  readonly operator: string;
  /** The last statement of each, where that is all that it does with the variable. Otherwise it is passed in too. */
  readonly finals: readonly ts.BinaryExpression[] | undefined;
}

function finalAssignment({ code }: Alternative, { mentions }: Input): ts.BinaryExpression | undefined {
  const last = code.at(-1);
  const expression = last && ts.isExpressionStatement(last) ? last.expression : undefined;
  return expression && isAssignment(expression) && mentions.includes(expression.left) ? expression : undefined;
}

/** Whether a variable has no value as a region starts, so that the new function declares it rather than takes it. */
export function isUnset(project: TypedProject, [first]: Region, input: Input): boolean {
  const symbol = symbolOfInput(project.checker, input);
  const declaration = symbol?.valueDeclaration;
  if (!symbol || !declaration || !ts.isVariableDeclaration(declaration) || declaration.initializer) return false;
  const statement = declaration.parent.parent;
  const repeater = (node: ts.Node | undefined): ts.Node | undefined =>
    ts.findAncestor(node, (outer) => ts.isIterationStatement(outer, false) || ts.isFunctionLike(outer));
  const isLater = (write: ts.Node): boolean =>
    write.pos >= (first?.pos ?? 0) && runnerOf(write) === runnerOf(declaration);
  return (
    ts.isVariableStatement(statement) &&
    repeater(statement) === repeater(first) &&
    writesTo(project, symbol).every(isLater)
  );
}

/** Whether other code could see that a variable gets its new value only when the function has returned. */
function isObserved(project: TypedProject, { replaced, bodies }: Control, input: Input, write: ts.Node): boolean {
  const symbol = symbolOfInput(project.checker, input);
  const guard = tryAround(replaced[0]);
  if (!symbol || !ts.isIdentifier(write) || (guard && !isWithin(symbol.valueDeclaration, [guard]))) return true;
  const elsewhere = referencesTo(project, symbol).filter(
    (use) => !isWithin(use, replaced) && runnerOf(use) !== runnerOf(replaced[0]),
  );
  const laterIn = ({ code }: Alternative): ts.Node[] => code.filter((node) => node.end > write.pos);
  return [...bodies.values()].some((body) => mayRun(project, laterIn(body), elsewhere));
}

/** What a function assigns just before it returns is lost anyway, unless a closure or a `finally` reads it. */
function isLost(project: TypedProject, { replaced, ending }: Control, input: Input): boolean {
  const symbol = symbolOfInput(project.checker, input);
  const isOwn = (node: ts.Node): boolean => runnerOf(node) === runnerOf(replaced[0]);
  if (ending !== "return" || !symbol?.valueDeclaration || !isOwn(symbol.valueDeclaration)) return false;
  return referencesTo(project, symbol).every((use) => isOwn(use) && !ts.findAncestor(use, ts.isTryStatement));
}

/** `second-result`: the function has a result already. `observed`: other code can read the variable too early. */
export type OutputHindrance = Hindrance<"second-result" | "observed">;

export function outputOf(
  project: TypedProject,
  control: Control,
  inputs: readonly Input[],
): Output | OutputHindrance | undefined {
  const writeOf = ({ mentions }: Input): ts.Node => mentions.find(isWritten) ?? mentions[0];
  const [input, second] = inputs.filter((each) => each.mentions.some(isWritten) && !isLost(project, control, each));
  const surplus = control.ending === "statement" ? second : input;
  if (surplus) return { why: "second-result", at: writeOf(surplus) };
  if (!input) return undefined;
  const finishing = [...control.bodies.values()].filter(goesOn);
  const finals = finishing.flatMap((body) => (body.exits.length === 0 && finalAssignment(body, input)) || []);
  const operators = new Set(finals.map(({ operatorToken }) => operatorToken.getText()));
  const [operator = "="] = operators;
  const isSimple =
    finals.length === finishing.length &&
    operators.size === 1 &&
    /^[-+*]?=$/.test(operator) &&
    input.mentions.every((mention) => finals.some(({ left }) => left === mention));
  if (isSimple) return { input, operator, finals };
  if (isObserved(project, control, input, writeOf(input))) return { why: "observed", at: writeOf(input) };
  return { input, operator: "=", finals: undefined };
}

/** The `let` of a variable, if it stands alone in the block of `head` and nothing uses the variable before that. */
export function declarationAbove(
  project: TypedProject,
  head: ts.Statement,
  target: ts.Expression,
): ts.VariableStatement | undefined {
  const symbol = ts.isIdentifier(target) ? symbolAt(project.checker, target) : undefined;
  const declaration = symbol?.valueDeclaration;
  const statement = declaration && ts.isVariableDeclaration(declaration) ? declaration.parent.parent : undefined;
  if (!symbol || !statement || !ts.isVariableStatement(statement) || statement.parent !== head.parent) return undefined;
  const { declarations, flags } = statement.declarationList;
  const isAlone =
    declarations.length === 1 && flags & ts.NodeFlags.Let && !hasModifier(statement, ts.SyntaxKind.ExportKeyword);
  const isAdjacent = statement.end === head.pos;
  const isUnused = referencesTo(project, symbol).every((reference) => reference.pos >= head.pos);
  return isAlone && isUnused && (isAdjacent || !declarations[0]?.initializer) ? statement : undefined;
}
