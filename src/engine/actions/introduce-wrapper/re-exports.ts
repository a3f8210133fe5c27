// A barrel's re-exports of wrapped names go once nothing needs them, so that the adapter is the one way in.
import { ts } from "ts-morph";
import { aliasesOf } from "../../analysis/references";
import { resolved } from "../../analysis/symbols";
import type { Draft } from "../../edit/draft";
import { isEntryPoint } from "../../graph/load/entry-points";
import type { Findings } from "./survey/survey";

function isPublic({ boundary }: Findings, symbol: ts.Symbol): boolean {
  const { checker, project } = boundary;
  return project.sources.some((source) => {
    const module = checker.getSymbolAtLocation(source);
    const exports = module && checker.getExportsOfModule(module).some((next) => resolved(checker, next) === symbol);
    return exports && isEntryPoint(project.snapshot, source.fileName);
  });
}

function removeSpecifiers(draft: Draft, gone: ReadonlySet<ts.ExportSpecifier>): void {
  const isEmptied = (statement: ts.Statement): boolean =>
    ts.isExportDeclaration(statement) &&
    statement.exportClause !== undefined &&
    ts.isNamedExports(statement.exportClause) &&
    statement.exportClause.elements.every((element) => gone.has(element));
  for (const specifier of gone) {
    const [file, statement] = [draft.file(specifier), specifier.parent.parent];
    const rest = file.source.statements.filter((next) => !ts.isImportDeclaration(next));
    if (!isEmptied(statement)) file.removeListItem(specifier);
    else if (specifier !== specifier.parent.elements[0]) continue;
    // The file has to stay a module.
    else if (rest.every(isEmptied) && rest[0] === statement) file.replace(statement, "export {};");
    else file.removeStatement(statement);
  }
}

/** Returns the export specifiers that it removed. `isWhole` says that every importer of a barrel is moved. */
export function dropReExports(draft: Draft, findings: Findings, isWhole: boolean): Set<ts.Node> {
  const { moves, boundary } = findings;
  const { project, ground } = boundary;
  const all = [...ground.mentions.values()];
  const moved = new Set(
    all.filter(({ node }) => (moves.get(node)?.kind ?? "data") !== "data").map(({ symbol }) => symbol),
  );
  const gone = new Set<ts.ExportSpecifier>();
  for (const symbol of moved) {
    const specifiers = aliasesOf(project, symbol)
      .filter(ts.isExportSpecifier)
      .filter((next) => ground.isInScope(next));
    const isNeeded = all.some(
      (next) => next.symbol === symbol && !moves.has(next.node) && !ts.isExportSpecifier(next.node.parent),
    );
    const [first] = specifiers;
    if (!first) continue;
    if (isWhole && !isNeeded && !isPublic(findings, symbol)) for (const specifier of specifiers) gone.add(specifier);
    else {
      const file = project.snapshot.shown(first.getSourceFile().fileName);
      draft.note(
        `${file} still exports the package's own \`${first.name.text}\`, since code that is not moved may import it.`,
      );
    }
  }
  removeSpecifiers(draft, gone);
  return gone;
}
