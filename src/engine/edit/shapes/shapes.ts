// What an action needs to write members as they are used: the option, a reader for a file, and the edit of the calls.
import { ts } from "ts-morph";
import { Refusal } from "../../analysis/refusal";
import { ShapeReader, type ShapeOptions } from "../../analysis/shape/reader";
import { type Shape, shapesIn } from "../../analysis/shape/shape";
import type { Call } from "../../analysis/syntax";
import { cached } from "../../workspace/cached";
import type { Draft } from "../draft";
import type { FileDraft } from "../file-draft";

/** `auto` writes a package's member as used where its declaration is hard to write or to fake. */
export type ShapeMode = "auto" | "declared" | "used";

export const shapeOption = {
  name: "shape",
  type: "choice",
  choices: ["auto", "declared", "used"],
  default: "auto",
  description: "Write members as they are declared, as they are used, or as used where a package's are hard to fake.",
} as const;

export function shapeModeOf(value: string | undefined): ShapeMode {
  return shapeOption.choices.find((choice) => choice === value) ?? "auto";
}

const longestName = 80;
const longestDeclaration = 120;
const longestCopy = 1000;

/** Whether a type's text is short, and free of what promise 3 forbids in new code. */
function isPlainText(text: string, longest: number): boolean {
  return text.length <= longest && !/\bany\b|\{\s*\}/.test(text.replace(/"(?:[^"\\]|\\.)*"/g, ""));
}

/** What `spell` gives, without its comments. Undefined where it refuses, since a type is out of the file's reach. */
export function spelledBy(spell: () => string): string | undefined {
  try {
    return spell().replace(/\/\*[^]*?\*\//g, "");
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** Whether `spell` gives declarations that are as good as a shape: each on one plain line. */
export function readsWell(spell: () => string): boolean {
  const lines = spelledBy(spell)?.split("\n");
  return lines?.every((line) => isPlainText(line, longestDeclaration)) ?? false;
}

/** Whether `spell` gives a declaration that a reviewer would bear, where there is no shape. */
export function canCopy(spell: () => string): boolean {
  return (spelledBy(spell)?.length ?? Infinity) <= longestCopy;
}

/** Reads shapes that are to be written at the top level of a file. */
export function shapeReaderFor(file: FileDraft, options: Omit<ShapeOptions, "canName"> = {}): ShapeReader {
  const known = new Map<ts.Type, boolean>();
  const canName = (type: ts.Type): boolean =>
    cached(known, type, () => {
      const text = file.speller().tryType(type);
      return text !== undefined && isPlainText(text, longestName);
    });
  return new ShapeReader(file.project, { ...options, canName });
}

/** Takes from each call in a shape the type arguments that its overload has no use for. */
export function dropTypeArguments(draft: Draft, shape: Shape, isAffected: (call: Call) => boolean = () => true): void {
  for (const { sites, typeParameters } of shapesIn(shape).flatMap((part) =>
    part.kind === "object" ? part.calls : [],
  )) {
    for (const call of sites.filter(isAffected)) {
      const dropped = call.typeArguments?.filter(
        (_, index) => !typeParameters.some(({ position }) => position === index),
      );
      if (!call.typeArguments || !dropped?.length) continue;
      const file = draft.file(call);
      if (typeParameters.length > 0) for (const node of dropped) file.removeListItem(node);
      else file.remove({ start: call.typeArguments.pos - 1, end: call.arguments ? call.arguments.pos - 1 : call.end });
    }
  }
}
