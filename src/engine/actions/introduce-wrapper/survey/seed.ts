// Starts a boundary with what was asked for, and with what the package's adapter has already.
import { ts } from "ts-morph";
import { isTypeParameter } from "../../../analysis/shape/effort";
import { declaredName, unionParts } from "../../../analysis/symbols";
import { contains } from "../../../analysis/types/holds";
import { hasBehaviour, nameSymbolOf, typeArgumentsOf } from "../../../analysis/types/kinds";
import { isPlain } from "../../../analysis/types/tree";
import { defaultInstanceAt, type PackageMention } from "../../../edit/imports/package-mentions";
import { pascalCase } from "../../../edit/names/words";
import { moduleName } from "../../../modules/package-exports";
import { newModule, type Boundary, type WrappedType } from "./boundary";
import type { SurveyScope } from "./scope";

/** Where the project spells or makes each instance of the generic type that was asked for. None if generic code does. */
export function instancesOf({ project: { checker }, mentions, target }: SurveyScope): ts.Node[] {
  const places = [...mentions.values()]
    .filter(({ symbol }) => symbol === target.mention.symbol)
    .map(({ node }) => node.parent);
  const written = places.filter(ts.isTypeReferenceNode);
  const all = written.length > 0 ? written : places.filter(ts.isNewExpression);
  const isOpen = (node: ts.Node): boolean =>
    typeArgumentsOf(checker, checker.getTypeAtLocation(node)).some((next) => contains(checker, next, isTypeParameter));
  if (all.some(isOpen)) return [];
  return [...new Map(all.toReversed().map((node) => [checker.getTypeAtLocation(node), node])).values()].toReversed();
}

function wrapInstances(boundary: Boundary, symbol: ts.Symbol, name: string): WrappedType | undefined {
  const { checker, scope } = boundary;
  const all = instancesOf(scope);
  const wrapped = all.map((written) => {
    const instance = checker.getTypeAtLocation(written);
    const [first] = all.length > 1 ? typeArgumentsOf(checker, instance) : [];
    const prefix = first && nameSymbolOf(first)?.name;
    return boundary.wrap(symbol, { instance, written, name: (prefix ?? "") + name });
  });
  return wrapped.find(({ written }) => written?.getSourceFile() === scope.source) ?? wrapped[0];
}

/** A handler's parameters are narrowed even where they are streams, as Node's request and response are. */
function wrapParameters(boundary: Boundary, { symbol }: PackageMention): void {
  const { checker, scope } = boundary;
  const declared = checker.getDeclaredTypeOfSymbol(symbol);
  const uses = [...scope.mentions.values()].filter((next) => next.symbol === symbol);
  const types = [declared, ...uses.flatMap((use) => defaultInstanceAt(checker, use) ?? [])];
  for (const signature of types.flatMap((type) => type.getCallSignatures())) {
    const given = signature.parameters.flatMap((_, index) => unionParts(signature.getTypeParameterAtPosition(index)));
    for (const type of given.flatMap((part) => (part.isIntersection() ? part.types : [part]))) {
      const named = nameSymbolOf(type);
      const isWanted = named && scope.declares(named) && !boundary.choices.left.has(named);
      if (isWanted && hasBehaviour(checker, type) && !type.getProperty("stack")) boundary.wrap(named);
    }
  }
  // A generic handler may show its objects only at the instance that the project uses.
  const showing = types.find((type) => !isPlain(boundary.treeOf(type, "in")));
  boundary.addAlias(symbol, showing && types.length > uses.length ? showing : declared);
}

/** Returns what was asked for, if it is a type. */
export function seed(boundary: Boundary): WrappedType | undefined {
  const { target, existing, specifier } = boundary.scope;
  const { kind, mention } = target;
  const existingTypes = existing?.types ?? [];
  const byInstance =
    boundary.choices.byInstance || existingTypes.some(({ symbol, instance }) => symbol === mention.symbol && instance);
  // A class that is the module has the name that the project imports it under.
  const local = mention.namespaces.length === 0 ? mention.binding?.name.match(/^\p{Lu}.*/u)?.[0] : undefined;
  const last = mention.route.findLast((step) => step !== "default");
  // A class that is kept in a member, as in `new Zip.async()`, is named after its owner too.
  const isMember = last !== undefined && /^\p{Ll}/u.test(last) && kind === "type" && mention.namespaces.length > 0;
  const name = isMember ? pascalCase(`${mention.binding?.name ?? ""} ${last}`) : (last ?? local);
  // The module's value stands for the object already.
  if (target.object?.type) boundary.choices.left.set(target.object.type, undefined);
  const root =
    kind === "type"
      ? ((byInstance ? wrapInstances(boundary, mention.symbol, name ?? declaredName(mention.symbol)) : undefined) ??
        boundary.wrap(mention.symbol, { name }))
      : undefined;
  if (kind === "module" || existing?.module)
    boundary.module = newModule(
      pascalCase((target.object && mention.binding?.name) ?? moduleName(specifier)),
      existing?.module,
    );
  for (const { symbol, instance } of existingTypes) boundary.wrap(symbol, { instance });
  if (kind === "function-type") wrapParameters(boundary, mention);
  return root;
}
