// Breaks new code at its operators.
import { ts } from "ts-morph";
import { startsLine } from "../text-edit";
import { isObjectLike } from "./fold-lists";
import { endsLine, fitsBelow, fitsUpTo, gapAt, isNewOn, type Fold, type Line } from "./long-line";

function unionFold(node: ts.UnionTypeNode, line: Line): Fold | undefined {
  if (isObjectLike(node)) return undefined;
  const { parent } = node;
  const isAlone = startsLine(line.edited.text, node.getStart());
  const newLine = isAlone ? line.level : line.deeper;
  const closing = ts.isParenthesizedTypeNode(parent) ? [gapAt(node.end, line.level, line)] : [];
  if (!isAlone && fitsBelow({ start: node.getStart(), end: closing.length > 0 ? node.end : line.end }, line)) {
    return [gapAt(node.pos, newLine, line), ...closing];
  }
  const first = isAlone ? gapAt(node.getStart(), "| ", line) : gapAt(node.pos, `${newLine}| `, line);
  return [first, ...node.types.slice(0, -1).map(({ end }) => gapAt(end, newLine, line)), ...closing];
}

function operandsOf(node: ts.Expression, operator: ts.SyntaxKind): ts.Expression[] {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === operator
    ? [...operandsOf(node.left, operator), node.right]
    : [node];
}

function isOperation(node: ts.Node): node is ts.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  const isAssignment = kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
  const endsInLiteral = ts.isObjectLiteralExpression(node.right) || ts.isArrayLiteralExpression(node.right);
  return !isAssignment && !endsInLiteral && kind !== ts.SyntaxKind.CommaToken;
}

function operationFold(node: ts.BinaryExpression, line: Line): Fold {
  const { parent } = node;
  const isAlone = startsLine(line.edited.text, node.getStart());
  if (!isAlone && ts.isReturnStatement(parent)) {
    return [gapAt(node.pos, ` (${line.deeper}`, line), gapAt(node.end, `${line.level})`, line)];
  }
  if (!isAlone && ts.isIfStatement(parent)) {
    return [gapAt(node.pos, line.deeper, line), gapAt(node.end, line.level, line)];
  }
  const newLine = isAlone && !ts.isCallOrNewExpression(parent) ? line.level : line.deeper;
  return operandsOf(node, node.operatorToken.kind)
    .slice(1)
    .map(({ pos }) => gapAt(pos, newLine, line));
}

/** A union, a condition with its branches, or a row of operands. */
export function operatorFold(node: ts.Node, line: Line): Fold | undefined {
  if (!isNewOn(line, node) || line.edited.text.slice(node.pos, node.getStart()).trim() !== "") return undefined;
  if (ts.isUnionTypeNode(node)) return unionFold(node, line);
  if (isOperation(node)) return line.edited.freshAt(node.pos, node.end + 1) && operationFold(node, line);
  const before = ts.isConditionalTypeNode(node)
    ? [node.extendsType, node.trueType]
    : ts.isConditionalExpression(node) && endsLine(node, line)
      ? [node.condition, node.whenTrue]
      : undefined;
  return before?.map(({ end }) => gapAt(end, line.deeper, line));
}

/** An arrow's body, which goes below the arrow unless it has brackets of its own to open. */
function arrowFold(node: ts.ArrowFunction, line: Line): Fold | undefined {
  const { body, parent } = node;
  const inner = ts.isParenthesizedExpression(body) ? body.expression : body;
  const opensUp = ts.isObjectLiteralExpression(inner) || ts.isArrayLiteralExpression(inner) || ts.isBlock(inner);
  if (opensUp || ts.isTemplateLiteral(body) || ts.isArrowFunction(body)) return undefined;
  const start = node.equalsGreaterThanToken.end;
  const isOnLine = start >= line.start && node.end <= line.end && body.getStart() === start + 1;
  if (!isOnLine || !endsLine(node, line) || !line.edited.freshAt(start)) return undefined;
  if (!isNewOn(line, body) && !(fitsUpTo(start, line) && fitsBelow({ start: start + 1, end: line.end }, line))) {
    return undefined;
  }
  const isLastArgument = ts.isCallOrNewExpression(parent) && parent.end <= line.end && parent.end === node.end + 1;
  const closing = gapAt(node.end, (line.style.trailingCommas ? "," : "") + line.level, line);
  return [gapAt(start, line.deeper, line), ...(isLastArgument && line.edited.freshAt(node.end) ? [closing] : [])];
}

/** Whether a value starts below its `=` rather than break inside. */
function startsBelow(value: ts.Node): boolean {
  if (ts.isConditionalExpression(value)) return isOperation(value.condition);
  if (ts.isPropertyAccessExpression(value)) return ts.isIdentifier(value.expression) || startsBelow(value.expression);
  return isOperation(value) || ts.isStringLiteral(value);
}

/** Moves what follows `=`, `=>` or an `if` to the next line. */
export function tailFold(tail: ts.Node, line: Line): Fold | undefined {
  const { parent } = tail;
  if (ts.isArrowFunction(parent) && parent.body === tail) return arrowFold(parent, line);
  if (!isNewOn(line, tail) || tail.pos <= line.start || !line.edited.freshAt(tail.pos - 1, tail.end)) return undefined;
  const isBranch = ts.isIfStatement(parent) && parent.thenStatement === tail && !ts.isBlock(tail);
  const isValue = (ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent)) && parent.initializer === tail;
  const isAliased = ts.isTypeAliasDeclaration(parent) && parent.type === tail && ts.isConditionalTypeNode(tail);
  const isConditionTooLong = isAliased && !fitsUpTo(tail.extendsType.end, line);
  return isBranch || (isValue && startsBelow(tail)) || isConditionTooLong
    ? [gapAt(tail.pos, line.deeper, line)]
    : undefined;
}
