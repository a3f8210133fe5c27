// The object that the chain tests. In the methods it is `this`.
import { ts } from "ts-morph";
import { evaluatedBefore, isThis, runnerOf, thisScopeOf } from "../../analysis/evaluation";
import { mayRun, writesTo } from "../../analysis/interference";
import { refuse } from "../../analysis/refusal";
import { symbolAt } from "../../analysis/symbols";
import { descendants, isAccess, isLookup, isWritten } from "../../analysis/syntax";
import type { TypedProject } from "../../program/typed-project";
import { statementsAround, testsIn, type Chain } from "./chain";
import type { Body } from "./control";
import type { Heir } from "./dispatch";

export interface Scope {
  readonly project: TypedProject;
  readonly chain: Chain;
  /** All that the call replaces. */
  readonly replaced: readonly ts.Node[];
  readonly heirs: readonly (readonly [Heir, Body])[];
}

export function isWithin(node: ts.Node | undefined, code: readonly ts.Node[]): boolean {
  return ts.findAncestor(node, (outer) => code.includes(outer)) !== undefined;
}

function meansTheSame(checker: ts.TypeChecker, one: ts.Node, other: ts.Node): boolean {
  if (one.kind !== other.kind || one.getText() !== other.getText()) return false;
  if (ts.isIdentifier(one)) return isLookup(one) && symbolAt(checker, one) === symbolAt(checker, other);
  if (isThis(one)) return thisScopeOf(one) === thisScopeOf(other);
  return isAccess(one) && isAccess(other) && meansTheSame(checker, one.expression, other.expression);
}

/** Where a body reads the subject. */
export function subjectsIn({ project, chain }: Scope, code: readonly ts.Node[]): ts.Node[] {
  return code.flatMap((root) =>
    descendants(root, (node) => meansTheSame(project.checker, node, chain.subject) && !isWritten(node)),
  );
}

/** Whether one of `writes` can come between the start of the chain and a mention. */
export function mayBeStale(
  { project }: Scope,
  code: readonly ts.Node[],
  mention: ts.Node,
  writes: readonly ts.Node[],
): boolean {
  const root = code.find((each) => isWithin(mention, [each])) ?? mention;
  // Each round of a `for` loop has variables of its own.
  const isStep = (write: ts.Node): boolean =>
    ts.isForStatement(write.parent.parent) && write.parent.parent.incrementor === write.parent;
  if (runnerOf(mention) !== runnerOf(root)) return !writes.every(isStep);
  const earlier = [...code.slice(0, code.indexOf(root)), ...evaluatedBefore(mention, root)];
  const reachable = writes.filter((write) => {
    const runner = runnerOf(write);
    return isWithin(write, code) || (runner !== runnerOf(root) && !ts.isConstructorDeclaration(runner));
  });
  return mayRun(project, earlier, reachable);
}

function isComputing(declaration: ts.Node): boolean {
  const acts = (node: ts.Node): boolean => ts.isCallOrNewExpression(node) || (ts.isExpression(node) && isWritten(node));
  return ts.isGetAccessor(declaration) && descendants(declaration, acts).length > 0;
}

/** A branch that throws rules its class out for the code after the chain, which a call does not. */
export function requireNoNarrowing(scope: Scope): void {
  const { project, chain, heirs, replaced } = scope;
  const last = replaced.at(-1) ?? chain.subject;
  if (ts.isExpression(last) || heirs.every(([, { completes, exits }]) => completes || exits.length > 0)) return;
  const [next] = subjectsIn(
    scope,
    statementsAround(last).filter(({ pos }) => pos >= last.end),
  );
  const { checker } = project;
  if (!next || checker.isTypeAssignableTo(checker.getTypeAtLocation(chain.subject), checker.getTypeAtLocation(next)))
    return;
  const cause = `This relies on the chain having ruled out some classes of \`${next.getText()}\`, which a call would not tell the compiler.`;
  throw refuse("narrowed", next, cause, "Move this code into the branches.");
}

export function requireSteadySubject(scope: Scope, { code }: Body, isShared: boolean): void {
  const { project, chain } = scope;
  const text = chain.subject.getText();
  const symbols = descendants(chain.subject, ts.isMemberName).flatMap((name) => symbolAt(project.checker, name) ?? []);
  const getter = symbols.flatMap((symbol) => symbol.declarations ?? []).find(isComputing);
  if (getter) {
    const cause = `\`${text}\` runs a getter each time that it is read, and the call would read it once.`;
    throw refuse("subject-changes", chain.subject, cause, "Copy it into a constant before the chain, and test that.");
  }
  const writes = symbols.flatMap((symbol) => (symbol.declarations?.length ? writesTo(project, symbol) : []));
  for (const mention of subjectsIn(scope, code)) {
    if (thisScopeOf(mention) !== thisScopeOf(chain.subject)) {
      const cause = `\`${text}\` would become \`this\`, which means something else inside this function.`;
      throw refuse("other-this", mention, cause, "Make it an arrow function.");
    }
    if (mayBeStale(scope, code, mention, writes)) {
      const cause = `\`${text}\` may have been assigned by the time that this reads it, and \`this\` would still be the old object.`;
      throw refuse("subject-changes", mention, cause, "Copy it into a constant before the chain, and test that.");
    }
  }
  const isTest = (node: ts.Node): boolean => {
    const tested = ts.isSwitchStatement(node) ? node.expression.getText() : ts.isExpression(node) && testsIn(node);
    return typeof tested === "string"
      ? tested === `${text}.${chain.tag?.text}`
      : !!tested && tested.subject.getText() === text && (!tested.tag || tested.tag.text === chain.tag?.text);
  };
  const [again] = isShared ? code.flatMap((root) => descendants(root, isTest)) : [];
  if (again) {
    const cause = "Several classes share this branch, and it tests again which of them it has.";
    throw refuse("nested-test", again, cause, "Give each class a branch of its own.");
  }
}
