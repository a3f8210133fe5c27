import type { ts } from "ts-morph";
import { placeOf } from "../../../program/nodes";
import type { Place } from "../../../workspace/place";
import type { LoadModel } from "../model";
import type { Pairing } from "./pairing";

export interface LoadChange {
  readonly code: "new-cycle" | "load-order" | "early-read";
  /** In the text before the edit, where the code was there already. */
  readonly place: Place;
  /** Whole sentences, as a refusal has them. */
  readonly cause: string;
  readonly advice: string;
}

/** A project before and after an edit. */
export interface Edit {
  readonly before: LoadModel;
  readonly after: LoadModel;
  readonly changed: ReadonlySet<string>;
  readonly pairing: Pairing;
}

export function shown({ before }: Edit, file: string): string {
  return before.snapshot.shown(file);
}

/** A piece of code and where it stands, for a message. */
export function quoted(edit: Edit, node: ts.Node): string {
  const [line = "", more] = node.getText().split(/\r?\n/);
  const text = line.length > 50 || more !== undefined ? `${line.slice(0, 50)}…` : line.replace(/;$/, "");
  const place = placeOf(node);
  return `\`${text}\` (${shown(edit, place.file)}:${place.line})`;
}
