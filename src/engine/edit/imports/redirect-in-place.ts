// Points an import's names at other modules and changes nothing else: each keeps its turn, its comments and its `type`.
import { ts } from "ts-morph";
import { bindingsIn, type Binding } from "../../modules/bindings";
import { cached } from "../../workspace/cached";
import { commentsWithin, commentText } from "../comments";
import type { FileDraft } from "../file-draft";
import { fitTogether, statementText, type Entry } from "./statement-plan";

/** Where a name is to come from. */
export interface NewSource {
  readonly specifier: string;
  readonly imported: string;
  readonly isTypeOnly: boolean;
}

/** A comment speaks of the name before it if it closes that name's line or stands before its comma, else of the next. */
function commentsOn(statement: ts.ImportDeclaration, binding: Binding): Pick<Entry, "above" | "beside"> {
  const source = statement.getSourceFile();
  const bindings = bindingsIn(statement);
  const comments: { above: string[]; beside: string[] } = { above: [], beside: [] };
  for (const comment of commentsWithin(statement)) {
    const previous = bindings.findLast(({ identifier }) => identifier.end <= comment.pos);
    const next = bindings.find(({ identifier }) => identifier.end > comment.pos);
    const gap = previous ? source.text.slice(previous.identifier.end, comment.pos) : "\n";
    const closesLine = /^[ \t]*\r?\n/.test(source.text.slice(comment.end));
    const isBeside = !next || (!gap.includes("\n") && (closesLine || !gap.includes(",")));
    if ((isBeside ? previous : next)?.name === binding.name)
      comments[isBeside ? "beside" : "above"].push(commentText(source, comment));
  }
  return comments;
}

function statementsFor(file: FileDraft, specifier: string, entries: readonly Entry[]): string[] {
  const groups: Entry[][] = [];
  for (const entry of entries) {
    const group = groups.find((others) => fitTogether([...others, entry]));
    if (group) group.push(entry);
    else groups.push([entry]);
  }
  return groups.map((group) => statementText(specifier, group, file.style, { keepsOrder: true }));
}

/** `sources` holds each name of the statement. The modules are imported in its order. */
export function redirectInPlace(
  file: FileDraft,
  statement: ts.ImportDeclaration,
  sources: ReadonlyMap<string, NewSource>,
): void {
  const bindings = bindingsIn(statement);
  const bySpecifier = new Map<string, Entry[]>([...sources.values()].map(({ specifier }) => [specifier, []]));
  let isSame = true;
  for (const binding of bindings) {
    const { specifier, imported, isTypeOnly } = sources.get(binding.name) ?? binding;
    isSame &&= imported === binding.imported && isTypeOnly === binding.isTypeOnly;
    const entry = { name: binding.name, imported, isTypeOnly, ...commentsOn(statement, binding) };
    cached(bySpecifier, specifier, () => []).push(entry);
  }
  const [only, ...others] = bySpecifier.keys();
  if (isSame && others.length === 0) return file.replace(statement.moduleSpecifier, JSON.stringify(only));
  const lines = [...bySpecifier].flatMap(([specifier, entries]) => statementsFor(file, specifier, entries));
  file.replace(statement, lines.join("\n"));
}
