// A list in a new type opens up around an item that spans lines, however short its first line is.
import { ts } from "ts-morph";
import { parseText } from "../../program/parse";
import type { EditedText } from "../edited-text";
import { indentAt, startsLine, type TextEdit } from "../text-edit";
import { commaAfter, huggedPartOf, staysInBrackets } from "./fold-lists";
import type { Style } from "./style";

/** The list of a node that has to open up, if it has not yet. */
function crampedListOf(node: ts.Node, text: string): ts.NodeArray<ts.Node> | undefined {
  const isSignature = ts.isMethodSignature(node) || ts.isCallSignatureDeclaration(node) || ts.isFunctionTypeNode(node);
  const list = isSignature ? node.parameters : ts.isTypeReferenceNode(node) ? node.typeArguments : undefined;
  const [first] = list ?? [];
  if (!list || !first || startsLine(text, first.getStart())) return undefined;
  if (isSignature ? huggedPartOf(node) : staysInBrackets(list)) return undefined;
  // Several parameters also make way for a result that spans lines.
  return text.slice(list.pos, list.length > 1 ? node.end : list.end).includes("\n") ? list : undefined;
}

function openingEdits(node: ts.Node, list: ts.NodeArray<ts.Node>, text: string, style: Style): TextEdit[] {
  const level = style.lineEnd + indentAt(text, list.pos);
  const items = list.map((item) => {
    const inner = [...item.getText().matchAll(/\n(?=.*\S)/g)].map(({ index }) => item.getStart() + index + 1);
    const gap = { start: item.pos, end: item.pos + text.slice(item.pos).search(/\S/), text: level + style.indent };
    return [gap, ...inner.map((start) => ({ start, end: start, text: style.indent }))];
  });
  const comma = ts.isTypeReferenceNode(node) ? "" : commaAfter(list, { style });
  return [...items.flat(), { start: list.end, end: list.end, text: comma + level }];
}

function editsIn(node: ts.Node, edited: EditedText, style: Style): TextEdit[] {
  if (!edited.fresh.some(({ start, end }) => start < node.end && node.pos < end)) return [];
  const list = crampedListOf(node, edited.text);
  if (list && edited.freshAt(node.getStart(), node.end)) return openingEdits(node, list, edited.text, style);
  const edits: TextEdit[] = [];
  ts.forEachChild(node, (child) => void edits.push(...editsIn(child, edited, style)));
  return edits;
}

/** Each round opens the outermost lists, and so indents those within them. */
export function openAroundBlocks(file: string, edited: EditedText, style: Style): EditedText {
  const hasBlock = edited.fresh.some(({ start, end }) => /[(<].*\{\r?\n/.test(edited.text.slice(start, end)));
  const edits = hasBlock ? editsIn(parseText(file, edited.text), edited, style) : [];
  return edits.length === 0 ? edited : openAroundBlocks(file, edited.polish(edits), style);
}
