// The object that the chain tests. In the methods it is `this`.
import { ts } from "ts-morph";
import { writesTo } from "../../analysis/effects/effects";
import { thisScopeOf } from "../../analysis/effects/evaluation";
import { isComputedOnRead } from "../../analysis/effects/steadiness";
import { meansTheSame } from "../../analysis/name-paths";
import { refuse } from "../../analysis/refusal";
import type { Alternative } from "../../analysis/region/control";
import { mayBeStale } from "../../analysis/region/copies";
import { statementsAround } from "../../analysis/region/region";
import { symbolAt } from "../../analysis/symbols";
import { descendants, isWritten } from "../../analysis/syntax";
import type { TypedProject } from "../../program/typed-project";
import { testsIn, type TypeSwitch } from "./chain";
import type { Heir } from "./dispatch";

export interface SwitchSite {
  readonly project: TypedProject;
  readonly chain: TypeSwitch;
  /** All that the call replaces. */
  readonly replaced: readonly ts.Node[];
  readonly heirs: readonly (readonly [Heir, Alternative])[];
}

/** Where a body reads the subject. */
export function subjectsIn({ project, chain }: SwitchSite, code: readonly ts.Node[]): ts.Node[] {
  return code.flatMap((root) =>
    descendants(root, (node) => meansTheSame(project.checker, node, chain.subject) && !isWritten(node)),
  );
}

/** A branch that throws rules its class out for the code after the chain, which a call does not. */
export function requireNoNarrowing(scope: SwitchSite): void {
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

export function requireSteadySubject(scope: SwitchSite, { code }: Alternative, isShared: boolean): void {
  const { project, chain } = scope;
  const text = chain.subject.getText();
  const symbols = descendants(chain.subject, ts.isMemberName).flatMap((name) => symbolAt(project.checker, name) ?? []);
  if (symbols.some((symbol) => isComputedOnRead(project, symbol))) {
    const cause = `\`${text}\` runs a getter each time that it is read, and the call would read it once.`;
    throw refuse("subject-changes", chain.subject, cause, "Copy it into a constant before the chain, and test that.");
  }
  const writes = symbols.flatMap((symbol) => (symbol.declarations?.length ? writesTo(project, symbol) : []));
  for (const mention of subjectsIn(scope, code)) {
    if (thisScopeOf(mention) !== thisScopeOf(chain.subject)) {
      const cause = `\`${text}\` would become \`this\`, which means something else inside this function.`;
      throw refuse("other-this", mention, cause, "Make it an arrow function.");
    }
    if (mayBeStale(project, code, mention, writes)) {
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
