// Vue's single-file components.
import type { TemplateChildNode } from "@vue/compiler-dom";
import { ts } from "ts-morph";
import { nameOf } from "../../workspace/paths";
import {
  onlySpans,
  withoutSpans,
  type Component,
  type ComponentFormat,
  type ComponentScript,
  type Unread,
} from "./component";
import { CodeWriter, type Generated, type MappedPiece } from "./generated";
import { toolsOf } from "./tools";
import { bindingOfImport, spanOfVueNode, templateTypings, TemplateWriter, type SetupBinding } from "./vue-template";

type Parsed = ReturnType<typeof import("@vue/language-core").parse>;

function namesIn(name: ts.BindingName): string[] {
  return ts.isIdentifier(name)
    ? [name.text]
    : name.elements.flatMap((each) => ("name" in each ? namesIn(each.name) : []));
}

function calleeOf(node: ts.Node | undefined): string | undefined {
  return node && ts.isCallExpression(node) && ts.isIdentifier(node.expression) ? node.expression.text : undefined;
}

const givesProps = (node: ts.Node | undefined): boolean => /^(?:defineProps|withDefaults)$/.test(calleeOf(node) ?? "");

function mayBeRef(value: ts.Expression | undefined): boolean {
  if (!value) return true;
  const isMade = ts.isNewExpression(value) || ts.isFunctionLike(value) || ts.isLiteralExpression(value);
  const isData = ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value);
  return !isMade && !isData && !givesProps(value) && calleeOf(value) !== "reactive";
}

/** The names that `<script setup>` shows its template. */
function bindingsIn({ statements }: ts.SourceFile): Map<string, SetupBinding> {
  const bindings = new Map<string, SetupBinding>();
  for (const statement of statements) {
    if (ts.isImportDeclaration(statement)) {
      const { name, namedBindings: named } = statement.importClause ?? {};
      if (named && ts.isNamespaceImport(named)) bindings.set(named.name.text, "plain");
      const elements = named && ts.isNamedImports(named) ? named.elements.map((each) => each.name) : [];
      for (const { text } of name ? [name, ...elements] : elements) bindings.set(text, bindingOfImport(text));
    } else if (ts.isVariableStatement(statement)) {
      for (const { name, initializer } of statement.declarationList.declarations) {
        const isRef = mayBeRef(initializer) || (!ts.isIdentifier(name) && !givesProps(initializer));
        for (const text of namesIn(name)) bindings.set(text, isRef ? "maybe-ref" : "plain");
      }
    } else if (
      ts.isFunctionDeclaration(statement) ||
      ts.isClassDeclaration(statement) ||
      ts.isEnumDeclaration(statement)
    ) {
      if (statement.name) bindings.set(statement.name.text, "plain");
    }
  }
  return bindings;
}

/** A `defineProps` that stands alone gets a variable, since a copy of its type would have other members. */
function aliasOfProps({ statements }: ts.SourceFile): Component["alias"] {
  const call = statements.filter(ts.isExpressionStatement).find(({ expression }) => givesProps(expression))?.expression;
  return call && { start: call.getStart(), text: calleeOf(call) === "defineProps" ? "var __p=__d" : "var __p=__wd" };
}

/** Writes, if it has to, the variable whose members the template's other names are, and returns its name. */
function writeOwner(code: CodeWriter, scripts: ts.SourceFile, isSetup: boolean): string | undefined {
  const { name, initializer: props } =
    scripts.statements
      .filter(ts.isVariableStatement)
      .flatMap((each) => each.declarationList.declarations)
      .find(({ initializer }) => givesProps(initializer)) ?? {};
  if (name && ts.isIdentifier(name)) return name.text;
  if (props) code.write("const __p = ").copy({ start: props.getStart(), end: props.end }).write(";\n");
  if (props || aliasOfProps(scripts)) return "__p";
  if (isSetup) return undefined;
  code.write(`let __self: InstanceType<typeof import(${JSON.stringify(`./${nameOf(scripts.fileName)}`)}).default>;\n`);
  return "__self";
}

/** Where the scripts spell out all props, a name that they do not hold is none. */
function propTest({ statements, text }: ts.SourceFile): (name: string) => boolean {
  const named = /\bdefineProps<([\w$]+)>/.exec(text)?.[1];
  const isSpelledOut = named
    ? statements.some((node) => ts.isInterfaceDeclaration(node) && node.name.text === named && !node.heritageClauses)
    : /\bdefineProps(?:<\{|\([[{])/.test(text) && !/\}\s*&|\.\.\.\w*props/i.test(text);
  const words = new Set(text.match(/[\w$]+(?=["']?\??\s*[:(,\]])/g));
  return (name) => !isSpelledOut || words.has(name);
}

function faultOf({ descriptor: { template }, errors: [error] }: Parsed): Unread | undefined {
  if (error) return { offset: ("loc" in error && error.loc?.start.offset) || 0, why: error.message };
  if (template?.src) return { offset: template.loc.start.offset, why: "It stands in another file." };
  const isHtml = !template?.lang || template.lang === "html";
  return isHtml ? undefined : { offset: template.loc.start.offset, why: `It is written in ${template.lang}.` };
}

/** An element that is never closed swallows the blocks after it, so each script is then parsed on its own. */
function scriptsOf(text: string, parsed: Parsed): Pick<Parsed["descriptor"], "script" | "scriptSetup"> {
  if (parsed.errors.length === 0) return parsed.descriptor;
  const blocks = Array.from(text.matchAll(/^<script\b[^]*?<\/script>/gm), ({ 0: block, index }) => ({
    start: index,
    end: index + block.length,
  }));
  return toolsOf("vue").parse(onlySpans(text, blocks)).descriptor;
}

function markupOf(text: string): TemplateChildNode[] {
  const blocks = toolsOf("vue").parseMarkup(text, { parseMode: "sfc", onError: () => undefined }).children;
  return blocks.flatMap((block) => ("tag" in block && block.tag === "template" ? block.children : []));
}

function read(file: string, text: string): Component {
  const parsed = toolsOf("vue").parse(text);
  const { styles } = parsed.descriptor;
  const { script, scriptSetup: setup } = scriptsOf(text, parsed);
  const scripts: ComponentScript[] = [];
  if (script && !script.src) scripts.push({ ...spanOfVueNode(script), runs: "on-load", exports: "all" });
  if (setup)
    scripts.push({ ...spanOfVueNode(setup), runs: "per-instance", exports: setup.attrs.generic ? "nothing" : "types" });
  scripts.sort((a, b) => a.start - b.start);
  const lang = setup?.lang ?? script?.lang;
  const language = lang === "ts" || lang === "tsx" || lang === "jsx" ? lang : "js";
  const kind = language === "ts" ? ts.ScriptKind.TS : ts.ScriptKind.TSX;
  const source = ts.createSourceFile(file, onlySpans(text, scripts), ts.ScriptTarget.Latest, true, kind);

  const code = new CodeWriter(text).write("function __template() {\n");
  const hasDefault = source.statements.some((each) => /^(?:@[^]*)?export\s+default\b/.test(each.getText()));
  const owner = writeOwner(code, source, Boolean(setup) || !hasDefault);
  const bindings = setup ? bindingsIn(source) : new Map();
  const writer = new TemplateWriter(
    code,
    text,
    bindings,
    owner ? { name: owner, mayHave: propTest(source) } : undefined,
  );
  const fault = faultOf(parsed);
  if (!fault) writer.children(markupOf(text));
  if (fault ?? writer.fault) writer.unread(withoutSpans(text, scripts));
  for (const style of styles) writer.style(spanOfVueNode(style));
  code.write(hasDefault ? "}\n" : "}\nexport default {} as import('vue').DefineComponent;\n");
  return {
    scripts,
    language,
    template: code,
    alias: aliasOfProps(source),
    seesScripts: Boolean(setup),
    unread: fault ?? writer.fault,
  };
}

function toCheck(file: string, text: string): Generated {
  const { createVueLanguagePlugin, forEachEmbeddedCode, getDefaultCompilerOptions } = toolsOf("vue");
  const compiler = ts as unknown as Parameters<typeof createVueLanguagePlugin>[0];
  const plugin = createVueLanguagePlugin<string>(compiler, {}, getDefaultCompilerOptions(), (id) => id);
  const root = plugin.createVirtualCode?.(file, "vue", ts.ScriptSnapshot.fromString(text), {
    getAssociatedScript: () => undefined,
  });
  const code = root && [...forEachEmbeddedCode(root)].find(({ id }) => /^script_[jt]sx?$/.test(id));
  if (!code) throw new Error(`Vue's mapper gave no code for ${file}.`);
  const pieces = code.mappings.flatMap(({ sourceOffsets, generatedOffsets, lengths, generatedLengths = lengths }) =>
    sourceOffsets.map((from, index): MappedPiece => {
      const start = generatedOffsets[index] ?? 0;
      const origin = { start: from, end: from + (lengths[index] ?? 0) };
      return { start, end: start + (generatedLengths[index] ?? 0), origin };
    }),
  );
  // It refers to its typings by their place in its own package.
  const written = code.snapshot.getText(0, code.snapshot.getLength());
  const generated = written.replace(/^\/\/\/ <reference types=".*\.d\.ts" \/>$/gm, (line) => " ".repeat(line.length));
  return { text: generated, pieces: pieces.sort((a, b) => a.start - b.start) };
}

export const vue: ComponentFormat = { read, toCheck, typings: () => [templateTypings, ...toolsOf("vue").typings] };
