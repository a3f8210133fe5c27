// Points the project's code at the adapter.
import { ts } from "ts-morph";
import { declaredName } from "../../analysis/symbols";
import { outermost, spanOf } from "../../analysis/syntax";
import { invocationOf } from "../../analysis/uses/direct";
import type { Draft } from "../../edit/draft";
import { dropCall, passThroughCall, removeBindingElement } from "../../edit/expression-edits";
import type { FileDraft } from "../../edit/file-draft";
import { isWholeModule, mentionAt, type PackageMention } from "../../edit/imports/package-mentions";
import { accessPathText } from "../../edit/imports/package-names";
import { freeName } from "../../edit/names/words";
import { renameEdit } from "../../edit/rename";
import { dropTypeArguments } from "../../edit/shapes/shapes";
import { bindingsOf, type Binding } from "../../modules/bindings";
import { cached } from "../../workspace/cached";
import type { Adapter } from "./adapter/adapter";
import type { Exports } from "./adapter/write";
import type { MentionChange } from "./survey/moves";
import { usedShapesOf, type Findings } from "./survey/survey";

/** New text for a span: an import's local name, and what follows it. */
interface Rewrite {
  readonly start: number;
  readonly end: number;
  readonly at: ts.Node;
  readonly module: string;
  readonly exported: string;
  /** The local name that the file had for it. */
  readonly local?: string;
  readonly suffix?: string;
  readonly binding?: Binding;
}

export interface Moving {
  readonly draft: Draft;
  readonly findings: Findings;
  readonly adapter: Adapter;
  readonly exports: Exports;
  /** The export specifiers that go. */
  readonly unexported: ReadonlySet<ts.Node>;
  /** The name that the user chose, which must not be changed to make room. */
  readonly chosen: string | undefined;
}

function rewriteOf(
  { findings, adapter, exports: { names: exports } }: Moving,
  mention: PackageMention,
  move: MentionChange,
): Rewrite | undefined {
  const { node, symbol, binding, namespaces } = mention;
  const { boundary } = findings;
  const span = { start: node.getStart(), end: ts.isImportTypeNode(node) ? (node.qualifier ?? node).end : node.end };
  const to = (exported: string | undefined, more: Partial<Rewrite> = {}): Rewrite | undefined =>
    exported === undefined ? undefined : { ...span, at: node, module: adapter.file.path, exported, binding, ...more };
  const packageName = "wrapped" in move ? move.wrapped.name : declaredName(symbol);
  const alias =
    ts.isIdentifier(node) && (node.text !== packageName || move.kind === "function") ? node.text : undefined;
  switch (move.kind) {
    case "type":
      return to(adapter.typeName(move.wrapped), move.whole ? spanOf(move.whole) : { local: alias });
    case "class":
      return to(adapter.typeName(move.wrapped), { local: alias });
    case "static":
      return to(move.wrapped.statics && exports.get(move.wrapped.statics), { local: alias });
    case "new": {
      const made = outermost(node).parent;
      const hasList = ts.isNewExpression(made) && made.arguments;
      const typeArguments = made.getSourceFile().text.slice(outermost(node).end, made.end);
      // The function for one instance of a generic class takes no type arguments.
      const { isInstance } = move.wrapped;
      const end = hasList ? (isInstance ? hasList.pos - 1 : outermost(node).end) : made.end;
      return to(exports.get(made), {
        start: made.getStart(),
        end,
        suffix: hasList ? "" : `${isInstance ? "" : typeArguments}()`,
      });
    }
    case "function": {
      const member = boundary.functions.members.get(move.name);
      const [first, own] = [member && exports.get(member), exports.get(invocationOf(node) ?? node)];
      return to(own ?? first, { local: (own ?? first) === move.name ? alias : undefined });
    }
    case "module": {
      // `fs.readFile` stays as it is written, where `fs` can be the adapter's value.
      const [outer = node] = namespaces;
      const isOnModule = move.path.length === namespaces.length;
      const kept =
        isOnModule && !move.isRenamed
          ? { end: outer.end, local: ts.isIdentifier(outer) ? outer.text : undefined }
          : { suffix: accessPathText(move.path) };
      return to(boundary.module && exports.get(boundary.module), kept);
    }
    default:
      return to(exports.get(symbol), { local: alias });
  }
}

/** What stays with the package, as `net.Socket` may, gets an import of its own so that the namespace's name is free. */
function asNamedImport({ node, namespaces, route, binding, specifier }: PackageMention): Rewrite | undefined {
  const [first] = route;
  const end = (namespaces[1] ?? node).end;
  if (binding?.imported !== "*" || binding.specifier !== specifier || !first || namespaces.length === 0)
    return undefined;
  return { start: node.getStart(), end, at: node, module: specifier, exported: first, binding };
}

function localName(
  moving: Moving,
  file: FileDraft,
  uses: readonly Rewrite[],
  { module, exported, binding }: Rewrite,
): string {
  const specifier = file.imports.specifierFor(module);
  const isVisible = (name: string): boolean => uses.every(({ at }) => !file.names.isShadowed(name, at));
  const isSame = (known: Binding): boolean =>
    known.specifier === specifier && known.imported === exported && !file.imports.dropped.has(known.name);
  const known = bindingsOf(file.source).find((next) => isSame(next) && isVisible(next.name));
  if (known) return known.name;
  const isFree = (name: string): boolean => !file.names.holderOf(name) && !file.names.isNew(name) && isVisible(name);
  const [local] = uses.flatMap((use) => use.local ?? []);
  const wanted = [local, exported].find((name) => name !== undefined && isFree(name));
  if (!wanted && exported === moving.chosen) file.requireName(exported);
  const other =
    module === moving.adapter.file.path
      ? /^\p{Lu}/u.test(exported)
        ? `${exported}Wrapper`
        : `${exported}Adapter`
      : exported;
  const name = wanted ?? freeName(other, (candidate) => file.names.isTaken(candidate));
  file.imports.bind(name, module, exported, { after: binding?.statement });
  return name;
}

function moveFile(
  moving: Moving,
  source: ts.SourceFile,
  mentions: readonly PackageMention[],
  crossings: readonly ts.Node[],
): void {
  const { findings, draft, unexported, adapter, exports } = moving;
  const file = draft.file(source);
  const rewrites = new Map<PackageMention, Rewrite>();
  for (const mention of mentions) {
    const move = findings.moves.get(mention.node);
    const rewrite = move && rewriteOf(moving, mention, move);
    if (rewrite) rewrites.set(mention, rewrite);
  }
  const stays = (mention: PackageMention): boolean => !rewrites.has(mention) && !unexported.has(mention.node.parent);
  const elements = new Set(
    mentions.flatMap(({ element }) =>
      element && !mentions.some((next) => next.element === element && stays(next)) ? [element] : [],
    ),
  );
  for (const element of elements) removeBindingElement(file, element, elements);
  const isMoved = findings.boundary.scope.includes(source) && !findings.boundary.scope.mocking.has(source);
  for (const binding of isMoved ? bindingsOf(source) : []) {
    const own = mentions.filter((next) => next.binding?.identifier === binding.identifier && !next.element);
    const named = mentionAt(draft.project, binding, binding.identifier);
    const isWanted = own.some((next) => rewrites.get(next)?.local === binding.name);
    const left = own.filter(stays).map((next) => [next, isWanted ? asNamedImport(next) : undefined] as const);
    const isIdle =
      own.length === 0 && named !== undefined && !isWholeModule(named) && findings.boundary.named(named.symbol);
    if (!named || (own.length === 0 && !isIdle) || left.some(([, rewrite]) => !rewrite)) continue;
    for (const [mention, rewrite] of left) if (rewrite) rewrites.set(mention, rewrite);
    file.imports.drop(binding.name);
  }
  const all = [...rewrites.values()].filter(
    (inner, _, others) => !others.some((outer) => outer.start < inner.start && inner.end <= outer.end),
  );
  const calls = crossings.map((node): Rewrite => {
    const start = node.getStart();
    return {
      start,
      end: start,
      at: node,
      module: adapter.file.path,
      exported: exports.conversions.get(node) ?? "",
      suffix: "(",
    };
  });
  const names = new Map<string, string>();
  const nameOf = (rewrite: Rewrite): string => {
    const keyOf = ({ module, exported }: Rewrite): string => `${module}\0${exported}`;
    const uses = [...all, ...calls].filter((other) => keyOf(other) === keyOf(rewrite));
    return cached(names, keyOf(rewrite), () => localName(moving, file, uses, rewrite));
  };
  for (const rewrite of all) nameOf(rewrite);
  for (const call of calls) passThroughCall(file, call.at, nameOf(call));
  for (const call of [...findings.rewrappings].filter((node) => node.getSourceFile() === source)) dropCall(file, call);
  for (const rewrite of all) {
    const text = nameOf(rewrite) + (rewrite.suffix ?? "");
    if (text !== source.text.slice(rewrite.start, rewrite.end))
      file.replace(
        rewrite,
        crossings.includes(rewrite.at) || text === rewrite.at.getText() ? text : renameEdit(rewrite.at, text).text,
      );
  }
}

/** The files that the edit changes. Data types alone are no reason to. */
export function filesToMove({ moves, crossings, rewrappings }: Findings): Set<ts.SourceFile> {
  const moved = [...moves].filter(([, { kind }]) => kind !== "data").map(([node]) => node);
  return new Set([...moved, ...rewrappings, ...crossings.keys()].map((node) => node.getSourceFile()));
}

/** Fits the calls to the members that the adapter has for them. */
function editCalls({ draft, findings: { forms, renames, plainCalls, served } }: Moving): void {
  for (const [node, name] of renames)
    if (ts.isPropertyAccessExpression(node)) draft.file(node).replace(node.name, name);
  const isKnown = (call: ts.Node): boolean => {
    const { owner, member } = served.get(call) ?? {};
    const key = [...(owner?.members ?? [])].find(([, next]) => next === member)?.[0];
    return owner?.existing?.literal !== undefined && owner.existing.members.some(({ name }) => name?.getText() === key);
  };
  const done = new Set<ts.Node>();
  const isDue = (call: ts.Node): boolean => done.size < done.add(call).size && (plainCalls.has(call) || !isKnown(call));
  for (const shape of [...forms.values()].flatMap(usedShapesOf)) dropTypeArguments(draft, shape, isDue);
}

export function moveProject(moving: Moving): void {
  const { crossings, boundary } = moving.findings;
  for (const source of new Set([...filesToMove(moving.findings), boundary.scope.source])) {
    const isHere = (node: ts.Node): boolean => node.getSourceFile() === source;
    const here = [...boundary.scope.mentions.values()].filter(({ node }) => isHere(node));
    moveFile(moving, source, here, [...crossings.keys()].filter(isHere));
  }
  editCalls(moving);
}
