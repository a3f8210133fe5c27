// JavaScript's tokens, for the few questions that must not wait for the compiler to load.
import jsTokens, { type Token as LibraryToken } from "js-tokens";

export interface Token {
  readonly kind: "word" | "string" | "template" | "pattern" | "mark";
  /** As written, with its quotes or slashes. */
  readonly text: string;
  readonly start: number;
}

const kinds: Partial<Record<LibraryToken["type"], Token["kind"]>> = {
  IdentifierName: "word",
  PrivateIdentifier: "word",
  NumericLiteral: "word",
  StringLiteral: "string",
  NoSubstitutionTemplate: "template",
  TemplateTail: "template",
  RegularExpressionLiteral: "pattern",
  Punctuator: "mark",
};

/** Without comments. A template is one token, with all that it substitutes. */
export function* tokensIn(text: string): Generator<Token> {
  let [openTemplates, start, end] = [0, 0, 0];
  for (const { type, value } of jsTokens(text)) {
    if (openTemplates === 0) start = end;
    end += value.length;
    openTemplates += Number(type === "TemplateHead") - Number(type === "TemplateTail");
    const kind = kinds[type];
    if (kind && openTemplates === 0) yield { kind, text: text.slice(start, end), start };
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
