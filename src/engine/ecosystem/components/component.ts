// What the engine needs to know of a `.vue`, `.svelte` or `.astro` file, in the same terms for each framework.
import type { ScriptLanguage } from "../../workspace/paths";
import type { Span } from "../../workspace/place";
import type { Generated } from "./generated";

/** The code between a script's tags or fences. */
export interface ComponentScript extends Span {
  /** As the file loads, for each instance of the component, or in the browser as a module of its own. */
  readonly runs: "on-load" | "per-instance" | "apart";
  /** What `export` may stand before, and mean what it does in a module. */
  readonly exports: "all" | "types" | "nothing";
}

/** Why a template cannot be read, and where. */
export interface Unread {
  readonly offset: number;
  readonly why: string;
}

export interface Component {
  /** In the order of the text. */
  readonly scripts: readonly ComponentScript[];
  readonly language: ScriptLanguage;
  /** The template as code that can follow the scripts, with the component's default export. */
  readonly template: Generated;
  /** Text that the tree has in the place of as many characters of a script, to give a value a name. */
  readonly alias?: { readonly start: number; readonly text: string };
  /** Whether the template can name what the scripts import and declare. */
  readonly seesScripts: boolean;
  readonly unread?: Unread;
}

export interface ComponentFormat {
  read(file: string, text: string): Component;
  /** The code that the framework's own checker compiles. Undefined where the scripts and the template serve as read. */
  toCheck(file: string, text: string): Generated | undefined;
  /** The texts of the declaration files that generated code relies on. */
  typings(): readonly string[];
}

/** Spaces in the place of all but the line ends, so that what follows keeps its offset and its line. */
export function blank(text: string): string {
  return text.replace(/[^\r\n\u2028\u2029]/g, " ");
}

/** A text with only these spans left, each where it was. */
export function onlySpans(text: string, spans: readonly Span[]): string {
  const parts = spans.map(
    ({ start, end }, index) => blank(text.slice(spans[index - 1]?.end ?? 0, start)) + text.slice(start, end),
  );
  return parts.join("") + blank(text.slice(spans.at(-1)?.end ?? 0));
}

/** A text with these spans blanked. */
export function withoutSpans(text: string, spans: readonly Span[]): string {
  return spans.reduce(
    (rest, { start, end }) => rest.slice(0, start) + blank(rest.slice(start, end)) + rest.slice(end),
    text,
  );
}
