import { ts } from "ts-morph";
import { namesImportedBy, type WrittenImport } from "../../../modules/written-imports";
import { runsOnRender } from "../../../program/components";
import { hasModifier, isAssignment } from "../../../program/nodes";
import { bare, declaredNames, hoistedNames, isErased, isVar } from "./names";

/** What a module does in one go while it loads: a top-level statement, or one declarator of it. */
export interface LoadStep {
  readonly module: Module;
  readonly index: number;
  readonly node: ts.Statement | ts.VariableDeclaration;
}

/** What reading a name gives before its step has run. `empty` is a `module.exports` that is yet to be replaced. */
export type Unready = "throws" | "undefined" | "empty";

export interface ModuleVariable {
  readonly kind: "binding";
  readonly step: LoadStep;
  /** The name under which running the step records the value. */
  readonly name: string;
  /** Undefined for what is hoisted or inlined, and so can be read at any time. */
  readonly unready: Unready | undefined;
}

/** A name that stands for another module's export. `*` is its namespace, and `=` what `require` returns. */
export interface ExportAlias {
  readonly kind: "link";
  readonly step: LoadStep;
  readonly specifier: string;
  readonly name: string;
}

export interface LoadFacts {
  readonly source: ts.SourceFile;
  readonly options: ts.CompilerOptions;
  readonly isCommonJs: boolean;
  /** A target before ES2015 turns `const` and `class` into `var`. */
  readonly hasOnlyVar: boolean;
  /** Whether an exported function can be imported before the file has run as far as its declaration. */
  readonly hoistsExports: boolean;
  /** Its package.json says that it has no load effects. */
  readonly isDeclaredPure: boolean;
  /** The project file of each specifier that has one. */
  readonly targets: ReadonlyMap<string, string>;
  /** The imports that a framework adds. */
  readonly autoImports: readonly WrittenImport[];
}

/** The name of what `module.exports = …` or `export = …` exports. */
export const wholeExport = "=";

/** A file's steps, and what its top-level names and exports stand for. */
export class Module {
  readonly file: string;
  readonly steps: LoadStep[] = [];
  readonly locals = new Map<string, ModuleVariable | ExportAlias>();
  /** A string is the name of a local. */
  readonly exports = new Map<string, string | ModuleVariable | ExportAlias>();
  /** The first `export *` of each specifier. */
  readonly stars = new Map<string, LoadStep>();

  constructor(readonly facts: LoadFacts) {
    this.file = facts.source.fileName;
    for (const statement of facts.source.statements) {
      if (isErased(statement) || runsOnRender(statement)) continue;
      const nodes = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
      for (const node of nodes) {
        const step = { module: this, index: this.steps.length, node };
        this.steps.push(step);
        this.#record(step, statement);
      }
    }
    const [step] = this.steps;
    for (const { specifier, bindings } of facts.autoImports) {
      for (const { local, imported } of bindings)
        if (step && local) this.locals.set(local, { kind: "link", step, specifier, name: imported });
    }
  }

  #record(step: LoadStep, statement: ts.Statement): void {
    if (ts.isImportDeclaration(statement)) return this.#recordImport(step, statement);
    if (ts.isExportDeclaration(statement)) return this.#recordExport(step, statement);
    if (ts.isExportAssignment(statement)) {
      const name = statement.isExportEquals ? wholeExport : "default";
      const unready = statement.isExportEquals ? "empty" : this.facts.isCommonJs ? "undefined" : "throws";
      return void this.exports.set(name, { kind: "binding", step, name: `.${name}`, unready });
    }
    const isDefault = hasModifier(statement, ts.SyntaxKind.DefaultKeyword);
    const names = declaredNames(step.node);
    for (const name of isDefault && names.length === 0 ? ["default"] : names) {
      if (!this.locals.has(name)) this.locals.set(name, this.#declared(step, statement, name));
      if (hasModifier(statement, ts.SyntaxKind.ExportKeyword)) this.exports.set(isDefault ? "default" : name, name);
    }
    for (const name of ts.isVariableStatement(statement) ? [] : hoistedNames(statement)) {
      if (!this.locals.has(name)) this.locals.set(name, { kind: "binding", step, name, unready: "undefined" });
    }
    this.#recordAssignedExports(step);
  }

  #declared(step: LoadStep, statement: ts.Statement, name: string): ModuleVariable | ExportAlias {
    if (ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference)) {
      return linkTo(step, statement.moduleReference.expression, wholeExport);
    }
    return { kind: "binding", step, name, unready: this.#unready(statement) };
  }

  #unready(statement: ts.Statement): Unready | undefined {
    const { options, isCommonJs } = this.facts;
    if (ts.isFunctionDeclaration(statement)) return undefined;
    if (ts.isEnumDeclaration(statement) && hasModifier(statement, ts.SyntaxKind.ConstKeyword)) {
      return options.isolatedModules || options.verbatimModuleSyntax ? "undefined" : undefined;
    }
    if (ts.isClassDeclaration(statement)) return this.unreadyConst;
    if (!ts.isVariableStatement(statement) || isVar(statement.declarationList)) return "undefined";
    // In CommonJS an exported variable is a property of `exports`, for its own module too.
    return isCommonJs && hasModifier(statement, ts.SyntaxKind.ExportKeyword) ? "undefined" : this.unreadyConst;
  }

  get unreadyConst(): Unready {
    return this.facts.hasOnlyVar ? "undefined" : "throws";
  }

  #recordImport(step: LoadStep, { importClause, moduleSpecifier }: ts.ImportDeclaration): void {
    for (const { local, imported, isTypeOnly } of importClause?.isTypeOnly ? [] : namesImportedBy(importClause)) {
      if (local && !isTypeOnly) this.locals.set(local, linkTo(step, moduleSpecifier, imported));
    }
  }

  #recordExport(step: LoadStep, { isTypeOnly, exportClause, moduleSpecifier }: ts.ExportDeclaration): void {
    if (isTypeOnly) return;
    if (exportClause && ts.isNamedExports(exportClause)) {
      for (const element of exportClause.elements.filter((candidate) => !candidate.isTypeOnly)) {
        const name = (element.propertyName ?? element.name).text;
        this.exports.set(element.name.text, moduleSpecifier ? linkTo(step, moduleSpecifier, name) : name);
      }
    } else if (moduleSpecifier) {
      const link = linkTo(step, moduleSpecifier, "*");
      if (exportClause) this.exports.set(exportClause.name.text, link);
      else if (!this.stars.has(link.specifier)) this.stars.set(link.specifier, step);
    }
  }

  #recordAssignedExports(step: LoadStep): void {
    const { node } = step;
    let value = ts.isExpressionStatement(node) ? node.expression : undefined;
    if (ts.isVariableDeclaration(node)) value = node.initializer;
    for (value &&= bare(value); value && isAssignment(value); value = bare(value.right)) {
      const name = exportNamedBy(value.left);
      if (name === undefined || (name !== wholeExport && this.exports.has(name))) continue;
      const unready = name === wholeExport ? "empty" : "undefined";
      this.exports.set(name, { kind: "binding", step, name: `.${name}`, unready });
    }
  }
}

function linkTo(step: LoadStep, specifier: ts.Expression, name: string): ExportAlias {
  return { kind: "link", step, specifier: ts.isStringLiteralLike(specifier) ? specifier.text : "", name };
}

function isNamed(node: ts.Node, name: string): boolean {
  return ts.isIdentifier(node) && node.text === name;
}

function isModuleExports(node: ts.Node): boolean {
  return ts.isPropertyAccessExpression(node) && isNamed(node.expression, "module") && node.name.text === "exports";
}

/** The export that `exports.name`, `module.exports.name` or `module.exports` stands for. */
export function exportNamedBy(node: ts.Node): string | undefined {
  if (isModuleExports(node)) return wholeExport;
  if (!ts.isPropertyAccessExpression(node)) return undefined;
  return isNamed(node.expression, "exports") || isModuleExports(node.expression) ? node.name.text : undefined;
}

export function statementOf({ node }: LoadStep): ts.Statement {
  return ts.isVariableDeclaration(node) ? (node.parent.parent as ts.VariableStatement) : node;
}

/** Whether a step is an import or a list of exports. */
export function isDeclarative({ node }: LoadStep): boolean {
  return ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isImportEqualsDeclaration(node);
}
