// Turns the one style that planners write in into the style of the file. Lines are laid out later, by `format`.
import { ts } from "ts-morph";
import { parseText } from "../../program/parse";
import type { EditedText } from "../edited-text";
import type { TextEdit } from "../text-edit";
import { literalTest } from "./literal-spans";
import { controlledStatementsOf, commaListOf, takesSemicolon, type Style } from "./style";

function lineEdits(edited: EditedText, source: ts.SourceFile, style: Style): TextEdit[] {
  const isInLiteral = literalTest(source);
  const edits = new Map<number, TextEdit>();
  for (const part of edited.fresh) {
    for (const match of edited.text.slice(part.start, part.end).matchAll(/\r?\n( *)/g)) {
      const start = part.start + match.index;
      const end = start + match[0].length;
      const spaces = match[1] ?? "";
      const isBlank = end === edited.text.length || /[\r\n]/.test(edited.text.charAt(end));
      const levels = style.indent.repeat(Math.floor(spaces.length / 2)) + " ".repeat(spaces.length % 2);
      const indent = part.isVerbatim || isInLiteral(start) ? spaces : isBlank ? "" : part.indent + levels;
      edits.set(start, { start, end, text: style.lineEnd + indent });
    }
  }
  return [...edits.values()];
}

function semicolonEdit(edited: EditedText, node: ts.Node, style: Style): TextEdit | undefined {
  const { text } = edited;
  const after = /^[ \t]*(?:\/\/.*)?(?:$|\r?\n(?:\s|\/\/.*|\/\*[^]*?\*\/)*(.?))/.exec(
    text.slice(node.end, node.end + 4000),
  );
  if (!after || !edited.freshAt(node.end - 1)) return undefined;
  if (text[node.end - 1] !== ";") {
    const lacksOne = style.semicolons && text[node.end - 1] !== "," && edited.freshAt(node.getStart(), node.end);
    return lacksOne ? { start: node.end, end: node.end, text: ";" } : undefined;
  }
  // Without its semicolon, a statement would run on into such a line.
  const runsOn = ts.isTypeElement(node) ? /[(<]/ : /[([`*+\-/<]/;
  return style.semicolons || runsOn.test(after[1] ?? "") ? undefined : { start: node.end - 1, end: node.end, text: "" };
}

function tokenEdits(edited: EditedText, source: ts.SourceFile, style: Style): TextEdit[] {
  const { text } = edited;
  const edits: TextEdit[] = [];
  const visit = (node: ts.Node): void => {
    if (!edited.fresh.some((part) => part.start < node.end && node.pos < part.end)) return;
    ts.forEachChild(node, visit);
    const start = node.getStart();
    if (ts.isStringLiteral(node) && !ts.isJsxAttribute(node.parent) && edited.freshAt(start, node.end)) {
      const content = text.slice(start + 1, node.end - 1);
      if (!/["'\n]/.test(content)) edits.push({ start, end: node.end, text: style.quote + content + style.quote });
    }
    const semicolon = takesSemicolon(node) && semicolonEdit(edited, node, style);
    if (semicolon) edits.push(semicolon);
    const mapped = ts.isMappedTypeNode(node) && !style.semicolons ? node.type?.end : undefined;
    if (mapped && text[mapped] === ";" && edited.freshAt(start, node.end)) {
      edits.push({ start: mapped, end: mapped + 1, text: "" });
    }
    const bare =
      style.braces && edited.freshAt(start, node.end)
        ? controlledStatementsOf(node).filter((each) => !ts.isBlock(each))
        : [];
    for (const { pos, end } of bare) edits.push({ start: pos, end: pos, text: " {" }, { start: end, end, text: " }" });
    const list = commaListOf(node);
    if (list?.hasTrailingComma && !style.trailingCommas && edited.freshAt(start, node.end)) {
      const isHole = ts.isOmittedExpression(list.at(-1) ?? node);
      if (!isHole) edits.push({ start: list.end - 1, end: list.end, text: "" });
    }
  };
  visit(source);
  return edits;
}

/** Where an edit meets old text, leaves no trailing space and at most one blank line. */
function seamEdits(edited: EditedText, source: ts.SourceFile, style: Style): TextEdit[] {
  const { text } = edited;
  const isInLiteral = literalTest(source);
  const edits = new Map<number, TextEdit>();
  for (const part of edited.fresh) {
    for (const seam of [part.start, part.end].filter((offset) => !isInLiteral(offset))) {
      let [start, end] = [seam, seam];
      while (start > 0 && /\s/.test(text.charAt(start - 1))) start--;
      while (/\s/.test(text.charAt(end))) end++;
      const lines = text.slice(start, end).split("\n");
      if (lines.length === 1) continue;
      const isAtBrace = part.start === part.end && (text[start - 1] === "{" || text[end] === "}");
      const most = start === 0 ? 0 : end === text.length || isAtBrace ? 1 : 2;
      const tidy = style.lineEnd.repeat(Math.min(most, lines.length - 1)) + (end < text.length ? lines.at(-1) : "");
      if (tidy !== text.slice(start, end)) edits.set(start, { start, end, text: tidy });
    }
  }
  return [...edits.values()];
}

export function restyle(file: string, written: EditedText, style: Style): EditedText {
  const source = parseText(file, written.text);
  const styled = written.polish([...lineEdits(written, source, style), ...tokenEdits(written, source, style)]);
  // Only a template can span lines, so a file without one need not be parsed again.
  return styled.polish(seamEdits(styled, parseText(file, styled.text.includes("`") ? styled.text : ""), style));
}
