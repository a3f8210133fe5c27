import { ts } from "ts-morph";
import { symbolAt } from "../analysis/symbols";
import { namesIn } from "../analysis/syntax";
import { createProgram } from "../program/create-program";
import type { NewName } from "../workspace/outcome";
import type { Span } from "../workspace/place";
import type { Snapshot } from "../workspace/snapshot";

const alone: ts.CompilerOptions = { noResolve: true, noLib: true, types: [] };

/** The other places in its own file that name what an edit introduced. `after` holds the edit. */
export function mentionsOfNewName(after: Snapshot, { file, name, start }: NewName): Span[] {
  const program = createProgram(after, after.configOf(file), [file], alone);
  const source = program.getSourceFile(file);
  const names = ((source && namesIn(source).get(name)) ?? []).filter(ts.isIdentifier);
  const own = names.find((node) => node.getStart() === start);
  if (!own) return [];
  const checker = program.getTypeChecker();
  // A parameter property is two symbols, and a member of a generic class many, all of one declaration.
  const refers = (node: ts.Node): boolean =>
    symbolAt(checker, node)?.declarations?.some((each) => each === own.parent) ?? false;
  return names
    .filter((node) => node !== own && refers(node))
    .map((node) => ({ start: node.getStart(), end: node.end }));
}
