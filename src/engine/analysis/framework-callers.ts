import { ts } from "ts-morph";
import { filesReaching } from "../graph/load/entry-points";
import { frameworkCallsThrough, roleByDirective, type FrameworkCall } from "../modules/framework-calls";
import type { Snapshot } from "../workspace/snapshot";
import { refuse, type Refusal } from "./refusal";

/** Which framework gives a function its arguments, if one does. `isQuick` asks the function's own file alone. */
export function frameworkRoleOf(snapshot: Snapshot, node: ts.Node, { isQuick = false } = {}): string | undefined {
  if (!ts.isFunctionLike(node)) return undefined;
  const { fileName } = node.getSourceFile();
  const isIt = ({ callee }: FrameworkCall): boolean =>
    callee.pos === node.pos && callee.end === node.end && callee.getSourceFile().fileName === fileName;
  const files = isQuick ? [fileName] : [...filesReaching(snapshot, [fileName])];
  const calls = files.flatMap((file) => frameworkCallsThrough(snapshot, file));
  return roleByDirective(node) ?? calls.find(isIt)?.role;
}

export function calledByFramework(at: ts.Node, name: string | undefined, role: string): Refusal {
  const subject = !name || name === "default" ? "This function" : `\`${name}\``;
  return refuse(
    "framework-calls",
    at,
    `${subject} gets its arguments from ${role}, so it has to keep its parameters.`,
    "Move its work into an exported function of an ordinary module, call that from here, and try again there.",
  );
}
