// Opens up what stands between brackets, with an item on each line.
import { ts } from "ts-morph";
import type { Span } from "../../workspace/place";
import { endsLine, fitsUpTo, gapAt, isNewOn, type Fold, type Line } from "./long-line";
import { commaListOf } from "./style";

/** Where the bracket that closes a list stands, if both its brackets are on the line. */
function closingOf(list: ts.NodeArray<ts.Node>, line: Line): number | undefined {
  const { text } = line.edited;
  if (list.length === 0 || list.pos <= line.start || !/[([{<]/.test(text.charAt(list.pos - 1))) return undefined;
  const close = gapAt(list.end, "", line).end;
  return close < line.end && /[)\]}>]/.test(text.charAt(close)) ? close : undefined;
}

function opened(list: ts.NodeArray<ts.Node>, close: number, ending: string, line: Line): Fold {
  const gaps = list.map(({ pos }) => gapAt(pos, line.deeper, line));
  return [...gaps, { start: list.end, end: close, text: ending + line.level }];
}

export function commaAfter(list: ts.NodeArray<ts.Node>, { style }: Pick<Line, "style">): string {
  const last = list.at(-1);
  const isRest = last && "dotDotDotToken" in last && last.dotDotDotToken !== undefined;
  return style.trailingCommas && !isRest && !list.hasTrailingComma ? "," : "";
}

export function chainFold(node: ts.Node, line: Line): Fold | undefined {
  const dots: number[] = [];
  let link = node;
  while (ts.isCallExpression(link) && ts.isPropertyAccessExpression(link.expression)) {
    link = link.expression.expression;
    dots.push(link.end);
  }
  // `Pizza.builder()` stays on the first line.
  const breaks = ts.isCallExpression(link) ? dots : dots.slice(0, -1);
  const isOnLine = node.getStart() >= line.start && node.end <= line.end;
  if (breaks.length < 2 || !isOnLine || !breaks.every((dot) => line.edited.freshAt(dot))) return undefined;
  return breaks.toReversed().map((dot) => ({ start: dot, end: dot, text: line.deeper }));
}

export function typeParameterFold(list: ts.NodeArray<ts.Node> | undefined, line: Line): Fold | undefined {
  const close = list && closingOf(list, line);
  if (!list || close === undefined || !line.edited.freshAt(list.pos - 1, close + 1)) return undefined;
  return opened(list, close, commaAfter(list, line), line);
}

/** An object type, alone or beside `null`, opens up right inside the brackets around it. */
export function isObjectLike(type: ts.Node): boolean {
  if (!ts.isUnionTypeNode(type)) return ts.isTypeLiteralNode(type) || ts.isMappedTypeNode(type);
  const others = type.types.filter((part) => !["null", "void"].includes(part.getText()));
  return others.length === 1 && others.every((part) => isObjectLike(part) || ts.isTypeReferenceNode(part));
}

/** Whether a sole type argument stays between its brackets, however long it is. */
export function staysInBrackets(list: ts.NodeArray<ts.Node>): boolean {
  const isWord = (type: ts.Node): boolean => (ts.isTypeReferenceNode(type) ? !type.typeArguments : ts.isToken(type));
  return list.length === 1 && list.every((type) => isWord(type) || isObjectLike(type));
}

export function typeArgumentFold(list: ts.NodeArray<ts.Node>, line: Line): Fold | undefined {
  const close = closingOf(list, line);
  if (close === undefined || !line.edited.freshAt(list.pos - 1, close + 1)) return undefined;
  return staysInBrackets(list) ? undefined : opened(list, close, "", line);
}

export function typeLiteralFold(node: ts.TypeLiteralNode, line: Line): Fold | undefined {
  const { members } = node;
  const { edited, style } = line;
  const close = closingOf(members, line);
  if (close === undefined) return undefined;
  const hasGrown = members.length > 1 && members.some((member) => edited.freshAt(member.getStart(), member.end));
  if (!hasGrown && !(edited.freshAt(members.pos - 1) && edited.freshAt(close))) return undefined;
  const ends = members.map(({ end }, index) => {
    const start = /[;,]/.test(edited.text.charAt(end - 1)) ? end - 1 : end;
    const next = members[index + 1];
    // Without its semicolon, a member would run on into a call signature.
    const mark = style.semicolons || (next && ts.isCallSignatureDeclaration(next)) ? ";" : "";
    return { start, end: gapAt(end, "", line).end, text: mark + (next ? line.deeper : line.level) };
  });
  return [gapAt(members.pos, line.deeper, line), ...ends];
}

/** Whether a call's last argument opens up by itself, with the others staying on the first line. */
function hugsLastArgument(list: ts.NodeArray<ts.Node>, line: Line): boolean {
  const last = list.at(-1);
  if (!last || list.at(-2)?.kind === last.kind) return false;
  if (ts.isArrowFunction(last)) return !isNewOn(line, last) || fitsUpTo(last.equalsGreaterThanToken.end, line);
  const items = ts.isObjectLiteralExpression(last) || ts.isArrayLiteralExpression(last) ? commaListOf(last) : undefined;
  return items !== undefined && items.length > 0 && fitsUpTo(items.pos, line);
}

/** Whether the line would fit but for the new text within a span. */
function isOverByNewText(span: Span, line: Line): boolean {
  const within = line.edited.fresh.filter(({ start, end }) => span.start <= start && end <= span.end);
  return fitsUpTo(line.end - within.reduce((sum, { start, end }) => sum + end - start, 0), line);
}

/** Parameters, arguments, elements, properties or imported names. */
export function commaListFold(node: ts.Node, line: Line): Fold | undefined {
  const { edited } = line;
  const list = commaListOf(node);
  const close = list && closingOf(list, line);
  if (!list || close === undefined) return undefined;
  const isCall = ts.isCallOrNewExpression(node);
  const isNew = edited.freshAt(list.pos - 1) && edited.freshAt(close);
  // A list that was there breaks only if the edit added an item to it, made a chain of one, or made it too long.
  const hasGrown = list.length > 1 && list.some((item) => edited.freshAt(item.getStart(), item.end));
  const isPushedOver = isOverByNewText({ start: list.pos, end: close }, line);
  if (!isNew && !isPushedOver && !list.some((item) => chainFold(item, line)) && !(hasGrown && !isCall))
    return undefined;
  const isInline = isCall || (isNew && ts.isArrowFunction(node));
  const isAmidOldCode = isInline && !edited.freshAt(node.end) && !endsLine(node, line);
  if (isAmidOldCode || (isCall && hugsLastArgument(list, line))) return undefined;
  return opened(list, close, commaAfter(list, line), line);
}

/** A sole parameter that is an object opens up in place of the list around it. */
export function huggedPartOf({ parameters }: ts.SignatureDeclaration): ts.Node | undefined {
  const [only] = parameters;
  if (!only || parameters.length > 1 || only.modifiers || only.dotDotDotToken) return undefined;
  if (ts.isObjectBindingPattern(only.name)) return only.name;
  return only.type && ts.isTypeLiteralNode(only.type) && !only.initializer ? only.type : undefined;
}
