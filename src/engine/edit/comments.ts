import { ts } from "ts-morph";
import { parseText } from "../program/parse";
import { indentAt } from "./text-edit";

const headerMarks =
  /copyright|licen[sc]e|spdx-|\(c\)|©|^\/\/\/\s*<|^\/\*!|@(?:ts-nocheck|ts-check|flow|jsx|module|file|packageDocumentation|generated|vitest-environment|jest-environment)|eslint-(?:disable|env)(?!-)/i;

/** The comments right above a node that speak of it. A licence or other file header is not among them. */
export function attachedComments(node: ts.Node): ts.CommentRange[] {
  const source = node.getSourceFile();
  const { text } = source;
  const isFirst = node.pos === 0 && node.parent === source;
  const attached: ts.CommentRange[] = [];
  const comments = ts.getLeadingCommentRanges(text, node.pos) ?? [];
  const headerEnd = isFirst ? comments.findLastIndex(({ pos, end }) => headerMarks.test(text.slice(pos, end))) : -1;
  for (const comment of comments.slice(headerEnd + 1).reverse()) {
    const gap = text.slice(comment.end, attached[0]?.pos ?? node.getStart());
    if (/\n\s*\n/.test(gap)) break;
    attached.unshift(comment);
  }
  const first = attached[0];
  const header = comments[headerEnd];
  // A header of `//` lines goes on to the end of its run.
  const continuesHeader =
    header && first === comments[headerEnd + 1] && header.kind === ts.SyntaxKind.SingleLineCommentTrivia;
  if (!continuesHeader || /\n\s*\n/.test(text.slice(header.end, first?.pos))) return attached;
  return attached.filter(({ kind }) => kind === ts.SyntaxKind.MultiLineCommentTrivia);
}

/** Where a node starts, with the comments that are attached to it. */
export function attachedStart(node: ts.Node): number {
  return attachedComments(node)[0]?.pos ?? node.getStart();
}

/** Where a node ends, with the comments that close its line. */
export function attachedEnd(node: ts.Node): number {
  const { text } = node.getSourceFile();
  const last = ts.getTrailingCommentRanges(text, node.end)?.at(-1);
  return last && /^[ \t]*(\r?\n|$)/.test(text.slice(last.end, last.end + 200)) ? last.end : node.end;
}

/** The comments between a node's first and last token. */
export function commentsWithin(node: ts.Node): ts.CommentRange[] {
  const source = node.getSourceFile();
  const found = new Map<number, ts.CommentRange>();
  const visit = (part: ts.Node): void => {
    if (ts.isJSDoc(part) || ts.isJsxText(part)) return;
    const around = [
      ts.getLeadingCommentRanges(source.text, part.pos),
      ts.getTrailingCommentRanges(source.text, part.end),
    ];
    for (const comment of around.flatMap((comments) => comments ?? [])) found.set(comment.pos, comment);
    part.getChildren(source).forEach(visit);
  };
  if (/\/[/*]/.test(node.getText())) visit(node);
  return [...found.values()].filter(({ pos }) => pos > node.getStart() && pos < node.end).sort((a, b) => a.pos - b.pos);
}

/** A comment's text without the indentation that it had. */
export function commentText(source: ts.SourceFile, { pos, end }: ts.CommentRange): string {
  const indent = indentAt(source.text, pos);
  const lines = source.text.slice(pos, end).split(/\r?\n/);
  return lines.map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line).trimEnd()).join("\n");
}

/** A declaration's doc comment and a line break, or nothing. */
export function docOf(declaration: ts.Node): string {
  const source = declaration.getSourceFile();
  const doc = attachedComments(declaration).findLast(({ pos }) => source.text.startsWith("/**", pos));
  return doc ? `${commentText(source, doc)}\n` : "";
}

/** The lines that the `@param` tag of its signature says of a parameter. */
export function parameterDocOf({ parent, name }: ts.ParameterDeclaration): string[] {
  // A program's trees hold no doc comments, so this one is parsed on its own.
  const [holder] = parseText("doc.ts", `${docOf(parent)}function documented() {}`).statements;
  const tag =
    holder && ts.getAllJSDocTags(holder, ts.isJSDocParameterTag).find((each) => each.name.getText() === name.getText());
  return ts.getTextOfJSDocComment(tag?.comment)?.replace(/^-\s*/, "").trim().split(/\r?\n/) ?? [];
}
