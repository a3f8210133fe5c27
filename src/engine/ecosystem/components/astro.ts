// Astro's components. Their frontmatter runs at each rendering, and a `<script>` is a module for the browser.
import { nameOf } from "../../workspace/paths";
import type { Component, ComponentFormat, ComponentScript } from "./component";
import { CodeWriter, fromSourceMap } from "./generated";
import { toolsOf } from "./tools";

const typings = `/// <reference types="astro/astro-jsx" />\ndeclare const Fragment: any;\n`;

/** Astro leaves a script with any attribute as it is. */
const browserScripts = /<!--[^]*?-->|\{\/\*[^]*?\*\/\}|<script>([^]*?)<\/script>/dg;

function scriptsIn(text: string): ComponentScript[] {
  const [start, end] = /^(?:\s|<!--[^]*?-->)*---([^]*?\n)[ \t]*---/d.exec(text)?.indices?.[1] ?? [];
  const scripts: ComponentScript[] = [];
  if (start !== undefined && end !== undefined) scripts.push({ start, end, runs: "per-instance", exports: "types" });
  for (const { indices } of text.matchAll(browserScripts)) {
    const [from, to] = indices?.[1] ?? [];
    if (from !== undefined && to !== undefined && from > (end ?? 0))
      scripts.push({ start: from, end: to, runs: "apart", exports: "nothing" });
  }
  return scripts;
}

function read(file: string, text: string): Component {
  const options = {
    filename: nameOf(file),
    sourcemap: "external",
    includeScripts: false,
    includeStyles: false,
  } as const;
  const { code, map, diagnostics } = toolsOf("astro").convertToTSX(text, options);
  const fault = diagnostics.find(({ severity }) => severity === 1);
  const template = new CodeWriter(text);
  const start = fault ? -1 : code.search(/^<Fragment>$/m);
  const typed = code.lastIndexOf("\nexport default function ");
  if (start >= 0)
    template
      .write("async function __template() {\n")
      .take(fromSourceMap(text, code, map), { start, end: typed })
      .write("\n}");
  template.write(`${code.slice(typed).replace(/^\/\/# sourceMappingURL=.*/m, "")}\n`);
  const lines = text.split("\n").slice(0, Math.max(0, (fault?.location.line ?? 1) - 1));
  const unread = fault && { offset: lines.reduce((sum, line) => sum + line.length + 1, 0), why: fault.text };
  return { scripts: scriptsIn(text), language: "tsx", template, seesScripts: true, unread };
}

export const astro: ComponentFormat = { read, toCheck: () => undefined, typings: () => [typings] };
