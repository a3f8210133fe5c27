// Hazards:
// - Decorator metadata turns a type into a value, which `import type` would take away.
// - The import may have been all that loaded a module with effects.
import { ts } from "ts-morph";
import { lookupsOf, useAt, useOfName } from "../../analysis/name-uses";
import { refuse } from "../../analysis/refusal";
import { bindingsIn } from "../../edit/imports/bindings";
import { factsOf } from "../../modules/module-facts";
import { isNeeded } from "../../graph/elision/survival";
import { optionsAt } from "../../program/options";
import { isJavaScript, nameOf } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import type { Action } from "../action";
import { cycleFix, type ImportEdge } from "../cycle-fix";
import { markAsTypes } from "../../transforms/modules/redirect";

/** The mentions that make a statement's names values, if these are all types that decorator metadata records. */
function recordedTypes(snapshot: Snapshot, statement: ts.Statement): ts.Identifier[] | undefined {
  const source = statement.getSourceFile();
  const file = source.fileName;
  const options = optionsAt(snapshot, file);
  const written = factsOf(snapshot, file).imports.find(({ start }) => start === statement.getStart());
  if (!written?.isElidable) return undefined;
  const needed = written.bindings.filter((binding) => isNeeded(snapshot, file, written, binding));
  if (ts.isExportDeclaration(statement)) return needed.length === 0 ? [] : undefined;
  const bindings =
    ts.isImportDeclaration(statement) || ts.isImportEqualsDeclaration(statement) ? bindingsIn(statement) : [];
  if (bindings.length === 0 || bindings.some(({ name }) => useOfName(source, name, options) === "value"))
    return undefined;
  const uses = needed.flatMap(({ local = "" }) => lookupsOf(source, local, options));
  const values = uses.filter((use) => useAt(use, options) === "either");
  return values.some(({ parent }) => ts.isExportSpecifier(parent) || ts.isExportAssignment(parent))
    ? undefined
    : values;
}

/** Whether an edge's statements bring nothing that is needed at run time. */
export function bringsOnlyTypes(snapshot: Snapshot, file: string, statements: readonly ts.Statement[]): boolean {
  return !isJavaScript(file) && statements.every((statement) => recordedTypes(snapshot, statement)?.length === 0);
}

const loading = ({ statements }: ImportEdge): ts.Statement[] =>
  statements.filter((statement) => !(ts.isImportDeclaration(statement) && statement.importClause?.isTypeOnly));

export const useTypeImport: Action = cycleFix({
  id: "use-type-import",
  title: "Use a Type Import",
  summary: "Makes an import in a cycle an `import type`, where it is used only for types.",
  options: [],

  titleAt({ snapshot }, edge) {
    // Layers count imports of types too.
    if (!edge.isCyclic || isJavaScript(edge.importer)) return undefined;
    const applies = loading(edge).every((statement) => recordedTypes(snapshot, statement));
    return applies
      ? `Use '${ts.isExportDeclaration(edge.statement) ? "export" : "import"} type' for ${nameOf(edge.target)}`
      : undefined;
  },

  plan({ snapshot, draft }, edge) {
    for (const statement of loading(edge)) {
      const [recorded] = recordedTypes(snapshot, statement) ?? [];
      if (recorded) {
        const cause = `Decorator metadata records \`${recorded.text}\` at run time. After an \`import type\`, the decorator would see \`Function\` in its place.`;
        throw refuse(
          "decorator-metadata",
          recorded,
          cause,
          "Type this with an interface and inject it by a token, or cut another import of the cycle.",
        );
      }
      markAsTypes(draft.file(statement), statement);
    }
  },
});
