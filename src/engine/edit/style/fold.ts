// Breaks new lines that are too long, as Prettier would. Of the outermost constructs on a line, the first is opened up
// that does not fit, together with what follows it as far as the next place to break. Then the new lines get their turn.
import { ts } from "ts-morph";
import { parseText } from "../../program/parse";
import type { EditedText } from "../edited-text";
import { openAroundBlocks } from "./fold-blocks";
import {
  chainFold,
  commaListFold,
  huggedPartOf,
  typeArgumentFold,
  typeLiteralFold,
  typeParameterFold,
} from "./fold-lists";
import { operatorFold, tailFold } from "./fold-operators";
import { fitsUpTo, longLines, type Fold, type Line } from "./long-line";
import { commaListOf, type Style } from "./style";

/** Each round opens up one level. */
const maxRounds = 24;

function isOff(node: ts.Node, line: Line): boolean {
  return node.end <= line.start || node.pos >= line.end || ts.isTemplateExpression(node) || ts.isJsxElement(node);
}

function foldsAmong(nodes: readonly (ts.Node | undefined)[], line: Line): Fold[] {
  return nodes.flatMap((node) => (node ? foldsIn(node, line) : []));
}

/** Parameters break before the result does, unless there is one of them and the result is an object type. */
function signatureFolds(node: ts.SignatureDeclaration, line: Line): Fold[] {
  const { parameters, type, typeParameters } = node;
  const hugged = huggedPartOf(node);
  const own = ts.isIndexSignatureDeclaration(node)
    ? undefined
    : hugged
      ? foldsIn(hugged, line)[0]
      : commaListFold(node, line);
  const isPlainGeneric = (typeParameters ?? []).every(
    (each, index) => index === 0 && !each.constraint && !each.default,
  );
  const isResultApart = parameters.length === 1 && isPlainGeneric && type !== undefined && ts.isTypeLiteralNode(type);
  const generic = typeParameterFold(typeParameters, line);
  const alongWithGeneric = ts.isTypeElement(node) && !isResultApart ? (own ?? []) : [];
  return [
    ...foldsAmong([node.name], line),
    ...(generic ? [[...generic, ...alongWithGeneric]] : foldsAmong(typeParameters ?? [], line)),
    ...(own ? [own] : foldsAmong(parameters, line)),
    ...(!own || isResultApart ? foldsAmong([type], line) : []),
    ...foldsAmong(["body" in node ? node.body : undefined], line),
  ];
}

/** The outermost constructs of a node that can be opened up on the line, in the order of the text. */
function foldsIn(node: ts.Node, line: Line): Fold[] {
  if (isOff(node, line)) return [];
  const whole =
    (node.parent && tailFold(node, line)) ??
    operatorFold(node, line) ??
    chainFold(node, line) ??
    (ts.isTypeLiteralNode(node) ? typeLiteralFold(node, line) : undefined);
  if (whole) return [whole];
  if (ts.isFunctionLike(node)) return signatureFolds(node, line);
  const folds: Fold[] = [];
  const foldOf = (list: ts.NodeArray<ts.Node>): Fold | undefined => {
    if ("typeParameters" in node && list === node.typeParameters) return typeParameterFold(list, line);
    return "typeArguments" in node && list === node.typeArguments
      ? typeArgumentFold(list, line)
      : list === commaListOf(node)
        ? commaListFold(node, line)
        : undefined;
  };
  ts.forEachChild(
    node,
    (child) => void folds.push(...foldsIn(child, line)),
    (list) => {
      const fold = foldOf(list);
      folds.push(...(fold ? [fold] : foldsAmong(list, line)));
    },
  );
  // A statement below its `if` goes there before the condition breaks.
  return ts.isIfStatement(node) && tailFold(node.thenStatement, line) ? foldsIn(node.thenStatement, line) : folds;
}

function foldOfLine(source: ts.SourceFile, line: Line): Fold {
  const folds = foldsIn(source, line);
  return folds.find((_fold, index) => !fitsUpTo(folds[index + 1]?.[0]?.start ?? line.end, line)) ?? [];
}

export function foldLongLines(file: string, written: EditedText, style: Style): EditedText {
  let edited = openAroundBlocks(file, written, style);
  for (let round = 0; round < maxRounds; round++) {
    const lines = longLines(edited, style);
    if (lines.length === 0) break;
    const source = parseText(file, edited.text);
    const edits = lines.flatMap((line) => foldOfLine(source, line));
    if (edits.length === 0) break;
    edited = edited.polish(edits);
  }
  return edited;
}
