import type { ts } from "ts-morph";
import type { Place } from "../workspace/place";

/** Thrown where the code stands in the way of an edit. */
export class Refusal extends Error {
  override readonly name = "Refusal";

  constructor(
    readonly code: string,
    readonly place: Place,
    reason: string,
  ) {
    super(reason);
  }
}

/** Thrown where an action has nothing to work on. */
export class Unavailable extends Error {
  override readonly name = "Unavailable";
}

export function placeAt(source: ts.SourceFile, offset: number): Place {
  const { line, character } = source.getLineAndCharacterOfPosition(offset);
  return { file: source.fileName, line: line + 1, column: character + 1 };
}

export function placeOf(node: ts.Node): Place {
  return placeAt(node.getSourceFile(), node.getStart());
}

/** `cause` and `advice` are whole sentences: what `at` does, and what the user can do instead. */
export function refuse(code: string, at: ts.Node, cause: string, advice: string): Refusal {
  return new Refusal(code, placeOf(at), `${cause} ${advice}`);
}
