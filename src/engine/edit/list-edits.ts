import { ts } from "ts-morph";
import { indentAt, startsLine, type TextEdit } from "./text-edit";

export interface ListChange {
  readonly removed?: ReadonlySet<ts.Node>;
  /** Each goes before the item named, or else at the end. */
  readonly added?: readonly { readonly text: string; readonly before?: ts.Node }[];
}

/** The list of parameters, arguments, elements or specifiers that holds a node. */
export function listHolding(item: ts.Node): ts.NodeArray<ts.Node> {
  const list = ts.forEachChild(
    item.parent,
    () => undefined,
    (nodes) => (nodes.includes(item) ? nodes : undefined),
  );
  if (!list) throw new Error(`A ${ts.SyntaxKind[item.kind]} is in no list.`);
  return list;
}

function commaAfter(text: string, item: ts.Node): TextEdit[] {
  const gap = /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*,/.exec(text.slice(item.end, item.end + 2000));
  return gap ? [{ start: item.end + gap[0].length - 1, end: item.end + gap[0].length, text: "" }] : [];
}

/** Edits a list with commas. It keeps its layout, its comments, and a trailing comma if it has one. */
export function listEdits(source: ts.SourceFile, list: ts.NodeArray<ts.Node>, change: ListChange): TextEdit[] {
  const { text } = source;
  const { removed = new Set(), added = [] } = change;
  const [first, last] = [list[0], list.at(-1)];
  const allAdded = added.map((item) => item.text);
  if (!first || !last) return added.length > 0 ? [{ start: list.pos, end: list.pos, text: allAdded.join(", ") }] : [];
  const isOnePerLine = list.every((item) => startsLine(text, item.getStart()));
  const separator = isOnePerLine ? ",\n" : ", ";
  const indent = indentAt(text, first.getStart());
  const hasComment = (start: number, end: number): boolean => text.slice(start, end).includes("/");
  const kept = list.filter((item) => !removed.has(item));
  // With nothing kept, the last item's place takes what is added.
  const anchor = kept.at(-1) ?? last;
  const edits: TextEdit[] = [];
  list.forEach((item, index) => {
    if (!removed.has(item) || item === anchor) return;
    const [previous, next] = [list[index - 1], list[index + 1]];
    const gap =
      previous && item.pos > anchor.pos
        ? { start: previous.end, end: item.getStart() }
        : { start: item.end, end: next?.getStart() ?? item.end };
    edits.push({ start: item.getStart(), end: item.end, text: "" });
    if (hasComment(gap.start, gap.end)) edits.push(...commaAfter(text, item));
    else edits.push({ ...gap, text: "" });
  });
  if (kept.length === 0) {
    const comma = added.length === 0 ? commaAfter(text, last) : [];
    return [...edits, { start: last.getStart(), end: last.end, text: allAdded.join(separator), indent }, ...comma];
  }
  for (const { text: item, before } of added) {
    const next = before && kept.find((candidate) => candidate.pos >= before.pos);
    if (next) edits.push({ start: next.getStart(), end: next.getStart(), text: item + separator, indent });
  }
  const atEnd = added.filter(({ before }) => !before || before.pos > anchor.pos).map((item) => item.text);
  if (atEnd.length === 0) return edits;
  const tail = /^(,?)[ \t]*\/\/.*/.exec(text.slice(anchor.end, anchor.end + 400));
  if (!tail || anchor !== last) {
    return [...edits, { start: anchor.end, end: anchor.end, text: separator + atEnd.join(separator), indent }];
  }
  // The comment that closes the last item's line stays with that item.
  const end = anchor.end + tail[0].length;
  const comma = tail[1] ? [] : [{ start: anchor.end, end: anchor.end, text: "," }];
  return [...edits, ...comma, { start: end, end, text: `\n${atEnd.join(separator)}${tail[1]}`, indent }];
}
