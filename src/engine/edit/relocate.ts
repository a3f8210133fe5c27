import { ts } from "ts-morph";
import { fileTiesIn, loadCallsIn, pathStartOf } from "../analysis/file-ties";
import { lookupsOf } from "../analysis/name-uses";
import { refuse } from "../analysis/refusal";
import { symbolAt } from "../analysis/symbols";
import { descendants, isLookup, spanOf, unwrapped } from "../analysis/syntax";
import { bindingsOf } from "../modules/bindings";
import { resolveModule } from "../program/resolve";
import { folderOf, nameOf, relativePath, resolvePath } from "../workspace/paths";
import type { Span } from "../workspace/place";
import { textOf } from "./code-text";
import type { FileDraft } from "./file-draft";
import { renameEdit } from "./rename";
import type { TextEdit } from "./text-edit";

export interface Relocation {
  /** The part of the node's file to take, such as the node with its comments. */
  readonly span?: Span;
  /** Decides first how the new place names a symbol, such as one that moves along. */
  readonly rename?: (symbol: ts.Symbol, name: ts.Identifier) => string | undefined;
  /** Where the code will stand. */
  readonly at?: ts.Node;
}

/** What a specifier in one file is called in another: a workspace file's path, or a package's name. */
export function moduleOf(file: FileDraft, specifier: string, from: ts.SourceFile): string {
  const { snapshot } = file.project;
  const target = resolveModule(snapshot, specifier, from.fileName);
  if (target && snapshot.isEditable(target)) {
    const meansTheSame = !specifier.startsWith(".") && resolveModule(snapshot, specifier, file.path) === target;
    return meansTheSame ? specifier : target;
  }
  if (!specifier.startsWith(".")) return specifier;
  // An asset, such as a style sheet.
  const path = relativePath(folderOf(file.path), resolvePath(folderOf(from.fileName), specifier));
  return path.startsWith(".") ? path : `./${path}`;
}

function nameIn(file: FileDraft, name: ts.Identifier, { rename, at }: Relocation): string {
  const source = name.getSourceFile();
  const symbol = symbolAt(file.project.checker, name);
  const renamed = symbol && rename?.(symbol, name);
  if (renamed !== undefined) return renamed;
  const binding = source === file.source ? undefined : bindingsOf(source).find((known) => known.name === name.text);
  const module = binding && moduleOf(file, binding.specifier, source);
  const isDeclaredThere = symbol?.declarations?.some((declaration) => declaration.getSourceFile() === file.source);
  if (binding && module && module !== file.path && !isDeclaredThere) {
    const isType = Boolean(symbol?.declarations?.length) && !(Number(symbol?.flags) & ts.SymbolFlags.Value);
    return file.imports.named(module, binding.imported, { as: name.text, at, isType });
  }
  if (!symbol?.declarations?.length || name.text === "arguments") return name.text;
  const reached = file.imports.symbol(symbol, at);
  if (reached !== undefined) return reached;
  const cause = `\`${name.text}\` is not exported, so code that uses it cannot stand in ${nameOf(file.path)}.`;
  throw refuse("not-exported", name, cause, "Export it, and try again.");
}

/** Points the start of a computed path, such as `./lang/${name}.js`, at the folder that it meant. */
function pathStartEdit(file: FileDraft, start: ts.StringLiteralLike | ts.TemplateHead): TextEdit {
  const [steps = ""] = /^(?:\.\.?\/)+/.exec(start.getText().slice(1)) ?? [];
  const path = relativePath(folderOf(file.path), resolvePath(folderOf(start.getSourceFile().fileName), steps));
  const text = `${/^\.\.(?:\/|$)/.test(path) ? path : `./${path}`}/`.replace(/^\.\/\.?\/$/, "./");
  const offset = start.getStart() + 1;
  return { start: offset, end: offset + steps.length, text: text.replace(/["'`]|\$(?=\{)/g, "\\$&") };
}

function specifierEdits(file: FileDraft, node: ts.Node): TextEdit[] {
  const source = node.getSourceFile();
  if (folderOf(source.fileName) === folderOf(file.path)) return [];
  const types = descendants(node, ts.isImportTypeNode).flatMap(({ argument }) =>
    ts.isLiteralTypeNode(argument) ? argument.literal : [],
  );
  const paths = loadCallsIn(node, file.project.options).flatMap((call) => call.arguments[0] ?? []);
  return [...types, ...paths].flatMap((path): TextEdit[] => {
    const start = pathStartOf(path);
    if (!start?.text.startsWith(".")) return [];
    if (start !== unwrapped(path)) return [pathStartEdit(file, start)];
    return [{ ...spanOf(start), text: JSON.stringify(file.imports.specifierFor(moduleOf(file, start.text, source))) }];
  });
}

function requireUntied(file: FileDraft, node: ts.Node, isTaken: (span: Span) => boolean): void {
  const { fileName } = node.getSourceFile();
  if (fileName === file.path) return;
  const staysInFolder = folderOf(fileName) === folderOf(file.path);
  const tie = fileTiesIn(node, file.project.options).find(
    ({ at, isToFolder }) => isTaken(spanOf(at)) && !(isToFolder && staysInFolder),
  );
  if (!tie) return;
  const advice = `Keep it in a top-level constant or function of ${nameOf(fileName)}, export that, and try again.`;
  throw refuse("tied-to-file", tie.at, `This code cannot stand in ${nameOf(file.path)}. ${tie.cause}`, advice);
}

/** What `relocate` changes in the code, `edits` included, at offsets in the node's own file. */
export function relocationEdits(
  file: FileDraft,
  node: ts.Node,
  edits: readonly TextEdit[] = [],
  how: Relocation = {},
): TextEdit[] {
  const source = node.getSourceFile();
  const span = how.span ?? spanOf(node);
  const isTaken = ({ start, end }: Span): boolean =>
    span.start <= start && end <= span.end && !edits.some((edit) => edit.start < end && start < edit.end);
  requireUntied(file, node, isTaken);
  const declaresItself = (name: ts.Identifier): boolean =>
    symbolAt(file.project.checker, name)?.declarations?.some(
      (own) => own.getSourceFile() === source && span.start <= own.getStart() && own.end <= span.end,
    ) ?? false;
  const texts = new Set(
    descendants(node, ts.isIdentifier)
      .filter(isLookup)
      .map(({ text }) => text),
  );
  const renames = [...texts]
    .flatMap((text) => lookupsOf(source, text, file.project.options))
    .filter((name) => isTaken(spanOf(name)) && !declaresItself(name))
    .flatMap((name): TextEdit[] => {
      const text = nameIn(file, name, how);
      return text === name.text ? [] : [renameEdit(name, text)];
    });
  return [...edits, ...renames, ...specifierEdits(file, node).filter(isTaken)];
}

/**
 * A node's code as it can stand in `file`: the top-level names that it reads are imported there, from the modules that
 * they came from. Locals of the old place are the caller's to supply. `edits` rewrite parts of it first.
 */
export function relocate(
  file: FileDraft,
  node: ts.Node,
  edits: readonly TextEdit[] = [],
  how: Relocation = {},
): string {
  return textOf(node, relocationEdits(file, node, edits, how), how.span);
}
