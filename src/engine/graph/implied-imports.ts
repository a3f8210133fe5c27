// The imports that a build adds to a file: of a JSX runtime, and of what a framework imports by itself.
import { ts } from "ts-morph";
import { isOwnersMember } from "../ecosystem/components/frameworks";
import { factsOf, factsOrProblem } from "../modules/module-facts";
import { readAt } from "../modules/reads";
import type { WrittenImport } from "../modules/written-imports";
import { fileOffsetOf, isInScript } from "../program/components";
import { parseFile } from "../program/parse";
import { cached } from "../workspace/cached";
import { InputError } from "../workspace/input-error";
import { folderOf, relativePath } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { sketchOf } from "./sketch/sketch";

const freeNames = new WeakMap<ts.SourceFile, readonly ts.Identifier[]>();

/** The first read of each name that the file declares nowhere, which is the test that Nuxt makes. */
function freeNamesIn(source: ts.SourceFile): ts.Identifier[] {
  const [variables, members] = [new Set<string>(), new Set<string>()];
  const reads: ts.Identifier[] = [];
  const visit = (node: ts.Node): void => {
    if (!ts.isIdentifier(node)) return void ts.forEachChild(node, visit);
    const { parent } = node;
    if (readAt(node) || isOwnersMember(node)) reads.push(node);
    else if (!("name" in parent) || parent.name !== node || ts.isPropertyAccessExpression(parent)) return;
    else if (ts.isTypeElement(parent) || ts.isClassElement(parent) || ts.isObjectLiteralElement(parent))
      members.add(node.text);
    else variables.add(node.text);
  };
  visit(source);
  const free = reads.filter((name) => !variables.has(name.text) && !(isOwnersMember(name) && members.has(name.text)));
  return free.filter((name, index) => free.findIndex(({ text }) => text === name.text) === index);
}

/** One for each module, with the span of the first name that comes from it. */
export function autoImportsOf(snapshot: Snapshot, file: string): WrittenImport[] {
  const { files, autoImports } = sketchOf(snapshot);
  if (!files.get(file)?.implied.length || factsOrProblem(snapshot, file) instanceof InputError) return [];
  const source = parseFile(snapshot, file);
  const byTarget = new Map<string, WrittenImport>();
  for (const name of cached(freeNames, source, () => freeNamesIn(source))) {
    const start = fileOffsetOf(source, name.getStart());
    const found = autoImports.named(
      file,
      name.text,
      !isInScript(source, start) && snapshot.read(file)?.[start - 1] === "<",
    );
    if (!found) continue;
    const specifier = relativePath(folderOf(file), found.target).replace(/^(?!\.\.\/)/, "./");
    const first = byTarget.get(found.target) ?? { start, end: start + name.text.length, bindings: [] };
    const bindings = [...first.bindings, { imported: found.imported, local: name.text, isTypeOnly: false }];
    byTarget.set(found.target, {
      ...first,
      specifier,
      bindings,
      syntax: "statement",
      kind: "static",
      isElidable: false,
      isReExport: false,
    });
  }
  return [...byTarget.values()];
}

export function impliedImportsOf(snapshot: Snapshot, file: string): WrittenImport[] {
  const { jsxRuntime } = factsOf(snapshot, file);
  return [...(jsxRuntime ? [jsxRuntime] : []), ...autoImportsOf(snapshot, file)];
}
