// Code that goes by the number of a host's parameters, or adds arguments that no type shows.
import { ts } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import { unionParts } from "../../analysis/symbols";
import { decoratorsOf, descendants, outermost } from "../../analysis/syntax";
import { isPrinting } from "../../analysis/uses/calls";
import { accessOn } from "../../analysis/uses/direct";
import { usesOf } from "../../analysis/uses/uses";
import type { TypedProject } from "../../program/typed-project";
import { frameworkOf } from "../containers/frameworks";
import { declarationOf, nameOfHost, type Host } from "./host";

/** A parameter with no default value counts in `length`. `mentions` name the host. */
export function requireUnreadLength(project: TypedProject, host: Host, mentions: readonly ts.Node[]): void {
  const read = mentions
    .flatMap((mention) => usesOf(project, mention))
    .find((use) => use.kind === "member" && use.names.includes("length"));
  if (!read) return;
  const cause = `This reads the \`length\` of \`${nameOfHost(host)}\`, which a parameter with no default value would change.`;
  throw refuse("length", read.at, cause, "Write the number out here, or let the parameter have a default value.");
}

/** Whether a node passes on a list of arguments with more in it than was given. */
function lengthens(node: ts.Node): boolean {
  const list = ts.isArrayLiteralExpression(node) ? node.elements : ts.isCallOrNewExpression(node) ? node.arguments : [];
  const callee = ts.isCallExpression(node) ? node.expression.getText() : "";
  if (isPrinting(node)) return false;
  const passed = list?.slice(callee.endsWith(".call") ? 1 : 0) ?? [];
  if (passed.length > 1 && passed.some(ts.isSpreadElement)) return true;
  const name = ts.isIdentifier(node) ? node.text : undefined;
  const owner = ts.findAncestor(node, (outer) => ts.isFunctionLike(outer) && outer.parameters.some(isRestNamed(name)));
  return owner !== undefined && /\.(push|unshift|concat)$/.test(accessOn(outermost(node))?.getText() ?? "");
}

const isRestNamed =
  (name: string | undefined) =>
  (parameter: ts.ParameterDeclaration): boolean =>
    parameter.dotDotDotToken !== undefined && parameter.name.getText() === name;

function mayAddArguments(project: TypedProject, host: Host, { expression }: ts.Decorator): boolean {
  const { checker } = project;
  const callee = ts.isCallExpression(expression) ? expression.expression : expression;
  const code = checker.getTypeAtLocation(callee).getCallSignatures()[0]?.declaration;
  if (code && project.isOwn(code) && "body" in code && code.body) return descendants(code.body, lengthens).length > 0;
  // A package can wrap a method in place, but a class only by returning another.
  const result = checker.getTypeAtLocation(expression).getCallSignatures()[0]?.getReturnType();
  const mayKeep = result && unionParts(result).some(({ flags }) => flags & ts.TypeFlags.VoidLike);
  return !ts.isClassLike(host) || !mayKeep;
}

/** Refuses where a decorator may call the host with an argument of its own. A known container is dealt with apart. */
export function requireNoAddedArgument(project: TypedProject, host: Host): void {
  if (ts.isClassLike(host) && frameworkOf(project, host)) return;
  const decorator = decoratorsOf(declarationOf(host) ?? host).find((each) => mayAddArguments(project, host, each));
  if (!decorator) return;
  const cause = `This decorator may call \`${nameOfHost(host)}\` with an argument of its own, and the new parameter would get it.`;
  const advice = "Move the code that needs the dependency into a function or class with no decorator.";
  throw refuse("extra-argument", decorator, cause, advice);
}
