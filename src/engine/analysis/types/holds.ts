// Does this type hold X, and where?
//
//   interface App { jobs: Map<string, { db: Pool }> }      holds a `Pool` at the path ["jobs", "[]", "db"]
//
// The caller says what X is, and which parts of a type count as held. The search goes to any depth, the nearest first.
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { cached } from "../../workspace/cached";
import { isContainer, ITEM, SOME_FIELD, type Path } from "../uses/paths";
import { isClassInstance, isGlobal, nameSymbolOf, typeArgumentsOf } from "./kinds";
import { contentsOf, memberTypesOf, objectFlagsOf } from "./parts";

/** The one limit of a walk through types: how many it opens. Beyond that, the answer is unknown. */
export const mostOpened = 2000;

/** A generic type can yield ever new instances of itself. After this many, only their type arguments tell anything new. */
export const mostInstances = 8;

/** `key` is its step in a path. A member of a union or an intersection has none. */
export interface TypePart {
  readonly type: ts.Type;
  readonly key?: string;
}

export interface Holdings {
  readonly found: readonly { readonly type: ts.Type; readonly path: Path }[];
  /** False where the type was too large to search, so that it may hold more. */
  readonly isComplete: boolean;
}

export interface TypeSearch {
  /** What is looked for. The search does not go into it. */
  matches(type: ts.Type): boolean;
  partsOf(type: ts.Type): readonly TypePart[];
  readonly stopsAtFirst?: boolean;
}

export const unkeyed = (types: readonly ts.Type[]): TypePart[] => types.map((type) => ({ type }));

/** Whether something was found, or could still be. */
export const mayHoldAny = ({ found, isComplete }: Holdings): boolean => found.length > 0 || !isComplete;

/** A search that remembers its answers. */
export function typeFinder(
  checker: ts.TypeChecker,
  { matches, partsOf, stopsAtFirst }: TypeSearch,
): (type: ts.Type) => Holdings {
  const answers = new Map<ts.Type, Holdings>();

  function open(type: ts.Type, instances: Map<ts.Symbol, number>): readonly TypePart[] {
    if (type.isUnion()) return unkeyed(type.types);
    const [given, symbol] = [typeArgumentsOf(checker, type), type.aliasSymbol ?? type.getSymbol()];
    if (!symbol || given.length === 0) return partsOf(type);
    const count = instances.get(symbol) ?? 0;
    if (count >= mostInstances) return given.map((part) => ({ type: part, key: SOME_FIELD }));
    const parts = partsOf(type);
    if (parts.some((part) => !given.includes(part.type))) instances.set(symbol, count + 1);
    return parts;
  }

  function search(root: ts.Type): Holdings {
    const found: Holdings["found"][number][] = [];
    const [seen, instances] = [new Set<ts.Type>(), new Map<ts.Symbol, number>()];
    const queue: typeof found = [{ type: root, path: [] }];
    let opened = 0;
    for (const { type, path } of queue) {
      const known = answers.get(type);
      if (seen.has(type) || (known && !mayHoldAny(known))) continue;
      // A large type leads back to itself from most of its parts, and each would be searched to the limit again.
      if (known && stopsAtFirst)
        return { ...known, found: known.found.map((next) => ({ ...next, path: [...path, ...next.path] })) };
      if (matches(type)) {
        found.push({ type, path });
        if (stopsAtFirst) break;
        continue;
      }
      seen.add(type);
      const parts = open(type, instances);
      if (parts.length > 0 && ++opened > mostOpened) return { found, isComplete: false };
      for (const { type: part, key } of parts) {
        const staysPut = key === undefined || (key === ITEM && path.at(-1) === ITEM);
        queue.push({ type: part, path: staysPut ? path : [...path, key] });
      }
    }
    const holdings = { found, isComplete: true };
    if (found.length === 0) for (const type of seen) answers.set(type, holdings);
    return holdings;
  }

  return (type) => cached(answers, type, () => search(type));
}

/** What was filled into a generic type. */
function filledInto(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (type.isIntersection()) return type.types;
  const contents = contentsOf(checker, type);
  const isFilledIn = contents.length === 0 && objectFlagsOf(type) & ts.ObjectFlags.Instantiated;
  return isFilledIn ? memberTypesOf(checker, type) : contents;
}

/** Whether `test` may hold for the type, or for one that was filled into it. Where that is unknown, it may. */
export function contains(checker: ts.TypeChecker, type: ts.Type, test: (part: ts.Type) => boolean): boolean {
  const partsOf = (whole: ts.Type): TypePart[] => unkeyed(filledInto(checker, whole));
  return mayHoldAny(typeFinder(checker, { matches: test, partsOf, stopsAtFirst: true })(type));
}

/**
 * What a value stores: the items of the language's containers, and the fields of the project's objects. Another
 * package's type is closed, unless `isOpen` says otherwise.
 */
export function storedParts(
  project: TypedProject,
  type: ts.Type,
  isOpen: (name: ts.Symbol) => boolean = () => false,
): TypePart[] {
  const { checker } = project;
  if (type.isIntersection()) return unkeyed(type.types);
  const constraint = type.isTypeParameter() ? checker.getBaseConstraintOfType(type) : undefined;
  if (constraint) return [{ type: constraint }];
  if (!(type.flags & ts.TypeFlags.Object)) return [];
  if (isContainer(checker, type)) return typeArgumentsOf(checker, type).map((item) => ({ type: item, key: ITEM }));
  const symbol = nameSymbolOf(type);
  const declaration = symbol?.declarations?.[0];
  const isForeign = declaration && !project.isOwn(declaration) && !isOpen(symbol);
  if (isForeign && !(isGlobal(declaration) && type.aliasSymbol)) return [];
  if (type.symbol?.flags & (ts.SymbolFlags.Module | ts.SymbolFlags.Class) && !isClassInstance(type)) return [];
  // Serialising or copying an object does not show its `#fields`.
  const isShown = ({ name, valueDeclaration }: ts.Symbol): boolean =>
    !name.startsWith("#") && (!valueDeclaration || !isClassInstance(type) || project.isOwn(valueDeclaration));
  return [
    ...checker.getIndexInfosOfType(type).map((info) => ({ type: info.type, key: SOME_FIELD })),
    ...type
      .getProperties()
      .filter(isShown)
      .map((field) => ({ type: checker.getTypeOfSymbol(field), key: field.name })),
  ];
}

/** What a value stores, takes or gives. Of a class or a type of the platform, only the type arguments count. */
export function exchangedParts(project: TypedProject, type: ts.Type): TypePart[] {
  const { checker } = project;
  if (type.isIntersection()) return unkeyed(type.types);
  if (!(type.flags & ts.TypeFlags.Object)) return [];
  const given = [...typeArgumentsOf(checker, type), ...(type.aliasTypeArguments ?? [])];
  const isPlatform = nameSymbolOf(type)?.declarations?.some((node) => isGlobal(node) && !project.isOwn(node));
  if (isPlatform || isClassInstance(type) || checker.isTupleType(type)) return unkeyed(given);
  const receivers = type.getCallSignatures().flatMap(({ thisParameter }) => thisParameter ?? []);
  return unkeyed([
    ...given,
    ...memberTypesOf(checker, type),
    ...receivers.map((symbol) => checker.getTypeOfSymbol(symbol)),
    ...checker.getIndexInfosOfType(type).map((info) => info.type),
  ]);
}
