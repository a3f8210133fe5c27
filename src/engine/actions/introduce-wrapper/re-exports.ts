// A barrel's re-exports of wrapped names go once nothing needs them, so that the adapter is the one way in.
import { ts } from "ts-morph";
import { aliasesOf } from "../../analysis/references";
import { isExportedByEntry } from "../../analysis/uses/trail";
import type { Draft } from "../../edit/draft";
import { removeExportSpecifiers } from "../../edit/imports/export-lists";
import type { Findings } from "./survey/survey";

/** Returns the export specifiers that it removed. `isWhole` says that every importer of a barrel is moved. */
export function dropReExports(draft: Draft, findings: Findings, isWhole: boolean): Set<ts.Node> {
  const { moves, boundary } = findings;
  const { project, scope } = boundary;
  const all = [...scope.mentions.values()];
  const moved = new Set(
    all.filter(({ node }) => (moves.get(node)?.kind ?? "data") !== "data").map(({ symbol }) => symbol),
  );
  const gone = new Set<ts.ExportSpecifier>();
  for (const symbol of moved) {
    const specifiers = aliasesOf(project, symbol)
      .filter(ts.isExportSpecifier)
      .filter((next) => scope.includes(next));
    const isNeeded = all.some(
      (next) => next.symbol === symbol && !moves.has(next.node) && !ts.isExportSpecifier(next.node.parent),
    );
    const [first] = specifiers;
    if (!first) continue;
    if (isWhole && !isNeeded && !isExportedByEntry(project, symbol))
      for (const specifier of specifiers) gone.add(specifier);
    else {
      const file = project.snapshot.shown(first.getSourceFile().fileName);
      draft.note(
        `${file} still exports the package's own \`${first.name.text}\`, since code that is not moved may import it.`,
      );
    }
  }
  removeExportSpecifiers(draft, gone);
  return gone;
}
