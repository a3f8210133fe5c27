// Every comment in the chain goes with its branch, or stays at the call.
import { ts } from "ts-morph";
import { attachedEnd, commentsWithin, commentText } from "../../edit/comments";
import type { Span } from "../../workspace/place";
import type { Piece } from "./chain";
import type { Body } from "./control";
import type { Method } from "./signature";

/** A piece's code with the comments above it and, up to a closing brace, below it. */
export function spanOfPiece({ owner, code }: Piece): Span | undefined {
  const [first, last] = [code[0], code.at(-1)];
  if (!first || !last) return undefined;
  if (ts.isExpression(first)) return { start: first.getStart(), end: first.end };
  const { text } = owner.getSourceFile();
  const start = ts.getLeadingCommentRanges(text, first.pos)?.[0]?.pos ?? first.getStart();
  const endsBlock = ts.isBlock(owner) && owner.statements.at(-1) === last;
  return { start, end: endsBlock ? text.slice(0, owner.end - 1).trimEnd().length : attachedEnd(last) };
}

/** All that the call replaces. */
export function replacedSpan({ replaced, chain }: Method): Span {
  const last = replaced.at(-1) ?? chain.nodes[0];
  return { start: chain.nodes[0].getStart(), end: ts.isExpression(last) ? last.end : attachedEnd(last) };
}

/** The comments that stand in no piece that is kept, by the body that they speak of. The others have no key. */
export function looseComments(method: Method): Map<Body | undefined, string[]> {
  const { chain, control } = method;
  const source = chain.subject.getSourceFile();
  const bodies = [...control.bodies.values()];
  const kept = bodies.flatMap(({ pieces }) => pieces.flatMap((piece) => spanOfPiece(piece) ?? []));
  const whole = replacedSpan(method);
  const branches = [...chain.branches, ...(chain.fallback ? [chain.fallback] : [])].sort(
    (a, b) => a.head.pos - b.head.pos,
  );
  const loose = new Map<Body | undefined, string[]>();
  for (const comment of commentsWithin(source)) {
    const holds = ({ start, end }: Span): boolean => start <= comment.pos && comment.end <= end;
    if (!holds(whole) || kept.some(holds)) continue;
    const branch = branches.find(({ head, pieces }) => {
      const end = ts.isCaseOrDefaultClause(head) ? head : (pieces[0]?.owner ?? head);
      return comment.pos < attachedEnd(end);
    });
    const body = branch && control.bodies.get(branch);
    loose.set(body, [...(loose.get(body) ?? []), commentText(source, comment)]);
  }
  return loose;
}
