import { ts } from "ts-morph";
import { boundNames, hasModifier } from "../program/nodes";
import type { Syntax } from "../program/targets";
import { cached } from "../workspace/cached";
import { dottedNamesOf } from "./reads";
import { writtenImportAt } from "./written-imports";

/** What a name stands for, as far as its own file tells. It holds no syntax tree. */
export type Declaration =
  | { readonly kind: "type" | "const-enum" | "enum" | "value" }
  | { readonly kind: "namespace"; readonly scope: Scope }
  | { readonly kind: "alias"; readonly path: readonly string[]; readonly scope: Scope; readonly isTypeOnly?: boolean }
  | {
      readonly kind: "import";
      readonly specifier: string;
      readonly syntax: Syntax;
      readonly name: string;
      readonly isTypeOnly?: boolean;
    };

/** The names of a file or a namespace. `export =` goes under the name `=`. */
export interface Scope {
  readonly outer: Scope | undefined;
  readonly locals: Map<string, Declaration[]>;
  readonly exports: Map<string, Declaration[]>;
  readonly stars: { readonly specifier: string; readonly isTypeOnly: boolean }[];
  /** The most that its statements make at run time. */
  makes: "type" | "const-enum" | "value";
}

const type: Declaration = { kind: "type" };
const value: Declaration = { kind: "value" };

function add(names: Map<string, Declaration[]>, name: string, declaration: Declaration): void {
  cached(names, name, () => []).push(declaration);
}

function pathOf(expression: ts.Expression): string[] | undefined {
  if (ts.isIdentifier(expression)) return [expression.text];
  if (!ts.isPropertyAccessExpression(expression)) return undefined;
  return pathOf(expression.expression)?.concat(expression.name.text);
}

function declaredBy(node: ts.Node, scope: Scope): [name: string, Declaration][] {
  if (ts.isVariableStatement(node))
    return node.declarationList.declarations.flatMap(({ name }) => boundNames(name)).map((name) => [name, value]);
  if (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) return [[node.name?.text ?? "default", value]];
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return [[node.name.text, type]];
  if (ts.isEnumDeclaration(node))
    return [[node.name.text, { kind: hasModifier(node, ts.SyntaxKind.ConstKeyword) ? "const-enum" : "enum" }]];
  if (ts.isModuleDeclaration(node) && ts.isIdentifier(node.name) && node.body) {
    const statements = ts.isModuleBlock(node.body) ? node.body.statements : [node.body];
    return [[node.name.text, { kind: "namespace", scope: scopeOf(statements, scope) }]];
  }
  if (ts.isImportEqualsDeclaration(node) && ts.isEntityName(node.moduleReference)) {
    return [[node.name.text, { kind: "alias", path: dottedNamesOf(node.moduleReference), scope }]];
  }
  const written = ts.isExportDeclaration(node) ? undefined : writtenImportAt(node);
  if (!written) return [];
  const { specifier, syntax, bindings } = written;
  const isTypeOnly = ts.isImportDeclaration(node)
    ? node.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword
    : ts.isImportEqualsDeclaration(node) && node.isTypeOnly;
  return bindings.map((binding) => [
    binding.local ?? "",
    { kind: "import", specifier, syntax, name: binding.imported, isTypeOnly: isTypeOnly || binding.isTypeOnly },
  ]);
}

function addExports({ exportClause, moduleSpecifier, isTypeOnly }: ts.ExportDeclaration, scope: Scope): void {
  const specifier = moduleSpecifier && ts.isStringLiteralLike(moduleSpecifier) ? moduleSpecifier.text : undefined;
  const origin = (name: string, isMarked = false): Declaration =>
    specifier === undefined
      ? { kind: "alias", path: [name], scope, isTypeOnly: isTypeOnly || isMarked }
      : { kind: "import", specifier, syntax: "statement", name, isTypeOnly: isTypeOnly || isMarked };
  if (!exportClause) scope.stars.push({ specifier: specifier ?? "", isTypeOnly });
  else if (ts.isNamespaceExport(exportClause)) add(scope.exports, exportClause.name.text, origin("*"));
  else {
    for (const { name, propertyName, isTypeOnly: isMarked } of exportClause.elements) {
      add(scope.exports, name.text, origin((propertyName ?? name).text, isMarked));
    }
  }
}

function madeBy(statement: ts.Node, declaration: Declaration | undefined): Scope["makes"] {
  if (declaration?.kind === "namespace") return declaration.scope.makes;
  if (declaration?.kind === "type" || declaration?.kind === "const-enum") return declaration.kind;
  const isPrivateAlias =
    ts.isImportEqualsDeclaration(statement) && !hasModifier(statement, ts.SyntaxKind.ExportKeyword);
  return isPrivateAlias || ts.isExportDeclaration(statement) ? "type" : "value";
}

export function scopeOf(statements: readonly ts.Node[], outer?: Scope): Scope {
  const scope: Scope = { outer, locals: new Map(), exports: new Map(), stars: [], makes: "type" };
  for (const statement of statements) {
    if (ts.isExportDeclaration(statement)) addExports(statement, scope);
    if (ts.isExportAssignment(statement)) {
      const path = pathOf(statement.expression);
      add(scope.exports, statement.isExportEquals ? "=" : "default", path ? { kind: "alias", path, scope } : value);
    }
    const declared = declaredBy(statement, scope);
    for (const [name, declaration] of declared) {
      add(scope.locals, name, declaration);
      if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) add(scope.exports, "default", declaration);
      else if (hasModifier(statement, ts.SyntaxKind.ExportKeyword)) add(scope.exports, name, declaration);
    }
    const made = madeBy(statement, declared[0]?.[1]);
    if (made !== "type" && scope.makes !== "value") scope.makes = made;
  }
  return scope;
}

/** Each `import a = b.c` of a scope and of the namespaces in it, with the path that it stands for. */
export function aliasesIn(scope: Scope): [name: string, path: readonly string[]][] {
  const aliases: [string, readonly string[]][] = [];
  for (const [name, declarations] of scope.locals) {
    for (const declaration of declarations) {
      if (declaration.kind === "alias") aliases.push([name, declaration.path]);
      if (declaration.kind === "namespace") aliases.push(...aliasesIn(declaration.scope));
    }
  }
  return aliases;
}
