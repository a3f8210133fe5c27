// Reading a makeup follows every path through a type, and one such as the DOM's has more paths than can be followed.
import { ts } from "ts-morph";
import { cached } from "../../../workspace/cached";
import { isClassInstance, isGlobal, nameSymbolOf, typeArgumentsOf } from "../../../analysis/types/kinds";
import type { Ground } from "./ground";

/** How far into a type the wrapped ones are looked for. */
export const deepest = 8;

const answers = new WeakMap<Ground, Map<ts.Type, boolean>>();

/** A fluent generic type yields ever new instances of itself, and only their type arguments tell anything new. */
const mostInstancesOpened = 8;

function partsOf({ project }: Ground, type: ts.Type, opened: Map<ts.Symbol, number>): readonly ts.Type[] {
  const { checker } = project;
  if (type.isUnionOrIntersection()) return type.types;
  if (!(type.flags & ts.TypeFlags.Object)) return [];
  const given = [...typeArgumentsOf(checker, type), ...(type.aliasTypeArguments ?? [])];
  const isPlatform = nameSymbolOf(type)?.declarations?.some((node) => isGlobal(node) && !project.isOwn(node));
  if (isPlatform || isClassInstance(type) || checker.isTupleType(type)) return given;
  const times = opened.get(type.symbol) ?? 0;
  if (type.symbol && times >= mostInstancesOpened) return given;
  opened.set(type.symbol, times + 1);
  const signatures = type.getCallSignatures();
  const named = [
    ...type.getProperties(),
    ...signatures.flatMap((each) => [...each.parameters, each.thisParameter ?? []].flat()),
  ];
  return [
    ...given,
    ...named.map((symbol) => checker.getTypeOfSymbol(symbol)),
    ...signatures.map((each) => each.getReturnType()),
    ...checker.getIndexInfosOfType(type).map((info) => info.type),
  ];
}

/** Whether one of the package's types lies anywhere in this one. It looks at each type once. */
export function involvesPackage(ground: Ground, type: ts.Type): boolean {
  const known = cached(answers, ground, () => new Map());
  const isOfPackage = (part: ts.Type): boolean =>
    ground.declares(nameSymbolOf(part)) || ground.declares(part.getSymbol()) || part === ground.target.type;
  return cached(known, type, () => {
    const seen = new Set([type]);
    const opened = new Map<ts.Symbol, number>();
    let level = [type];
    for (let depth = 0; depth <= deepest && level.length > 0; depth++) {
      if (level.some(isOfPackage)) return true;
      level = level
        .flatMap((each) => partsOf(ground, each, opened))
        .filter((part) => !seen.has(part) && seen.add(part));
    }
    return false;
  });
}
