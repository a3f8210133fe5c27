// What the branches use of the code around them: all but the subject is passed to the method.
import { ts } from "ts-morph";
import { ancestorsOf } from "../../analysis/class-family";
import { callOf, isThis, runnerOf, thisScopeOf } from "../../analysis/evaluation";
import { writesTo } from "../../analysis/interference";
import { isPublic } from "../../analysis/members";
import { referencesTo } from "../../analysis/references";
import { refuse } from "../../analysis/refusal";
import { symbolAt } from "../../analysis/symbols";
import { descendants, isAssignment, isLookup, isWritten, topStatementOf } from "../../analysis/syntax";
import { camelCase, freeName } from "../../edit/names";
import type { Heir } from "./dispatch";
import { isImportable } from "./importing";
import { isWithin, mayBeStale, requireNoNarrowing, requireSteadySubject, subjectsIn, type Scope } from "./subject";

export interface Input {
  /** Its name in the methods. */
  readonly name: string;
  /** Its symbol, unless it is the `this` around the chain. */
  readonly symbol: ts.Symbol | undefined;
  /** In source order. The first one is the argument. */
  readonly mentions: readonly [ts.Expression, ...ts.Expression[]];
}

/** Whether a node in a body needs something that its class's method will not have. */
function needsPassing(scope: Scope, node: ts.Node, { declaration }: Heir, code: readonly ts.Node[]): boolean {
  const { project, chain } = scope;
  const { checker } = project;
  const isOuter = thisScopeOf(node) === thisScopeOf(chain.subject);
  const isMoved = node.getSourceFile() !== declaration.getSourceFile();
  const isContext =
    node.kind === ts.SyntaxKind.SuperKeyword || (ts.isIdentifier(node) && node.text === "arguments" && isLookup(node));
  if ((isContext && isOuter) || (ts.isMetaProperty(node) && (node.name.text === "meta" ? isMoved : isOuter))) {
    const cause = `\`${node.getText()}\` would mean something else in a method of \`${declaration.name?.text}\`.`;
    throw refuse("context", node, cause, "Read it into a constant before the chain.");
  }
  if (isThis(node)) return isOuter;
  if (ts.isPropertyAccessExpression(node)) {
    const member = symbolAt(checker, node.name);
    const owner = ts.findAncestor(member?.valueDeclaration, ts.isClassLike);
    const isField = isOuter && isThis(node.expression) && Boolean(member && member.flags & ts.SymbolFlags.Property);
    // The compiler wants to see a constructor set its own fields.
    if (isField && isWritten(node) && ts.isConstructorDeclaration(runnerOf(node))) return true;
    if (!member || isPublic(member) || !owner || owner === declaration || isWithin(owner, code)) return false;
    const isProtected =
      member.valueDeclaration && ts.getCombinedModifierFlags(member.valueDeclaration) & ts.ModifierFlags.Protected;
    if (
      isProtected &&
      subjectsIn(scope, [node]).includes(node.expression) &&
      ancestorsOf(checker, declaration).includes(owner)
    )
      return false;
    if (isField && !callOf(node)) return true;
    const cause = `\`${node.name.text}\` is not public, so a method of \`${declaration.name?.text}\` could not use it.`;
    throw refuse("private-member", node, cause, "Make it public, or use it before or after the chain.");
  }
  const symbol = ts.isIdentifier(node) && isLookup(node) ? symbolAt(checker, node) : undefined;
  const origin = symbol?.declarations?.[0];
  if (!symbol || !origin || isWithin(origin, code) || ts.isTypeParameterDeclaration(origin) || !project.isOwn(origin))
    return false;
  const isLocal = origin.getSourceFile() === node.getSourceFile() && !ts.isSourceFile(origin) && isNested(origin);
  const isType =
    ts.findAncestor(node, (outer) => ts.isTypeNode(outer) && !ts.isExpressionWithTypeArguments(outer)) !== undefined;
  if (isLocal && (isWithin(origin, scope.replaced) || isType)) {
    if (isWithin(declaration, [origin.parent])) return false;
    const cause = `\`${symbol.name}\` is declared ${isType ? "inside this function" : "in another branch"}, where the method could not see it.`;
    throw refuse(
      "local",
      node,
      cause,
      `Declare it ${isType ? "at the top of the file" : "in each branch that uses it"}.`,
    );
  }
  if (!isLocal && isMoved && isWritten(node)) return true;
  return isLocal || (isMoved && !isType && !isImportable(scope, symbol, node, declaration));
}

function isNested(declaration: ts.Node): boolean {
  const statement = ts.findAncestor(declaration, (node) => ts.isStatement(node) || ts.isFunctionLike(node));
  return (
    statement !== topStatementOf(declaration) ||
    ts.isParameter(declaration) ||
    ts.isIterationStatement(statement, false) ||
    (ts.isBindingElement(declaration) && ts.isParameter(ts.walkUpBindingElementsAndPatterns(declaration)))
  );
}

function requireUnused(scope: Scope, code: readonly ts.Node[]): void {
  const { project, replaced } = scope;
  const hoisted = code
    .flatMap((root) => descendants(root, ts.isVariableDeclaration))
    .filter((each) => !(ts.getCombinedNodeFlags(each) & ts.NodeFlags.BlockScoped));
  const symbols = hoisted.flatMap(({ name }) => symbolAt(project.checker, name) ?? []);
  const outside = symbols.flatMap((symbol) => referencesTo(project, symbol)).find((use) => !isWithin(use, replaced));
  if (outside) {
    const cause = `\`${outside.getText()}\` is declared with \`var\` inside a branch, and used here.`;
    throw refuse("local", outside, cause, "Declare it before the chain.");
  }
}

export function inputsOf(scope: Scope): Input[] {
  const { project, heirs } = scope;
  requireNoNarrowing(scope);
  const found = new Map<ts.Symbol | undefined, Set<ts.Expression>>();
  for (const [heir, body] of heirs) {
    const { code } = body;
    requireSteadySubject(scope, body, heirs.filter(([, other]) => other.code[0] === code[0]).length > 1);
    requireUnused(scope, code);
    const subjects = subjectsIn(scope, code);
    const visit = (node: ts.Node): void => {
      if (subjects.includes(node)) return;
      if (!ts.isExpression(node) || !needsPassing(scope, node, heir, code)) return ts.forEachChild(node, visit);
      const symbol = isThis(node)
        ? undefined
        : symbolAt(project.checker, ts.isPropertyAccessExpression(node) ? node.name : node);
      found.set(symbol, (found.get(symbol) ?? new Set()).add(node));
    };
    code.forEach(visit);
  }
  const taken = heirs.flatMap(([, { code }]) => code.flatMap((root) => descendants(root, ts.isIdentifier)));
  const names = taken
    .filter((name) => !ts.isPropertyAccessExpression(name.parent) || name.parent.name !== name)
    .map(({ text }) => text);
  const inputs = [...found].flatMap(([symbol, nodes]): Input[] => {
    const [first, ...others] = [...nodes].sort((a, b) => a.pos - b.pos);
    if (!first) return [];
    const owner = ts.findAncestor(first, ts.isClassLike)?.name?.text ?? "owner";
    const wanted = ts.isPropertyAccessExpression(first) ? first.name.text.replace("#", "") : camelCase(owner);
    const name = ts.isIdentifier(first) ? first.text : freeName(wanted, (candidate) => names.includes(candidate));
    names.push(name);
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
    declaration.pos > chain.subject.pos &&
    runnerOf(declaration) === runnerOf(chain.subject) &&
    !ts.isFunctionDeclaration(declaration);
  const writes = writesTo(project, symbol);
  const isRead = ({ parent, end }: ts.Node): boolean =>
    !isAssignment(parent) || parent.left.end !== end || parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken;
  const stale = mentions.find((mention) => {
    if (!isRead(mention) && runnerOf(mention) === runnerOf(chain.subject)) return false;
    const code = heirs.find(([, body]) => isWithin(mention, body.code))?.[1].code ?? [];
    const isDeferred = runnerOf(mention) !== runnerOf(chain.subject);
    return (
      isLater ||
      mayBeStale(scope, code, mention, isDeferred ? writes : writes.filter((write) => !isWithin(write, replaced)))
    );
  });
  if (!stale) return;
  const cause = `\`${stale.getText()}\` can get another value between the start of the chain and this use, which a parameter would miss.`;
  throw refuse("variable-changes", stale, cause, "Keep it in an object, or copy it into a constant.");
}
