// What a choice reads of the code around it, and so where its factory can stand.
import { ts } from "ts-morph";
import { callOf, evaluatedWith, isThis, thisScopeOf } from "../../../analysis/effects/evaluation";
import { refuse } from "../../../analysis/refusal";
import { inputsAmong, mentionsToPass, needsItsProof, staleMentionOf } from "../../../analysis/region/captures";
import { isInClosure, mayBeStale } from "../../../analysis/region/copies";
import { firstWaitIn, jumpsOutOf } from "../../../analysis/region/exits";
import {
  declarationFoundBy,
  hiddenMemberAt,
  originOf,
  outerUsesIn,
  symbolReadBy,
  type MovedCode,
} from "../../../analysis/region/inputs";
import { isWithin, type Region } from "../../../analysis/region/region";
import { descendants, isWritten } from "../../../analysis/syntax";
import { TypedProject } from "../../../program/typed-project";
import type { Lifted } from "./lifted";

export interface FactoryPlace {
  readonly moved: MovedCode;
  /** The statement or member that the factory goes before. */
  readonly host: ts.Node;
  /** The class, where the choice needs more of it than plain fields, so that the factory has to be a method. */
  readonly owner: ts.ClassLikeDeclaration | undefined;
}

const isSuper = (node: ts.Node): boolean => node.kind === ts.SyntaxKind.SuperKeyword;

export function factoryPlaceOf(project: TypedProject, { nodes, merged, edits }: Lifted, head: ts.Node): FactoryPlace {
  const { checker } = project;
  const top = ts.findAncestor(nodes[0], ({ parent }) => ts.isSourceFile(parent) || ts.isModuleBlock(parent)) ?? head;
  const region = [...(merged ? [merged] : []), ...nodes];
  // The targets of the assignments that become `return`s do not move.
  const isEdited = (node: ts.Node): boolean =>
    edits.some(({ start, end }) => start <= node.getStart() && node.end <= end);
  const parts = nodes.flatMap((root) => descendants(root, (node) => !isEdited(node)));
  refuseWhatCannotMove(checker, nodes);
  const owner = ownerNeeded(project, nodes, parts, head);
  const mentions = mentionsToPass(nodes, (node) => {
    if (isEdited(node)) return "skip";
    if (ts.isIdentifier(node)) return isOuterVariable(checker, region, top, node);
    if (!ts.isPropertyAccessExpression(node)) return false;
    return needsItsProof(checker, region, node) || (!owner && originOf(checker, region, node.expression) === "this");
  });
  const inputs = inputsAmong(checker, mentions);
  for (const input of inputs) {
    const changing = input.mentions.find(isWritten) ?? staleMentionOf(project, [nodes], input);
    if (!changing) continue;
    const cause = `\`${changing.getText()}\` is assigned during or after the choice, and a factory would only have a copy of it.`;
    throw refuse("shared-variable", changing, cause, "Take that use out of the choice first.");
  }
  return { moved: { region: nodes, inputs }, owner, host: owner ? thisScopeOf(head) : top };
}

/** Whether a factory beside `top` has to be given a variable. It does see the members of its own namespace. */
function isOuterVariable(checker: ts.TypeChecker, region: Region, top: ts.Node, name: ts.Identifier): boolean {
  const origin = originOf(checker, region, name);
  const symbol = origin && symbolReadBy(checker, name);
  if (!symbol?.declarations?.length || symbol.flags & ts.SymbolFlags.TypeParameter) return false;
  const declaration = origin === "local" ? declarationFoundBy(checker, name) : undefined;
  const isOfTop = ts.isVariableStatement(top) && declaration?.parent.parent === top;
  if (!declaration || isOfTop || !isWithin(declaration.parent, [top])) return needsItsProof(checker, region, name);
  if (!(symbol.flags & ts.SymbolFlags.Type)) return true;
  const cause = `\`${name.text}\` is declared inside the function, where a factory outside it cannot name it.`;
  throw refuse("local-type", declaration, cause, "Move it to the top level first.");
}

function ownerNeeded(
  project: TypedProject,
  region: Region,
  parts: readonly ts.Node[],
  head: ts.Node,
): ts.ClassLikeDeclaration | undefined {
  const { checker } = project;
  const isPlainField = (access: ts.Node): boolean => {
    const field = ts.isPropertyAccessExpression(access) ? symbolReadBy(checker, access) : undefined;
    if (!field || !(field.flags & ts.SymbolFlags.Property) || callOf(access)) return false;
    return !isWritten(access) && !isInClosure(access, region) && !mayBeStale(project, region, access);
  };
  const needsObject = (node: ts.Node): boolean => {
    const origin = originOf(checker, region, node);
    return isSuper(node) ? origin === "call" : origin === "this" && !isPlainField(node.parent);
  };
  const isHidden = (node: ts.Node): boolean =>
    hiddenMemberAt(checker, node) !== undefined && !(ts.isPropertyAccessExpression(node) && isThis(node.expression));
  const need = parts.find(needsObject) ?? parts.find(isHidden);
  if (!need) return undefined;
  const { parent } = thisScopeOf(head);
  if (parent && ts.isClassLike(parent)) return parent;
  const cause = `\`${need.getText()}\` has its meaning from the function around the choice, and a factory would lose it.`;
  throw refuse("uses-this", need, cause, "Read what the choice needs into variables above it.");
}

function refuseWhatCannotMove(checker: ts.TypeChecker, region: Region): void {
  const own = region.flatMap(evaluatedWith);
  const wait = firstWaitIn(region);
  if (wait) {
    const cause = "The choice waits here, and a factory that waits would hand over its object later.";
    throw refuse("waits", wait, cause, "Put the result of that `await` or `yield` in a variable above the choice.");
  }
  const jump = jumpsOutOf(region).find(ts.isBreakOrContinueStatement);
  if (jump) {
    const cause = "This jump leaves the choice for a statement around it, which a factory cannot do.";
    throw refuse("leaves-choice", jump, cause, "Move that case above the choice.");
  }
  const ofCall = outerUsesIn(checker, region).find(({ node, origin }) => origin === "call" && !isSuper(node))?.node;
  const hoisted = own.filter(ts.isVariableDeclarationList).find(({ flags }) => !(flags & ts.NodeFlags.BlockScoped));
  const bound = ofCall ?? hoisted ?? own.find((node) => ts.isCallExpression(node) && isSuper(node.expression));
  if (bound) {
    const cause = `\`${hoisted === bound ? "var" : bound.getText()}\` belongs to the function around the choice.`;
    throw refuse("bound-to-function", bound, cause, "Take it out of the choice first.");
  }
}
