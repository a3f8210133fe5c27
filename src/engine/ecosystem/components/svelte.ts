// Svelte's components.
import type { Span } from "../../workspace/place";
import {
  onlySpans,
  withoutSpans,
  type Component,
  type ComponentFormat,
  type ComponentScript,
  type Unread,
} from "./component";
import { CodeWriter, fromSourceMap, type Generated } from "./generated";
import { runeName } from "./runes";
import { toolsOf } from "./tools";

const ownTypings = `
/// <reference types="svelte" />
declare const __svelteComponent: any;
declare function __valueOf<T>(store: { subscribe(run: (value: T) => void): unknown } | null | undefined): T;
`;

/** As Svelte's preprocessor finds them. A script in a comment or in the page's head is not the component's. */
const blocks =
  /<!--[^]*?-->|<svelte:head>[^]*?<\/svelte:head>|<script((?:\s+[^\s=>/]+(?:=(?:"[^"]*"|'[^']*'|[^\s>]+))?)*)\s*>([^]*?)<\/script\s*>/dg;

function scriptsIn(text: string): { scripts: ComponentScript[]; isTyped: boolean } {
  const scripts: ComponentScript[] = [];
  let isTyped = false;
  for (const { 1: attributes = "", indices } of text.matchAll(blocks)) {
    const [start, end] = indices?.[2] ?? [];
    const isModule = /\s(?:module(?=\s|$)|context=["']?module)/.test(attributes);
    const runs = isModule ? "on-load" : "per-instance";
    if (start === undefined || end === undefined || /\s(?:src|type)=(?!["']text\/typescript)/.test(attributes))
      continue;
    if (scripts.some((script) => script.runs === runs)) continue;
    // What an instance exports are its props and its methods.
    scripts.push({ start, end, runs, exports: isModule ? "all" : "nothing" });
    isTyped ||= /\s(?:lang|type)=["']?(?:ts|(?:text\/)?typescript)/.test(attributes);
  }
  return { scripts, isTyped };
}

function mapped(file: string, text: string, isTsFile: boolean): Generated | Unread {
  const { svelte2tsx } = toolsOf("svelte");
  try {
    const { code, map } = svelte2tsx(text, { filename: file, isTsFile, emitJsDoc: !isTsFile });
    return fromSourceMap(text, code, map);
  } catch (error) {
    // A fault of the template comes with its place, and one that the mapper trips over comes without.
    const { message, position } = error as Error & { position?: [number, number] };
    return { offset: position?.[0] ?? 0, why: `${message.split("\n")[0]?.replace(/\.$/, "")}.` };
  }
}

/** `$cart` is the value of the store `cart`. */
function writeStores(code: CodeWriter, text: string, scripts: readonly Span[]): void {
  const words = new Set(onlySpans(text, scripts).match(/(?<![\w$.])[\w$]+/g));
  const written = new Set<string>();
  for (const { 1: name = "", index } of text.matchAll(/(?<![\w$])(?<![^.]\.)\$([a-z_][\w$]*)(?![\w$]*\/)/gi)) {
    if (written.has(name) || runeName.test(`$${name}`) || !words.has(name)) continue;
    written.add(name);
    code
      .write(`var $${name} = __valueOf(`)
      .copy({ start: index + 1, end: index + 1 + name.length })
      .write(");\n");
  }
}

function read(file: string, text: string): Component {
  const { scripts, isTyped } = scriptsIn(text);
  const code = new CodeWriter(text);
  writeStores(code, text, scripts);
  // With its scripts blanked, all that the mapper writes before the component's type is the template.
  const template = mapped(file, withoutSpans(text, scripts), isTyped);
  if ("text" in template) {
    const inFile = template.pieces.filter(
      ({ origin }) => !scripts.some(({ start, end }) => start <= origin.start && origin.start < end),
    );
    const span = { start: template.text.indexOf("\n"), end: template.text.lastIndexOf("\nreturn { props:") };
    code.take({ ...template, pieces: inFile }, span).write("\n}\n");
  }
  // A component is a function, which is there before its module has run.
  code.write("export default function (...given) { return __svelteComponent; }\n");
  const unread = "why" in template ? template : undefined;
  return { scripts, language: isTyped ? "ts" : "js", template: code, seesScripts: true, unread };
}

function toCheck(file: string, text: string): Generated | undefined {
  const code = mapped(file, text, scriptsIn(text).isTyped);
  return "text" in code ? code : undefined;
}

export const svelte: ComponentFormat = { read, toCheck, typings: () => [ownTypings, ...toolsOf("svelte").typings] };
