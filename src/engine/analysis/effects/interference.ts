// Whether two pieces of code can tell in which order they ran.
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { ancestorsOf, classOfType, extendsClauseOf, subclassesOf } from "../class-family";
import { calleeOf, evaluatedWith, expressionOf, isCall, isSuspension, isThis, runnerOf, type Call } from "./evaluation";
import { referencesTo } from "../references";
import { symbolAt, unionParts } from "../symbols";
import { hasModifier, isAccess, isLookup, isWritten, unwrapped } from "../syntax";

/** The assignments to a variable or property in the project. */
export function writesTo(project: TypedProject, symbol: ts.Symbol): ts.Node[] {
  const declaration = symbol.valueDeclaration;
  const isVariable = symbol.flags & ts.SymbolFlags.Variable;
  if (declaration && isVariable && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) return [];
  return referencesTo(project, symbol).map(expressionOf).filter(isWritten);
}

/** Whether the language itself declares a node. Its functions call nothing but what they are given. */
export function isBuiltIn(project: TypedProject, node: ts.Node | undefined): boolean {
  const source = node?.getSourceFile();
  return !!source && project.program.isSourceFileDefaultLibrary(source) && /lib\.es[^/]*$/.test(source.fileName);
}

/** What constructing a class evaluates, or undefined where a part of it is a package's. */
function constructionCode(project: TypedProject, declaration: ts.ClassLikeDeclaration): ts.Node[] | undefined {
  const line = [declaration, ...ancestorsOf(project.checker, declaration)];
  const root = extendsClauseOf(line.at(-1) ?? declaration);
  const rootDeclaration = root && project.checker.getTypeAtLocation(root).symbol?.declarations?.[0];
  if (line.some((each) => each.getSourceFile().isDeclarationFile)) return undefined;
  if (root && !isBuiltIn(project, rootDeclaration)) return undefined;
  return line.flatMap(({ members }) =>
    members.flatMap((member) => {
      if (ts.isConstructorDeclaration(member)) return codeOf(member) ?? [];
      const isField = ts.isPropertyDeclaration(member) && !hasModifier(member, ts.SyntaxKind.StaticKeyword);
      return isField ? (member.initializer ?? []) : [];
    }),
  );
}

/** What the base of the class around a node evaluates. An `extends` clause stands for a `super()` that is not written. */
function baseCode(project: TypedProject, node: ts.Node): ts.Node[] | undefined {
  const own = ts.findAncestor(node, ts.isClassLike);
  const [base] = own ? ancestorsOf(project.checker, own) : [];
  return base && constructionCode(project, base);
}

function codeOf(declaration: ts.Node): ts.Node[] | undefined {
  const isConstant = ts.isVariableDeclaration(declaration) && declaration.parent.flags & ts.NodeFlags.Const;
  if (isConstant) return declaration.initializer && codeOf(unwrapped(declaration.initializer));
  const hasBody = ts.isFunctionLike(declaration) && "body" in declaration;
  return hasBody && declaration.body ? [...declaration.parameters, declaration.body] : undefined;
}

/** The code behind a function, method or accessor and its overrides, or undefined where it cannot be known. */
function codeBehind(project: TypedProject, callee: ts.Expression): ts.Node[] | undefined {
  if (ts.isFunctionLike(callee)) return codeOf(callee);
  const symbol = symbolAt(project.checker, ts.isPropertyAccessExpression(callee) ? callee.name : callee);
  const declarations = symbol?.declarations ?? [];
  const code = declarations.flatMap((declaration) => codeOf(declaration) ?? []);
  const owner = declarations[0]?.parent;
  if (!owner || code.length === 0) return undefined;
  const members = ts.isClassLike(owner) ? subclassesOf(project, owner).flatMap((each) => each.members) : [];
  const overrides = members.filter((member) => member.name?.getText() === symbol?.name);
  return [...code, ...overrides.flatMap((member) => codeOf(member) ?? [member])];
}

/** The project's code that a call runs directly, or undefined where it cannot be known. */
function codeRunBy(project: TypedProject, call: Call): ts.Node[] | undefined {
  const { checker } = project;
  const callee = unwrapped(calleeOf(call));
  const signature = checker.getResolvedSignature(call);
  const isLogging = ts.isPropertyAccessExpression(callee) && callee.expression.getText() === "console";
  const callsItsOwner = ts.isPropertyAccessExpression(callee) && ["call", "apply"].includes(callee.name.text);
  if (isLogging || (isBuiltIn(project, signature?.declaration) && !callsItsOwner)) {
    const given = ts.isTaggedTemplateExpression(call) ? [] : (call.arguments ?? []);
    const callbacks = given.filter((argument) => checker.getTypeAtLocation(argument).getCallSignatures().length > 0);
    const code = callbacks.map((callback) => codeBehind(project, unwrapped(callback)));
    return code.every((part) => part !== undefined) ? code.flat() : undefined;
  }
  if (callee.kind === ts.SyntaxKind.SuperKeyword) return baseCode(project, call);
  if (!ts.isNewExpression(call)) return codeBehind(project, callee);
  const constructed = signature && classOfType(signature.getReturnType());
  return constructed && constructionCode(project, constructed);
}

/** What a loop, a spread or a pattern iterates. */
function iteratedBy(node: ts.Node): ts.Node | undefined {
  if (ts.isForOfStatement(node) || ts.isSpreadElement(node)) return node.expression;
  return ts.isArrayBindingPattern(node) ? node : undefined;
}

/** Whether a node iterates something other than the language's collections, such as a generator. */
function runsIterator({ checker }: TypedProject, node: ts.Node): boolean {
  const iterated = iteratedBy(node);
  const isCollection = (type: ts.Type): boolean =>
    !(type.flags & ts.TypeFlags.Object) ||
    checker.isArrayLikeType(type) ||
    /^(Readonly)?(Set|Map)$|Array$|^(Array|Map|Set)Iterator$/.test(type.symbol?.name ?? "");
  return iterated !== undefined && !unionParts(checker.getTypeAtLocation(iterated)).every(isCollection);
}

/** Whether evaluating `code` can reach a node that passes the test. What cannot be followed can reach anything. */
function reaches(project: TypedProject, code: readonly ts.Node[], test: (node: ts.Node) => boolean): boolean {
  const roots = new Set(code);
  for (const root of roots) {
    for (const node of evaluatedWith(root)) {
      if (test(node) || isSuspension(node) || runsIterator(project, node)) return true;
      const member = ts.isPropertyAccessExpression(node) ? symbolAt(project.checker, node.name) : undefined;
      const isAccessor = ts.isPropertyAccessExpression(node) && member && member.flags & ts.SymbolFlags.Accessor;
      const accessed = isAccessor ? (codeBehind(project, node) ?? []) : [];
      const next = isCall(node)
        ? codeRunBy(project, node)
        : ts.isHeritageClause(node)
          ? baseCode(project, node)
          : accessed;
      if (!next) return true;
      for (const part of next) roots.add(part);
    }
  }
  return false;
}

/** Whether evaluating `code` can run one of `targets`. */
export function mayRun(project: TypedProject, code: readonly ts.Node[], targets: readonly ts.Node[]): boolean {
  return targets.length > 0 && reaches(project, code, (node) => targets.includes(node));
}

const mutators =
  /\.(assign|definePropert(y|ies)|deleteProperty|set\w*|add|delete|clear|push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|exec|test|next)$/;

/** Whether `code` can change what other code sees: by a write, by a call that cannot be followed, or by waiting. */
export function mayChangeAnything(project: TypedProject, code: readonly ts.Node[]): boolean {
  const changes = (node: ts.Node): boolean =>
    isCall(node)
      ? mutators.test(unwrapped(calleeOf(node)).getText()) && !codeBehind(project, unwrapped(calleeOf(node)))
      : ts.isExpression(node) && isWritten(node) && !isFresh(node) && !isLocalAt(project, node);
  return reaches(project, code, changes);
}

function isLocalAt(project: TypedProject, node: ts.Node): boolean {
  const declaration = ts.isIdentifier(node) ? symbolAt(project.checker, node)?.valueDeclaration : undefined;
  return declaration !== undefined && runnerOf(declaration) === runnerOf(node);
}

/** Whether a node is part of the object under construction, which no other code has seen yet. */
function isFresh(node: ts.Node): boolean {
  const runner = runnerOf(node);
  const isOnThis = isAccess(node) && isThis(node.expression);
  return isOnThis && (ts.isConstructorDeclaration(runner) || ts.isPropertyDeclaration(runner));
}

function isEffect(project: TypedProject, node: ts.Node): boolean {
  if (ts.isThrowStatement(node)) return true;
  if (ts.isExpression(node) && isWritten(node)) return !isFresh(node) && !isLocalAt(project, node);
  if (!isCall(node)) return false;
  const callee = unwrapped(calleeOf(node));
  const declaration = project.checker.getResolvedSignature(node)?.declaration;
  if (!declaration || project.isOwn(declaration)) return false;
  if (/^(Date|Math\.random)\b/.test(callee.getText())) return true;
  const mayThrow = /^(RegExp|URL|BigInt|decodeURI\w*)$/.test(callee.getText()) && !ts.isTaggedTemplateExpression(node);
  if (mayThrow && !node.arguments?.every(ts.isLiteralExpression)) return true;
  if (!ts.isPropertyAccessExpression(callee)) return false;
  const isOnPrimitive = !(project.checker.getTypeAtLocation(callee.expression).flags & ts.TypeFlags.Object);
  return !isOnPrimitive && !["Math", "Number"].includes(callee.expression.getText());
}

function isChangingVariable(project: TypedProject, node: ts.Node): boolean {
  const symbol = ts.isIdentifier(node) && isLookup(node) ? symbolAt(project.checker, node) : undefined;
  if (!symbol || !(symbol.flags & ts.SymbolFlags.Variable) || isLocalAt(project, node)) return false;
  return writesTo(project, symbol).length > 0;
}

/** The operands that a node converts or searches, and the arguments that it gives to code which is not followed. */
function operandsLookedInto(project: TypedProject, node: ts.Node): readonly ts.Expression[] {
  if (ts.isTemplateSpan(node)) return [node.expression];
  if (ts.isPrefixUnaryExpression(node)) return node.operator === ts.SyntaxKind.ExclamationToken ? [] : [node.operand];
  if (ts.isBinaryExpression(node))
    return /^([-+*/%<>]|[<>]=|in)$/.test(node.operatorToken.getText()) ? [node.left, node.right] : [];
  if (!ts.isCallOrNewExpression(node)) return [];
  const declaration = project.checker.getResolvedSignature(node)?.declaration;
  return declaration && !project.isOwn(declaration) ? (node.arguments ?? []) : [];
}

/** Whether a node looks into an object without naming a property: `new Set(items)`, `{ ...options }`, `+date`. */
function readsContents(project: TypedProject, node: ts.Node): boolean {
  if (iteratedBy(node) || ts.isSpreadAssignment(node) || ts.isObjectBindingPattern(node)) return true;
  const isSharedObject = (operand: ts.Expression): boolean =>
    (ts.isIdentifier(operand) || isAccess(operand)) &&
    unionParts(project.checker.getTypeAtLocation(operand)).some(({ flags }) => flags & ts.TypeFlags.Object);
  return operandsLookedInto(project, node).some(isSharedObject);
}

function isSharedProperty(project: TypedProject, node: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) return false;
  const member = ts.isPropertyAccessExpression(node) ? symbolAt(project.checker, node.name) : undefined;
  const canChange = !member || member.flags & (ts.SymbolFlags.Property | ts.SymbolFlags.Variable);
  return Boolean(canChange) && !isFresh(node);
}

/** Whether `later` can be evaluated before `earlier` with nobody able to tell. */
export function canGoFirst(project: TypedProject, later: ts.Node, earlier: readonly ts.Node[]): boolean {
  const does = (code: readonly ts.Node[], ...tests: (typeof isEffect)[]): boolean =>
    reaches(project, code, (node) => tests.some((test) => test(project, node)));
  if (!does([later], isEffect, isChangingVariable, isSharedProperty, readsContents)) return true;
  return !does(earlier, isEffect, isChangingVariable);
}

/** Whether `other` can use a local or a fresh field that `code` names, with one of the two assigning it. */
function sharesVariable(project: TypedProject, code: ts.Node, other: ts.Node): boolean {
  const direct = evaluatedWith(other);
  return evaluatedWith(code).some((node) => {
    const isField = ts.isPropertyAccessExpression(node) && isFresh(node);
    const name = isField ? node.name : ts.isIdentifier(node) && isLookup(node) ? node : undefined;
    const symbol = name && symbolAt(project.checker, name);
    if (!symbol || !(symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Property))) return false;
    const rivals = isWritten(node) ? referencesTo(project, symbol).map(expressionOf) : writesTo(project, symbol);
    const inFunctions = rivals.filter((rival) => runnerOf(rival) !== runnerOf(code));
    return rivals.some((rival) => direct.includes(rival)) || mayRun(project, [other], inFunctions);
  });
}

/** Whether neither of two pieces of code can tell if the other has run. */
export function commute(project: TypedProject, a: ts.Node, b: ts.Node): boolean {
  if (sharesVariable(project, a, b) || sharesVariable(project, b, a)) return false;
  return canGoFirst(project, a, [b]) && canGoFirst(project, b, [a]);
}
