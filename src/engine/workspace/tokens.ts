// JavaScript's tokens, for the few questions that must not wait for the compiler to load.

export interface Token {
  readonly kind: "word" | "string" | "template" | "pattern" | "mark";
  /** As written, with its quotes or slashes. */
  readonly text: string;
  readonly start: number;
}

const gapOrToken =
  /(\s+|\/\/.*|\/\*[^]*?\*\/)|([\p{ID_Continue}$]+)|("(?:[^"\\\r\n]|\\[^])*"|'(?:[^'\\\r\n]|\\[^])*')|\.\.\.|=>|[^]/uy;
const pattern = /\/(?:[^/\\[\r\n]|\\.|\[(?:[^\]\\\r\n]|\\.)*\])+\/[a-z]*/y;
const templateEnd = /\\[^]|`|\$\{/g;
const beforeValue = /^(?:[(,=:[!&|?{;]|=>|return|case)$/;

function matchAt(expression: RegExp, text: string, offset: number): RegExpExecArray | null {
  expression.lastIndex = offset;
  return expression.exec(text);
}

/** Where the piece of a template that goes on at `offset` ends, and whether a substitution follows. */
function pieceEnd(text: string, offset: number): [end: number, goesOn: boolean] {
  for (let found = matchAt(templateEnd, text, offset); found; found = templateEnd.exec(text)) {
    if (!found[0].startsWith("\\")) return [templateEnd.lastIndex, found[0] !== "`"];
  }
  return [text.length, false];
}

/** Without comments. A template is one token, with all that it substitutes. It takes any text, and never throws. */
export function* tokensIn(text: string): Generator<Token> {
  /** What each open brace began. */
  const open: ("block" | "substitution")[] = [];
  let templates = 0;
  let start = 0;
  let previous = ";";
  for (let offset = 0; offset < text.length;) {
    if (templates === 0) start = offset;
    const [found = " ", gap, word, quoted] = matchAt(gapOrToken, text, offset) ?? [];
    const literal = found === "/" && beforeValue.test(previous) ? matchAt(pattern, text, offset)?.[0] : undefined;
    offset += (literal ?? found).length;
    if (gap) continue;
    previous = literal ?? found;
    let kind: Token["kind"] = literal ? "pattern" : word ? "word" : quoted ? "string" : "mark";
    if (found === "{") open.push("block");
    if (found === "`" || (found === "}" && open.pop() === "substitution")) {
      const [end, goesOn] = pieceEnd(text, offset);
      if (goesOn) open.push("substitution");
      templates += Number(found === "`") - Number(!goesOn);
      [offset, kind] = [end, "template"];
    }
    if (templates === 0) yield { kind, text: text.slice(start, offset), start };
  }
}

/** What the text between a string's quotes stands for. */
export function unescaped(written: string): string {
  return written.replace(
    /\\(?:u\{([\da-f]{1,5})\}|u([\da-f]{4})|x([\da-f]{2})|(.))/gi,
    (_, ...groups: string[]) =>
      groups[3] ?? String.fromCodePoint(parseInt(groups[0] ?? groups[1] ?? groups[2] ?? "", 16)),
  );
}
