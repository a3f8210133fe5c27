// Edits to a component. Its scripts are finished as one text, with a mark where other text stood, and then put back.
import { ts } from "ts-morph";
import { Refusal } from "../analysis/refusal";
import { hasModifier } from "../analysis/syntax";
import type { ComponentScript } from "../ecosystem/components/component";
import { asInTemplate } from "../ecosystem/components/frameworks";
import { exactOriginOf } from "../ecosystem/components/generated";
import { scriptAt, type ParsedComponent } from "../program/components";
import { placeInSource } from "../program/nodes";
import { parseText } from "../program/parse";
import type { Span } from "../workspace/place";
import type { Style } from "./style/style";
import { applyEdits, indentAt, ordered, type TextEdit } from "./text-edit";

/** A statement, so that no comment, import or white space is taken to reach across it. */
const mark = "{/*§*/}";

const isBlank = (text: string): boolean => text.trim() === "";

export class ComponentEdits {
  /** The scripts and the template's code. */
  readonly text: string;
  /** The new declarations that lost their `export`, since their script may have none. */
  readonly unexported: string[] = [];
  private readonly starts = new Map<ComponentScript, number>();
  private readonly templateStart: number;
  private readonly inTemplate: TextEdit[] = [];

  constructor(
    private readonly source: ts.SourceFile,
    private readonly component: ParsedComponent,
    private readonly style: Style,
  ) {
    let text = "";
    for (const script of component.scripts) {
      text += `${mark}\n`;
      this.starts.set(script, text.length);
      text += `${component.text.slice(script.start, script.end)}\n`;
    }
    this.templateStart = text.length + mark.length + 1;
    this.text = `${text}${mark}\n${component.template.text}`;
  }

  /** An edit of the component's tree, as one of `text`. */
  moved(edit: TextEdit): TextEdit[] {
    const { component } = this;
    if (edit.start === this.source.end) return this.moved(this.atEnd(edit));
    if (edit.start >= component.templateStart) return this.movedInTemplate(edit);
    // The removal of whole lines can reach into the blanks around a script.
    const script = component.scripts.find(({ start, end }) => start <= edit.end && edit.start <= end);
    const [start, end] = [Math.max(edit.start, script?.start ?? 0), Math.min(edit.end, script?.end ?? 0)];
    const beyond = this.source.text.slice(edit.start, start) + this.source.text.slice(end, edit.end);
    if (!script || !isBlank(beyond))
      throw this.refusal(edit.start, "The edit would reach beyond this component's script.");
    if (script.runs === "apart")
      throw this.refusal(
        start,
        "The edit would change this script, which runs apart from the component, in the browser.",
      );
    const shift = (this.starts.get(script) ?? 0) - script.start;
    return [{ ...edit, start: start + shift, end: end + shift }];
  }

  /** Where a first import goes in the edited text, and how it is indented. */
  topOf(edited: ts.SourceFile): Pick<TextEdit, "start" | "indent"> | undefined {
    const [script] = this.component.scripts;
    if (!script || script.runs === "apart") return undefined;
    const opening = /^[ \t]*(?:\r?\n)?(?:[ \t]*\/\/ *@ts-(?:no)?check.*\r?\n)?/.exec(
      edited.text.slice(mark.length + 1),
    );
    return { start: mark.length + 1 + (opening?.[0].length ?? 0), indent: this.indentOf(script) };
  }

  /** The file's text, from what the edits and their styling have made of `text`. */
  fileText(finished: string): string {
    const { component } = this;
    const [above = "", ...parts] = finished.split(mark);
    if (!isBlank(above))
      throw this.refusal(0, "The edit needs an import in this component, which has no script for it.");
    const scripts = component.scripts.flatMap((script, index): TextEdit[] => {
      const old = component.text.slice(script.start, script.end);
      const code = this.withinRules(parts[index] ?? "", script, old).trim();
      if (code === old.trim()) return [];
      if (script.runs === "apart")
        throw this.refusal(
          script.start,
          "The edit would change this script, which runs apart from the component, in the browser.",
        );
      const [opening = "", closing = ""] = [/^\s*/.exec(old)?.[0], /\s*$/.exec(old)?.[0]];
      const { lineEnd } = this.style;
      const text = isBlank(old)
        ? lineEnd + this.indentOf(script) + code + lineEnd
        : code
          ? opening + code + closing
          : closing;
      return [{ start: script.start, end: script.end, text }];
    });
    return applyEdits(component.text, ordered([...scripts, ...this.inTemplate]));
  }

  private indentOf({ start, end }: Span): string {
    const first = this.component.text.slice(start, end).search(/\S/);
    return first < 0 ? "" : indentAt(this.source.text, start + first).slice(0, first);
  }

  /** The end of the file is that of the script which holds what is exported, or else of the instance's. */
  private atEnd(edit: TextEdit): TextEdit {
    const scripts = this.component.scripts.filter(({ runs }) => runs !== "apart");
    const script = scripts.find(({ runs }) => runs === "on-load") ?? scripts[0];
    if (!script) throw this.refusal(0, "The edit needs a declaration in this component, which has no script for it.");
    return { ...edit, start: script.end, end: script.end, indent: this.indentOf(script) };
  }

  /** Takes `export` from the new declarations on which it would be an error, or make a prop. */
  private withinRules(code: string, { exports }: ComponentScript, old: string): string {
    if (exports === "all" || !code.includes("export")) return code;
    const exportedIn = (text: string): Map<string, ts.Statement> =>
      new Map(
        parseText(this.source.fileName, text)
          .statements.filter((statement) => hasModifier(statement, ts.SyntaxKind.ExportKeyword))
          .map((statement) => [nameOf(statement), statement]),
      );
    const before = exportedIn(old);
    const mayStay = (statement: ts.Statement): boolean =>
      exports === "types" && (ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement));
    const fresh = [...exportedIn(code)].filter(([name, statement]) => !before.has(name) && !mayStay(statement));
    this.unexported.push(...fresh.map(([name]) => name));
    const keywords = fresh.flatMap(
      ([, statement]) =>
        statement
          .getChildren()[0]
          ?.getChildren()
          .find(({ kind }) => kind === ts.SyntaxKind.ExportKeyword) ?? [],
    );
    return applyEdits(
      code,
      keywords.map((keyword) => ({ start: keyword.getStart(), end: keyword.end + 1, text: "" })),
    );
  }

  /** The template's code is edited too, since the imports follow from it. */
  private movedInTemplate(edit: TextEdit): TextEdit[] {
    const { component } = this;
    const span = { start: edit.start - component.templateStart, end: edit.end - component.templateStart };
    const origin = exactOriginOf(component.template, span);
    const moved = [{ ...edit, start: this.templateStart + span.start, end: this.templateStart + span.end }];
    // A copy of a script's code gets the edit that the script gets.
    if (origin && scriptAt(component, origin.start)) return moved;
    const old = asInTemplate(component.template.text.slice(span.start, span.end));
    if (!origin || component.text.slice(origin.start, origin.end) !== old)
      throw this.refusal(
        edit.start,
        "The edit would have to change this part of the template, which is not plain code.",
      );
    const text = asInTemplate(edit.text);
    if (!component.seesScripts && /[a-z]/i.test(text))
      throw this.refusal(
        edit.start,
        "The edit would have to change this template, which cannot name what its script imports.",
      );
    this.inTemplate.push({ ...origin, text: this.fitted(text, origin, edit.start) });
    return moved;
  }

  /** New code in the quotes that the attribute around it leaves free. */
  private fitted(code: string, { start, end }: Span, at: number): string {
    const { text } = this.component;
    const [before, after] = [text.slice(0, start), text.slice(end)];
    const isShorthand =
      /\s\{$/.test(before) && after.startsWith("}") && before.lastIndexOf("<") > before.lastIndexOf(">");
    if (isShorthand || (/\s(?::|v-bind:|\w+:)$/.test(before) && /^[\s/>]/.test(after)) || /<\/?$/.test(before))
      throw this.refusal(
        at,
        "The edit would have to change this name, which the template also uses as a tag or an attribute.",
      );
    const lines = code.replace(/\n/g, this.style.lineEnd + indentAt(text, start));
    const around = /\s[:@#v][^\s="']*=(?:(")[^"]*|(')[^']*)$/.exec(before.slice(-5000));
    const taken = around?.[1] ?? around?.[2];
    const quote = taken ? (taken === '"' ? "'" : '"') : this.style.quote;
    const quoted = lines.replace(
      /"([^"'\\\n]*)"|'([^"'\\\n]*)'/g,
      (_, a?: string, b?: string) => quote + (a ?? b) + quote,
    );
    if (taken && quoted.includes(taken))
      throw this.refusal(at, "The new code has a quote that would end this attribute.");
    return quoted;
  }

  private refusal(offset: number, cause: string): Refusal {
    const place = placeInSource(this.source, offset);
    return new Refusal(
      "template",
      place,
      cause,
      "Move that code into a function of the component's script or of a module, and try again.",
    );
  }
}

function nameOf(statement: ts.Statement): string {
  const [declaration = statement] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
  return ts.getNameOfDeclaration(declaration as ts.Declaration)?.getText() ?? "default";
}
