// Puts the one call in the chain's place.
import { ts } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import type { Alternative } from "../../analysis/region/control";
import { textOf } from "../../edit/code-text";
import { block } from "../../edit/text-edit";
import { spanOfRun } from "../../transforms/extract-function/body";
import type { NewMethod } from "./signature";

interface Guard {
  readonly fallback: Alternative;
  readonly test: string | undefined;
}

/** What an object with no method did stays here. `test` tells the others, and by default asks if the subject is there. */
function guardedText({ chain, control, extracted, name }: NewMethod, { fallback, test }: Guard): string {
  const subject = textOf(chain.subject);
  const condition = test ?? subject;
  const lines = fallback.runs.flatMap((run) => {
    const span = spanOfRun(run);
    return span ? [textOf(run.owner, [], span)] : [];
  });
  const call = extracted.replacement(`${subject}.${name}`);
  if (control.ending === "value") return `${condition} ? ${call} : ${lines.join("")}`;
  if (!test && lines.length === 0 && !extracted.output && !control.suspension)
    return extracted.replacement(`${subject}?.${name}`);
  const stray = fallback.exits.find(ts.isBreakStatement);
  if (stray) {
    const cause = "This `break` would stay behind with no `switch` around it.";
    throw refuse("jump", stray, cause, "Write it with `if` and `else`.");
  }
  if (extracted.isReturned && ts.isBlock(chain.nodes[0].parent))
    return [`if (${condition}) ${call}`, ...lines].join("\n");
  return block(`if (${condition})`, [call]) + (lines.length > 0 ? ` ${block("else", lines)}` : "");
}

/** The `async` of a function that does nothing but the chain. Without it, its caller waits no longer than before. */
function needlessAsync({ chain, control }: NewMethod): ts.Node | undefined {
  const { replaced, suspension } = control;
  const body = replaced[0].parent;
  const owner = body.parent;
  const isAll = ts.isBlock(body) && body.statements.length === replaced.length && ts.isIdentifier(chain.subject);
  if (suspension !== "await" || !isAll || !ts.isFunctionLike(owner) || !ts.canHaveModifiers(owner)) return undefined;
  // A default value or a pattern may throw, which has to stay a rejection.
  const isPlain = owner.parameters.every(({ name, initializer }) => ts.isIdentifier(name) && !initializer);
  const isGenerator = "asteriskToken" in owner && owner.asteriskToken;
  return isPlain && !isGenerator ? owner.modifiers?.find(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword) : undefined;
}

export function replaceChain(method: NewMethod, guard: Guard | undefined, comments: readonly string[]): void {
  const { chain, extracted, name } = method;
  const keyword = guard || extracted.output ? undefined : needlessAsync(method);
  if (keyword) {
    method.draft.file(keyword).remove({ start: keyword.getStart(), end: keyword.end + 1 });
    return extracted.replaceWith(`return ${textOf(chain.subject)}.${name}(${extracted.arguments()});`, comments);
  }
  if (method.control.suspension === "await")
    method.draft.note("The branches wait, so the method is async, and its caller goes on a few microtasks later.");
  const code = guard ? guardedText(method, guard) : extracted.replacement(`${textOf(chain.subject)}.${name}`);
  extracted.replaceWith(code, comments);
}
