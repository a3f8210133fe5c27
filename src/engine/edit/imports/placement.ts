// Where a new import statement goes.
import { ts } from "ts-morph";
import { importStatementsOf, specifierOf, type ImportStatement } from "../../modules/bindings";
import { directivesOf } from "../../program/nodes";
import { isRelative } from "../../workspace/paths";
import { attachedStart } from "../comments";
import { compareNames } from "./statement-plan";

export interface ImportPosition {
  readonly side: "before" | "after";
  readonly statement: ImportStatement;
}

/** Built-in modules, then packages, aliases, the folders above, and the file's own folder. */
function rank(specifier: string): number {
  if (isRelative(specifier)) return specifier.startsWith("..") ? 3 : 4;
  return specifier.startsWith("node:") ? 0 : /^([#~$]|@\/)/.test(specifier) ? 2 : 1;
}

export function compareSpecifiers(a: string, b: string): number {
  return rank(a) - rank(b) || compareNames(a, b);
}

/** The imports that open a file, before any other code. */
export function openingImports(statements: readonly ImportStatement[]): ImportStatement[] {
  const all = statements[0]?.getSourceFile().statements ?? ([] as readonly ts.Statement[]);
  const start = all.findIndex((statement) => statement === statements[0]);
  return statements.filter((statement, index) => all[start + index] === statement);
}

/** Beside the imports of its kind, in alphabetical order if they are. */
export function sortedSlot(statements: readonly ImportStatement[], specifier: string): ImportPosition | undefined {
  const text = (statement: ImportStatement): string => specifierOf(statement) ?? "";
  const alike = statements.filter((statement) => isRelative(text(statement)) === isRelative(specifier));
  const isSorted = alike.every(
    (statement, index) => compareSpecifiers(text(alike[index - 1] ?? statement), text(statement)) <= 0,
  );
  const next = isSorted ? alike.find((statement) => compareSpecifiers(text(statement), specifier) > 0) : undefined;
  const previous = next ? alike[alike.indexOf(next) - 1] : alike.at(-1);
  if (previous && (!next || rank(text(previous)) === rank(specifier))) return { side: "after", statement: previous };
  // A bare import may be a polyfill, which has to stay ahead of the rest.
  const firstNamed = statements.find((statement) => !ts.isImportDeclaration(statement) || statement.importClause);
  const follower = next ?? (isRelative(specifier) ? undefined : firstNamed);
  return follower ? { side: "before", statement: follower } : lastSlot(statements);
}

export function lastSlot(statements: readonly ImportStatement[]): ImportPosition | undefined {
  const statement = statements.at(-1);
  return statement && { side: "after", statement };
}

/** Whether a file leaves a blank line between its imports of packages and those by a relative path. */
export function setsPackagesApart(source: ts.SourceFile): boolean {
  const statements = importStatementsOf(source);
  const relative = statements.find((statement) => isRelative(specifierOf(statement) ?? ""));
  return (
    relative !== undefined &&
    relative !== statements[0] &&
    /\n\s*\n/.test(source.text.slice(relative.pos, relative.getStart()))
  );
}

/** In a file with no imports: below its header and directives. */
export function topOffset(source: ts.SourceFile): number {
  const first = source.statements[directivesOf(source).length];
  return first ? attachedStart(first) : source.end;
}
