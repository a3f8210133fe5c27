// Whether an interface is worth a place in the lightbulb, by the syntax alone.
import { ts } from "ts-morph";
import { callOf, expressionOf } from "../../analysis/effects/evaluation";
import { descendants, isLookup, namesIn, outermost, unwrapped } from "../../analysis/syntax";
import { isOpenedByTemplate } from "../../ecosystem/angular/mentions";
import { isBuiltInMemberName } from "../../ecosystem/pure-library";
import { isReactItself } from "../../ecosystem/react";
import { sourceOfName } from "../../transforms/modules/name-source";
import { declaresPublicMembers, hasMethods } from "../../transforms/written-members";
import { writtenTypesOf, type WrittenType } from "../../transforms/written-type";
import type { Snapshot } from "../../workspace/snapshot";
import type { Merit } from "../action";
import type { Receiver } from "./target";

/** What a receiver's own file does with it. */
interface Uses {
  readonly read: readonly string[];
  readonly called: readonly string[];
  /** It is taken apart by a pattern, an index or a loop. */
  readonly isOpened: boolean;
  readonly isHandedOn: boolean;
  readonly isClassTested: boolean;
}

function isMember(receiver: Receiver): boolean {
  const isStored = ts.isParameterPropertyDeclaration(receiver, receiver.parent);
  return isStored || ts.isPropertyDeclaration(receiver) || ts.isPropertySignature(receiver);
}

/** By name, so a variable that hides the receiver is taken for it. */
function mentionsOf(receiver: Receiver): ts.Node[] {
  const source = receiver.getSourceFile();
  const isScope = (node: ts.Node): boolean =>
    isMember(receiver) ? ts.isClassLike(node) : ts.isFunctionLike(node) || ts.isBlock(node);
  const scope = ts.findAncestor(receiver.parent, isScope) ?? source;
  const isUse = (name: ts.Node): boolean =>
    (ts.isIdentifier(name) && isLookup(name)) || (isMember(receiver) && expressionOf(name) !== name);
  const names = namesIn(source).get(receiver.name.getText()) ?? [];
  return names.filter((name) => scope.pos <= name.pos && name.end <= scope.end && isUse(name)).map(expressionOf);
}

function usesOf(receiver: Receiver): Uses {
  const uses = mentionsOf(receiver).map(outermost);
  const accesses = uses.map(({ parent }) => parent).filter(ts.isPropertyAccessExpression);
  const opens = ({ parent }: ts.Node): boolean =>
    ts.isElementAccessExpression(parent) ||
    ts.isForOfStatement(parent) ||
    (ts.isVariableDeclaration(parent) && !ts.isIdentifier(parent.name));
  const handsOn = (use: ts.Node): boolean => {
    const { parent } = use;
    if (ts.isBinaryExpression(parent))
      return parent.right === use && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    const isTest = ts.isIfStatement(parent) || ts.isPrefixUnaryExpression(parent) || ts.isTypeOfExpression(parent);
    return !isTest && !ts.isPropertyAccessExpression(parent) && !opens(use);
  };
  return {
    read: accesses.map(({ name }) => name.text),
    called: accesses.filter(callOf).map(({ name }) => name.text),
    isOpened: !ts.isMemberName(receiver.name) || uses.some(opens),
    isHandedOn: uses.some(handsOn),
    isClassTested: uses.some(
      ({ parent }) => ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword,
    ),
  };
}

/** What it needs is then found in the code that implements or reads it, wherever that is. */
function isUsedElsewhere(receiver: Receiver): boolean {
  const { parent } = receiver;
  if (ts.isParameter(receiver) && !isMember(receiver))
    return ts.isFunctionLike(parent) && !ts.isTypeNode(parent) && !("body" in parent && parent.body);
  const flags = ts.isPropertySignature(receiver) ? 0 : ts.getCombinedModifierFlags(receiver);
  return isMember(receiver) ? !(flags & ts.ModifierFlags.Private) : Boolean(flags & ts.ModifierFlags.Export);
}

const isOfPlainValue = (member: string): boolean => isBuiltInMemberName(member) || member in Date.prototype;

/** With no type in sight, only its uses can show that it is an object, and no string or list. */
function looksLikeObject(snapshot: Snapshot, receiver: Receiver, { read, called }: Uses): boolean {
  if (ts.isBindingElement(receiver) || ts.isPropertySignature(receiver)) return false;
  if (!called.every(isOfPlainValue)) return true;
  const value = receiver.initializer && unwrapped(receiver.initializer);
  const made = value && ts.isAwaitExpression(value) ? value.expression : value;
  if (!made || !ts.isCallExpression(made) || read.every(isOfPlainValue)) return false;
  const [maker] = descendants(made.expression, ts.isIdentifier);
  const source = maker && sourceOfName(snapshot, maker);
  return !(source?.kind === "package" && isReactItself(source.specifier));
}

function isWorthNarrowing(snapshot: Snapshot, receiver: Receiver, types: readonly WrittenType[] | undefined): boolean {
  const uses = usesOf(receiver);
  if (!types) return looksLikeObject(snapshot, receiver, uses);
  const own = types.filter((type) => type !== "unseen");
  const isRead = uses.read.length > 0 || uses.isOpened || (own.length > 0 && isOpenedByTemplate(snapshot, receiver));
  // Others' values are mostly handed back to their library, which takes no stand-in.
  if (own.length === 0) return uses.isHandedOn ? uses.called.length > 0 && !ts.isPropertySignature(receiver) : isRead;
  // Code tells plain data from a library's object by what only one of them has.
  if (uses.isClassTested || (own.length < types.length && !own.some(hasMethods) && uses.called.length === 0))
    return false;
  const isReceived = !ts.isVariableDeclaration(receiver) && !ts.isPropertySignature(receiver);
  return isRead || (isReceived && uses.isHandedOn) || (own.some(hasMethods) && isUsedElsewhere(receiver));
}

export function meritOfInterface(snapshot: Snapshot, target: ts.ClassDeclaration | Receiver): Merit {
  if (ts.isClassDeclaration(target)) return declaresPublicMembers(target) ? "useful" : "doubtful";
  const types = writtenTypesOf(snapshot, target);
  if (types?.length === 0) return "pointless";
  return isWorthNarrowing(snapshot, target, types) ? "useful" : "doubtful";
}
