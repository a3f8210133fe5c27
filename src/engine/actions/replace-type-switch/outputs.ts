// A variable that the branches assign comes back as the method's result.
import { ts } from "ts-morph";
import { runnerOf } from "../../analysis/effects/evaluation";
import { mayRun, writesTo } from "../../analysis/effects/interference";
import { referencesTo } from "../../analysis/references";
import { refuse } from "../../analysis/refusal";
import { isWithin } from "../../analysis/region/region";
import { isAssignment, isWritten } from "../../analysis/syntax";
import type { Body, Control } from "./control";
import type { Input } from "./inputs";
import { type Scope } from "./subject";

export interface Output {
  readonly input: Input;
  /** How the call's result gets into it: `=`, or `+=` where each branch ends so. */
  readonly operator: string;
  /** Each branch's last statement, where that is all that it does with the variable. Otherwise it is passed in too. */
  readonly finals: readonly ts.BinaryExpression[] | undefined;
}

function finalAssignment({ code }: Body, { mentions }: Input): ts.BinaryExpression | undefined {
  const last = code.at(-1);
  const expression = last && ts.isExpressionStatement(last) ? last.expression : undefined;
  return expression && isAssignment(expression) && mentions.includes(expression.left) ? expression : undefined;
}

/** Whether a variable has no value before the chain, so that each method declares it rather than takes it. */
export function isUnset({ project, replaced }: Scope, { symbol }: Input): boolean {
  const declaration = symbol?.valueDeclaration;
  if (!symbol || !declaration || !ts.isVariableDeclaration(declaration) || declaration.initializer) return false;
  const statement = declaration.parent.parent;
  const [first] = replaced;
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

/** Refuses where code could see that the variable gets its new value only when the method has returned. */
function requireUnobserved(
  { project, replaced, chain }: Scope,
  { symbol, mentions }: Input,
  bodies: readonly Body[],
): void {
  const runner = runnerOf(chain.subject);
  const others = symbol ? referencesTo(project, symbol).filter((use) => !isWithin(use, replaced)) : [];
  const guard = ts.findAncestor(chain.subject, (node) => (node === runner ? "quit" : ts.isTryStatement(node)));
  const isCaught = guard && !isWithin(symbol?.valueDeclaration, [guard]);
  const write = mentions.find(isWritten) ?? mentions[0];
  const later = (body: Body): ts.Node[] => body.code.filter((node) => node.end > write.pos);
  const elsewhere = others.filter((use) => runnerOf(use) !== runner);
  if (ts.isIdentifier(write) && !isCaught && !bodies.some((body) => mayRun(project, later(body), elsewhere))) return;
  const cause = `This assigns \`${write.getText()}\`, and other code can read that before the branch has ended.`;
  throw refuse(
    "written-variable",
    write,
    cause,
    "Assign it in the last statement of each branch, or keep it in an object.",
  );
}

export function outputOf(scope: Scope, control: Control, inputs: readonly Input[]): Output | undefined {
  const bodies = [...control.bodies.values()];
  const written = inputs.filter(({ mentions }) => mentions.some(isWritten));
  const isLocal = ({ symbol }: Input): boolean =>
    !!symbol?.valueDeclaration && runnerOf(symbol.valueDeclaration) === runnerOf(scope.chain.subject);
  // What a function assigns just before it returns is lost anyway, unless a closure holds it.
  const isLost = (input: Input): boolean =>
    control.ending === "return" &&
    isLocal(input) &&
    !!input.symbol &&
    referencesTo(scope.project, input.symbol).every(
      (use) => runnerOf(use) === runnerOf(scope.chain.subject) && !ts.findAncestor(use, ts.isTryStatement),
    );
  const [input, second] = written.filter((each) => !isLost(each));
  const surplus = control.ending === "statement" ? second : input;
  if (surplus) {
    const write = surplus.mentions.find(isWritten) ?? surplus.mentions[0];
    const cause = `This assigns \`${write.getText()}\`, and a method can hand back only one result.`;
    throw refuse("written-variable", write, cause, "Gather what the branches work out in one object, and assign that.");
  }
  if (!input) return undefined;
  const finishing = bodies.filter(({ completes, exits }) => completes || exits.length > 0);
  const finals = finishing.flatMap((body) => (body.exits.length === 0 && finalAssignment(body, input)) || []);
  const operators = new Set(finals.map(({ operatorToken }) => operatorToken.getText()));
  const [operator = "="] = operators;
  const isSimple =
    finals.length === finishing.length &&
    operators.size === 1 &&
    /^[-+*]?=$/.test(operator) &&
    input.mentions.every((mention) => finals.some(({ left }) => left === mention));
  if (isSimple) return { input, operator, finals };
  requireUnobserved(scope, input, bodies);
  return { input, operator: "=", finals: undefined };
}
