// The type of a function as its calls use it, where its declaration would be hard to write or to fake.
import { StructureKind, type ts } from "ts-morph";
import { isEasyToFake, isOfPackage } from "../../analysis/shape/effort";
import { objectOf, typeParametersIn } from "../../analysis/shape/shape";
import { placeDeclaration } from "../../edit/interfaces/interface-text";
import { pascalCase } from "../../edit/names/words";
import { ShapeWriter } from "../../edit/shapes/shape-writer";
import { dropTypeArguments, readsWell, shapeModeOf, shapeReaderFor } from "../../edit/shapes/shapes";
import { signatureText } from "../../edit/speller/signature";
import type { Speller } from "../../edit/speller/speller";
import { isJavaScript } from "../../workspace/paths";
import type { Host } from "../add-parameter/host";
import type { PlanContext } from "../context";
import type { TypedCalls } from "./call-type";

const longestInline = 70;

export function usesShape(
  { project, options, source }: PlanContext,
  overloads: readonly ts.Signature[],
  asDeclared: () => readonly TypedCalls[],
): boolean {
  const mode = isJavaScript(source.fileName) ? "declared" : shapeModeOf(options.shape);
  if (mode !== "auto") return mode === "used";
  if (!overloads.every(({ declaration }) => declaration && isOfPackage(project, declaration))) return false;
  const text = (): string =>
    asDeclared()
      .map(({ spelled }) => signatureText(spelled))
      .join("\n");
  return !overloads.every((signature) => isEasyToFake(project, signature)) || !readsWell(text);
}

/** Undefined where the real function would not fit. */
export function callTypesAsUsed(
  { draft, project }: PlanContext,
  speller: Speller,
  host: Host,
  callee: ts.Type,
  calls: readonly ts.CallExpression[],
): TypedCalls[] | undefined {
  const file = draft.file(host);
  const overloads = shapeReaderFor(file).ofCalls(callee, calls);
  const shape = objectOf([], overloads);
  const isInScope = ({ parent }: ts.Node): boolean => parent.pos <= host.pos && host.end <= parent.end;
  if (!overloads || !typeParametersIn(project.checker, shape).every(isInScope)) return undefined;
  dropTypeArguments(draft, shape);
  const writer = new ShapeWriter(file, speller);
  return overloads.map((overload) => ({
    calls: overload.sites,
    spelled: writer.signature(overload),
    isInstantiated: false,
    varies: overload.parameters.some(({ isOptional }) => isOptional),
  }));
}

/** A long function type would bury the parameter list that it stands in. */
export function aliasIfLong(
  { draft }: PlanContext,
  speller: Speller,
  host: Host,
  wanted: string,
  type: string,
): string {
  if (type.length <= longestInline || speller.freeTypeParameters.size > 0) return type;
  const file = draft.file(host);
  const name = file.claimName(pascalCase(wanted));
  placeDeclaration(file, { kind: StructureKind.TypeAlias, name, type }, host);
  return name;
}
