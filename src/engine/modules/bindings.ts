import { ts } from "ts-morph";
import { cached } from "../workspace/cached";

export type ImportStatement = ts.ImportDeclaration | ts.ImportEqualsDeclaration;

/** One name that an import statement declares. */
export interface Binding {
  readonly name: string;
  /** The export's name: `default` for a default import, `*` for the whole module. */
  readonly imported: string;
  readonly specifier: string;
  readonly isTypeOnly: boolean;
  readonly identifier: ts.Identifier;
  readonly node: ts.ImportClause | ts.NamespaceImport | ts.ImportSpecifier | ts.ImportEqualsDeclaration;
  readonly statement: ImportStatement;
}

/** The module that an import statement names. Undefined for any other statement. */
export function specifierOf(statement: ts.Node): string | undefined {
  const isRequire = ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference);
  const literal = isRequire
    ? statement.moduleReference.expression
    : ts.isImportDeclaration(statement) && statement.moduleSpecifier;
  return literal && ts.isStringLiteralLike(literal) ? literal.text : undefined;
}

export function importStatementsOf(source: ts.SourceFile): ImportStatement[] {
  return source.statements.filter((statement): statement is ImportStatement => specifierOf(statement) !== undefined);
}

export function bindingsIn(statement: ImportStatement): Binding[] {
  const specifier = specifierOf(statement) ?? "";
  const binding = (node: Binding["node"], imported: string): Binding[] => {
    if (!node.name) return [];
    const isTypeOnly = ts.isTypeOnlyImportOrExportDeclaration(node);
    return [{ name: node.name.text, imported, specifier, isTypeOnly, identifier: node.name, node, statement }];
  };
  if (ts.isImportEqualsDeclaration(statement)) return binding(statement, "*");
  const clause = statement.importClause;
  if (!clause) return [];
  const named = clause.namedBindings;
  if (named && ts.isNamespaceImport(named)) return [...binding(clause, "default"), ...binding(named, "*")];
  const elements = named?.elements.flatMap((element) => binding(element, (element.propertyName ?? element.name).text));
  return [...binding(clause, "default"), ...(elements ?? [])];
}

const bindings = new WeakMap<ts.SourceFile, readonly Binding[]>();

export function bindingsOf(source: ts.SourceFile): readonly Binding[] {
  return cached(bindings, source, () => importStatementsOf(source).flatMap(bindingsIn));
}
