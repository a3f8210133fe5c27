import path from "node:path";
import { ts } from "ts-morph";
import { useOfName } from "../../analysis/name-uses";
import { descendants } from "../../analysis/syntax";
import { bindingsOf } from "../../modules/bindings";
import { fileTextOf } from "../../program/components";
import { parseFile } from "../../program/parse";
import type { Snapshot } from "../../workspace/snapshot";
import { indentAt, startsLine } from "../text-edit";
import { nameOrderOf, usualNameOrder, type NameOrder } from "./order";

export interface Style {
  readonly lineEnd: string;
  /** One level of indentation. */
  readonly indent: string;
  readonly quote: '"' | "'";
  readonly semicolons: boolean;
  readonly trailingCommas: boolean;
  /** `{ a }` rather than `{a}` in an import. */
  readonly braceSpacing: boolean;
  /** `(a) => b` rather than `a => b`. */
  readonly arrowParens: boolean;
  /** Every `if` and loop has a block. */
  readonly braces: boolean;
  /** An import that is used only for types says so. */
  readonly marksTypes: boolean;
  /** Where it is written `{ type A }` rather than `import type`: never, beside a value, or even alone. */
  readonly inlineTypes: "never" | "beside-values" | "always";
  readonly nameOrder: NameOrder;
  readonly width: number;
}

const defaults: Style = {
  lineEnd: "\n",
  indent: "  ",
  quote: '"',
  semicolons: true,
  trailingCommas: true,
  braceSpacing: true,
  arrowParens: true,
  braces: false,
  marksTypes: true,
  inlineTypes: "beside-values",
  nameOrder: usualNameOrder,
  width: 120,
};

export function commonest<T>(votes: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const vote of votes) counts.set(vote, (counts.get(vote) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** Whether a node is of a kind that a semicolon may close. */
export function takesSemicolon(node: ts.Node): boolean {
  const { SyntaxKind: Kind } = ts;
  switch (node.kind) {
    case Kind.VariableStatement:
    case Kind.ExpressionStatement:
    case Kind.ReturnStatement:
    case Kind.ThrowStatement:
    case Kind.BreakStatement:
    case Kind.ContinueStatement:
    case Kind.ImportDeclaration:
    case Kind.ImportEqualsDeclaration:
    case Kind.ExportDeclaration:
    case Kind.ExportAssignment:
    case Kind.TypeAliasDeclaration:
    case Kind.PropertyDeclaration:
      return true;
    default:
      return (ts.isTypeElement(node) || ts.isClassElement(node) || ts.isFunctionDeclaration(node)) && isBodiless(node);
  }
}

function isBodiless(node: ts.Node): boolean {
  return !ts.isSemicolonClassElement(node) && !("body" in node && node.body);
}

/** The items of a list with commas that may end in one. */
export function commaListOf(node: ts.Node): ts.NodeArray<ts.Node> | undefined {
  if (ts.isObjectLiteralExpression(node)) return node.properties;
  if (ts.isCallOrNewExpression(node)) return node.arguments;
  if (ts.isFunctionLike(node)) return node.parameters;
  const hasElements = ts.isArrayLiteralExpression(node) || ts.isNamedImports(node) || ts.isNamedExports(node);
  return hasElements || ts.isTupleTypeNode(node) || ts.isObjectBindingPattern(node) ? node.elements : undefined;
}

function firstInside(node: ts.Node): ts.Node | undefined {
  if (ts.isBlock(node)) return node.statements[0];
  return ts.isClassLike(node) || ts.isInterfaceDeclaration(node) ? node.members[0] : commaListOf(node)?.[0];
}

function indentStep(text: string, node: ts.Node): string[] {
  const inner = firstInside(node)?.getStart();
  if (inner === undefined || !startsLine(text, inner)) return [];
  const [outside, inside] = [indentAt(text, node.getStart()), indentAt(text, inner)];
  return inside.length > outside.length && inside.startsWith(outside) ? [inside.slice(outside.length)] : [];
}

/** Only an arrow function with one plain parameter has the choice. */
function arrowParensOf(node: ts.Node): boolean[] {
  if (!ts.isArrowFunction(node) || node.type || node.typeParameters || node.parameters.length !== 1) return [];
  return node.parameters
    .filter((only) => /^[\w$]+$/.test(only.getText()))
    .map(({ pos }) => node.getSourceFile().text[pos - 1] === "(" && pos > node.getStart());
}

/** The statements that an `if` or a loop runs, but for the `if` of an `else if`. */
export function controlledStatementsOf(node: ts.Node): ts.Statement[] {
  if (!ts.isIfStatement(node)) return ts.isIterationStatement(node, false) ? [node.statement] : [];
  const { thenStatement, elseStatement } = node;
  return elseStatement && !ts.isIfStatement(elseStatement) ? [thenStatement, elseStatement] : [thenStatement];
}

/** Only a block around one short statement shows a habit. */
function bracesIn(branches: readonly ts.Statement[]): boolean | undefined {
  if (!branches.every(ts.isBlock)) return false;
  return branches.filter(({ statements }) => statements.length === 1).length >= 2 ? true : undefined;
}

function marksTypesIn(source: ts.SourceFile): boolean | undefined {
  const bindings = bindingsOf(source);
  if (bindings.some((binding) => binding.isTypeOnly)) return true;
  // One class imported for its type may be chance. Several are a habit.
  return bindings.filter(({ name }) => useOfName(source, name, {}) === "type").length >= 2 ? false : undefined;
}

function inlineTypesIn(lists: readonly ts.NamedImports[]): Style["inlineTypes"] | undefined {
  const hasStatement = lists.some(({ parent }) => ts.isTypeOnlyImportDeclaration(parent));
  const inline = lists.filter(({ elements }) => elements.some(({ isTypeOnly }) => isTypeOnly));
  if (inline.length === 0) return hasStatement ? "never" : undefined;
  const standsAlone = inline.some(
    ({ elements, parent }) => !parent.name && elements.every(({ isTypeOnly }) => isTypeOnly),
  );
  return standsAlone && !hasStatement ? "always" : "beside-values";
}

function widthOf(text: string): number | undefined {
  const lengths = text
    .split("\n")
    .flatMap((line) => (/^\s*(\/?\*|\/\/)|["'`]/.test(line) ? [] : line.trimEnd().length));
  const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
  return lengths.length < 80 ? undefined : ([80, 100].find((width) => longest <= width) ?? defaults.width);
}

const evidence = new WeakMap<ts.SourceFile, Partial<Style>>();

/** What a file shows of its style. A file with no string says nothing of quotes. */
export function evidenceOf(source: ts.SourceFile): Partial<Style> {
  const known = evidence.get(source);
  if (known) return known;
  // The code that stands for a component's template is not the author's.
  const text = source.text.slice(0, fileTextOf(source).length);
  const nodes = descendants(source, (node) => node.pos < 40_000 && node.end <= text.length);
  const closed = nodes.filter((node) => takesSemicolon(node) && !ts.isTypeElement(node));
  const brokenLists = nodes
    .map(commaListOf)
    .filter((list) => list?.length && /^[ \t]*\r?\n/.test(text.slice(list.end, list.end + 9)));
  const quoted = nodes.filter((node) => ts.isStringLiteral(node) && !ts.isJsxAttribute(node.parent));
  const importLists = nodes.filter(ts.isNamedImports);
  const found: Partial<Style> = {
    lineEnd: commonest(text.slice(0, 40_000).match(/\r?\n/g) ?? []),
    indent: commonest(nodes.flatMap((node) => indentStep(text, node))),
    quote: commonest(quoted.map((node) => (text[node.end - 1] === "'" ? "'" : '"'))),
    semicolons: commonest(closed.map((node) => text[node.end - 1] === ";")),
    trailingCommas: commonest(brokenLists.map((list) => Boolean(list?.hasTrailingComma))),
    braceSpacing: commonest(
      importLists
        .filter((node) => !node.getText().includes("\n"))
        .map((node) => /\s/.test(text.charAt(node.getStart() + 1))),
    ),
    arrowParens: commonest(nodes.flatMap(arrowParensOf)),
    braces: bracesIn(nodes.flatMap(controlledStatementsOf)),
    marksTypes: marksTypesIn(source),
    inlineTypes: inlineTypesIn(importLists),
    nameOrder: nameOrderOf(importLists),
    width: widthOf(text),
  };
  const shown = Object.fromEntries(Object.entries(found).filter(([, value]) => value !== undefined));
  evidence.set(source, shown);
  return shown;
}

/** A few source files near one: those of its folder first, then others of its config. */
export function neighboursOf(snapshot: Snapshot, file: string): string[] {
  const folder = path.posix.dirname(file);
  const others = snapshot
    .filesOf(snapshot.configOf(file))
    .filter((other) => other !== file && !other.endsWith(".d.ts"));
  const beside = others.filter((other) => path.posix.dirname(other) === folder);
  return [...new Set([...beside.slice(0, 5), ...others.slice(0, 5)])];
}

/** A file's style. Where the file shows none, its neighbours decide. */
export function styleOf(snapshot: Snapshot, source: ts.SourceFile): Style {
  let style = evidenceOf(source);
  for (const neighbour of neighboursOf(snapshot, source.fileName)) {
    if (Object.keys(style).length === Object.keys(defaults).length) break;
    style = { ...evidenceOf(parseFile(snapshot, neighbour)), ...style };
  }
  return { ...defaults, ...style, braces: style.braces ?? bracesAround(snapshot, source.fileName) };
}

/** Many files have no `if` that tells, so more of them are asked. */
function bracesAround(snapshot: Snapshot, file: string): boolean {
  const mostAsked = 30;
  const branching = snapshot
    .filesOf(snapshot.configOf(file))
    .slice(0, mostAsked)
    .filter((other) => snapshot.readIfAble(other)?.includes("if ("));
  const shown = branching.flatMap((other) => evidenceOf(parseFile(snapshot, other)).braces ?? []);
  return shown.length > 0 && shown.every(Boolean);
}
