// Whether a member, as its package declares it, is hard to write or to fake. A wrapped type counts as easy.
import { ts } from "ts-morph";
import { Refusal } from "../../../analysis/refusal";
import { isEasyToWrite } from "../../../analysis/shape/effort";
import { symbolAt, unionParts } from "../../../analysis/symbols";
import { descendants } from "../../../analysis/syntax";
import { typeArgumentsOf } from "../../../analysis/types/kinds";
import { isContainer } from "../../../analysis/uses/paths";
import { readsWell } from "../../../edit/shapes/shapes";
import { signatureText } from "../../../edit/speller/signature";
import type { Boundary, Member, Surface } from "./boundary";
import type { Overload } from "./declared";
import { isPlain, makeupOf, partsGoing, wrappedTypesOf, type Direction, type Makeup } from "./makeup";

export function isOpenGeneric({ checker }: Boundary, owner: Surface): boolean {
  return owner.kind === "type" && !owner.isInstance && typeArgumentsOf(checker, owner.type).length > 0;
}

export function holdsObject(boundary: Boundary, type: ts.Type): boolean {
  const { checker, ground } = boundary;
  return unionParts(type).some((part) =>
    isContainer(checker, part)
      ? typeArgumentsOf(checker, part).some((item) => holdsObject(boundary, item))
      : ground.isObject(part),
  );
}

/** A fake has to make what goes out to the project. It only has to take what comes in. */
function isHardValue(boundary: Boundary, makeup: Makeup, direction: Direction): boolean {
  const { checker, project } = boundary;
  const { type } = makeup;
  const isOfFields = makeup.kind === "fields" && direction === "out";
  if (!isPlain(makeup) && !isOfFields)
    return partsGoing(makeup, direction).some(([part, way]) => isHardValue(boundary, part, way));
  const isHardToMake = (made: ts.Type): boolean => !isEasyToWrite(project, made) || holdsObject(boundary, made);
  if (isOfFields) return type.getProperties().length > 6;
  if (direction === "out") return isHardToMake(type);
  const callbacks = type.getNonNullableType().getCallSignatures();
  return callbacks.some(({ parameters }) => parameters.some((next) => isHardToMake(checker.getTypeOfSymbol(next))));
}

function spelled({ ground }: Boundary, owner: Surface, { signature, parameters }: Overload): string {
  const whole =
    signature && ground.scratch.speller().signature(signature, owner.kind === "type" ? owner.type : undefined);
  return whole ? signatureText({ ...whole, parameters: whole.parameters.slice(0, parameters.length) }) : "";
}

export function isSpellable(boundary: Boundary, owner: Surface, overload: Overload): boolean {
  try {
    return spelled(boundary, owner, overload) !== "";
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

const longestCopy = 400;

/** Whether a generic declaration is out of reach, or so intricate that it is better named than copied. */
export function isUnreadable(boundary: Boundary, owner: Surface, overload: Overload): boolean {
  if (!overload.signature?.typeParameters) return false;
  if (!isSpellable(boundary, owner, overload)) return true;
  const text = spelled(boundary, owner, overload);
  return boundary.ground.shapeMode !== "declared" && (text.length > longestCopy || text.includes("{}"));
}

/** `Result<"OK", Context>` is a computation, whose outcome reads better. */
function isComputed(checker: ts.TypeChecker, node: ts.TypeNode | undefined): boolean {
  const name = node && ts.isTypeReferenceNode(node) ? node.typeName : undefined;
  const alias = name && symbolAt(checker, name)?.declarations?.find(ts.isTypeAliasDeclaration);
  const definition = alias?.typeParameters ? alias.type : node;
  return definition !== undefined && (ts.isIndexedAccessTypeNode(definition) || ts.isConditionalTypeNode(definition));
}

/** Whether a fake could not give a generic result without a cast, as where the caller alone picks its type. */
function isHardGeneric({ signature, result }: Overload): boolean {
  const declaration = signature?.declaration;
  if (!declaration || ts.isJSDocSignature(declaration) || wrappedTypesOf(result).length > 0) return false;
  const given = declaration.parameters.flatMap((next) => descendants(next, ts.isIdentifier)).map(({ text }) => text);
  return declaration.typeParameters?.some(({ name, constraint }) => constraint || !given.includes(name.text)) ?? false;
}

export function isHardOverload(boundary: Boundary, owner: Surface, overload: Overload): boolean {
  const { signature, parameters, result, calls } = overload;
  const declaration = signature?.declaration;
  const shown = [result, ...parameters.map(({ makeup }) => makeup)].flatMap((makeup) => wrappedTypesOf(makeup));
  // Type arguments may bring wrapped types in that the declaration does not show.
  const hidesWrapped = calls.some((call) => {
    const resolved = call.signature && signature?.typeParameters ? call.signature : undefined;
    const taken = call.arguments.flatMap((_, index) => resolved?.getTypeParameterAtPosition(index) ?? []);
    return (resolved ? [resolved.getReturnType(), ...taken] : [])
      .flatMap((type) => wrappedTypesOf(makeupOf(type, { boundary, direction: "out" })))
      .some((wrapped) => !shown.includes(wrapped));
  });
  // A parameter that could take one of the package's objects, and is only ever given data, need not name them.
  const isOfObjects = (type: ts.Type): boolean => boundary.wrappedIn(type).length > 0 || holdsObject(boundary, type);
  const isWiderThanUsed = parameters.some(
    ({ makeup: { type } }, index) =>
      type.isUnion() &&
      isOfObjects(type) &&
      calls.length > 0 &&
      calls.every(({ arguments: given }) => !given[index] || !isOfObjects(given[index])),
  );
  return (
    hidesWrapped ||
    isWiderThanUsed ||
    isHardGeneric(overload) ||
    (declaration !== undefined &&
      !ts.isJSDocSignature(declaration) &&
      isComputed(boundary.checker, declaration.type)) ||
    isHardValue(boundary, result, "out") ||
    parameters.some(({ makeup }) => isHardValue(boundary, makeup, "in")) ||
    !readsWell(() => spelled(boundary, owner, overload))
  );
}

export function isHardProperty(boundary: Boundary, owner: Surface, { symbol }: Member, makeup: Makeup): boolean {
  const speller = boundary.ground.scratch.speller();
  const spell = (): string =>
    owner.kind === "type" ? speller.property(owner.type, symbol) : speller.type(makeup.type);
  return isHardValue(boundary, makeup, "out") || (isPlain(makeup) && !readsWell(spell));
}
