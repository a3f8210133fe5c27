// Prettier lays out each top-level statement by itself, so only those that an edit touches need to be formatted.
import type { Options } from "prettier";
import type { ts } from "ts-morph";
import { componentOf } from "../../program/components";
import { parseFileText, parseText } from "../../program/parse";
import type { Span } from "../../workspace/place";
import { attachedEnd } from "../comments";
import { literalTest } from "../style/literal-spans";
import { startsLine } from "../text-edit";
import { runPrettier } from "./prettier";

/** Whole lines: a top-level statement, or a few that depend on each other's layout, with the comments above. */
export interface TopLevelCode extends Span {
  readonly text: string;
  /** That of the component's script which holds it. */
  readonly indent: string;
  /** A file name that says which language it is in. */
  readonly filepath: string;
}

/** Whether a statement needs its semicolon depends on how the next one starts, unless that is with a word. */
function cutsIn({ statements, text }: ts.SourceFile): number[] {
  return statements.flatMap((statement, index) => {
    const [end, next] = [attachedEnd(statement), statements[index + 1]?.getStart() ?? 0];
    return /^[ \t]*\r?\n/.test(text.slice(end, next)) && /[\w$@]/.test(text.charAt(next)) ? end : [];
  });
}

/** The sections of a file, or of a component's scripts. */
export function sectionsOf(file: string, text: string): TopLevelCode[] {
  const source = parseFileText(file, text);
  const component = componentOf(source);
  const filepath = component ? `${file}.${component.language}` : file;
  const cuts = cutsIn(source);
  return (component?.scripts ?? [{ start: 0, end: text.length }]).flatMap((script) => {
    const indent = (component && /\n([ \t]*)\S/.exec(text.slice(script.start, script.end))?.[1]) ?? "";
    const ends = [...cuts.filter((cut) => script.start < cut && cut < script.end), script.end];
    return ends.flatMap((end, index) => {
      const code = text.slice(ends[index - 1] ?? script.start, end).replace(/^\s*\n/, "");
      const start = end - code.length;
      if (code.trim() === "" || !startsLine(text, start)) return [];
      return { start, end: start + code.trimEnd().length, text: code.trimEnd(), indent, filepath };
    });
  });
}

/** A part of a text with its later lines moved from one indentation to another. */
export function reindented(source: ts.SourceFile, { start, end }: Span, from: string, to: string): string {
  const code = source.text.slice(start, end);
  if (from === to) return code;
  const isInLiteral = literalTest(source);
  return code.replace(new RegExp(`\\n${from}(?!\\r?\\n)`, "g"), (old, offset: number) =>
    isInLiteral(start + offset) ? old : `\n${to}`,
  );
}

/** A section as Prettier would have it, or as it is if it does not parse. */
export function formatted({ text, indent, filepath }: TopLevelCode, options: Options): string {
  const shifted = (code: string, from: string, to: string): string =>
    from === to ? code : to + reindented(parseText(filepath, code), { start: 0, end: code.length }, from, to);
  const { printWidth = 80, tabWidth = 2 } = options;
  const room = Math.max(0, printWidth - indent.replaceAll("\t", " ".repeat(tabWidth)).length);
  const result = runPrettier(shifted(text, indent, ""), { ...options, filepath, printWidth: room });
  return result === undefined ? text : shifted(result.trimEnd(), "", indent);
}
