// Holds a project after an edit against the same project before it.
import ts from "typescript";
import { errorsOf, type Compiled } from "./compile";

export type Weakening = "any" | "cast" | "non-null" | "ignore";

interface Texture {
  readonly weakenings: readonly Weakening[];
  readonly comments: readonly string[];
}

export interface Findings extends Texture {
  readonly errors: readonly string[];
}

function weakeningOf(node: ts.Node): Weakening | undefined {
  if (node.kind === ts.SyntaxKind.AnyKeyword) return "any";
  if (ts.isAssertionExpression(node) && node.type.getText() !== "const") return "cast";
  return ts.isNonNullExpression(node) ? "non-null" : undefined;
}

const textures = new WeakMap<ts.SourceFile, Texture>();

export function textureOf(source: ts.SourceFile): Texture {
  const known = textures.get(source);
  if (known) return known;
  const weakenings: Weakening[] = [];
  const comments = new Map<number, string>();
  const note = (start: number, end: number): void =>
    void comments.set(start, source.text.slice(start, end).split(/\s+/).join(" "));
  const pending: ts.Node[] = [source];
  for (const node of pending) {
    const weakening = weakeningOf(node);
    if (weakening) weakenings.push(weakening);
    ts.forEachLeadingCommentRange(source.text, node.pos, note);
    ts.forEachTrailingCommentRange(source.text, node.end, note);
    for (const child of node.getChildren()) if (!ts.isJSDoc(child) && !ts.isJsxText(child)) pending.push(child);
  }
  for (const comment of comments.values()) if (/@ts-(?!check)/.test(comment)) weakenings.push("ignore");
  const texture = { weakenings, comments: [...comments.values()] };
  textures.set(source, texture);
  return texture;
}

export function findingsOf(compiled: Compiled): Findings {
  const all = compiled.sources.map(textureOf);
  return {
    errors: errorsOf(compiled),
    weakenings: all.flatMap(({ weakenings }) => weakenings),
    comments: all.flatMap(({ comments }) => comments),
  };
}

/** The items of `list` that have no partner in `others`, and the partners left over. */
function unpaired<T>(list: readonly T[], others: readonly T[], keyOf: (item: T) => unknown): [T[], T[]] {
  const spare = [...others];
  const alone = list.filter((item) => {
    const partner = spare.findIndex((other) => keyOf(other) === keyOf(item));
    return partner < 0 || spare.splice(partner, 1).length === 0;
  });
  return [alone, spare];
}

/** Empty where the edit adds no error and no weakening but those allowed, and loses no comment. */
export function brokenPromises(before: Findings, after: Findings, allowed: readonly string[] = []): string[] {
  // An old error may be reworded, or move to another file with its code.
  const [changed, gone] = unpaired(after.errors, before.errors, (error) => error);
  const [unmoved, spare] = unpaired(changed, gone, (error) => error.slice(error.indexOf(" TS")));
  const [errors] = unpaired(unmoved, spare, (error) => error.split(":")[0]);
  const [added] = unpaired(after.weakenings, before.weakenings, (weakening) => weakening);
  const kept = new Set(after.comments);
  return [
    ...errors.map((error) => `new error: ${error}`),
    ...[...new Set(added)].filter((kind) => !allowed.includes(kind)).map((kind) => `adds: ${kind}`),
    ...before.comments
      .filter((comment) => !kept.has(comment))
      .map((comment) => `lost comment: ${comment.slice(0, 80)}`),
  ];
}
