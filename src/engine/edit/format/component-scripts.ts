// A formatter lays out a component's script as a module of its own, and then indents it.
import { componentOf } from "../../program/components";
import { parseFileText, parseText } from "../../program/parse";
import type { FileChange } from "../../workspace/change";
import type { Span } from "../../workspace/place";
import { literalTest } from "../style/literal-spans";
import { applyEdits } from "../text-edit";
import type { Layout } from "./options";

interface ScriptText extends Span {
  readonly indent: string;
  /** Without that indentation. */
  readonly code: string;
}

function shifted(file: string, code: string, from: string, to: string): string {
  const isInLiteral = literalTest(parseText(file, code));
  return code.replace(new RegExp(`\\n${from}(?![\\r\\n]|$)`, "g"), (old, at: number) =>
    isInLiteral(at) ? old : `\n${to}`,
  );
}

function scriptsIn(file: string, text: string): ScriptText[] {
  return (componentOf(parseFileText(file, text))?.scripts ?? []).map(({ start, end }) => {
    const written = text.slice(start, end);
    const indent = /^\s*\n([ \t]*)/.exec(written)?.[1] ?? "";
    return { start, end, indent, code: shifted(file, written, indent, "") };
  });
}

/** A component's new text, with each changed script as `format` gives it for a change to a module. */
export function withScriptsFormatted(
  { file, before = "", after = "", hasBom }: FileChange,
  layoutOf: (script: FileChange) => Layout,
  format: (script: FileChange, layout: Layout) => string,
): string {
  const old = scriptsIn(file, before);
  const module = `${file}.${componentOf(parseFileText(file, before))?.language}`;
  const edits = scriptsIn(file, after).flatMap(({ start, end, indent, code }, index) => {
    const isEvenlyIndented = shifted(file, code, "", indent) === after.slice(start, end);
    if (code === old[index]?.code || !isEvenlyIndented) return [];
    const script = { file: module, model: file, before: old[index]?.code, after: code, hasBom };
    const { options, isEnforced } = layoutOf(script);
    const printWidth = (options.printWidth ?? 80) - indent.replaceAll("\t", " ".repeat(options.tabWidth ?? 2)).length;
    return {
      start,
      end,
      text: shifted(file, format(script, { options: { ...options, printWidth }, isEnforced }), "", indent),
    };
  });
  return applyEdits(after, edits);
}
