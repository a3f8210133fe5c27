// Every comment in the chain goes with its branch, or stays at the call.
import { ts } from "ts-morph";
import type { Alternative } from "../../analysis/region/control";
import { attachedEnd, commentsWithin, commentText } from "../../edit/comments";
import { spanOfRun } from "../../transforms/extract-function/body";
import type { Span } from "../../workspace/place";
import type { NewMethod } from "./signature";

/** The comments that stand in no run that is kept, by the body that they speak of. The others have no key. */
export function looseComments(method: NewMethod): Map<Alternative | undefined, string[]> {
  const { chain, control } = method;
  const source = chain.subject.getSourceFile();
  const bodies = [...control.bodies.values()];
  const kept = bodies.flatMap(({ runs }) => runs.flatMap((run) => spanOfRun(run) ?? []));
  const whole = method.extracted.span;
  const branches = [...chain.branches, ...(chain.fallback ? [chain.fallback] : [])].sort(
    (a, b) => a.head.pos - b.head.pos,
  );
  const loose = new Map<Alternative | undefined, string[]>();
  for (const comment of commentsWithin(source)) {
    const holds = ({ start, end }: Span): boolean => start <= comment.pos && comment.end <= end;
    if (!holds(whole) || kept.some(holds)) continue;
    const branch = branches.find(({ head, runs }) => {
      const end = ts.isCaseOrDefaultClause(head) ? head : (runs[0]?.owner ?? head);
      return comment.pos < attachedEnd(end);
    });
    const body = branch && control.bodies.get(branch);
    loose.set(body, [...(loose.get(body) ?? []), commentText(source, comment)]);
  }
  return loose;
}
