// Redirects names and leaves the import as its author wrote it: for a save, and for one with more in it than names.
import { ts } from "ts-morph";
import { useOfName } from "../../analysis/name-uses";
import { commentsWithin } from "../../edit/comments";
import type { FileDraft } from "../../edit/file-draft";
import { redirectInPlace, type NewSource } from "../../edit/imports/redirect-in-place";
import { bindingsIn } from "../../modules/bindings";
import { keepsUnusedImports, optionsAt } from "../../program/options";
import type { Ways } from "./redirect";
import type { Take } from "./takes";

/** A namespace or a re-export needs code rewritten. */
export function takesOnlyNames(statements: readonly ts.Statement[]): boolean {
  const isOfNames = (statement: ts.Statement): boolean =>
    ts.isImportDeclaration(statement) && bindingsIn(statement).every(({ imported }) => imported !== "*");
  return statements.every(isOfNames);
}

function isUnused(file: FileDraft, take: Take): boolean {
  const options = optionsAt(file.project.snapshot, file.path);
  return take.kind === "binding" && useOfName(file.source, take.binding.name, options) === "none";
}

/** Whether importing each name anew would lose something: a name that is not used just now, or a comment's place. */
export function holdsMoreThanUses(file: FileDraft, takes: readonly Take[]): boolean {
  return takes.some((take) => isUnused(file, take) || commentsWithin(take.statement).length > 0);
}

export function redirectAsWritten(file: FileDraft, takes: readonly Take[], ways: Ways): void {
  const keepsAll = keepsUnusedImports(optionsAt(file.project.snapshot, file.path), file.path);
  for (const statement of [...new Set(takes.map((take) => take.statement))].filter(ts.isImportDeclaration)) {
    const own = [...new Set([...ways.keys(), ...takes])].filter((take) => take.statement === statement);
    const sources = own.flatMap((take): [string, NewSource][] => {
      if (take.kind !== "binding") return [];
      const { name, specifier, imported, isTypeOnly } = take.binding;
      const hop = ways.get(take);
      const fellows = own.filter((other) => ways.get(other)?.module === hop?.module);
      // Types alone must not go on loading a module. An unused name may be about to be called, so it is no type.
      const wouldLoad = keepsAll && fellows.every((other) => !other.isValue && !isUnused(file, other));
      const source = hop
        ? { specifier: file.imports.specifierFor(hop.module), imported: hop.name }
        : { specifier, imported };
      return [[name, { ...source, isTypeOnly: isTypeOnly || wouldLoad }]];
    });
    redirectInPlace(file, statement, new Map(sources));
  }
}
