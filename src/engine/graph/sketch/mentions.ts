import { jsxRulesOf } from "../../modules/emit-rules";
import type { Syntax } from "../../program/targets";
import type { JsonObject } from "../../workspace/json";
import { unescaped } from "../../workspace/tokens";

/** Text that looks like an import. Every import is a mention, but a mention can stand in a comment or a string. */
export interface Mention {
  readonly specifier: string;
  readonly syntax: Syntax;
  readonly isTypeOnly: boolean;
  /** It is an `import()` in a file that awaits something. */
  readonly mayBeAwaited?: boolean;
}

const gap = String.raw`(?:\s|/\*(?:[^*]|\*(?!/)){0,500}\*/|//.{0,500}[\r\n])*`;
const literal = String.raw`("[^"\r\n]{1,1000}"|'[^'\r\n]{1,1000}'|\x60[^\x60\r\n]{1,1000}\x60)`;
const typeClause = String.raw`(?:\{[\w\s,$]*\}|\*(?:\s*as\s+[\w$]+)?|[\w$]+)`;
// The literal is only looked at, so that a stray quote in a comment cannot swallow the import after it.
const mention = new RegExp(
  String.raw`\b(?:((?:im|ex)port\s+type\s*${typeClause}\s*from)|from|import|(require)(?:<[^\r\n]{1,200}?>|\?\.)?(?=${gap}\())${gap}(\(${gap})?(?=${literal})`,
  "g",
);

/** An example in a doc comment, or an import that has been commented out. */
function isInCommentLine(text: string, offset: number): boolean {
  const before = text.slice(Math.max(0, offset - 200), offset);
  const lineStart = before.lastIndexOf("\n");
  return (
    (lineStart >= 0 || offset <= 200) &&
    /^\s*(?:\*\s+|\/\/\s*)(?:import|export|\})[\w\s,{}*]*$/.test(before.slice(lineStart + 1))
  );
}

export function mentionsIn(text: string, file: string, options: JsonObject): Mention[] {
  const mentions: Mention[] = [];
  let awaits: boolean | undefined;
  for (const match of text.matchAll(mention)) {
    const [, typeOnly, required, parenthesis, quoted = ""] = match;
    const isExample = !parenthesis && isInCommentLine(text, match.index + match[0].length);
    const specifier = quoted.slice(1, -1);
    mentions.push({
      specifier: specifier.includes("\\") ? unescaped(specifier) : specifier,
      syntax: required ? "require" : parenthesis ? "call" : "statement",
      // JSDoc can import types, so a comment is never dropped.
      isTypeOnly: typeOnly !== undefined || isExample,
      mayBeAwaited: !required && parenthesis !== undefined && (awaits ??= text.includes("await")),
    });
  }
  const runtime = file.endsWith(".ts") || !/<\/|\/>/.test(text) ? undefined : jsxRulesOf(options, text).runtime;
  return runtime ? [...mentions, { specifier: runtime, syntax: "statement", isTypeOnly: false }] : mentions;
}

/** Whether the import, if it is one, can run while its file loads. */
export const mayLoad = ({ syntax, isTypeOnly, mayBeAwaited = false }: Mention): boolean =>
  (syntax !== "call" || mayBeAwaited) && !isTypeOnly;
