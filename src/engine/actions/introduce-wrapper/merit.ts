// Whether a wrapper is likely to be of use at a cursor, from the syntax of its file alone.
import { ts } from "ts-morph";
import { isLookup, namesIn, outermost } from "../../analysis/syntax";
import { accessOn, invocationOf, isExtended, isTestedFor } from "../../analysis/uses/direct";
import { isHookName, isViewFramework } from "../../ecosystem/view-frameworks";
import { importUseAt } from "../../edit/imports/package-at-cursor";
import { nextLink } from "../../program/nodes";
import type { Merit, Site } from "../action";

/** What passes through a wrapper, by its name: errors, commands, constants, and data. */
const passing = /(Error|Exception|.Command|Options|Config|Params|Input|Output|Props|Args)$|^[A-Z][A-Z\d]*_[A-Z\d_]*$/;

/** The last name of `sdk.errors.Timeout`, with the node that holds them all. */
function lastLink(node: ts.Node): { node: ts.Node; name: string } {
  const link = nextLink(node);
  return link ? lastLink(link.node) : { node, name: node.getText().replace(/^.*\./s, "") };
}

/** Whether the file calls a method on something of this name, however deep: `users.admin.list()`. */
function hasMethodCalled(name: ts.Node): boolean {
  const uses = namesIn(name.getSourceFile()).get(name.getText()) ?? [];
  const leadsToCall = (node: ts.Node): boolean => {
    const access = accessOn(outermost(node));
    return access !== undefined && (invocationOf(access) !== undefined || leadsToCall(access));
  };
  return uses.some((use) =>
    leadsToCall(nextLink(use) || !ts.isPropertyAccessExpression(use.parent) ? use : use.parent),
  );
}

/** Whether a use shows that the import has behaviour: it is called or made, or is the type of something that is. */
function showsBehaviour(use: ts.Node): boolean {
  const { node, name } = lastLink(use);
  if (passing.test(name)) return false;
  const call = invocationOf(node);
  // A decorator has run before any test could replace it.
  if (call) return !ts.isDecorator(call) && !ts.isDecorator(call.parent);
  const holder = ts.findAncestor(node.parent, (next) => !ts.isTypeNode(next) && !ts.isEntityName(next));
  if (!holder || !ts.isTypeNode(node.parent)) return false;
  const isHandler = ts.isVariableDeclaration(holder) && holder.initializer && ts.isFunctionLike(holder.initializer);
  const isHeld =
    ts.isParameter(holder) ||
    ts.isVariableDeclaration(holder) ||
    ts.isPropertyDeclaration(holder) ||
    ts.isPropertySignature(holder);
  return Boolean(isHandler) || (isHeld && hasMethodCalled(holder.name));
}

const needsClass = (node: ts.Node): boolean =>
  isTestedFor(node) || (isExtended(node) && ts.isClassLike(node.parent.parent.parent));

export function meritOf(site: Site): Merit {
  const found = importUseAt(site);
  if (!found) return "useful";
  const { binding, use } = found;
  const isOnImport = use === binding.identifier;
  const name = isOnImport ? binding.name : lastLink(use).name;
  if (passing.test(name) || isHookName(name) || isViewFramework(found.specifier)) return "pointless";
  const all = (namesIn(site.source).get(binding.name) ?? []).filter(ts.isIdentifier).filter(isLookup);
  const same = all.filter((next) => isOnImport || lastLink(next).name === lastLink(use).name);
  // `const { Pool } = pg` hides the uses behind another name.
  const isTakenApart = same.some(
    ({ parent }) => ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name),
  );
  if (same.some((next) => needsClass(binding.imported === "*" && isOnImport ? next : lastLink(next).node)))
    return "doubtful";
  return isTakenApart || same.some(showsBehaviour) ? "useful" : "doubtful";
}
