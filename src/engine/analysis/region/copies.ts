// A parameter is a copy, made as the moved code starts. This tells whether a copy is as good as the original.
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { writesTo } from "../effects/effects";
import { evaluatedBefore, isSuspension, runnerOf } from "../effects/evaluation";
import { mayRun } from "../effects/interference";
import { isLookup, isWritten, namesIn } from "../syntax";
import { isNarrowed, symbolReadBy } from "./inputs";
import { isWithin, regionNodeOf, type Region } from "./region";

/** What a region can have evaluated by the time that it reaches a part of it. */
export function regionBefore(part: ts.Node, region: Region): ts.Node[] {
  const root = regionNodeOf(part, region);
  return [...region.slice(0, Math.max(0, region.indexOf(root))), ...evaluatedBefore(part, root)];
}

/** Whether a part of a region stands in a function inside it, and so runs at a time that is not known. */
export function isInClosure(part: ts.Node, region: Region): boolean {
  return runnerOf(part) !== runnerOf(regionNodeOf(part, region));
}

/** The assignments to the variable or member that a node reads. */
export function writesToWhatIsRead(project: TypedProject, read: ts.Node): ts.Node[] {
  const symbol = symbolReadBy(project.checker, read);
  return symbol?.declarations?.length ? writesTo(project, symbol) : [];
}

/** Whether a write is over for good when the region starts. */
function isOver(write: ts.Node, start: ts.Node, declaration: ts.Node | undefined): boolean {
  const runner = runnerOf(write);
  // Each round of a `for` loop has variables of its own.
  const { parent: step } = write;
  if (ts.isForStatement(step.parent) && step.parent.incrementor === step && isWithin(declaration, [step.parent]))
    return true;
  if (runner !== runnerOf(start)) return ts.isConstructorDeclaration(runner) && !isWithin(start, [runner]);
  const loop = ts.findAncestor(start, (node) => ts.isIterationStatement(node, false) && isWithin(write, [node]));
  const isLocal = declaration !== undefined && runnerOf(declaration) === runner;
  return (
    (isLocal || ts.isConstructorDeclaration(runner)) &&
    write.end <= start.pos &&
    (!loop || isWithin(declaration, [loop]))
  );
}

/** Whether a variable or property can be assigned between the start of a region and a mention of it. */
export function mayBeStale(
  project: TypedProject,
  region: Region,
  mention: ts.Node,
  given?: readonly ts.Node[],
): boolean {
  const symbol = symbolReadBy(project.checker, mention);
  const writes = given ?? writesToWhatIsRead(project, mention);
  const [start = mention] = region;
  if (isInClosure(mention, region)) return !writes.every((write) => isOver(write, start, symbol?.valueDeclaration));
  const reachable = writes.filter((write) => {
    const runner = runnerOf(write);
    return isWithin(write, region) || (runner !== runnerOf(start) && !ts.isConstructorDeclaration(runner));
  });
  return mayRun(project, regionBefore(mention, region), reachable);
}

/** Whether code may run before a declaration of its own function, or of one around it, has. */
function mayRunAbove(code: ts.Node, declaration: ts.Node, seen: Set<ts.Node>): boolean {
  const scope = runnerOf(declaration);
  if (runnerOf(code) === scope) return declaration.end > code.getStart();
  const closure = ts.findAncestor(code, (node) => node.parent && node !== scope && runnerOf(node) === scope);
  if (!closure || seen.has(closure)) return false;
  seen.add(closure);
  const holder = ts.isFunctionDeclaration(closure) ? closure : closure.parent;
  if (holder !== closure && closure.pos >= declaration.end) return false;
  const isNamed = ts.isFunctionDeclaration(holder) || ts.isVariableDeclaration(holder) || ts.isClassDeclaration(holder);
  if (!isNamed) return !ts.isSourceFile(scope) || ts.isCallOrNewExpression(holder);
  const names = namesIn(code.getSourceFile()).get(holder.name?.getText() ?? "") ?? [];
  const isUse = (name: ts.Node): boolean =>
    ts.isIdentifier(name) && isLookup(name) && !ts.isPartOfTypeNode(name) && !ts.isExportSpecifier(name.parent);
  return names.some((name) => isUse(name) && isWithin(name, [scope]) && mayRunAbove(name, declaration, seen));
}

/** Whether a variable may have no value yet as a region starts, so that only a closure in it can read it. */
export function isSetLater(declaration: ts.Node, [start]: Region): boolean {
  const isHoisted = ts.isFunctionDeclaration(declaration) || ts.isParameter(declaration);
  return start !== undefined && !isHoisted && mayRunAbove(start, declaration, new Set());
}

/** A closure cannot wait, and the compiler forgets in it what it knew about most variables and all properties. */
export function readsTheSameInClosure(project: TypedProject, node: ts.Node): boolean {
  const { checker } = project;
  if (isSuspension(node) || (ts.isIdentifier(node) && isWritten(node))) return false;
  if (ts.isElementAccessExpression(node) && !ts.isLiteralExpression(node.argumentExpression))
    return !project.options.noUncheckedIndexedAccess;
  const isVariable = ts.isIdentifier(node) && isLookup(node);
  const isAccess = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
  const symbol = isVariable || isAccess ? symbolReadBy(checker, node) : undefined;
  if (!symbol || !(symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.PropertyOrAccessor))) return true;
  const declared = checker.getTypeOfSymbol(symbol);
  if (checker.getTypeAtLocation(node) === declared) return true;
  const isEvolving = /^any(\[\])?$/.test(checker.typeToString(declared));
  return !isEvolving && (!isNarrowed(checker, node) || (isVariable && writesTo(project, symbol).length === 0));
}
