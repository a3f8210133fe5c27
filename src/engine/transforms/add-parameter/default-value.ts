// A default value is evaluated as the call starts. These tell whether code from the body can be evaluated that early.
import { ts } from "ts-morph";
import { extendsClauseOf } from "../../analysis/class-family";
import { findEffect, writesTo } from "../../analysis/effects/effects";
import {
  evaluatedBefore,
  evaluatedWith,
  isEvaluatedOnce,
  isSuspension,
  runnerOf,
} from "../../analysis/effects/evaluation";
import { canGoFirst } from "../../analysis/effects/interference";
import { rootOf, type NamePath } from "../../analysis/name-paths";
import { outerUsesIn, type OuterUse } from "../../analysis/region/inputs";
import { isWithin } from "../../analysis/region/region";
import { symbolAt } from "../../analysis/symbols";
import { constructorIn, hasModifier } from "../../analysis/syntax";
import { cycleGroups } from "../../graph/exact-cycles";
import type { TypedProject } from "../../program/typed-project";
import { mentionsOfHost } from "./callers";
import { hostOf, partOf, type Host } from "./host";
import { initializedFields } from "./initializers";

/** Whether the host may be called while modules load, before the variable or class at a path's root is set. */
export function mayRunTooEarly(project: TypedProject, host: Host, path: NamePath): boolean {
  const declaration = symbolAt(project.checker, rootOf(path))?.valueDeclaration;
  if (!declaration || !project.isOwn(declaration) || ts.isFunctionDeclaration(declaration)) return false;
  return mayRunBefore(project, host, declaration.getSourceFile(), declaration.end);
}

/** Whether the host may be called while modules load, before a file's code has got to a position. */
export function mayRunBefore(project: TypedProject, host: Host, source: ts.SourceFile, position: number): boolean {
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
      else if (isUsed && (file !== source || mention.pos < position)) return true;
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
  const isInReach = ({ node: part, origin }: OuterUse): boolean => {
    if (origin === "this" || origin === "call") return false;
    if (origin === "file") return !isForCallers;
    const symbol = origin === "local" ? symbolAt(project.checker, part) : undefined;
    const declaration = symbol?.declarations?.[0];
    if (!symbol || !declaration || !isWithin(declaration.parent, [host])) return true;
    const isParameter = ts.findAncestor(declaration, ts.isParameter)?.parent === signature;
    const isSet = ts.isTypeParameterDeclaration(declaration) || (isParameter && writesTo(project, symbol).length === 0);
    return isSet && !isForCallers;
  };
  return !evaluatedWith(node).some(isSuspension) && outerUsesIn(project.checker, [node]).every(isInReach);
}

/** Whether a construction can become the parameter's value: it runs once for each call, and may run first. */
export function canBeArgument(project: TypedProject, host: Host, node: ts.Expression, isForCallers: boolean): boolean {
  const earlier = codeBefore(host, node);
  // What an async function throws is a rejection. In its caller's arguments it would be thrown at once.
  const isAsync = hasModifier(host, ts.SyntaxKind.AsyncKeyword);
  if (isForCallers && isAsync && findEffect(project, [node], ["throws"])) return false;
  return earlier !== undefined && isPortable(project, host, node, isForCallers) && canGoFirst(project, node, earlier);
}
