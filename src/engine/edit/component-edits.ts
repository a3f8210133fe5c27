// Edits to a component. The scripts that share a scope are finished as one text, with a mark where other text stood,
// and then put back. The template's code is part of that text, since the imports follow from it too.
import { ts } from "ts-morph";
import { hasModifier } from "../analysis/syntax";
import type { ComponentScript } from "../ecosystem/components/component";
import { bindingsOf } from "../modules/bindings";
import type { ParsedComponent } from "../program/components";
import { parseText } from "../program/parse";
import type { Span } from "../workspace/place";
import { attachedEnd, attachedStart } from "./comments";
import type { ImportRequest } from "./imports/import-editor";
import type { Style } from "./style/style";
import { templateEdits, templateRefusal } from "./template-edits";
import { applyEdits, indentAt, type TextEdit } from "./text-edit";

/** A statement, so that no comment, import or white space is taken to reach across it. */
const mark = "{/*§*/}";

const isBlank = (text: string): boolean => text.trim() === "";
/** The removal of whole lines can reach into the blanks around a script. */
const touches = (a: Span, b: Span): boolean => a.start <= b.end && b.start <= a.end;

function declaredNameOf(statement: ts.Statement): string {
  const [declaration = statement] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
  return ts.getNameOfDeclaration(declaration as ts.Declaration)?.getText() ?? "default";
}

/** The component's own scripts with its template, or one script that runs apart. */
export class ComponentScope {
  readonly before: ts.SourceFile;
  /** At offsets of `before`. */
  readonly edits: TextEdit[];
  /** The new declarations that lost their `export`, since their script may have none. */
  readonly unexported: string[] = [];
  private readonly starts = new Map<ComponentScript, number>();
  private readonly inTemplate: TextEdit[];

  private constructor(
    private readonly source: ts.SourceFile,
    private readonly component: ParsedComponent,
    private readonly style: Style,
    edits: readonly TextEdit[],
    private readonly scripts: readonly ComponentScript[],
    readonly isMain: boolean,
  ) {
    let text = "";
    for (const script of scripts) {
      text += `${mark}\n`;
      this.starts.set(script, text.length);
      text += `${component.text.slice(script.start, script.end)}\n`;
    }
    text += `${mark}\n`;
    this.before = parseText(source.fileName, text + (isMain ? component.template.text : ""));
    const placed = edits.map((edit) => (isMain && edit.start === source.end ? this.atEnd(edit) : edit));
    const ofTemplate = placed.filter(({ start }) => isMain && start >= component.templateStart);
    const shift = text.length - component.templateStart;
    this.inTemplate = templateEdits(source, component, ofTemplate, style);
    this.edits = [
      ...placed.flatMap((edit) => this.inScript(edit)),
      ...ofTemplate.map((edit) => ({ ...edit, start: edit.start + shift, end: edit.end + shift })),
    ];
  }

  static allOf(
    source: ts.SourceFile,
    component: ParsedComponent,
    style: Style,
    edits: readonly TextEdit[],
  ): ComponentScope[] {
    const { scripts, templateStart } = component;
    const stray = edits.find((edit) => edit.start < templateStart && !scripts.some((script) => touches(script, edit)));
    if (stray) throw templateRefusal(source, stray.start, "The edit needs a script that this component does not have.");
    const apart = scripts.filter(({ runs }) => runs === "apart");
    return [scripts.filter((script) => !apart.includes(script)), ...apart.map((script) => [script])].map(
      (own, index) => new ComponentScope(source, component, style, edits, own, index === 0),
    );
  }

  /** The tree has one scope, so new code may count on an import that only another scope has. */
  requestsFor(requests: readonly ImportRequest[]): ImportRequest[] {
    const own = new Set(bindingsOf(this.before).map(({ name }) => name));
    const foreign = bindingsOf(this.source).filter(({ name }) => !own.has(name) && !this.before.text.includes(name));
    const borrowed = foreign.map(({ specifier, imported, name }) => ({
      specifier,
      imported,
      name,
      isNamespace: false,
      turn: 0,
    }));
    return [...requests, ...borrowed.filter(({ name }) => !requests.some((request) => request.name === name))];
  }

  /** Where a first import goes in the edited text, and how it is indented. */
  topOf(edited: ts.SourceFile): Pick<TextEdit, "start" | "indent"> {
    const [script] = this.scripts;
    const opening = /^[ \t]*(?:\r?\n)?(?:[ \t]*\/\/ *@ts-(?:no)?check.*\r?\n)?/.exec(
      edited.text.slice(mark.length + 1),
    );
    return script
      ? { start: mark.length + 1 + (opening?.[0].length ?? 0), indent: this.indentOf(script) }
      : { start: 0 };
  }

  /** The edits to the file, from what the edits and their styling have made of `before`. */
  fileEdits(finished: string): TextEdit[] {
    const [above = "", ...parts] = finished.split(mark);
    if (!isBlank(above))
      throw templateRefusal(this.source, 0, "The edit needs a script that this component does not have.");
    const lists: string[] = [];
    const codes = this.scripts.map((script, index) => this.withinRules(parts[index] ?? "", script, lists).trim());
    const home = this.scripts.findIndex(({ exports }) => exports === "all");
    if (home < 0 && lists.length > 0)
      throw templateRefusal(this.source, this.scripts[0]?.start ?? 0, `This script cannot hold \`${lists[0]}\`.`);
    const { lineEnd } = this.style;
    const edits = this.scripts.flatMap((script, index): TextEdit[] => {
      const old = this.component.text.slice(script.start, script.end);
      const indent = this.indentOf(script);
      const added = index === home ? lists.join(lineEnd + indent) : "";
      const code = [codes[index], added].filter(Boolean).join(lineEnd + lineEnd + indent);
      if (code === old.trim()) return [];
      const [opening, closing] = isBlank(old)
        ? [lineEnd + indent, lineEnd]
        : [/^\s*/.exec(old)?.[0], /\s*$/.exec(old)?.[0]];
      return [{ start: script.start, end: script.end, text: `${code && opening + code}${closing}` }];
    });
    return [...edits, ...this.inTemplate];
  }

  private inScript(edit: TextEdit): TextEdit[] {
    const script = this.scripts.find((each) => touches(each, edit));
    if (!script) return [];
    const [start, end] = [Math.max(edit.start, script.start), Math.min(edit.end, script.end)];
    if (!isBlank(this.source.text.slice(edit.start, start) + this.source.text.slice(end, edit.end)))
      throw templateRefusal(this.source, start, "The edit would reach beyond this script.");
    const shift = (this.starts.get(script) ?? 0) - script.start;
    return [{ ...edit, start: start + shift, end: end + shift }];
  }

  private indentOf({ start, end }: Span): string {
    const first = this.component.text.slice(start, end).search(/\S/);
    return first < 0 ? "" : indentAt(this.source.text, start + first).slice(0, first);
  }

  /** The end of the file is that of the script which holds what is exported, or else of the instance's. */
  private atEnd(edit: TextEdit): TextEdit {
    const script = this.scripts.find(({ runs }) => runs === "on-load") ?? this.scripts[0];
    if (!script) throw templateRefusal(this.source, 0, "The edit needs a script that this component does not have.");
    return { ...edit, start: script.end, end: script.end, indent: this.indentOf(script) };
  }

  /**
   * Takes `export` from the new declarations on which it would be an error, or make a prop. New lists of exports go to
   * `lists`, for the script that may hold them.
   */
  private withinRules(code: string, { exports, start, end }: ComponentScript, lists: string[]): string {
    if (exports === "all" || !code.includes("export")) return code;
    const [old = [], now = []] = [this.component.text.slice(start, end), code].map((text) =>
      parseText(this.source.fileName, text).statements.filter(
        (statement) => ts.isExportDeclaration(statement) || hasModifier(statement, ts.SyntaxKind.ExportKeyword),
      ),
    );
    const keyOf = (statement: ts.Statement): string =>
      ts.isExportDeclaration(statement) ? statement.getText() : declaredNameOf(statement);
    const fresh = now.filter((statement) => !old.some((each) => keyOf(each) === keyOf(statement)));
    const removals = fresh.flatMap((statement): Span[] => {
      if (ts.isExportDeclaration(statement)) {
        if (exports === "types" && statement.isTypeOnly) return [];
        lists.push(code.slice(attachedStart(statement), attachedEnd(statement)));
        return [{ start: code.slice(0, attachedStart(statement)).trimEnd().length, end: attachedEnd(statement) }];
      }
      if (exports === "types" && (ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement)))
        return [];
      this.unexported.push(declaredNameOf(statement));
      const modifiers = (ts.canHaveModifiers(statement) && ts.getModifiers(statement)) || [];
      return modifiers
        .filter(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)
        .map((each) => ({ start: each.getStart(), end: each.end + 1 }));
    });
    return applyEdits(
      code,
      removals.map((span) => ({ ...span, text: "" })),
    );
  }
}
