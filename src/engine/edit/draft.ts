import { ts } from "ts-morph";
import { refuse } from "../analysis/refusal";
import { descendants } from "../analysis/syntax";
import { placeOf } from "../program/nodes";
import { parseFile, parseFileText, parseText } from "../program/parse";
import { resolveModule } from "../program/resolve";
import { templateSourceOf } from "../program/template-sources";
import type { TypedProject } from "../program/typed-project";
import { cached } from "../workspace/cached";
import type { FileChange } from "../workspace/change";
import { InputError } from "../workspace/input-error";
import type { NewName } from "../workspace/outcome";
import { FileDraft } from "./file-draft";
import { lineEnd, lineStart } from "./text-edit";

export interface Loading {
  /** New imports of values go last, where they cannot move what loaded before. */
  readonly appendsValues: boolean;
  /** Whether a module that a file no longer needs has to load all the same. */
  mustStayLoaded(target: string): boolean;
}

function requireEditable(node: ts.Node | undefined): void {
  if (!node || !templateSourceOf(node.getSourceFile())) return;
  const cause = "The edit would have to change what this template does, and Angular templates are not edited.";
  throw refuse("template", node, cause, "Move this expression into a member of the component, and try again.");
}

/** A plan in the making: edits to files, and what to tell the user. */
export class Draft {
  readonly notes: string[] = [];
  private readonly files = new Map<string, FileDraft>();
  private readonly deleted = new Set<string>();
  private readonly cuts = new Set<string>();
  private introduced?: { file: string; name: string };

  constructor(readonly project: TypedProject) {}

  /** The draft of the file that holds a node. */
  file(node: ts.Node): FileDraft {
    const source = node.getSourceFile();
    requireEditable(node);
    return this.open(source.fileName, source);
  }

  /** The draft of a file that may not exist yet. A new one follows the style of `modelledOn`. */
  open(path: string, modelledOn: ts.SourceFile): FileDraft {
    const { project } = this;
    requireEditable(project.sourceOf(path));
    return cached(this.files, path, () => {
      if (!project.snapshot.isEditable(path))
        throw new InputError(`${path} is outside the project, so it cannot be edited.`);
      const exists = project.snapshot.exists(path);
      const source = exists ? (project.sourceOf(path) ?? parseFile(project.snapshot, path)) : parseText(path, "");
      return new FileDraft(project, source, source.text.trim() ? source : modelledOn);
    });
  }

  delete(path: string): void {
    this.deleted.add(path);
  }

  note(text: string): void {
    if (!this.notes.includes(text)) this.notes.push(text);
  }

  /** The `FILE:LINE` by which a note names some code. */
  lineOf(node: ts.Node): string {
    const { file, line } = placeOf(node);
    return `${this.project.snapshot.shown(file)}:${line}`;
  }

  /** The new name that the editor leaves ready to be typed over. The first call counts. */
  introduce(file: FileDraft, name: string): void {
    this.introduced ??= { file: file.path, name };
  }

  /** This import is to stop loading its module, even one with effects. The load check still has the last word. */
  cutEdge(importer: string, target: string): void {
    this.cuts.add(`${importer}\0${target}`);
  }

  /** The files that differ after the edits. The draft stays as it is, so this may be asked again. */
  changes(loading: Loading): FileChange[] {
    const { snapshot } = this.project;
    const edited = [...this.files.values()]
      .filter(({ path }) => !this.deleted.has(path))
      .map((draft): FileChange => {
        const mustStayLoaded = (specifier: string): boolean => {
          const target = resolveModule(snapshot, specifier, draft.path);
          if (!target || !snapshot.isEditable(target) || this.cuts.has(`${draft.path}\0${target}`)) return false;
          return loading.mustStayLoaded(target);
        };
        const after = draft.finish({ appendsValues: loading.appendsValues, mustStayLoaded });
        const before = snapshot.read(draft.path);
        return {
          file: draft.path,
          before,
          after,
          hasBom: snapshot.hasBom(before === undefined ? draft.model.fileName : draft.path),
          ...(before === undefined && { model: draft.model.fileName }),
        };
      });
    for (const draft of this.files.values()) this.requireExportsOf(draft);
    const deleted = [...this.deleted].map((file) => ({
      file,
      before: snapshot.read(file),
      after: undefined,
      hasBom: false,
    }));
    return [...edited, ...deleted]
      .filter(({ before, after }) => (before ?? "") !== (after ?? ""))
      .sort((a, b) => a.file.localeCompare(b.file, "en"));
  }

  /** Refuses where another file would import what a component's script cannot export. */
  private requireExportsOf({ path, source, unexported }: FileDraft): void {
    if (unexported.length === 0) return;
    for (const user of this.files.values()) {
      const request = user.imports.requests.find(
        ({ specifier, imported }) =>
          unexported.includes(imported) && resolveModule(this.project.snapshot, specifier, user.path) === path,
      );
      if (!request) continue;
      const cause = `${this.project.snapshot.shown(user.path)} would import \`${request.imported}\` from this script, which runs for each instance and cannot export it.`;
      throw refuse("component-export", source.statements[0] ?? source, cause, "Move the code into a module first.");
    }
  }

  newNameIn(changes: readonly FileChange[]): NewName | undefined {
    const { introduced } = this;
    const change = changes.find(({ file }) => file === introduced?.file);
    if (!introduced || change?.after === undefined) return undefined;
    const declares = (node: ts.Node): boolean =>
      ts.isIdentifier(node) &&
      node.text === introduced.name &&
      !ts.isPropertyAccessExpression(node.parent) &&
      "name" in node.parent &&
      node.parent.name === node;
    const names = descendants(parseFileText(change.file, change.after), declares);
    // Others may have had the name before. The new one stands on a line that was not there.
    const lineOf = (node: ts.Node): string =>
      change.after?.slice(lineStart(change.after, node.getStart()), lineEnd(change.after, node.end)) ?? "";
    const name = names.find((node) => !change.before?.includes(lineOf(node))) ?? names[0];
    return (
      name && {
        ...introduced,
        start: name.getStart(),
        end: name.end,
        isInterface: ts.isInterfaceDeclaration(name.parent),
      }
    );
  }
}
