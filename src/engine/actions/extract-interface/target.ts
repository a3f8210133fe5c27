import { ts } from "ts-morph";
import type { Annotatable } from "../../analysis/retyping/seam";
import { descendants, namesIn, unwrapped } from "../../analysis/syntax";
import { isInReachOfTemplate } from "../../ecosystem/angular/mentions";
import { signalTypeIn } from "../../ecosystem/angular/signals";
import { isJavaScript } from "../../workspace/paths";

/** A declaration that receives a value. */
export type Receiver = Annotatable | ts.PropertySignature | ts.BindingElement;

/** What the cursor is on: a class's name, or the name, modifiers or type of a declaration that may hold an object. */
export function targetAt(node: ts.Node): ts.ClassDeclaration | Receiver | undefined {
  if (isJavaScript(node.getSourceFile().fileName)) return undefined;
  if (ts.isIdentifier(node) && ts.isClassDeclaration(node.parent)) return node.parent;
  const holders: Receiver[] = [];
  ts.findAncestor(node, (each) => {
    if (isReceiver(each)) holders.push(each);
    return ts.isStatement(each) || ts.isDecorator(each) || (isReceiver(each) && !ts.isBindingElement(each));
  });
  return holders.find((holder) => isOnHead(holder, node) && mayHoldObject(holder));
}

function isReceiver(node: ts.Node): node is Receiver {
  return (
    ts.isParameter(node) ||
    ts.isPropertyDeclaration(node) ||
    ts.isPropertySignature(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isBindingElement(node)
  );
}

function isOnHead(holder: Receiver, node: ts.Node): boolean {
  if (ts.isPropertySignature(holder) || !holder.initializer) return true;
  const held = signalTypeIn(holder.initializer);
  return (
    node.end <= holder.initializer.pos || node === holder || (!!held && held.pos <= node.pos && node.end <= held.end)
  );
}

function mayHoldObject(holder: Receiver): boolean {
  if (ts.isCatchClause(holder.parent) || ts.isIndexSignatureDeclaration(holder.parent)) return false;
  if (ts.isBindingElement(holder)) return ts.isObjectBindingPattern(holder.parent) && isDereferenced(holder);
  const isName = (node: ts.Node): boolean =>
    ts.isTypeReferenceNode(node) || ts.isImportTypeNode(node) || ts.isTypeQueryNode(node);
  if (holder.type) return !ts.isFunctionTypeNode(holder.type) && descendants(holder.type, isName).length > 0;
  if (
    ts.isPropertySignature(holder) ||
    ts.isForOfStatement(holder.parent.parent) ||
    ts.isForInStatement(holder.parent.parent)
  )
    return false;
  if (!holder.initializer) return ts.isParameter(holder) && isDereferenced(holder);
  const held = signalTypeIn(holder.initializer);
  if (held) return descendants(held, isName).length > 0;
  const value = unwrapped(holder.initializer);
  const isPlain =
    ts.isLiteralExpression(value) ||
    ts.isTemplateExpression(value) ||
    ts.isFunctionLike(value) ||
    ts.isObjectLiteralExpression(value) ||
    ts.isArrayLiteralExpression(value);
  const isExported = (ts.getCombinedModifierFlags(holder) & ts.ModifierFlags.Export) !== 0;
  return (
    !isPlain &&
    ts.isMemberName(holder.name) &&
    (ts.isNewExpression(value) || isExported || isDereferenced(holder) || isInReachOfTemplate(holder))
  );
}

/** With no annotation to go by, a name is taken for an object's if the file reads a member of it. */
function isDereferenced({ name }: Receiver): boolean {
  const isOwner = (use: ts.Node): boolean => {
    const { parent } = use;
    return ts.isPropertyAccessExpression(parent) && (parent.expression === use || isOwner(parent));
  };
  return ts.isMemberName(name) && (namesIn(name.getSourceFile()).get(name.text)?.some(isOwner) ?? false);
}
