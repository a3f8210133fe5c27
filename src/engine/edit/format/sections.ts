// Prettier lays out each top-level statement by itself, so only those that an edit touches need to be formatted.
import type { ts } from "ts-morph";
import type { Options } from "prettier";
import { parseText } from "../../program/parse";
import type { Span } from "../../workspace/place";
import { attachedEnd } from "../comments";
import { literalTest } from "../style/literal-spans";
import { runPrettier } from "./prettier";

/** Whole lines: a top-level statement, or a few that depend on each other's layout, with the comments above. */
export interface Section extends Span {
  readonly text: string;
}

export function sectionsOf(file: string, text: string): Section[] {
  const { statements } = parseText(file, text);
  const cuts = statements.flatMap((statement, index) => {
    const next = statements[index + 1];
    const end = attachedEnd(statement);
    // Whether a statement needs its semicolon depends on how the next one starts.
    const isApart =
      next && /^[ \t]*\r?\n/.test(text.slice(end, next.getStart())) && /[\w$@]/.test(text.charAt(next.getStart()));
    return isApart ? end : [];
  });
  return [...cuts, text.length].flatMap((end, index) => {
    const part = text.slice(cuts[index - 1] ?? 0, end);
    const code = part.replace(/^\s*\n/, "");
    const start = end - code.length;
    return code.trim() === "" ? [] : { start, end: start + code.trimEnd().length, text: code.trimEnd() };
  });
}

/** A section as Prettier would have it, or as it is if it does not parse. */
export function formatted(code: string, options: Options): string {
  return runPrettier(code, options)?.trimEnd() ?? code;
}

/** A node's text with its later lines moved from one indentation to another. */
export function reindented(node: ts.Node, from: string, to: string): string {
  if (from === to) return node.getText();
  const isInLiteral = literalTest(node);
  return node
    .getText()
    .replace(new RegExp(`\\n${from}(?!\\r?\\n)`, "g"), (old, offset: number) =>
      isInLiteral(node.getStart() + offset) ? old : `\n${to}`,
    );
}
