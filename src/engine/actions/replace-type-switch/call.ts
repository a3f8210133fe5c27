// Puts the one call in the chain's place.
import { ts } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import type { Alternative } from "../../analysis/region/control";
import { textOf } from "../../edit/code-text";
import { block } from "../../edit/text-edit";
import { spanOfRun } from "../../transforms/extract-function/body";
import type { NewMethod } from "./signature";

/** `null` has no methods, so what it did stays here. */
function guardedText({ chain, control, extracted, name }: NewMethod, forNull: Alternative): string {
  const subject = textOf(chain.subject);
  const lines = forNull.runs.flatMap((run) => {
    const span = spanOfRun(run);
    return span ? [textOf(run.owner, [], span)] : [];
  });
  const call = extracted.replacement(`${subject}.${name}`);
  if (control.ending === "value") return `${subject} ? ${call} : ${lines.join("")}`;
  if (lines.length === 0 && !extracted.output && !control.suspension)
    return extracted.replacement(`${subject}?.${name}`);
  const stray = forNull.exits.find(ts.isBreakStatement);
  if (stray) {
    const cause = "This `break` would stay behind with no `switch` around it.";
    throw refuse("jump", stray, cause, "Write it with `if` and `else`.");
  }
  if (extracted.isReturned && ts.isBlock(chain.nodes[0].parent))
    return [`if (${subject}) ${call}`, ...lines].join("\n");
  return block(`if (${subject})`, [call]) + (lines.length > 0 ? ` ${block("else", lines)}` : "");
}

export function replaceChain(method: NewMethod, forNull: Alternative | undefined, comments: readonly string[]): void {
  const { chain, extracted, name } = method;
  const code = forNull ? guardedText(method, forNull) : extracted.replacement(`${textOf(chain.subject)}.${name}`);
  extracted.replaceWith(code, comments);
}
