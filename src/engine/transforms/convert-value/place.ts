// What conversions need to know of the file that they are written for.
import type { ts } from "ts-morph";
import type { Marks } from "../../analysis/types/read-tree";
import type { Direction, TypeTree } from "../../analysis/types/tree";
import type { GeneratedFile } from "../../edit/generated-file";
import type { Speller } from "../../edit/speller/speller";
import type { ConversionRules } from "./limits";

/** A file in which each marked type has a counterpart: the code that uses the library sees that one instead. */
export interface Counterparts<T> extends GeneratedFile {
  readonly rules: ConversionRules<T>;
  readonly marks: Marks<T>;
  /** How the name of a function starts that converts a value going out, one going in, or a callback. */
  readonly verbs: Readonly<Record<Direction | "callback", string>>;
  /** The names that the code around a conversion uses, which no new variable may hide. */
  readonly reserved: readonly string[];
  /** The counterpart's name. */
  typeName(mark: T): string;
  /** The counterpart, with the type arguments of `type`. */
  counterpartOf(place: CodePlace<T>, mark: T, type: ts.Type): string;
  /** The file's own name for a type that holds marked ones, if it declares one. */
  aliasOf(place: CodePlace<T>, tree: TypeTree<T>): string | undefined;
  /** The function that converts a marked object. `isFresh` says that the object has just been made. */
  converterName(mark: T, direction: Direction, isFresh?: boolean): string;
}

/** Where a piece of text will stand. */
export interface CodePlace<T> {
  readonly output: Counterparts<T>;
  readonly speller: Speller;
  /** The type parameters in scope, each list with its angle brackets. */
  readonly generics: readonly string[];
}
