// An import that has lost its names looks like an oversight, so a note says why it stays.
import { bindingsIn, bindingsOf, importStatementsOf, specifierOf, type ImportStatement } from "../modules/bindings";
import { placeOf } from "../program/nodes";
import { parseFile } from "../program/parse";
import { holdsCode } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";

export function keptImportNotes(before: Snapshot, after: Snapshot, changed: readonly string[]): string[] {
  const bareIn = (snapshot: Snapshot, file: string): ImportStatement[] =>
    importStatementsOf(parseFile(snapshot, file)).filter((statement) => bindingsIn(statement).length === 0);
  return changed
    .filter((file) => holdsCode(file) && before.exists(file) && after.exists(file))
    .flatMap((file) => {
      const named = new Set(bindingsOf(parseFile(before, file)).map(({ specifier }) => specifier));
      for (const statement of bareIn(before, file)) named.delete(specifierOf(statement) ?? "");
      return bareIn(after, file).filter((statement) => named.has(specifierOf(statement) ?? ""));
    })
    .map((statement) => {
      const { file, line } = placeOf(statement);
      return `${after.shown(file)}:${line} keeps \`import "${specifierOf(statement)}"\` without names, so that this module still loads when it did.`;
    });
}
