// Writes a chain around the arguments of a `new`. They stay where they are, so that other edits can lie inside them.
import { ts } from "ts-morph";
import { commentsWithin, commentText } from "../../edit/comments";
import { indentAt, startsLine, type TextEdit } from "../../edit/text-edit";
import type { Span } from "../../workspace/place";
import type { ChainCall } from "./chain";

export interface Chain {
  readonly node: ts.NewExpression;
  /** Where the chain takes over from the old text, and what it writes there before its first link. */
  readonly start: number;
  readonly head: string;
  readonly links: readonly ChainCall[];
  readonly tail: string;
}

export function chainEdits({ node, start, head, links, tail }: Chain): TextEdit[] {
  const source = node.getSourceFile();
  const { text } = source;
  const comments = commentsWithin(node);
  const commentsIn = (gap: Span): ts.CommentRange[] => comments.filter(({ pos }) => gap.start <= pos && pos < gap.end);
  const bounds = [start, ...links.flatMap(({ span }) => [span.start, span.end]), node.end];
  const gaps = [...links, undefined].map((_, index) => ({
    start: bounds[2 * index] ?? 0,
    end: bounds[2 * index + 1] ?? 0,
  }));
  const isBroken = gaps.some((gap) => text.slice(gap.start, gap.end).includes("\n"));
  const newLine = isBroken ? "\n  " : "";
  const indent = indentAt(text, node.getStart());
  return gaps.flatMap((gap, index): TextEdit[] => {
    const link = links[index];
    const [after, above, inside] = [[], [], []] as [string[], string[], string[]];
    for (const comment of commentsIn(gap)) {
      const isInline = link && !text.slice(comment.pos, link.span.start).includes("\n");
      const place = isInline ? inside : startsLine(text, comment.pos) ? above : after;
      place.push(commentText(source, comment).replaceAll("\n", "\n  "));
    }
    const call = link
      ? `.${link.value.step}(${inside.map((comment) => `${comment} `).join("")}${link.prefix ?? ""}`
      : tail;
    const lastBreak = call || [...after, ...above].at(-1)?.startsWith("//") ? newLine : "";
    const written = [
      index === 0 ? head : ")",
      ...after.map((comment) => ` ${comment}`),
      ...above.map((comment) => newLine + comment),
    ];
    const edit = { ...gap, text: written.join("") + lastBreak + call, indent };
    return link?.text === undefined ? [edit, ...joined(link?.nodes ?? [])] : [edit, { ...link.span, text: link.text }];
  });
}

/** Puts the arguments of a rest parameter on one line, unless a comment stands between them. */
function joined(nodes: readonly ts.Node[]): TextEdit[] {
  return nodes.slice(1).flatMap((node, index) => {
    const gap = { start: nodes[index]?.end ?? node.pos, end: node.getStart() };
    return /^,\s*\n\s*$/.test(node.getSourceFile().text.slice(gap.start, gap.end)) ? [{ ...gap, text: ", " }] : [];
  });
}
