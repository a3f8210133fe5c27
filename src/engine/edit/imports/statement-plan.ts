// What becomes of one import statement, once it is known how the edited file uses its names.
import { ts } from "ts-morph";
import { spanOf } from "../../analysis/syntax";
import type { Binding, ImportStatement } from "../../modules/bindings";
import { commentsWithin, commentText } from "../comments";
import { listEdits } from "../list-edits";
import { isPropertyName } from "../names/words";
import { removalSpan } from "../removal";
import { isSortedBy, ordersOf, sortableName } from "../style/order";
import type { Style } from "../style/style";
import { indented, type TextEdit } from "../text-edit";

/** A name that a statement declares after the edit. */
export interface Entry {
  readonly name: string;
  readonly imported: string;
  readonly isTypeOnly: boolean;
  /** Undefined for one that is added. */
  readonly binding?: Binding;
  /** The comments that come along with it into a new statement. */
  readonly above?: readonly string[];
  readonly beside?: readonly string[];
}

const isNamed = ({ imported, binding }: Entry): boolean =>
  binding ? ts.isImportSpecifier(binding.node) : imported !== "*" && imported !== "default";

function specifierText({ name, imported, isTypeOnly }: Entry, isWholeTypeOnly: boolean): string {
  const exported = isPropertyName(imported) ? imported : JSON.stringify(imported);
  return (isTypeOnly && !isWholeTypeOnly ? "type " : "") + (name === imported ? name : `${exported} as ${name}`);
}

/** Whether one statement can declare all of these. */
export function fitTogether(entries: readonly Entry[]): boolean {
  const whole = entries.filter((entry) => !isNamed(entry));
  const namespaces = whole.filter(({ imported }) => imported === "*").length;
  if (entries.length === 1) return true;
  if (whole.some((entry) => entry.isTypeOnly) || whole.length - namespaces > 1 || namespaces > 1) return false;
  return namespaces === 0 || whole.length === entries.length;
}

const commentsOf = ({ above = [], beside = [] }: Entry): string[] => [...above, ...beside];

function namedListText(entries: readonly Entry[], isWholeTypeOnly: boolean, style: Style): string {
  const space = style.braceSpacing ? " " : "";
  if (entries.flatMap(commentsOf).length === 0)
    return `{${space}${entries.map((entry) => specifierText(entry, isWholeTypeOnly)).join(", ")}${space}}`;
  const lines = entries.flatMap((entry) => [
    ...(entry.above ?? []),
    [`${specifierText(entry, isWholeTypeOnly)},`, ...(entry.beside ?? [])].join(" "),
  ]);
  return `{\n${indented(lines.join("\n"))}\n}`;
}

/** A new statement for entries that fit together. */
export function statementText(
  specifier: string,
  entries: readonly Entry[],
  style: Style,
  { keepsOrder = false, isTypeOnly = entries.every((entry) => entry.isTypeOnly) } = {},
): string {
  const named = entries.filter(isNamed);
  if (!keepsOrder) named.sort(style.nameOrder);
  const parts = [
    ...entries.filter((entry) => !isNamed(entry) && entry.imported === "default").map(({ name }) => name),
    ...entries.filter(({ imported }) => imported === "*").map(({ name }) => `* as ${name}`),
    ...(named.length > 0 ? [namedListText(named, isTypeOnly, style)] : []),
  ];
  const clause = parts.length > 0 ? `${isTypeOnly ? "type " : ""}${parts.join(", ")} from ` : "";
  const above = entries.filter((entry) => !isNamed(entry)).flatMap(commentsOf);
  return [...above, `import ${clause}${JSON.stringify(specifier)};`].join("\n");
}

export function requireText(specifier: string, entries: readonly Entry[]): string {
  const call = `require(${JSON.stringify(specifier)});`;
  const named = entries
    .filter(isNamed)
    .map(({ name, imported }) => (name === imported ? name : `${imported}: ${name}`));
  const whole = entries.filter((entry) => !isNamed(entry)).map(({ name }) => name);
  const targets = [...whole, ...(named.length > 0 ? [`{ ${named.join(", ")} }`] : [])];
  return targets.map((target) => `const ${target} = ${call}`).join("\n") || call;
}

/** Puts lines in a statement's place. The comments inside it stay. */
export function replacement(statement: ts.Statement, lines: readonly string[]): TextEdit {
  const source = statement.getSourceFile();
  const text = [...commentsWithin(statement).map((comment) => commentText(source, comment)), ...lines].join("\n");
  return { ...(text ? spanOf(statement) : removalSpan(source.text, spanOf(statement))), text };
}

function namedEdits(
  list: ts.NamedImports,
  entries: readonly Entry[],
  isWholeTypeOnly: boolean,
  style: Style,
): TextEdit[] {
  const order = isSortedBy(list.elements.map(sortableName), style.nameOrder) ? style.nameOrder : ordersOf([list])[0];
  const added = entries
    .filter((entry) => !entry.binding)
    .map((entry) => ({ ...entry, isTypeOnly: entry.isTypeOnly && !isWholeTypeOnly }))
    .sort(order ?? style.nameOrder)
    .map((entry) => ({
      text: specifierText(entry, isWholeTypeOnly),
      before: order && list.elements.find((element) => order(sortableName(element), entry) > 0),
    }));
  const entryOf = (element: ts.Node): Entry | undefined => entries.find(({ binding }) => binding?.node === element);
  const markers = list.elements.flatMap((element): TextEdit[] => {
    const entry = entryOf(element);
    if (!entry || element.isTypeOnly === (entry.isTypeOnly && !isWholeTypeOnly)) return [];
    const end = (element.propertyName ?? element.name).getStart();
    return [{ start: element.getStart(), end, text: element.isTypeOnly ? "" : "type " }];
  });
  const removed = new Set(list.elements.filter((element) => !entryOf(element)));
  return [...listEdits(list.getSourceFile(), list.elements, { removed, added }), ...markers];
}

/** A list that was broken over lines only for its length goes back on one when enough has left it. */
function joinedList(
  list: ts.NamedImports,
  entries: readonly Entry[],
  head: string,
  isTypeOnly: boolean,
  style: Style,
): TextEdit | undefined {
  const statement = list.parent.parent;
  const hasShrunk = entries.length < list.elements.length && entries.every(({ binding }) => binding);
  if (!hasShrunk || !list.getText().includes("\n") || commentsWithin(list).length > 0) return undefined;
  const space = style.braceSpacing ? " " : "";
  const text = `{${space}${entries.map((entry) => specifierText(entry, isTypeOnly)).join(", ")}${space}}`;
  const oldLength = statement.getText().replace(/\s+/g, " ").length;
  // A statement that was broken although it would have fitted shows that the file's width is less than it seems.
  const width = oldLength > style.width ? style.width : 80;
  const fits = oldLength > width && `import${head}${text}`.length + statement.end - list.end <= width;
  return fits ? { ...spanOf(list), text } : undefined;
}

/** Makes a statement declare these entries, which fit together, and touches no more of it than it must. */
export function rewriteEdits(
  statement: ImportStatement,
  entries: readonly Entry[],
  isTypeOnly: boolean,
  style: Style,
): TextEdit[] {
  const marker = isTypeOnly ? "type " : "";
  const start = statement.getChildren().find((token) => token.kind === ts.SyntaxKind.ImportKeyword)?.end ?? 0;
  if (ts.isImportEqualsDeclaration(statement)) return [{ start, end: statement.name.getStart(), text: ` ${marker}` }];
  const clause = statement.importClause;
  const list = clause?.namedBindings;
  const named = entries.filter(isNamed);
  if (!list || !ts.isNamedImports(list) || list.elements.length === 0 || named.length === 0) {
    const fresh = statementText("", entries, style);
    const text = fresh.slice("import".length, -'"";'.length);
    const comments = clause
      ? commentsWithin(clause).map((comment) => `${commentText(statement.getSourceFile(), comment)}\n`)
      : [];
    const above = { start: statement.getStart(), end: statement.getStart(), text: comments.join("") };
    return [above, { start, end: statement.moduleSpecifier.getStart(), text }];
  }
  const head = ` ${marker}${entries
    .filter((entry) => !isNamed(entry))
    .map(({ name }) => `${name}, `)
    .join("")}`;
  const isSameHead =
    isTypeOnly === ts.isTypeOnlyImportDeclaration(clause) && Boolean(clause.name) === named.length < entries.length;
  const joined = joinedList(list, named, head, isTypeOnly, style);
  const inList = joined ? [joined] : namedEdits(list, named, isTypeOnly, style);
  return [...(isSameHead ? [] : [{ start, end: list.getStart(), text: head }]), ...inList];
}
