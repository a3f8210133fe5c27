// What the branches use of the code around them: all but the subject is passed to the method.
import { ts } from "ts-morph";
import { ancestorsOf } from "../../analysis/class-family";
import { callOf, isThis, runnerOf } from "../../analysis/effects/evaluation";
import { writesTo } from "../../analysis/effects/interference";
import { refuse } from "../../analysis/refusal";
import { isInClosure, isSetLater, mayBeStale } from "../../analysis/region/copies";
import {
  hiddenMemberAt,
  isInType,
  isNarrowedOutside,
  isPath,
  originOf,
  pathText,
  symbolReadBy,
} from "../../analysis/region/inputs";
import { usesOutside } from "../../analysis/region/outputs";
import { isWithin, type Region } from "../../analysis/region/region";
import { symbolAt } from "../../analysis/symbols";
import { descendants, isAssignment, isWritten } from "../../analysis/syntax";
import { camelCase, freeName } from "../../edit/names/words";
import type { Heir } from "./dispatch";
import { isImportable } from "./importing";
import { requireNoNarrowing, requireSteadySubject, subjectsIn, type Scope } from "./subject";

export interface Input {
  /** Its name in the methods. */
  readonly name: string;
  /** Its symbol, unless it is the `this` around the chain. */
  readonly symbol: ts.Symbol | undefined;
  /** In source order. The first one is the argument. */
  readonly mentions: readonly [ts.Expression, ...ts.Expression[]];
}

/** Whether a member that a body uses is out of its class's reach, and so has to be passed. */
function isHiddenField(scope: Scope, node: ts.PropertyAccessExpression, { declaration }: Heir, code: Region): boolean {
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
function needsPassing(scope: Scope, node: ts.Node, heir: Heir, code: Region): boolean {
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
  const isProven = !callOf(node) && isNarrowedOutside(checker, code, node) && subjectsIn(scope, [node]).length === 0;
  if (ts.isPropertyAccessExpression(node)) return isHiddenField(scope, node, heir, code) || isProven;
  const symbol = origin && origin !== "region" ? symbolAt(checker, node) : undefined;
  const home = symbol?.declarations?.[0];
  if (!symbol || !home || ts.isTypeParameterDeclaration(home) || !project.isOwn(home)) return false;
  const isType = isInType(node);
  if (origin !== "local")
    return !isType && (isProven || (isMoved && (isWritten(node) || !isImportable(scope, symbol, node, declaration))));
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

function requireUnused({ project, replaced }: Scope, code: Region): void {
  const [outside] = usesOutside(project, code, replaced);
  if (outside) {
    const cause = `\`${outside.getText()}\` is declared with \`var\` inside a branch, and used here.`;
    throw refuse("local", outside, cause, "Declare it before the chain.");
  }
}

export function inputsOf(scope: Scope): Input[] {
  const { project, heirs } = scope;
  requireNoNarrowing(scope);
  const found = new Map<ts.Symbol | string, Set<ts.Expression>>();
  for (const [heir, body] of heirs) {
    const { code } = body;
    requireSteadySubject(scope, body, heirs.filter(([, other]) => other.code[0] === code[0]).length > 1);
    requireUnused(scope, code);
    const subjects = subjectsIn(scope, code);
    const visit = (node: ts.Node): void => {
      if (subjects.includes(node)) return;
      if (!ts.isExpression(node) || !needsPassing(scope, node, heir, code)) return ts.forEachChild(node, visit);
      const key = (ts.isIdentifier(node) && symbolAt(project.checker, node)) || pathText(node);
      found.set(key, (found.get(key) ?? new Set()).add(node));
    };
    code.forEach(visit);
  }
  const taken = heirs.flatMap(([, { code }]) => code.flatMap((root) => descendants(root, ts.isIdentifier)));
  const names = taken
    .filter((name) => !ts.isPropertyAccessExpression(name.parent) || name.parent.name !== name)
    .map(({ text }) => text);
  const inputs = [...found.values()].flatMap((nodes): Input[] => {
    const [first, ...others] = [...nodes].sort((a, b) => a.pos - b.pos);
    if (!first) return [];
    const owner = ts.findAncestor(first, ts.isClassLike)?.name?.text ?? "owner";
    const wanted = ts.isPropertyAccessExpression(first) ? first.name.text.replace("#", "") : camelCase(owner);
    const name = ts.isIdentifier(first) ? first.text : freeName(wanted, (candidate) => names.includes(candidate));
    names.push(name);
    const symbol = isThis(first) ? undefined : symbolReadBy(project.checker, first);
    return [{ name, symbol, mentions: [first, ...others] }];
  });
  for (const input of inputs) requireSteadyInput(scope, input);
  const order = ({ symbol, mentions }: Input): number =>
    ts.isIdentifier(mentions[0]) ? (symbol?.valueDeclaration?.pos ?? 0) : -1;
  return inputs.sort((a, b) => order(a) - order(b));
}

/** A parameter is a copy, so it has to be set when the call is made and to stay as it is. */
function requireSteadyInput(scope: Scope, { symbol, mentions }: Input): void {
  const { project, chain, heirs, replaced } = scope;
  const declaration = symbol?.valueDeclaration;
  if (!symbol || !declaration) return;
  const isLater =
    ts.isIdentifier(mentions[0]) &&
    isWithin(declaration, [chain.subject.getSourceFile()]) &&
    isSetLater(declaration, [chain.subject]);
  const writes = writesTo(project, symbol);
  const isRead = ({ parent, end }: ts.Node): boolean =>
    !isAssignment(parent) || parent.left.end !== end || parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken;
  const stale = mentions.find((mention) => {
    if (!isRead(mention) && runnerOf(mention) === runnerOf(chain.subject)) return false;
    const code = heirs.find(([, body]) => isWithin(mention, body.code))?.[1].code ?? [];
    const isDeferred = isInClosure(mention, code);
    const owners = descendants(mention, (part) => part !== mention && isPath(part));
    return (
      isLater ||
      owners.some((owner) => !isThis(owner) && mayBeStale(project, code, owner)) ||
      mayBeStale(project, code, mention, isDeferred ? writes : writes.filter((write) => !isWithin(write, replaced)))
    );
  });
  if (!stale) return;
  const cause = `\`${stale.getText()}\` can get another value between the start of the chain and this use, which a parameter would miss.`;
  throw refuse("variable-changes", stale, cause, "Keep it in an object, or copy it into a constant.");
}
