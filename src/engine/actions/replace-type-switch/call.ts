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

export function replaceChain(method: NewMethod, guard: Guard | undefined, comments: readonly string[]): void {
  const { chain, extracted, name } = method;
  const code = guard ? guardedText(method, guard) : extracted.replacement(`${textOf(chain.subject)}.${name}`);
  extracted.replaceWith(code, comments);
}
