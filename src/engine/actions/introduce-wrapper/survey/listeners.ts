// An emitter often types its listeners in `on` alone. `once` and `off` have to adapt a listener just as `on` does, or
// the package would get two different functions for it.
import { ts } from "ts-morph";
import { signaturesOf } from "../../../analysis/members";
import { refuse } from "../../../analysis/refusal";
import { unionParts } from "../../../analysis/symbols";
import type { Boundary, Call } from "./boundary";
import { isLoose } from "../../../analysis/types/kinds";
import type { Variant } from "./overloads";
import { isPlain, shapeOf } from "./shape";

const adders = ["on", "addListener", "once", "addEventListener", "subscribe"];
const removers = new Set(["off", "removeListener", "removeEventListener", "unsubscribe"]);

export function isUntyped(checker: ts.TypeChecker, listener: ts.Type): boolean {
  const [signature] = checker.getNonNullableType(listener).getCallSignatures();
  if (!signature) return isLoose(listener) || listener.symbol?.name === "Function";
  return (
    signature.parameters.length > 0 &&
    signature.parameters.every((_, at) => isLoose(signature.getTypeParameterAtPosition(at)))
  );
}

/** The listener types that an emitter declares, each with the events that it is for. */
function declaredListeners({ checker }: Boundary, emitter: ts.Type): { events: ts.Type; listener: ts.Type }[] {
  return adders
    .flatMap((name) => emitter.getProperty(name) ?? [])
    .flatMap((member) => signaturesOf(checker, member))
    .filter(({ parameters }) => parameters.length > 1)
    .map((next) => ({ events: next.getTypeParameterAtPosition(0), listener: next.getTypeParameterAtPosition(1) }))
    .filter(({ listener }) => listener.getCallSignatures().length === 1 && !isUntyped(checker, listener));
}

/**
 * The signatures for a call that names an event and gives a listener, where the declared one does not say what the
 * listener receives. `isWhole` says that they cover every event that the call may name.
 */
export function listenerVariants(
  boundary: Boundary,
  emitter: ts.Type,
  declared: ts.Signature,
  call: Call,
): { variants: Variant[]; isWhole: boolean } | undefined {
  const { checker } = boundary;
  const [events, given] = call.arguments;
  if (!events || !given?.getCallSignatures().length || declared.parameters.length < 2) return undefined;
  const written = declared.getTypeParameterAtPosition(1);
  const isComputed = Boolean(written.flags & (ts.TypeFlags.IndexedAccess | ts.TypeFlags.Conditional));
  const resolved = call.signature?.getTypeParameterAtPosition(1) ?? written;
  const isFromEventMap = isComputed || (declared.typeParameters !== undefined && isUntyped(checker, written));
  if (!isFromEventMap && !isUntyped(checker, written) && !declared.typeParameters) return undefined;
  const known = declaredListeners(boundary, emitter);
  const converts = (listener: ts.Type, discovers: boolean): boolean =>
    !isPlain(shapeOf(listener, { boundary, direction: "in", discovers }));
  if (!unionParts(events).every((event) => event.isStringLiteral())) {
    const name = call.signature?.declaration && ts.getNameOfDeclaration(call.signature.declaration)?.getText();
    if (!boundary.forwards || !removers.has(name ?? "") || !known.some(({ listener }) => converts(listener, false)))
      return undefined;
    const cause =
      "This removes a listener from an event that is not named here, so the adapter cannot tell which stand-in to remove.";
    throw refuse("unnamed-event", call.node, cause, "Give the event a literal type, or use `forward=false`.");
  }
  const variants = unionParts(events).flatMap((event): Variant[] => {
    const isNamed = (next: { events: ts.Type }): boolean =>
      unionParts(next.events).some((part) => part.isStringLiteral() && checker.isTypeAssignableTo(event, part));
    const fits = (next: { events: ts.Type; listener: ts.Type }): boolean =>
      isNamed(next) && checker.isTypeAssignableTo(given, next.listener);
    const typed = isUntyped(checker, resolved) ? known.find(fits)?.listener : resolved;
    const listener = typed ?? given;
    const isAsDeclared = typed === resolved && !isComputed && !declared.parameters.some(isSpreadFromMap);
    if (isAsDeclared || !converts(listener, typed !== undefined)) return [];
    const retyped = new Map([event, listener].entries());
    return [{ signature: call.signature ?? declared, calls: [call], retyped }];
  });
  return { variants, isWhole: variants.length === unionParts(events).length };
}

/** `listener: (...args: Events[Name]) => void` */
function isSpreadFromMap({ valueDeclaration }: ts.Symbol): boolean {
  const type = valueDeclaration && ts.isParameter(valueDeclaration) ? valueDeclaration.type : undefined;
  return type !== undefined && ts.isFunctionTypeNode(type) && type.parameters.some((next) => next.dotDotDotToken);
}
