import { ts } from "ts-morph";
import { runsOnRender } from "../../program/components";
import { parseFile } from "../../program/parse";
import type { Snapshot } from "../../workspace/snapshot";

/** The first `await` or `for await` at or under a node that is not inside a function there. */
export function awaitIn(node: ts.Node): ts.Node | undefined {
  if (ts.isAwaitExpression(node) || node.kind === ts.SyntaxKind.AwaitKeyword) return node;
  return ts.isFunctionLike(node) ? undefined : ts.forEachChild(node, awaitIn);
}

export function topLevelAwaitIn(snapshot: Snapshot, file: string): ts.Node | undefined {
  if (!snapshot.read(file)?.includes("await")) return undefined;
  return ts.forEachChild(parseFile(snapshot, file), (statement) =>
    runsOnRender(statement) ? undefined : awaitIn(statement),
  );
}
