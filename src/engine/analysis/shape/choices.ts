// Where only the caller's choice differs, as in `get<User>(url)` and `get<Order>(url)`, a member stays generic in it.
import { ts } from "ts-morph";
import { shapeKeyOf, partsOf, type Shape } from "./shape";

/** A type parameter, and what each call chooses for it. */
export interface Choice {
  readonly name: string;
  readonly position: number;
  readonly chosen: readonly ts.Type[];
}

function withParts(shape: Shape, parts: readonly Shape[]): Shape | undefined {
  if (shape.kind === "container") return parts[0] && { ...shape, content: parts[0] };
  if (shape.kind !== "object") return "parts" in shape ? { ...shape, parts } : undefined;
  if (shape.calls.length > 0 || shape.entry) return undefined;
  return {
    ...shape,
    members: shape.members.map((member, index) => ({ ...member, shape: parts[index] ?? member.shape })),
  };
}

/** One shape for the shapes of several calls, in their order. Undefined where they differ in more than the choices. */
export function generalized(
  checker: ts.TypeChecker,
  shapes: readonly Shape[],
  choices: readonly Choice[],
): Shape | undefined {
  const [first] = shapes;
  if (!first) return undefined;
  const types = shapes.map((shape) => (shape.kind === "type" ? shape.type : undefined));
  for (const { name, chosen } of choices) {
    const word: Shape = { kind: "word", text: name };
    if (types.every((type, index) => type === chosen[index])) return word;
    if (!types.every((type, index) => type?.getNonNullableType() === chosen[index])) continue;
    const empty = [checker.getNullType(), checker.getUndefinedType()].filter((each) =>
      types.some((type) => type && checker.isTypeAssignableTo(each, type)),
    );
    return { kind: "union", parts: [word, ...empty.map((type): Shape => ({ kind: "type", type }))] };
  }
  if (shapes.every((shape) => shapeKeyOf(shape) === shapeKeyOf(first))) return first;
  const count = partsOf(first).length;
  if (count === 0 || shapes.some((shape) => shape.kind !== first.kind || partsOf(shape).length !== count))
    return undefined;
  const parts = partsOf(first).map((_, index) =>
    generalized(
      checker,
      shapes.flatMap((shape) => partsOf(shape)[index] ?? []),
      choices,
    ),
  );
  return parts.every((part) => part !== undefined) ? withParts(first, parts) : undefined;
}

/** Whether `plain` is what a call that chooses nothing gets of a generic result: `unknown` for each choice. */
export function isUnchosen(generic: Shape, plain: Shape, choices: readonly Choice[]): boolean {
  const names = new Set(choices.map(({ name }) => name));
  if (generic.kind === "word" && names.has(generic.text))
    return plain.kind === "type" && (plain.type.flags & ts.TypeFlags.Unknown) !== 0;
  const [parts, others] = [partsOf(generic), partsOf(plain)];
  const same = parts.length > 0 ? withParts(generic, others) : generic;
  return (
    same !== undefined &&
    shapeKeyOf(same) === shapeKeyOf(plain) &&
    parts.every((part, index) => others[index] && isUnchosen(part, others[index], choices))
  );
}
