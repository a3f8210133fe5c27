// The type of an injected value: an interface of what is used of it, where that can stand in.
import { ts } from "ts-morph";
import { isBuiltIn } from "../../analysis/effects/code-run";
import { Refusal } from "../../analysis/refusal";
import { isWithin } from "../../analysis/region/region";
import { nodeOfSlot, memberUsesOf } from "../../analysis/retyping/seam";
import type { Trace } from "../../analysis/retyping/trace";
import { shownType, unionParts } from "../../analysis/symbols";
import { descendants } from "../../analysis/syntax";
import type { Draft } from "../../edit/draft";
import { declareReceiverInterface, traceReceiver, type NarrowedValue } from "../../edit/interfaces/receiver-interface";
import type { Host } from "../../transforms/add-parameter/host";
import { isJavaScript } from "../../workspace/paths";

const mostFilesRetyped = 3;
const mostMembers = 12;

/** A date, map or array is as easy to make in a test as a stand-in for it. */
function isLanguageValue({ project }: Draft, type: ts.Type): boolean {
  const isService = /Constructor$|^(Math|JSON)$/.test(type.symbol?.name ?? "");
  return !isService && (project.checker.isTupleType(type) || isBuiltIn(project, type.symbol?.declarations?.[0]));
}

function isHidden(member: ts.Node): boolean {
  const { name } = member as ts.NamedDeclaration;
  const flags = ts.getCombinedModifierFlags(member as ts.Declaration);
  return Boolean(flags & ts.ModifierFlags.Private) || (name !== undefined && ts.isPrivateIdentifier(name));
}

/** Why an interface is not worth having unasked: callers would get less back, or it would be long, or much would be retyped. */
function overreach({ flow, root }: Trace, host: Host): string | undefined {
  const slots = flow.seams.flatMap((seam) => seam.slots).map(nodeOfSlot);
  const isOutward = (node: ts.Node): node is ts.SignatureDeclaration =>
    ts.isFunctionLike(node) && (node === host || (node.parent === host && !isHidden(node)));
  const isReturned = descendants(host, isOutward).some(
    (each) =>
      flow.seamsAt(each, "result").length > 0 || (ts.isAccessor(each) && flow.seamsAt(each, "declaration").length > 0),
  );
  if (isReturned) return "It is returned to callers, who would get less than they do now.";
  if (new Set(memberUsesOf(root).map(({ key }) => key)).size > mostMembers)
    return "So much of it is used that an interface would be a copy.";
  const isHarmless = (slot: ts.Node): boolean => {
    const holder = ts.findAncestor(slot, (node) => !ts.isTypeNode(node));
    if (!holder || isWithin(holder, [host])) return true;
    return ts.isParameter(holder) || isHidden(holder);
  };
  const files = new Set(slots.map((slot) => slot.getSourceFile()));
  return slots.every(isHarmless) && files.size <= mostFilesRetyped
    ? undefined
    : "It is passed on to types that other code shares.";
}

/** Of an interface of the project's own with no member to spare, such as an adapter's, a new one would be a copy. */
function isUsedInFull({ project }: Draft, type: ts.Type, { root }: Trace): boolean {
  const isOwn = type.getSymbol()?.declarations?.every((each) => ts.isInterfaceDeclaration(each) && project.isOwn(each));
  return Boolean(isOwn) && new Set(memberUsesOf(root).map(({ key }) => key)).size >= type.getProperties().length;
}

/** The interface's name as the host writes it, or undefined where the value keeps its own type. */
export function narrowedType(draft: Draft, receiver: NarrowedValue & { readonly user: Host }): string | undefined {
  const { type, name, user } = receiver;
  const parts = unionParts(type.getNonNullableType());
  const isObject = parts.every((part) => part.flags & ts.TypeFlags.Object && (name || !isLanguageValue(draft, part)));
  const keep = (reason: string): undefined => {
    draft.note(`The dependency keeps the type \`${shownType(draft.project.checker, type)}\`. ${reason}`);
  };
  if (isJavaScript(user.getSourceFile().fileName)) return undefined;
  if (!isObject) return name ? keep("It has no members to make an interface of.") : undefined;
  try {
    const trace = traceReceiver(draft, receiver);
    const isDirect = trace && parts.every((part) => trace.root.types.includes(part));
    const reason = trace && !name ? overreach(trace, user) : undefined;
    if (isDirect && reason) return keep(`${reason} Set \`interface\` to narrow it all the same.`);
    if (!isDirect || memberUsesOf(trace.root).length === 0)
      return name ? keep("None of its own members is used.") : undefined;
    if (!name && isUsedInFull(draft, type, trace)) return draft.file(user).speller(user).type(type);
    return declareReceiverInterface(draft, receiver);
  } catch (error) {
    if (error instanceof Refusal && error.code !== "name-taken") return keep(error.cause);
    throw error;
  }
}
