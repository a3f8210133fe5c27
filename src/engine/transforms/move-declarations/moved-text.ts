// The text of moved declarations in their new file. It stays as it was written, but for names that differ there.
import { ts } from "ts-morph";
import { hasModifier, spanOf, topStatementOf } from "../../analysis/syntax";
import { attachedEnd, attachedStart } from "../../edit/comments";
import { editedSpan, type TextEdit } from "../../edit/text-edit";
import { directivesOf } from "../../program/nodes";
import type { Unit } from "../modules/outline";

/** A whole statement, or one declarator of a statement whose others stay. */
export interface Piece {
  readonly node: ts.Node;
  readonly units: readonly Unit[];
}

export interface PieceEdits {
  readonly isExported: boolean;
  readonly losesDefault: boolean;
  readonly edits: readonly TextEdit[];
}

export function piecesOf(units: Iterable<Unit>): Piece[] {
  const holders = new Map<ts.Node, Unit>([...units].flatMap((unit) => unit.nodes.map((node) => [node, unit])));
  const statements = [...new Set([...holders.keys()].map(topStatementOf))].sort((a, b) => a.pos - b.pos);
  return statements.flatMap((statement): Piece[] => {
    const nodes = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
    const moving = nodes.flatMap((node) => {
      const unit = holders.get(node);
      return unit ? { node, units: [unit] } : [];
    });
    return moving.length < nodes.length ? moving : [{ node: statement, units: moving.flatMap((piece) => piece.units) }];
  });
}

/** Makes `export default` an export by name, for a file that may have a default of its own. `name` is for one that has none. */
export function withoutDefault(statement: ts.Node, name = ""): TextEdit[] {
  const tokens = [...((ts.canHaveModifiers(statement) && statement.modifiers) || []), ...statement.getChildren()];
  const keyword = tokens.find(({ kind }) => kind === ts.SyntaxKind.DefaultKeyword);
  if (!keyword) return [];
  const start = keyword.getStart();
  if (ts.isExportAssignment(statement)) return [{ start, end: keyword.end, text: `const ${name} =` }];
  const removal = { start: start - 1, end: keyword.end, text: "" };
  if ("name" in statement && statement.name) return [removal];
  const heads = [ts.SyntaxKind.FunctionKeyword, ts.SyntaxKind.AsteriskToken, ts.SyntaxKind.ClassKeyword];
  const head = tokens.findLast(({ kind }) => heads.includes(kind)) ?? keyword;
  const space = ts.isFunctionDeclaration(statement) && statement.getSourceFile().text[head.end] === " " ? 1 : 0;
  return [removal, { start: head.end, end: head.end + space, text: ` ${name}` }];
}

function modifierEdits(node: ts.Node, { isExported, losesDefault }: PieceEdits): TextEdit[] {
  const modifiers = (ts.canHaveModifiers(node) ? node.modifiers : undefined) ?? ([] as readonly ts.ModifierLike[]);
  const { text } = node.getSourceFile();
  const pastSpace = (offset: number): number => offset + text.slice(offset).search(/\S/);
  if (losesDefault && hasModifier(node, ts.SyntaxKind.DefaultKeyword)) return withoutDefault(node);
  if (!isExported || ts.isExportAssignment(node) || hasModifier(node, ts.SyntaxKind.ExportKeyword)) return [];
  const start = pastSpace(modifiers.findLast(ts.isDecorator)?.end ?? node.getStart());
  return [{ start, end: start, text: "export " }];
}

function textOf({ node }: Piece, how: PieceEdits): string {
  const source = node.getSourceFile();
  if (!ts.isVariableDeclaration(node))
    return editedSpan(source.text, { start: attachedStart(node), end: attachedEnd(node) }, [
      ...modifierEdits(node, how),
      ...how.edits,
    ]);
  const statement = topStatementOf(node);
  const isExported = how.isExported || hasModifier(statement, ts.SyntaxKind.ExportKeyword);
  const head = `${isExported ? "export " : ""}${node.parent.getFirstToken()?.getText()} `;
  return head + editedSpan(source.text, spanOf(node), how.edits) + (statement.getText().endsWith(";") ? ";" : "");
}

/** The pieces in their old order. Those that stood on neighbouring lines still do. */
export function movedText(pieces: readonly Piece[], editsOf: (piece: Piece) => PieceEdits): string {
  const gapBefore = (node: ts.Node, previous: ts.Node | undefined): string => {
    if (!previous) return "";
    const gap = node.getSourceFile().text.slice(attachedEnd(previous), attachedStart(node));
    return /^[ \t]*\r?\n[ \t]*$/.test(gap) || (ts.isVariableDeclaration(node) && node.parent === previous.parent)
      ? "\n"
      : "\n\n";
  };
  return pieces
    .map((piece, index) => gapBefore(piece.node, pieces[index - 1]?.node) + textOf(piece, editsOf(piece)))
    .join("");
}

const holdsForAllCode =
  /copyright|licen[sc]e|spdx-|©|^\/\/\/\s*<reference\s+(?:types|lib)|@(?:ts-nocheck|ts-check|flow|jsx\w*)\b|eslint-(?:disable|env)(?!-)/i;

/** The licence, pragmas and directives at the top of a file, which hold for code that leaves it too. */
export function headerOf(source: ts.SourceFile): string {
  const { text, statements } = source;
  const end = statements[0] ? attachedStart(statements[0]) : 0;
  const blocks: ts.CommentRange[] = [];
  for (const comment of ts.getLeadingCommentRanges(text, 0) ?? []) {
    const last = blocks.at(-1);
    const continues = last && comment.kind === ts.SyntaxKind.SingleLineCommentTrivia && comment.kind === last.kind;
    if (comment.end > end) break;
    if (continues && !/\n\s*\n/.test(text.slice(last.end, comment.pos))) last.end = comment.end;
    else blocks.push({ ...comment });
  }
  const comments = blocks
    .map(({ pos, end: stop }) => text.slice(pos, stop))
    .filter((block) => holdsForAllCode.test(block));
  return [...comments, ...directivesOf(source).map((node) => node.getText())].map((part) => `${part}\n\n`).join("");
}
