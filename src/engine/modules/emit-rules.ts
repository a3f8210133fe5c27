import { keepsEveryImport } from "../ecosystem/components/imports";
import type { JsonObject } from "../workspace/json";
import { isJavaScript } from "../workspace/paths";

/** Whether the compiler keeps every import of this file that is not marked `import type`. */
export function keepsAllImports(options: JsonObject, file: string): boolean {
  const keepsTypeImports = /^(?:preserve|error)$/i.test(String(options.importsNotUsedAsValues));
  return isJavaScript(file) || keepsEveryImport(file) || options.verbatimModuleSyntax === true || keepsTypeImports;
}

export interface JsxRules {
  /** The variables that tags and fragments compile to calls of. None under the automatic runtime. */
  readonly factory: string | undefined;
  readonly fragmentFactory: string | undefined;
  /** The module that the compiler imports for tags under the automatic runtime. */
  readonly runtime: string | undefined;
}

export function jsxRulesOf(options: JsonObject, text: string): JsxRules {
  const pragma = (name: string): string | undefined => new RegExp(`\\*\\s*@${name}\\s+([^\\s*]+)`, "i").exec(text)?.[1];
  const variableOf = (name: unknown): string | undefined => (typeof name === "string" ? name.split(".")[0] : undefined);
  const mode = String(options.jsx).toLowerCase();
  const source = pragma("jsxImportSource") ?? options.jsxImportSource;
  const chosen = pragma("jsxRuntime");
  if (chosen !== "classic" && (source || chosen === "automatic" || mode.startsWith("react-jsx"))) {
    const runtime = `${typeof source === "string" ? source : "react"}/${mode === "react-jsxdev" ? "jsx-dev" : "jsx"}-runtime`;
    const isCompiled = /^react(?:-jsx|$)/.test(mode);
    return { factory: undefined, fragmentFactory: undefined, runtime: isCompiled ? runtime : undefined };
  }
  const factory = variableOf(pragma("jsx") ?? options.jsxFactory ?? options.reactNamespace) ?? "React";
  const fragmentFactory = variableOf(pragma("jsxFrag") ?? options.jsxFragmentFactory) ?? factory;
  return { factory, fragmentFactory, runtime: undefined };
}
