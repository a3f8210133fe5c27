// Writes out types that the compiler has inferred so far.
import { ts } from "ts-morph";
import type { Inferring } from "../analysis/retyping/seam";
import { declaredTypeOf } from "../analysis/retyping/type-parameters";
import { hasModifier } from "../analysis/syntax";
import { optionsToWrite } from "../program/holders";
import type { FileDraft } from "./file-draft";
import type { Speller } from "./speller/speller";
import type { TextEdit } from "./text-edit";

/** Gives a declaration, or a function's result, the type that `type` spells. */
export function annotating(declaration: Inferring, type: string): TextEdit {
  const text = `: ${type}`;
  const signature = ts.isFunctionLike(declaration) ? declaration : declaration.parent;
  const close = signature.getChildren().find((child) => child.kind === ts.SyntaxKind.CloseParenToken);
  const [bare] = ts.isArrowFunction(signature) && !close ? signature.parameters : [];
  if (bare) {
    const name = bare.getText();
    return {
      start: bare.getStart(),
      end: bare.end,
      text: bare === declaration ? `(${name}${text})` : `(${name})${text}`,
    };
  }
  const end = ts.isFunctionLike(declaration)
    ? (close?.end ?? declaration.parameters.end)
    : ((!ts.isVariableDeclaration(declaration) && declaration.questionToken) || declaration.name).end;
  return { start: end, end, text };
}

/** What a declaration file would have to infer of a node. */
function inferringIn(node: ts.Node): Inferring[] {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(inferringIn);
  if (ts.isClassDeclaration(node)) return node.members.flatMap(inferringIn);
  if (
    hasModifier(node, ts.SyntaxKind.PrivateKeyword) ||
    (ts.isClassElement(node) && node.name && ts.isPrivateIdentifier(node.name))
  )
    return [];
  if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isParameter(node)) {
    const { type, initializer } = node;
    if (type || !initializer || ts.isLiteralExpression(initializer)) return [];
    return ts.isArrowFunction(initializer) || ts.isFunctionExpression(initializer) ? inferringIn(initializer) : [node];
  }
  if (!ts.isFunctionLike(node) || !("body" in node)) return [];
  const hasResult = !ts.isConstructorDeclaration(node) && !ts.isSetAccessor(node);
  return [...node.parameters.flatMap(inferringIn), ...(hasResult && !node.type ? [node] : [])];
}

/** Whether the exports of a file have to have their types written out. */
export function exportsNeedTypes(file: FileDraft): boolean {
  return optionsToWrite(file.project.snapshot, file.path).isolatedDeclarations === true;
}

/** Under `isolatedDeclarations`, the annotations that a declaration needs once `file` exports it. */
export function annotationsToExport(file: FileDraft, declaration: ts.Node): TextEdit[] {
  const { checker } = file.project;
  if (!exportsNeedTypes(file)) return [];
  const speller = (at: ts.Node): Speller => file.speller(at.getSourceFile() === file.source ? at : undefined);
  return inferringIn(declaration).map((each) => annotating(each, speller(each).type(declaredTypeOf(checker, each))));
}
