// Where TypeScript 7 has dropped an option, and so would not answer as the project's own compiler does.
import { ts } from "ts-morph";
import { bindingsOf } from "../../modules/bindings";
import { fileTextOf } from "../../program/components";
import { importedSourceOf, internals } from "../../program/internals";
import { hasModifier } from "../../program/nodes";
import { isComponent, isJavaScript } from "../../workspace/paths";

const { ModuleKind } = ts;

function exportsDefault({ statements }: ts.SourceFile): boolean {
  return statements.some((statement) => {
    if (ts.isExportAssignment(statement)) return !statement.isExportEquals;
    if (!ts.isExportDeclaration(statement)) return hasModifier(statement, ts.SyntaxKind.DefaultKeyword);
    const { exportClause: list } = statement;
    return list !== undefined && ts.isNamedExports(list) && list.elements.some(({ name }) => name.text === "default");
  });
}

/** Whether a file imports a default that its module is not seen to have. Version 7 always makes one up. */
function takesMadeUpDefault(program: ts.Program, source: ts.SourceFile): boolean {
  return bindingsOf(source).some(({ imported, statement }) => {
    if (imported !== "default" || !ts.isImportDeclaration(statement)) return false;
    const module = importedSourceOf(program, statement);
    return !module || !exportsDefault(module);
  });
}

/** A component in JavaScript has no errors unless it asks for them, and one with no script has no JSDoc to be read. */
function hasOwnJavaScript(source: ts.SourceFile, { checkJs }: ts.CompilerOptions): boolean {
  if (!isJavaScript(source.fileName)) return false;
  const text = fileTextOf(source);
  return !isComponent(source.fileName) || text.includes("@ts-check") || (Boolean(checkJs) && text.includes("<script"));
}

/** Whether the program relies on something that version 7 dropped, and would then accept more than its own compiler. */
export function isBeyondNative(program: ts.Program, sources: readonly ts.SourceFile[]): boolean {
  const options = program.getCompilerOptions();
  const module = internals.getEmitModuleKind(options);
  return (
    (options.target !== undefined && options.target < ts.ScriptTarget.ES2015) ||
    [ModuleKind.None, ModuleKind.AMD, ModuleKind.UMD, ModuleKind.System].includes(module) ||
    (options.allowSyntheticDefaultImports === false && sources.some((each) => takesMadeUpDefault(program, each))) ||
    Boolean(options.outFile ?? options.importsNotUsedAsValues ?? options.preserveValueImports) ||
    sources.some((source) => hasOwnJavaScript(source, options))
  );
}

/** Whether version 7 rejects code that these options allow, such as a call of `import * as express`. */
export function isNativeStricter({ esModuleInterop, alwaysStrict }: ts.CompilerOptions): boolean {
  return esModuleInterop === false || alwaysStrict === false;
}
