// In JavaScript, a comment can declare a type or name one. Each side of a move gets those that the other has kept.
import { ts } from "ts-morph";
import { mentionsInDocType } from "../../analysis/name-uses";
import { attachedEnd, attachedStart } from "../../edit/comments";
import type { FileDraft } from "../../edit/file-draft";
import { moduleOf } from "../../edit/relocate";
import { localsOf } from "../../program/internals";
import { isJavaScript } from "../../workspace/paths";
import type { Cargo } from "./cargo";
import { piecesOf } from "./moved-text";

interface DocType {
  readonly name: string;
  readonly declaration: ts.Node;
}

function importLine(user: FileDraft, home: FileDraft, { name, declaration }: DocType): string {
  const tag = ts.findAncestor(declaration, ts.isJSDocImportTag);
  const written = tag && ts.isStringLiteral(tag.moduleSpecifier) ? tag.moduleSpecifier.text : undefined;
  const specifier = user.imports.specifierFor(
    written ? moduleOf(user, written, declaration.getSourceFile()) : home.path,
  );
  const clause = ts.isImportClause(declaration)
    ? name
    : ts.isNamespaceImport(declaration)
      ? declaration.getText()
      : `{ ${tag ? declaration.getText() : name} }`;
  // `@import` needs TypeScript 5.5, and a `@typedef` cannot pass type parameters on.
  const isGeneric = /@template\b/.test(declaration.parent.getText());
  return tag || isGeneric
    ? `/** @import ${clause} from "${specifier}" */`
    : `/** @typedef {import("${specifier}").${name}} ${name} */`;
}

/** The comments that give the old and the new file the types that their comments name. */
export function docTypeImports({ from, units }: Cargo, old: FileDraft, arrival: FileDraft): [string[], string[]] {
  const { source } = from;
  if (!isJavaScript(from.file)) return [[], []];
  const spans = piecesOf(units).map(({ node }) => ({ start: attachedStart(node), end: attachedEnd(node) }));
  const moved = spans.map(({ start, end }) => source.text.slice(start, end)).join("\n");
  const kept = spans.reduceRight((text, { start, end }) => text.slice(0, start) + text.slice(end), source.text);
  const types = [...(localsOf(source)?.values() ?? [])].flatMap(({ name, declarations }): DocType[] => {
    const declaration = declarations?.find((node) => node.flags & ts.NodeFlags.JSDoc);
    return declaration ? [{ name, declaration }] : [];
  });
  const moves = ({ declaration: { pos } }: DocType): boolean =>
    spans.some(({ start, end }) => start <= pos && pos < end);
  return [
    types
      .filter((type) => moves(type) && mentionsInDocType(kept, type.name))
      .map((type) => importLine(old, arrival, type)),
    types
      .filter((type) => !moves(type) && mentionsInDocType(moved, type.name))
      .filter(({ name }) => !localsOf(arrival.source)?.has(ts.escapeLeadingUnderscores(name)))
      .map((type) => importLine(arrival, old, type)),
  ];
}
