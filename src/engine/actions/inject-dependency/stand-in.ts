import { ts } from "ts-morph";
import { isThis } from "../../analysis/effects/evaluation";
import { lastNameOf, textOfPath, type NamePath } from "../../analysis/name-paths";
import { camelCase, isIdentifier, wordsOf } from "../../edit/names/words";
import type { Addition } from "../../transforms/add-parameter/add-parameter";
import type { Rewrite } from "../../transforms/add-parameter/host";

/** What takes a dependency's place: the value itself, or a function that calls, constructs or reads it. */
export interface StandIn {
  readonly type: string;
  /** Names for the parameter, the best first. */
  readonly names: readonly string[];
  /** The code that the real thing is made from. */
  readonly source: ts.Expression;
  /** The real thing, given `source` as it reads at the place. */
  real(source: string): string;
  /** Whether one value serves a call and all that it leads to, so that the host can pass it on to itself. */
  readonly isShared: boolean;
  /** The real thing is made of functions that read `source` only when they are called. */
  readonly isLazy?: boolean;
  /** The code that goes, so that the names in it are free. */
  readonly leaving: readonly ts.Node[];
  /** Whether a class may need a new field for it. */
  readonly needsField: boolean;
  /** The changes in the host. It may write some into the draft itself. */
  place(name: string): Pick<Addition, "fills" | "replaces" | "narrows"> & { readonly rewrites: readonly Rewrite[] };
}

/** `FileSystem` gives `fileSystem`, and `BcryptHasher` first `hasher`. */
function namesAfter(type: string): string[] {
  if (!isIdentifier(type) || type.endsWith("Like")) return [];
  const name = type.replace(/^I(?=[A-Z][a-z])/, "");
  const role = wordsOf(name).at(-1) ?? "";
  return [...(/[eo]r$/.test(role) && role !== "Constructor" ? [role] : []), name].map(camelCase);
}

/**
 * Names for a parameter that stands for a path: its own, and for where that is taken, those of its new interface and
 * one with a suffix.
 */
export function parameterNamesFor(path: NamePath, suffix: string, type = ""): string[] {
  const name = lastNameOf(path).getText().replace("#", "");
  const owner = ts.isPropertyAccessExpression(path) && !isThis(path.expression) ? [camelCase(textOfPath(path))] : [];
  const byType = namesAfter(type);
  // A `date` would be one moment, and a linter takes each `console` for the global.
  const first = name === "Date" || name === "console" ? byType : [];
  return [...first, camelCase(name), ...owner, ...byType, camelCase(name) + suffix];
}
