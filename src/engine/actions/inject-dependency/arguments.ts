// A function that is written inside a call's arguments gets its own arguments from the callee.
import { ts } from "ts-morph";
import { runnerOf } from "../../analysis/effects/evaluation";
import { refuse, type Refusal } from "../../analysis/refusal";
import type { Call } from "../../analysis/syntax";
import { pascalCase } from "../../edit/names/words";
import type { FunctionHost } from "../../transforms/add-parameter/host";

const callTaking = (node: ts.Node): Call | undefined =>
  ts.findAncestor(
    node,
    (each) => ts.isCallOrNewExpression(each.parent ?? each) && each !== (each.parent as Call).expression,
  )?.parent as Call | undefined;

/** The outermost function around a node, if it stands in the arguments of a call at the top level. */
export function argumentAround(node: ts.Node): FunctionHost | undefined {
  let outer: ts.Node | undefined;
  for (let runner = runnerOf(node); !ts.isSourceFile(runner); runner = runnerOf(runner)) outer = runner;
  const isFunction =
    outer && (ts.isArrowFunction(outer) || ts.isFunctionExpression(outer) || ts.isMethodDeclaration(outer));
  return outer && isFunction && callTaking(outer) ? (outer as FunctionHost) : undefined;
}

export function calledByCallee(argument: FunctionHost): Refusal {
  const call = callTaking(argument) ?? argument;
  const callee = call
    .getChildren()
    .find(ts.isExpression)
    ?.getText()
    .replace(/[<(][^]*/, "");
  const holder = ts.findAncestor(call, ts.isVariableDeclaration);
  const maker =
    holder && ts.isIdentifier(holder.name) && `create${pascalCase(holder.name.text.replace(/^use(?=\p{Lu})/u, ""))}`;
  const cause = `This function is an argument of \`${callee}\`, which chooses what to call it with, and no named function around it could take the dependency.`;
  const advice = maker
    ? `Make the value in a function, as in \`const ${holder.name.getText()} = ${maker}()\`, and try again in there.`
    : `Have a named function return it, pass the result of that to \`${callee}\`, and try again in there.`;
  return refuse("in-argument", argument, cause, advice);
}
