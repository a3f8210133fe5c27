/** A third of the depth that the native parser is known to survive on its call stack. */
const safeDepth = 1000;

/**
 * Whether the syntax tree of this text may be deep enough to overflow a native stack, which would end the process.
 * It overestimates: each bracket, `<` and `else` that is still open counts, and each operator since the last `,` or `;`.
 */
export function mayNestDeeply(text: string): boolean {
  const outer: number[] = [];
  let base = 0;
  let operators = 0;
  let angles = 0;
  let branches = 0;
  const tokens = /[-+*/%&|^!~?:=.<>,;()[\]{}`]|\b(?:else|new|typeof|keyof|void|await|as)\b/g;
  while (tokens.test(text)) {
    // Its last character tells enough, and spares making a match for each token.
    const token = text[tokens.lastIndex - 1];
    if (token === "(" || token === "[" || token === "{") {
      outer.push(base, operators + 1);
      base += operators + 1;
      operators = 0;
    } else if (token === ")" || token === "]" || token === "}") {
      operators = outer.pop() ?? 0;
      base = outer.pop() ?? 0;
    } else if (token === "," || token === ";") {
      operators = 0;
      if (token === ";") angles = 0;
    } else if (token === "<") angles++;
    else if (token === ">") angles = Math.max(0, angles - 1);
    else if (token === "e" /* of `else` */) branches++;
    else operators++;
    if (base + operators + angles + branches > safeDepth) return true;
  }
  return false;
}
