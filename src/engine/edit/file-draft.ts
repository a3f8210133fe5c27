import { ts } from "ts-morph";
import { symbolAt } from "../analysis/symbols";
import { hasModifier, spanOf } from "../analysis/syntax";
import { bindingsOf } from "../modules/bindings";
import { componentOf, fileTextOf } from "../program/components";
import { mustMarkTypes } from "../program/holders";
import { optionsAt } from "../program/options";
import { parseText } from "../program/parse";
import type { TypedProject } from "../program/typed-project";
import { cached } from "../workspace/cached";
import type { Span } from "../workspace/place";
import { annotationsToExport } from "./annotations";
import { literalLineBreak } from "./code-text";
import { attachedEnd, attachedStart } from "./comments";
import { ComponentScope } from "./component-edits";
import { EditedText } from "./edited-text";
import { ImportEditor } from "./imports/import-editor";
import { importOrderOf } from "./imports/configured-order";
import { importEdits, type TidyInput } from "./imports/tidy";
import { listEdits, listHolding } from "./list-edits";
import { NewNames, type Surroundings } from "./names/new-names";
import { TopLevelNames } from "./names/top-level-names";
import { removalSpan } from "./removal";
import { Speller, type SpellerOptions } from "./speller/speller";
import { restyle } from "./style/restyle";
import { styleOf, type Style } from "./style/style";
import { applyEdits, indentAt, indented, startsLine, type TextEdit } from "./text-edit";

/** How imports are to treat the order of loading. */
export type LoadPolicy = Pick<TidyInput, "appendsValues" | "mustStayLoaded">;

interface PendingList {
  readonly removed: Set<ts.Node>;
  readonly added: { text: string; before?: ts.Node }[];
}

const toSpan = (target: ts.Node | Span): Span => ("kind" in target ? spanOf(target) : target);

/**
 * The edits to one file, at offsets in its original text. New text is written with two spaces, double quotes,
 * semicolons and LF, indented as if it started at column 0; it is put into the file's style at the end.
 */
export class FileDraft {
  readonly path: string;
  readonly imports: ImportEditor;
  readonly names: TopLevelNames;
  /** The new declarations that a component's script could not export when the text was last finished. */
  unexported: readonly string[] = [];
  private readonly newNames: NewNames;
  private readonly edits: TextEdit[] = [];
  private readonly lists = new Map<ts.NodeArray<ts.Node>, PendingList>();
  private readonly firstMembers = new Map<ts.ClassLikeDeclaration | ts.InterfaceDeclaration, string[]>();
  private readonly exported = new Set<ts.Node>();

  /** `source` is empty for a new file, which takes its style from `model`. */
  constructor(
    readonly project: TypedProject,
    readonly source: ts.SourceFile,
    readonly model: ts.SourceFile,
  ) {
    this.path = source.fileName;
    this.names = new TopLevelNames(source, optionsAt(project.snapshot, this.path));
    this.newNames = new NewNames(project, source, this.names);
    this.imports = new ImportEditor(project, source, model, this.names);
  }

  get style(): Style {
    return styleOf(this.project.snapshot, this.model);
  }

  /** Spells types for this file, as they have to read at `at`, or else at its top level. */
  speller(at?: ts.Node, options: SpellerOptions = {}): Speller {
    return new Speller(this.project, this.imports, at, options);
  }

  edit(edit: TextEdit): void {
    this.edits.push(edit);
  }

  replace(target: ts.Node | Span, text: string): void {
    this.edit({ ...toSpan(target), text });
  }

  /** Insertions at one offset stand in the order of the calls. */
  insert(offset: number, text: string): void {
    this.edit({ start: offset, end: offset, text });
  }

  remove(target: ts.Node | Span): void {
    this.replace(target, "");
  }

  /** Takes back the edits inside a node, so that they can go along when its text is moved. */
  takeEditsIn(node: ts.Node): TextEdit[] {
    const inside = this.edits.filter(({ start, end }) => node.getStart() < start && end < node.end);
    for (const edit of inside) this.edits.splice(this.edits.indexOf(edit), 1);
    return inside;
  }

  /** Removes a statement or class member with its lines. Its comments stay, unless they move with it. */
  removeStatement(node: ts.Node, { withComments = false } = {}): void {
    const span = withComments ? { start: attachedStart(node), end: attachedEnd(node) } : spanOf(node);
    this.remove(removalSpan(this.source.text, span));
  }

  /** Removes a parameter, argument, element or specifier with its comma. */
  removeListItem(item: ts.Node): void {
    this.pending(listHolding(item)).removed.add(item);
  }

  /** Adds to a list in its layout: before an item, or else last. The list needs its brackets already. */
  addListItem(list: ts.NodeArray<ts.Node>, text: string, before?: ts.Node): void {
    this.pending(list).added.push({ text, before });
  }

  /** Above a statement or member and its comments, and below any file header. */
  insertBefore(node: ts.Node, text: string, gap = "\n\n"): void {
    const start = attachedStart(node);
    const isCramped = gap === "\n\n" && node.parent === this.source && start > 0 && startsLine(this.source.text, start);
    this.insert(start, (isCramped ? "\n" : "") + text + gap);
  }

  insertAfter(node: ts.Node, text: string, gap = "\n\n"): void {
    const end = attachedEnd(node);
    const isFollowed = gap === "\n\n" && /^[ \t]*\r?\n[ \t]*[^\s}]/.test(this.source.text.slice(end, end + 200));
    const indent = indentAt(this.source.text, node.getStart());
    this.edit({ start: end, end, text: gap + text + (isFollowed ? "\n" : ""), indent });
  }

  /** At the end of the file, after a blank line. */
  append(text: string): void {
    const { end } = this.source;
    this.edit({ start: end, end, text: `\n\n${text}\n`, indent: "" });
  }

  /** Adds a member to a class or interface: after another, or else last. */
  addMember(owner: ts.ClassLikeDeclaration | ts.InterfaceDeclaration, text: string, after?: ts.Node): void {
    const previous = after ?? owner.members.at(-1);
    if (previous && startsLine(this.source.text, attachedStart(owner.members[0] ?? previous))) {
      this.insertAfter(previous, text, ts.isClassLike(owner) ? "\n\n" : "\n");
    } else cached(this.firstMembers, owner, () => []).push(text);
  }

  /** Puts `export` before a top-level declaration that lacks it. */
  export(declaration: ts.Node): void {
    const statement = ts.findAncestor(declaration, (node) => node.parent === this.source) ?? declaration;
    if (hasModifier(statement, ts.SyntaxKind.ExportKeyword) || this.exported.has(statement)) return;
    this.exported.add(statement);
    for (const edit of annotationsToExport(this, statement)) this.edit(edit);
  }

  /** A free name for a new declaration at the top level: the first of those wanted, or that with a number. */
  claimName(wanted: string | readonly string[], around: Surroundings = {}): string {
    return this.newNames.claim([wanted].flat(), around);
  }

  /** Claims the very name that the user asked for, or refuses at what holds it. */
  requireName(name: string, around: Surroundings = {}): string {
    return this.newNames.require(name, around);
  }

  /** The file's text after the edits, with its imports tidied and all new text in its style. */
  finish(policy: LoadPolicy): string {
    const { source, imports } = this;
    const edits = [...this.edits, ...this.structuredEdits()];
    if (edits.length + imports.requests.length + imports.bareRequests.length + imports.dropped.size === 0)
      return fileTextOf(source);
    const component = componentOf(source);
    if (!component) return this.finished(edits, policy);
    const scopes = ComponentScope.allOf(source, component, this.style, edits);
    const inFile = scopes.flatMap((scope) => scope.fileEdits(this.finished(scope.edits, policy, scope)));
    this.unexported = scopes.flatMap(({ unexported }) => unexported);
    return applyEdits(component.text, inFile);
  }

  private finished(edits: readonly TextEdit[], policy: LoadPolicy, scope?: ComponentScope): string {
    const { source, imports, project, style } = this;
    const before = scope?.before ?? source;
    const body = new EditedText(before.text).write(edits);
    const hasValue = (name: string): boolean => {
      const binding = project.sourceOf(this.path) === source && bindingsOf(source).find((known) => known.name === name);
      const symbol = binding ? symbolAt(project.checker, binding.identifier) : undefined;
      return !symbol?.declarations?.length || Boolean(symbol.flags & ts.SymbolFlags.Value);
    };
    const options = optionsAt(project.snapshot, this.path);
    const after = parseText(this.path, body.text);
    const order = importOrderOf(project.snapshot, this.path, this.model);
    const whole = body.write(
      importEdits({
        ...policy,
        before,
        after,
        top: scope?.topOf(after),
        order,
        editor: {
          dropped: imports.dropped,
          requests: scope?.requestsFor(imports.requests) ?? imports.requests,
          bareRequests: !scope || scope.isMain ? imports.bareRequests : [],
        },
        options,
        style: { ...style, nameOrder: order.nameOrder(style.nameOrder) },
        hasValue,
        mustMarkTypes: mustMarkTypes(project.snapshot, this.path),
      }),
    );
    const styled = restyle(this.path, whole, style);
    const restored = styled.fresh.flatMap(({ start, end }) =>
      [...styled.text.slice(start, end).matchAll(new RegExp(literalLineBreak, "g"))].map(({ index }) => start + index),
    );
    return styled.polish(restored.map((start) => ({ start, end: start + 1, text: style.lineEnd }))).text;
  }

  private pending(list: ts.NodeArray<ts.Node>): PendingList {
    return cached(this.lists, list, () => ({ removed: new Set(), added: [] }));
  }

  private structuredEdits(): TextEdit[] {
    const { text } = this.source;
    const members = [...this.firstMembers].flatMap(([owner, added]): TextEdit[] => {
      const indent = indentAt(text, owner.getStart());
      const end = owner.end - 1;
      const start = text.slice(0, end).trimEnd().length;
      const [first] = owner.members;
      // A body on one line opens up.
      const opening = first ? [{ start: owner.members.pos, end: first.getStart(), text: "\n  ", indent }] : [];
      const gap = ts.isClassLike(owner) ? "\n\n" : "\n";
      const isPlain = !first || text.slice(owner.members.pos, first.getStart()).trim() === "";
      return [
        ...(isPlain ? opening : []),
        { start, end, text: `${first ? gap : "\n"}${indented(added.join(gap))}\n`, indent },
      ];
    });
    const exports = [...this.exported].map((statement): TextEdit => {
      const decorator = ts.canHaveDecorators(statement) ? ts.getDecorators(statement)?.at(-1) : undefined;
      const start = decorator ? decorator.end + text.slice(decorator.end).search(/\S/) : statement.getStart();
      return { start, end: start, text: "export " };
    });
    return [
      ...members,
      ...exports,
      ...[...this.lists].flatMap(([list, change]) => listEdits(this.source, list, change)),
    ];
  }
}
