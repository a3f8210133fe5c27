// A shape is a type as the project uses it. Where a package declares a generic `get` with a result of sixty fields,
//
//   const answer = await issues.get({ owner, number: 7 });
//   return answer.data.title;
//
// has the shape `get(params: { owner: string; number: number }): Promise<{ data: { title: string } }>`.
//
// follow.ts walks from a value to its uses, and records what they ask of it as a demand (demand.ts). results.ts cuts
// the value's type down to that demand, arguments.ts reads what is passed, and calls.ts sorts calls into overloads.
// fit.ts has the compiler confirm that the real thing has the shape. reader.ts is the way in.
import { ts } from "ts-morph";
import { cached } from "../../workspace/cached";
import type { Call } from "../syntax";
import { contains } from "../types/holds";

export type ContainerName = "Promise" | "PromiseLike" | "Iterable" | "AsyncIterable" | "Array" | "ReadonlyArray";

export type Shape =
  /** A type as it is. */
  | { readonly kind: "type"; readonly type: ts.Type }
  /** `typeof users` or `typeof users.id`: a module's value, whose type has no name. */
  | { readonly kind: "typeof"; readonly type: ts.Type; readonly root: ts.Symbol; readonly path: readonly string[] }
  /** A type in the words of one of the project's annotations, where the compiler has lost its name. */
  | { readonly kind: "written"; readonly type: ts.Type; readonly node: ts.TypeNode }
  /** `this`, or a type parameter of the call. */
  | { readonly kind: "word"; readonly text: string }
  | ObjectShape
  | { readonly kind: "container"; readonly name: ContainerName; readonly content: Shape }
  | { readonly kind: "tuple" | "union" | "intersection"; readonly parts: readonly Shape[] };

/** An object, or with `calls` a function. */
export interface ObjectShape {
  readonly kind: "object";
  readonly members: readonly MemberShape[];
  readonly calls: readonly CallShape[];
  /** What any other key gives. */
  readonly entry?: Shape;
}

export interface MemberShape {
  readonly name: string;
  readonly shape: Shape;
  readonly isOptional: boolean;
  readonly isWritten: boolean;
  /** A call of it that no overload could serve, so that it has kept its declared type. */
  readonly misfit?: Call;
}

export interface ParameterShape {
  readonly name: string;
  /** Of a rest parameter, the array. */
  readonly shape: Shape;
  readonly isOptional: boolean;
  readonly isRest: boolean;
}

/** One overload. */
export interface CallShape {
  readonly parameters: readonly ParameterShape[];
  readonly result: Shape;
  /** The type arguments that stay the caller's choice, by their position in the calls. The calls lose all others. */
  readonly typeParameters: readonly { readonly name: string; readonly position: number }[];
  /** The project's calls that it serves. A callback has none. */
  readonly sites: readonly Call[];
}

export function asIs(type: ts.Type): Shape {
  return { kind: "type", type };
}

export function objectOf(members: readonly MemberShape[], calls: readonly CallShape[] = []): ObjectShape {
  return { kind: "object", members, calls };
}

/** Whether an overload is for `new`. */
export function constructs({ sites }: CallShape): boolean {
  return sites.some(ts.isNewExpression);
}

/** The overloads of a shape that is nothing but a function. */
export function callsOf(shape: Shape): readonly CallShape[] {
  const isFunction = shape.kind === "object" && shape.members.length === 0 && !shape.entry;
  return isFunction && !shape.calls.some(constructs) ? shape.calls : [];
}

/** The shapes directly inside one. */
export function partsOf(shape: Shape): readonly Shape[] {
  if (shape.kind === "container") return [shape.content];
  if (shape.kind !== "object") return "parts" in shape ? shape.parts : [];
  return [
    ...shape.members.map((member) => member.shape),
    ...shape.calls.flatMap(({ parameters, result }) => [...parameters.map((each) => each.shape), result]),
    ...(shape.entry ? [shape.entry] : []),
  ];
}

/** A shape and all that is inside it. */
export function shapesIn(shape: Shape): Shape[] {
  return [shape, ...partsOf(shape).flatMap(shapesIn)];
}

const ids = new WeakMap<object, number>();
let lastId = 0;

/** A number for a type or a node, to make keys of. */
export function idOf(thing: object | undefined): number {
  return thing ? cached(ids, thing, () => ++lastId) : 0;
}

/** Two shapes with one key say the same. */
export function shapeKeyOf(shape: Shape): string {
  if ("type" in shape) return String(idOf(shape.type));
  if (shape.kind === "word") return shape.text;
  const label =
    shape.kind === "object"
      ? [...shape.members, ...shape.calls.flatMap(({ parameters }) => parameters)]
          .map(({ name, isOptional }) => name + (isOptional ? "?" : ""))
          .join()
      : shape.kind === "container"
        ? shape.name
        : shape.kind;
  return `${label}(${partsOf(shape).map(shapeKeyOf).join()})`;
}

/** The union or intersection of some shapes, with each of them once. */
export function combined(kind: "union" | "intersection", shapes: readonly Shape[]): Shape {
  const flat = shapes.flatMap((shape) => (shape.kind === kind ? shape.parts : [shape]));
  const parts = [...new Map(flat.map((shape) => [shapeKeyOf(shape), shape])).values()];
  return parts.length === 1 && parts[0] ? parts[0] : { kind, parts };
}

/** The project's type parameters that a shape mentions. It can be written only where they are in scope. */
export function typeParametersIn(checker: ts.TypeChecker, shape: Shape): ts.Declaration[] {
  const found = new Set<ts.Declaration>();
  const note = (type: ts.Type): boolean => {
    if (type.isTypeParameter()) for (const declaration of type.symbol?.declarations ?? []) found.add(declaration);
    return false;
  };
  for (const part of shapesIn(shape)) if ("type" in part) contains(checker, part.type, note);
  return [...found].filter((declaration) => !declaration.getSourceFile().isDeclarationFile);
}
