// What the branches use of the code around them: all but the subject is passed to the method.
import { ts } from "ts-morph";
import { ancestorsOf } from "../../analysis/class-family";
import { callOf, runnerOf } from "../../analysis/effects/evaluation";
import { refuse } from "../../analysis/refusal";
import {
  inputsAmong,
  mentionsToPass,
  needsItsProof,
  staleMentionOf,
  symbolOfInput,
} from "../../analysis/region/captures";
import {
  hiddenMemberAt,
  isInType,
  originOf,
  symbolReadBy,
  type Input,
  type MovedCode,
} from "../../analysis/region/inputs";
import { usesOutside } from "../../analysis/region/outputs";
import { isWithin, type Region } from "../../analysis/region/region";
import { symbolAt } from "../../analysis/symbols";
import { isWritten } from "../../analysis/syntax";
import { isImportable } from "../../transforms/extract-function/importable";
import type { Heir } from "./dispatch";
import { requireNoNarrowing, requireSteadySubject, subjectsIn, type SwitchSite } from "./subject";

/** Whether a member that a body uses is out of its class's reach, and so has to be passed. */
function isHiddenField(
  scope: SwitchSite,
  node: ts.PropertyAccessExpression,
  { declaration }: Heir,
  code: Region,
): boolean {
  const { checker } = scope.project;
  const isOnThis = originOf(checker, code, node.expression) === "this";
  const isField = isOnThis && Boolean((symbolReadBy(checker, node)?.flags ?? 0) & ts.SymbolFlags.Property);
  // The compiler wants to see a constructor set its own fields.
  if (isField && isWritten(node) && ts.isConstructorDeclaration(runnerOf(node))) return true;
  const member = hiddenMemberAt(checker, node);
  const owner = ts.findAncestor(member, ts.isClassLike);
  if (!member || !owner || owner === declaration || isWithin(owner, code)) return false;
  const isInherited =
    ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Protected &&
    subjectsIn(scope, [node]).includes(node.expression) &&
    ancestorsOf(checker, declaration).includes(owner);
  if (isInherited) return false;
  if (isField && !callOf(node)) return true;
  const cause = `\`${node.name.text}\` is not public, so a method of \`${declaration.name?.text}\` could not use it.`;
  throw refuse("private-member", node, cause, "Make it public, or use it before or after the chain.");
}

/** Whether a node in a body needs something that its class's method will not have. */
function needsPassing(scope: SwitchSite, node: ts.Node, heir: Heir, code: Region): boolean {
  const { project } = scope;
  const { checker } = project;
  const { declaration } = heir;
  const origin = originOf(checker, code, node);
  const isMoved = node.getSourceFile() !== declaration.getSourceFile();
  if (origin === "call" || (origin === "file" && isMoved)) {
    const cause = `\`${node.getText()}\` would mean something else in a method of \`${declaration.name?.text}\`.`;
    throw refuse("context", node, cause, "Read it into a constant before the chain.");
  }
  if (origin === "this") return true;
  const isProven = needsItsProof(checker, code, node) && subjectsIn(scope, [node]).length === 0;
  if (ts.isPropertyAccessExpression(node)) return isHiddenField(scope, node, heir, code) || isProven;
  const symbol = origin && origin !== "region" ? symbolAt(checker, node) : undefined;
  const home = symbol?.declarations?.[0];
  if (!symbol || !home || ts.isTypeParameterDeclaration(home) || !project.isOwn(home)) return false;
  const isType = isInType(node);
  if (origin !== "local")
    return (
      !isType &&
      (isProven ||
        (isMoved && (isWritten(node) || !isImportable(scope, symbol, node, declaration.getSourceFile().fileName))))
    );
  if (!isType && !isWithin(home, scope.replaced)) return true;
  if (isWithin(declaration, [home.parent])) return false;
  const cause = `\`${symbol.name}\` is declared ${isType ? "inside this function" : "in another branch"}, where the method could not see it.`;
  throw refuse(
    "local",
    node,
    cause,
    `Declare it ${isType ? "at the top of the file" : "in each branch that uses it"}.`,
  );
}

/** The branches as one run of moved code. */
export function movedBranches(scope: SwitchSite): MovedCode {
  const { project, heirs, replaced } = scope;
  requireNoNarrowing(scope);
  const mentions = heirs.flatMap(([heir, body]) => {
    const { code } = body;
    requireSteadySubject(scope, body, heirs.filter(([, other]) => other.code[0] === code[0]).length > 1);
    const [outside] = usesOutside(project, code, replaced);
    if (outside) {
      const cause = `\`${outside.getText()}\` is declared with \`var\` inside a branch, and used here.`;
      throw refuse("local", outside, cause, "Declare it before the chain.");
    }
    const subjects = subjectsIn(scope, code);
    return mentionsToPass(code, (node) => (subjects.includes(node) ? "skip" : needsPassing(scope, node, heir, code)));
  });
  const regions = heirs.map(([, { code }]) => code);
  const inputs = inputsAmong(project.checker, mentions);
  const [stale] = inputs.flatMap((input) => staleMentionOf(project, regions, input) ?? []);
  if (stale) {
    const cause = `\`${stale.getText()}\` can get its value, or another, between the start of the chain and this use, which a parameter would miss.`;
    throw refuse("variable-changes", stale, cause, "Keep it in an object, or copy it into a constant.");
  }
  const order = (input: Input): number =>
    ts.isIdentifier(input.mentions[0]) ? (symbolOfInput(project.checker, input)?.valueDeclaration?.pos ?? 0) : -1;
  return { region: [...new Set(regions.flat())], inputs: inputs.sort((a, b) => order(a) - order(b)) };
}
