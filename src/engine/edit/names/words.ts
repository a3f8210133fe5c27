import { ts } from "ts-morph";
import { internals } from "../../program/internals";

const reservedWords = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/),
);

/** Whether a text can stand after a dot, or as a key without quotes. */
export function isPropertyName(text: string): boolean {
  return internals.isIdentifierText(text, ts.ScriptTarget.Latest);
}

/** A name as the key of a member: in quotes where it needs them. */
export function keyText(name: string): string {
  return isPropertyName(name) ? name : JSON.stringify(name);
}

/** Whether a text can name a variable, function or type. */
export function isIdentifier(text: string): boolean {
  return isPropertyName(text) && !reservedWords.has(text);
}

/** `wanted`, or that with the first number that makes it free. */
export function freeName(wanted: string, isTaken: (name: string) => boolean): string {
  const base = isIdentifier(wanted) ? wanted : `${isPropertyName(wanted) ? wanted : camelCase(wanted)}Value`;
  let name = base;
  for (let number = 2; isTaken(name); number++) name = `${base}${number}`;
  return name;
}

/** The words of a name in any case: `HTTPClient`, `http_client` and `http-client` each have two. */
export function wordsOf(name: string): string[] {
  return name.match(/\p{Lu}+\d*(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{M}]+\d*|\d+/gu) ?? [];
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function pascalCase(name: string): string {
  const isShouted = name === name.toUpperCase();
  return wordsOf(name)
    .map((word) => capitalized(isShouted ? word.toLowerCase() : word))
    .join("");
}

export function camelCase(name: string): string {
  const [first = "", ...rest] = wordsOf(pascalCase(name));
  return (first.toLowerCase() + rest.join("")).replace(/^(?=\d)/, "_");
}

export function kebabCase(name: string): string {
  return wordsOf(name).join("-").toLowerCase();
}

/** A name with that of its file in front, in its own case: in `list.ts`, `OPEN` gives `LIST_OPEN` and `open` `listOpen`. */
export function qualifiedName(name: string, file: string): string {
  const [folder = "", stem = ""] = file
    .replace(/\.[^/]*$/, "")
    .split("/")
    .slice(-2);
  const prefix = stem === "index" ? folder : stem;
  if (/^[A-Z][A-Z\d_]+$/.test(name)) return `${wordsOf(camelCase(prefix)).join("_").toUpperCase()}_${name}`;
  return (/^[A-Z]/.test(name) ? capitalized(camelCase(prefix)) : camelCase(prefix)) + capitalized(name);
}

/** A member's name as it follows an object: `.size`, `["content-type"]` or `[Symbol.iterator]`. */
export function accessOf(memberName: string): string {
  if (memberName.startsWith("[")) return memberName;
  return isPropertyName(memberName) ? `.${memberName}` : `[${memberName}]`;
}
