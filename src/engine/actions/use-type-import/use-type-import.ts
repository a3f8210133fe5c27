// Hazards:
// - Decorator metadata turns a type into a value, which `import type` would take away.
// - The import may have been all that loaded a module with effects.
import { ts } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import { isInjectedClass } from "../../ecosystem/angular/decorators";
import { markAsTypes } from "../../transforms/modules/redirect";
import { recordedTypes } from "../../transforms/modules/type-imports";
import { isJavaScript, nameOf } from "../../workspace/paths";
import type { Action, PlanContext } from "../action";
import { cycleFix, type ImportEdge } from "../cycle-fix";

const loading = ({ statements }: ImportEdge): ts.Statement[] =>
  statements.filter((statement) => !(ts.isImportDeclaration(statement) && statement.importClause?.isTypeOnly));

export function planTypeImport({ snapshot, draft }: PlanContext, edge: ImportEdge): void {
  for (const statement of loading(edge)) {
    const [recorded] = recordedTypes(snapshot, statement) ?? [];
    if (recorded) {
      const cause = isInjectedClass(recorded)
        ? `Angular injects this parameter by the class \`${recorded.text}\`, so it needs the import at run time.`
        : `Decorator metadata records \`${recorded.text}\` at run time. After an \`import type\`, the decorator would see \`Function\` in its place.`;
      throw refuse(
        "decorator-metadata",
        recorded,
        cause,
        "Type this with an interface and inject it by a token, or cut another import of the cycle.",
      );
    }
    markAsTypes(draft.file(statement), statement);
  }
}

export const useTypeImport: Action = cycleFix({
  id: "use-type-import",
  title: "Use a Type Import",
  keepsExports: true,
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

  plan: planTypeImport,
});
