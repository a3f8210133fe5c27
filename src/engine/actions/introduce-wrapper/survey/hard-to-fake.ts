// Whether a member, as its package declares it, is hard to write or to fake. A wrapped type counts as easy.
import { ts } from "ts-morph";
import { isEasyToWrite } from "../../../analysis/shape/effort";
import { descendants } from "../../../analysis/syntax";
import { typeArgumentsOf } from "../../../analysis/types/kinds";
import { isComputedType, type Overload } from "../../../analysis/types/overloads";
import { isPlain, marksOf, partsGoing, type Direction } from "../../../analysis/types/tree";
import { readsWell, spelledBy } from "../../../edit/shapes/shapes";
import { signatureText } from "../../../edit/speller/signature";
import type { Boundary, Member, Surface, Tree, WrappedType } from "./boundary";

export function isOpenGeneric({ checker }: Boundary, owner: Surface): boolean {
  return owner.kind === "type" && !owner.isInstance && typeArgumentsOf(checker, owner.type).length > 0;
}

/** A fake has to make what goes out to the project. It only has to take what comes in. */
function isHardValue(boundary: Boundary, tree: Tree, direction: Direction): boolean {
  const { checker, project } = boundary;
  const { type } = tree;
  const isOfFields = tree.kind === "fields" && direction === "out";
  if (!isPlain(tree) && !isOfFields)
    return partsGoing(tree, direction).some(([part, way]) => isHardValue(boundary, part, way));
  const isHardToMake = (made: ts.Type): boolean => !isEasyToWrite(project, made) || boundary.scope.holdsObject(made);
  if (isOfFields) return type.getProperties().length > 6;
  if (direction === "out") return isHardToMake(type);
  const callbacks = type.getNonNullableType().getCallSignatures();
  return callbacks.some(({ parameters }) => parameters.some((next) => isHardToMake(checker.getTypeOfSymbol(next))));
}

function spelled({ scope }: Boundary, owner: Surface, { signature, parameters }: Overload<WrappedType>): string {
  const whole =
    signature && scope.scratch.speller().signature(signature, owner.kind === "type" ? owner.type : undefined);
  return whole ? signatureText({ ...whole, parameters: whole.parameters.slice(0, parameters.length) }) : "";
}

export function isSpellable(boundary: Boundary, owner: Surface, overload: Overload<WrappedType>): boolean {
  return Boolean(spelledBy(() => spelled(boundary, owner, overload)));
}

const longestCopy = 400;

/** Whether a generic declaration is out of reach, or so intricate that it is better named than copied. */
export function isUnreadable(boundary: Boundary, owner: Surface, overload: Overload<WrappedType>): boolean {
  if (!overload.signature?.typeParameters) return false;
  if (!isSpellable(boundary, owner, overload)) return true;
  const text = spelled(boundary, owner, overload);
  return boundary.scope.shapeMode !== "declared" && (text.length > longestCopy || text.includes("{}"));
}

/** Whether a fake could not give a generic result without a cast, as where the caller alone picks its type. */
function isHardGeneric({ signature, result }: Overload<WrappedType>): boolean {
  const declaration = signature?.declaration;
  if (!declaration || ts.isJSDocSignature(declaration) || marksOf(result).length > 0) return false;
  const given = declaration.parameters.flatMap((next) => descendants(next, ts.isIdentifier)).map(({ text }) => text);
  return declaration.typeParameters?.some(({ name, constraint }) => constraint || !given.includes(name.text)) ?? false;
}

export function isHardOverload(boundary: Boundary, owner: Surface, overload: Overload<WrappedType>): boolean {
  const { signature, parameters, result, calls } = overload;
  const declaration = signature?.declaration;
  const shown = [result, ...parameters.map(({ tree }) => tree)].flatMap((tree) => marksOf(tree));
  // Type arguments may bring wrapped types in that the declaration does not show.
  const hidesWrapped = calls.some((call) => {
    const resolved = call.signature && signature?.typeParameters ? call.signature : undefined;
    const taken = call.arguments.flatMap((_, index) => resolved?.getTypeParameterAtPosition(index) ?? []);
    return (resolved ? [resolved.getReturnType(), ...taken] : [])
      .flatMap((type) => marksOf(boundary.treeOf(type, "out")))
      .some((wrapped) => !shown.includes(wrapped));
  });
  // A parameter that could take one of the package's objects, and is only ever given data, need not name them.
  const isOfObjects = (type: ts.Type): boolean =>
    boundary.wrappedIn(type).length > 0 || boundary.scope.holdsObject(type);
  const isWiderThanUsed = parameters.some(
    ({ tree: { type } }, index) =>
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
      isComputedType(boundary.checker, declaration.type)) ||
    isHardValue(boundary, result, "out") ||
    parameters.some(({ tree }) => isHardValue(boundary, tree, "in")) ||
    !readsWell(() => spelled(boundary, owner, overload))
  );
}

export function isHardProperty(boundary: Boundary, owner: Surface, { symbol }: Member, tree: Tree): boolean {
  const speller = boundary.scope.scratch.speller();
  const spell = (): string => (owner.kind === "type" ? speller.property(owner.type, symbol) : speller.type(tree.type));
  return isHardValue(boundary, tree, "out") || (isPlain(tree) && !readsWell(spell));
}
