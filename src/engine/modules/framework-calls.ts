// The functions that a framework calls, because of their file's path or a directive. No import shows those calls.
import { ts } from "ts-morph";
import { isBoundaryDirective, isCallingDirective, mayHaveBoundary, routedFileAt } from "../ecosystem/routers";
import { directivesOf, hasModifier, unwrapped } from "../program/nodes";
import { parseFile } from "../program/parse";
import { isSourceFile } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { bindingsOf } from "./bindings";
import { starsBehind } from "./exports";
import { factsOf } from "./module-facts";
import { hopsFrom, hopTo, type Hop } from "./route";

export interface FrameworkCall {
  /** The export's name, with the keys that lead on from it, as in `actions.save`. */
  readonly name: string;
  readonly callee: ts.FunctionLikeDeclaration;
  /** Who gives it its arguments: "Next.js, which loads app/route.ts as a route handler". */
  readonly role: string;
}

/** The `"use client"`, `"use server"` or `"use cache"` that opens a file or a function. */
export function boundaryOf(node: ts.Node): ts.StringLiteral | undefined {
  const body = ts.isFunctionLike(node) && "body" in node ? node.body : node;
  const isOpening = body && (ts.isSourceFile(body) || (ts.isBlock(body) && body !== node));
  return (isOpening ? directivesOf(body) : [])
    .flatMap((statement) => (ts.isExpressionStatement(statement) ? statement.expression : []))
    .filter(ts.isStringLiteral)
    .find(({ text }) => isBoundaryDirective(text));
}

export function boundaryOfFile(snapshot: Snapshot, file: string): string | undefined {
  const mayHave = isSourceFile(file) && mayHaveBoundary(snapshot.readIfAble(file) ?? "");
  return mayHave ? boundaryOf(parseFile(snapshot, file))?.text : undefined;
}

function roleUnder(directive: string | undefined): string | undefined {
  if (directive === undefined || !isCallingDirective(directive)) return undefined;
  return directive === "use server"
    ? 'any browser, as a server function ("use server")'
    : `the framework, as a cached function ("${directive}")`;
}

/** What a function is by its own directive. */
export const roleByDirective = (node: ts.Node): string | undefined =>
  ts.isFunctionLike(node) ? roleUnder(boundaryOf(node)?.text) : undefined;

export function isLoadedByFramework(snapshot: Snapshot, file: string): boolean {
  return routedFileAt(snapshot, file) !== undefined || boundaryOfFile(snapshot, file) === "use server";
}

/** Why a file must gain no export, as a sentence that goes on from its name. */
export function limitOnExports(snapshot: Snapshot, file: string): string | undefined {
  const directive = boundaryOfFile(snapshot, file);
  if (directive === "use server")
    return 'says "use server", so each export has to be an async function, and is an endpoint';
  if (roleUnder(directive)) return `says "${directive}", so each export has to be an async function, and is cached`;
  const routed = routedFileAt(snapshot, file);
  return (
    routed?.isClosed && `is a ${routed.role} of ${routed.framework}, which should export only what the framework reads`
  );
}

function declaredIn(source: ts.SourceFile, isMeant: (name: string, statement: ts.Node) => boolean): ts.Node[] {
  return source.statements.flatMap((statement): ts.Node[] => {
    if (ts.isFunctionDeclaration(statement))
      return statement.body && isMeant(statement.name?.text ?? "", statement) ? [statement] : [];
    const variables = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
    return variables.flatMap(({ name, initializer }) => (isMeant(name.getText(), statement) && initializer) || []);
  });
}

function localValues(source: ts.SourceFile, local: string): ts.Node[] {
  return declaredIn(source, (name) => name === local);
}

/** The function declarations and expressions that give an export its value. */
function exportedValues(snapshot: Snapshot, first: Hop | undefined): ts.Node[] {
  const last = [...hopsFrom(snapshot, first)].at(-1);
  if (!last || !snapshot.hasSource(last.module)) return [];
  const source = parseFile(snapshot, last.module);
  const exportName = (name: string, statement: ts.Node): string =>
    hasModifier(statement, ts.SyntaxKind.DefaultKeyword) ? "default" : name;
  const listed = source.statements.flatMap((statement): ts.Node[] => {
    if (ts.isExportAssignment(statement)) return last.name === "default" ? [statement.expression] : [];
    const list = ts.isExportDeclaration(statement) && !statement.moduleSpecifier ? statement.exportClause : undefined;
    const entry = list && ts.isNamedExports(list) && list.elements.find(({ name }) => name.text === last.name);
    return entry ? localValues(source, (entry.propertyName ?? entry.name).text) : [];
  });
  const isMeant = (name: string, statement: ts.Node): boolean =>
    hasModifier(statement, ts.SyntaxKind.ExportKeyword) && exportName(name, statement) === last.name;
  return [...declaredIn(source, isMeant), ...listed];
}

/** The functions that a value is or holds, each under its path. */
function functionsIn(
  snapshot: Snapshot,
  value: ts.Node,
  name: string,
  outer: readonly ts.Node[] = [],
): Omit<FrameworkCall, "role">[] {
  const node = ts.isExpression(value) ? unwrapped(value) : value;
  if (outer.includes(node)) return [];
  const inside = (next: ts.Node, key = name): Omit<FrameworkCall, "role">[] =>
    functionsIn(snapshot, next, key, [...outer, node]);
  if (ts.isFunctionLike(node)) return "body" in node ? [{ name, callee: node }] : [];
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap((each, at) => inside(each, `${name}[${at}]`));
  if (ts.isObjectLiteralExpression(node)) {
    return node.properties.flatMap((member) => {
      if (ts.isSpreadAssignment(member)) return inside(member.expression);
      const held = ts.isPropertyAssignment(member) ? member.initializer : member;
      return inside(ts.isShorthandPropertyAssignment(held) ? held.name : held, `${name}.${member.name.getText()}`);
    });
  }
  if (ts.isPropertyAccessExpression(node))
    return inside(node.expression, "").flatMap((each) => (each.name === `.${node.name.text}` ? { ...each, name } : []));
  if (!ts.isIdentifier(node)) return [];
  const source = node.getSourceFile();
  const binding = bindingsOf(source).find((each) => each.name === node.text);
  const hop = binding && hopTo(snapshot, source.fileName, binding.specifier, binding.imported);
  return (binding ? exportedValues(snapshot, hop) : localValues(source, node.text)).flatMap((each) => inside(each));
}

/** The functions that a framework reaches through a file's exports, wherever they are declared. */
export function frameworkCallsThrough(snapshot: Snapshot, file: string): FrameworkCall[] {
  const [byDirective, routed] = [roleUnder(boundaryOfFile(snapshot, file)), routedFileAt(snapshot, file)];
  const role =
    byDirective ?? (routed && `${routed.framework}, which loads ${snapshot.shown(file)} as a ${routed.role}`);
  if (!role || !snapshot.hasSource(file)) return [];
  const files = [file, ...starsBehind(snapshot, file, "code").flatMap((star) => star.file ?? [])];
  return [...new Set(files.flatMap((each) => [...factsOf(snapshot, each).scope.exports.keys()]))]
    .filter((name) => byDirective ?? routed?.calls.test(name))
    .flatMap((name) =>
      exportedValues(snapshot, { module: file, name }).flatMap((value) => functionsIn(snapshot, value, name)),
    )
    .map((call) => ({ ...call, role }));
}
