// Follows a value into the function that gets it.
import { ts } from "ts-morph";
import { safeBuiltIn, type BuiltIn, type SafeBuiltIn } from "../../ecosystem/built-ins";
import type { TypedProject } from "../../program/typed-project";
import { cached } from "../../workspace/cached";
import { subclassesOf } from "../class-family";
import { symbolAt } from "../symbols";
import { descendants, isAccess, unwrapped } from "../syntax";
import { isGlobal } from "../types/kinds";
import { isReceiverArgument, type Invocation } from "./direct";
import { inItem, ITEM, RESULT, SOME_FIELD, type Path } from "./paths";
import { storeInto } from "./storing";
import type { Trail } from "./trail";

/** The global interface or namespace that declares what a call calls, and the member. `()` is a call or a `new` of it. */
export function builtInAt(checker: ts.TypeChecker, call: ts.CallLikeExpression): BuiltIn | undefined {
  const declaration = checker.getResolvedSignature(call)?.declaration;
  if (!declaration || !isGlobal(declaration) || !declaration.getSourceFile().isDeclarationFile) return undefined;
  const holder = ts.isModuleBlock(declaration.parent) ? declaration.parent.parent : declaration.parent;
  const isNamed = ts.isInterfaceDeclaration(holder) || ts.isModuleDeclaration(holder);
  const member = ts.getNameOfDeclaration(declaration)?.getText() ?? "()";
  return { owner: isNamed && holder.name.text !== "global" ? holder.name.text : "globalThis", member };
}

/** Each platform declares `console` in a way of its own, so this goes by the name. */
export function isPrinting(call: ts.Node): boolean {
  const callee = ts.isCallExpression(call) ? unwrapped(call.expression) : call;
  return ts.isPropertyAccessExpression(callee) && callee.expression.getText() === "console";
}

/** What a call does with values, if it is one of the built-ins that are known to be safe. */
export function safeBuiltInAt(checker: ts.TypeChecker, call: Invocation): SafeBuiltIn | undefined {
  const builtIn = builtInAt(checker, call);
  const known = builtIn && safeBuiltIn(builtIn.owner, builtIn.member);
  return known?.needsArgument && !call.arguments?.length ? undefined : known;
}

function bodiesNamed(checker: ts.TypeChecker, name: ts.Node): ts.FunctionLikeDeclaration[] {
  return (symbolAt(checker, name)?.declarations ?? []).flatMap((node) => {
    const isConstant = ts.isVariableDeclaration(node) && node.parent.flags & ts.NodeFlags.Const;
    const holdsFunction = isConstant || ts.isPropertyDeclaration(node) || ts.isPropertyAssignment(node);
    const value = holdsFunction && ts.hasOnlyExpressionInitializer(node) && node.initializer;
    const target = value ? unwrapped(value) : node;
    return ts.isFunctionLike(target) && "body" in target && target.body ? [target] : [];
  });
}

// A walk meets the calls of a base class's method thousands of times.
const knownOverrides = new WeakMap<TypedProject, Map<ts.Node, ts.FunctionLikeDeclaration[]>>();

function overridesOf(
  project: TypedProject,
  { parent, name }: ts.FunctionLikeDeclaration,
): ts.FunctionLikeDeclaration[] {
  if (!ts.isClassLike(parent) || !name) return [];
  return subclassesOf(project, parent)
    .flatMap(({ members }) => members)
    .flatMap((member) => (member.name?.getText() === name.getText() ? bodiesNamed(project.checker, member.name) : []));
}

/** The project's functions that an expression may be, with those that override a method. Empty where it is not known. */
function bodiesOf({ checker, project }: Trail, expression: ts.Expression): ts.FunctionLikeDeclaration[] {
  const callee = unwrapped(expression);
  if (ts.isArrowFunction(callee) || ts.isFunctionExpression(callee)) return [callee];
  const bodies = bodiesNamed(checker, ts.isPropertyAccessExpression(callee) ? callee.name : callee);
  const known = cached(knownOverrides, project, () => new Map());
  const overrides = bodies.flatMap((body) => cached(known, body, () => overridesOf(project, body)));
  return [...bodies, ...overrides].filter((body) => project.isOwn(body));
}

function calleesOf(trail: Trail, call: Invocation): ts.FunctionLikeDeclaration[] {
  const declaration = trail.checker.getResolvedSignature(call)?.declaration;
  if (!declaration || !ts.isConstructorDeclaration(declaration)) return bodiesOf(trail, call.expression);
  return declaration.parent.members
    .filter(ts.isConstructorDeclaration)
    .filter((next) => next.body && trail.project.isOwn(next));
}

function parametersOf(body: ts.FunctionLikeDeclaration): ts.ParameterDeclaration[] {
  return body.parameters.filter(({ name }) => name.getText() !== "this");
}

/** A safe built-in hands the items of a container to its callbacks, and may return them. */
export function passItems(trail: Trail, call: Invocation, path: Path): void {
  const { checker } = trail;
  for (const inner of trail.itemPaths(checker.getTypeAtLocation(call), path)) trail.reach(call, inner);
  for (const callback of call.arguments ?? []) {
    const [signature] = checker.getTypeAtLocation(callback).getCallSignatures();
    if (!signature || (ts.isIdentifier(callback) && callback.text === "Boolean")) continue;
    const bodies = bodiesOf(trail, callback);
    const [first] = signature.parameters;
    if (bodies.length === 0 && first && !trail.watches(checker.getTypeOfSymbol(first))) trail.lose(callback);
    for (const { name, dotDotDotToken } of bodies.flatMap(parametersOf))
      for (const inner of dotDotDotToken ? [path] : trail.itemPaths(checker.getTypeAtLocation(name), path))
        trail.bind(name, inner);
  }
}

function passToBuiltIn(trail: Trail, call: Invocation, argument: ts.Node, path: Path, known: SafeBuiltIn): void {
  const [key, ...rest] = path;
  const callee = unwrapped(call.expression);
  if (known.opens && key === undefined)
    return void trail.uses.push({ kind: "whole", at: argument, how: `\`${callee.getText()}\`` });
  if (known.compares) trail.uses.push({ kind: "compared", at: argument });
  // What a callback returns becomes an item of the result.
  const item = inItem(key === RESULT || (known.opens && key !== ITEM) ? rest : path);
  if (known.argument === "stored" && isAccess(callee)) storeInto(trail, callee.expression, inItem(path));
  if (known.argument !== "returned") return;
  if (key === RESULT)
    for (const inner of trail.itemPaths(trail.checker.getTypeAtLocation(call), item)) trail.reach(call, inner);
  else passItems(trail, call, item);
  if (known.opens) trail.reach(call, key === ITEM ? [SOME_FIELD, ...rest] : path);
}

/** The `new Promise` whose executor declares the `resolve` that is called here. */
function promiseResolvedBy(checker: ts.TypeChecker, call: Invocation): ts.Node | undefined {
  const parameter = symbolAt(checker, call.expression)?.valueDeclaration;
  if (!parameter || !ts.isParameter(parameter) || parameter.parent.parameters[0] !== parameter) return undefined;
  const made = parameter.parent.parent;
  return ts.isNewExpression(made) && made.expression.getText() === "Promise" ? made : undefined;
}

/** `argument` may be a spread, whose items are the arguments. */
export function followArgument(trail: Trail, call: Invocation, argument: ts.Expression, path: Path): void {
  const { checker } = trail;
  if (isReceiverArgument(argument)) return;
  const known = safeBuiltInAt(checker, call);
  if (known) return passToBuiltIn(trail, call, argument, path, known);
  const promise = promiseResolvedBy(checker, call);
  if (promise) return trail.reach(promise, inItem(path));
  const bodies = calleesOf(trail, call);
  if (bodies.length === 0) {
    // Whichever function of the project this is, it has declared its parameter at a type that is watched.
    const [declaration, expected] = [
      checker.getResolvedSignature(call)?.declaration,
      checker.getContextualType(argument),
    ];
    const isWatched = declaration && trail.project.isOwn(declaration) && expected && trail.watches(expected);
    return isWatched ? undefined : trail.lose(argument, call);
  }
  const all = call.arguments ?? [argument];
  const index = all.indexOf(argument);
  const isPlaced = !all.slice(0, index + 1).some(ts.isSpreadElement);
  for (const body of bodies) {
    if (descendants(body, ts.isIdentifier).some(({ text }) => text === "arguments")) trail.lose(argument, call);
    for (const [at, { name, dotDotDotToken }] of parametersOf(body).entries()) {
      if (dotDotDotToken && (at <= index || !isPlaced)) trail.bind(name, inItem(path));
      else if (isPlaced && at === index) trail.bind(name, path);
      else if (!isPlaced)
        for (const inner of trail.itemPaths(checker.getTypeAtLocation(name), inItem(path))) trail.bind(name, inner);
    }
  }
}
