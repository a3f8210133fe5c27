import { ts } from "ts-morph";
import { dependentsOf } from "../graph/imports";
import { parseFile } from "../program/parse";
import type { Snapshot } from "../workspace/snapshot";

/** Whether a file declares something that others see without importing it. */
function hasGlobalReach(snapshot: Snapshot, file: string): boolean {
  const source = parseFile(snapshot, file);
  const augments = (node: ts.Statement): boolean =>
    ts.isModuleDeclaration(node) &&
    (ts.isStringLiteral(node.name) || Boolean(node.flags & ts.NodeFlags.GlobalAugmentation));
  return source.statements.length > 0 && (!ts.isExternalModule(source) || source.statements.some(augments));
}

/**
 * The files that an edit could break. It does not stop at a file whose declarations look the same, since the types
 * behind them can still have changed.
 */
export function affectedFiles(before: Snapshot, after: Snapshot, changed: readonly string[]): string[] {
  const direct = new Set([
    ...changed,
    ...dependentsOf(
      before,
      changed.filter((file) => before.exists(file)),
    ),
  ]);
  const global = [...direct].filter((file) => hasGlobalReach(before, file) || hasGlobalReach(after, file));
  const sharers = [...new Set(global.map((file) => after.configOf(file)))].flatMap((config) => after.filesOf(config));
  return [...new Set([...direct, ...sharers])].filter((file) => after.exists(file));
}
