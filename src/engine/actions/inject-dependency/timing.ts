// A default value is evaluated as the call starts. These tell whether that gives what a mention would have got.
import { ts } from "ts-morph";
import { extendsClauseOf } from "../../analysis/class-family";
import { evaluatedBefore, expressionOf, isEvaluatedOnce, runnerOf } from "../../analysis/effects/evaluation";
import { canGoFirst, mayRun, mayChangeAnything, writesTo } from "../../analysis/effects/interference";
import { referencesTo } from "../../analysis/references";
import { symbolAt } from "../../analysis/symbols";
import { constructorIn, descendants, isLookup, isWritten } from "../../analysis/syntax";
import { cycleGroups } from "../../graph/exact-cycles";
import type { TypedProject } from "../../program/typed-project";
import { mentionsOfHost } from "../../transforms/add-parameter/callers";
import { hostOf, partOf, type Host } from "../../transforms/add-parameter/host";
import { initializedFields } from "../../transforms/add-parameter/initializers";
import { lastNameOf, rootOf, stepsOf, type Path } from "./dependency";

/** What can change a path's value: assignments in the project, anything at all, or the very reading of a getter. */
export type Changers = readonly ts.Node[] | "anything" | "reading";

/** Whether code could set an object's properties without naming them, as `Object.assign` does. */
function isHandedOn(project: TypedProject, object: ts.Node): boolean {
  const symbol = symbolAt(project.checker, ts.isPropertyAccessExpression(object) ? object.name : object);
  const uses = symbol ? referencesTo(project, symbol).map(expressionOf) : [];
  return uses.some(({ parent }) => !ts.isPropertyAccessExpression(parent) && !ts.isTypeQueryNode(parent));
}

function isReadonly(declaration: ts.Declaration): boolean {
  const assertion = ts.findAncestor(declaration, ts.isAssertionExpression);
  const isConstant = assertion !== undefined && ts.isConstTypeReference(assertion.type);
  return isConstant || Boolean(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly);
}

function changesUnseen(
  project: TypedProject,
  access: ts.PropertyAccessExpression,
  symbol: ts.Symbol | undefined,
): boolean {
  const declaration = symbol?.valueDeclaration;
  if (symbol && declaration && project.isOwn(declaration) && !declaration.getSourceFile().isDeclarationFile) {
    if (symbol.flags & ts.SymbolFlags.Accessor) return true;
    return !isReadonly(declaration) && isHandedOn(project, access.expression);
  }
  // A library's numbers and strings change by themselves: `window.innerWidth`, `list.length`.
  return !(project.checker.getTypeAtLocation(access).flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
}

/** Whether a getter does more than look values up, so that it matters when and how often it runs. */
function computes(declaration: ts.Node): boolean {
  const isWork = (node: ts.Node): boolean =>
    ts.isCallLikeExpression(node) ||
    ts.isThrowStatement(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    (ts.isExpression(node) && isWritten(node));
  return ts.isGetAccessor(declaration) && !!declaration.body && descendants(declaration.body, isWork).length > 0;
}

/** The member that a step reads where its object's annotation has another: that of `impl` in `const view: View = impl`. */
function memberBehind({ checker }: TypedProject, step: Path): ts.Symbol[] {
  if (!ts.isPropertyAccessExpression(step)) return [];
  const holder = symbolAt(checker, step.expression)?.valueDeclaration;
  const value = holder && ts.isVariableDeclaration(holder) && holder.type ? holder.initializer : undefined;
  const member = value && checker.getTypeAtLocation(value).getProperty(step.name.text);
  return member ? [member] : [];
}

export function changersOf(project: TypedProject, path: Path): Changers {
  const behind = stepsOf(path).flatMap((step) => memberBehind(project, step));
  const named = stepsOf(path).flatMap((step) => symbolAt(project.checker, lastNameOf(step)) ?? []);
  if ([...named, ...behind].some(({ declarations }) => declarations?.some(computes))) return "reading";
  if (behind.some(({ flags }) => flags & ts.SymbolFlags.Accessor)) return "anything";
  const isInitial = (write: ts.Node): boolean =>
    ts.isConstructorDeclaration(runnerOf(write)) && write.getText().startsWith("this.");
  const writes = behind.flatMap((member) => writesTo(project, member));
  for (const step of stepsOf(path)) {
    const symbol = symbolAt(project.checker, lastNameOf(step));
    const flags = symbol?.flags ?? ts.SymbolFlags.Property;
    if (!(flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.PropertyOrAccessor))) continue;
    const isProperty = ts.isPropertyAccessExpression(step) && !(flags & ts.SymbolFlags.Variable);
    if (isProperty && changesUnseen(project, step, symbol)) return "anything";
    if (symbol?.declarations?.length) writes.push(...writesTo(project, symbol));
  }
  return writes.filter((write) => !isInitial(write));
}

export function isConstant(changers: Changers): boolean {
  return typeof changers !== "string" && changers.length === 0;
}

/** Whether each mention gets what `runner` would get at its start. */
export function holdsStill(
  project: TypedProject,
  changers: Changers,
  runner: ts.Node,
  mentions: readonly ts.Node[],
): boolean {
  if (isConstant(changers)) return true;
  const { body, asteriskToken, parameters } = runner as ts.FunctionLikeDeclaration;
  if (!body || asteriskToken || mentions.some((mention) => runnerOf(mention) !== runner || mention.pos < body.pos))
    return false;
  // A caller's argument is evaluated before the default values of the other parameters.
  const earlier = [...parameters, ...mentions.flatMap((mention) => evaluatedBefore(mention, body))];
  if (changers === "reading") {
    const [only, second] = mentions;
    return !!only && !second && isEvaluatedOnce(only, body) && canGoFirst(project, only, earlier);
  }
  return changers === "anything" ? !mayChangeAnything(project, earlier) : !mayRun(project, earlier, changers);
}

/** Whether the host may be called while modules load, before the variable or class at a path's root is set. */
export function mayRunTooEarly(project: TypedProject, host: Host, path: Path): boolean {
  const declaration = symbolAt(project.checker, rootOf(path))?.valueDeclaration;
  if (!declaration || !project.isOwn(declaration) || ts.isFunctionDeclaration(declaration)) return false;
  const source = declaration.getSourceFile();
  const files = cycleGroups(project.snapshot).find((group) => group.includes(source.fileName)) ?? [source.fileName];
  const hosts = new Set([host]);
  for (const each of hosts) {
    if (!files.includes(each.getSourceFile().fileName)) continue;
    for (const mention of mentionsOfHost(project, each)) {
      const file = mention.getSourceFile();
      if (!files.includes(file.fileName) || ts.isPartOfTypeNode(mention)) continue;
      const heir = ts.findAncestor(mention, ts.isClassLike);
      const caller = heir && extendsClauseOf(heir)?.expression === mention ? heir : hostOf(mention);
      const isUsed = ts.isCallLikeExpression(mention.parent) && runnerOf(mention) === file;
      if (caller) hosts.add(caller);
      else if (isUsed && (file !== source || mention.pos < declaration.end)) return true;
    }
  }
  return false;
}

/** The code that runs before a construction in the same call, or undefined unless that runs it exactly once. */
export function codeBefore(host: Host, node: ts.Node): ts.Node[] | undefined {
  const runner = runnerOf(node);
  if (!ts.isClassLike(host)) {
    const { body } = host;
    return runner === host && body && !host.asteriskToken && isEvaluatedOnce(node, body)
      ? evaluatedBefore(node, body)
      : undefined;
  }
  const fields = initializedFields(host);
  const own = constructorIn(host);
  const field = fields.find((each) => each === runner);
  const root = field?.initializer ?? (runner === own ? own.body : undefined);
  if (!root || runner !== partOf(host, node) || !isEvaluatedOnce(node, root)) return undefined;
  const earlierFields = fields.slice(0, field && fields.indexOf(field)).map(({ initializer }) => initializer);
  const base = extendsClauseOf(host);
  const superCall = own?.body?.statements.findIndex((each) => each.getText().startsWith("super(")) ?? -1;
  const opening = field && base ? (own?.body?.statements.slice(0, superCall + 1) ?? [base.parent]) : [];
  return [...opening, ...earlierFields, ...evaluatedBefore(node, root)];
}

/** Whether an expression reads nothing that a default value, or else a caller, would lack. */
function isPortable(project: TypedProject, host: Host, node: ts.Expression, isForCallers: boolean): boolean {
  const signature = ts.isClassLike(host) ? constructorIn(host) : host;
  const isOutOfReach = (part: ts.Node): boolean => {
    const isContext = [
      ts.SyntaxKind.ThisKeyword,
      ts.SyntaxKind.SuperKeyword,
      ts.SyntaxKind.AwaitExpression,
      ts.SyntaxKind.MetaProperty,
    ];
    if (isContext.includes(part.kind)) return true;
    const symbol = ts.isIdentifier(part) && isLookup(part) ? symbolAt(project.checker, part) : undefined;
    const declaration = symbol?.declarations?.[0];
    const inside = (outer: ts.Node): boolean =>
      ts.findAncestor(declaration?.parent, (next) => next === outer) !== undefined;
    if (!symbol || !declaration || !inside(host) || inside(node)) return false;
    if (ts.isTypeParameterDeclaration(declaration)) return isForCallers;
    const parameter = ts.findAncestor(declaration, ts.isParameter);
    return isForCallers || parameter?.parent !== signature || writesTo(project, symbol).length > 0;
  };
  return descendants(node, isOutOfReach).length === 0;
}

/** Whether a construction can become the parameter's value: it runs once for each call, and may run first. */
export function canBeArgument(project: TypedProject, host: Host, node: ts.Expression, isForCallers: boolean): boolean {
  const earlier = codeBefore(host, node);
  return earlier !== undefined && isPortable(project, host, node, isForCallers) && canGoFirst(project, node, earlier);
}
