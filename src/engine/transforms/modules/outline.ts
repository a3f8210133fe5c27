// A file's top level: what it declares, what each declaration mentions, and what it exports.
import { ts } from "ts-morph";
import { lookupsOf, useAt, type NameUse } from "../../analysis/name-uses";
import { descendants, hasModifier, namesIn, topStatementOf } from "../../analysis/syntax";
import { declaredNames, isErased } from "../../graph/load/modules/names";
import { bindingsOf, specifierOf, type Binding } from "../../modules/bindings";
import { cached } from "../../workspace/cached";
import { nameOf } from "../../workspace/paths";

export interface NameMention {
  readonly at: ts.Identifier;
  readonly use: NameUse;
}

/** What has to stay together: all declarations of a top-level name, or one statement that declares nothing. */
export interface Unit {
  readonly outline: Outline;
  /** An export that has no name of its own is called `default`. */
  readonly names: string[];
  readonly nodes: (ts.Statement | ts.VariableDeclaration)[];
  /** Of the file's other top-level names and its imports. */
  readonly mentions: NameMention[];
}

/** An export is a name of the file's top level, or an export of the module that `specifier` names. */
export interface Export {
  readonly name: string;
  readonly specifier?: string;
  readonly isTypeOnly?: boolean;
}

export const isValue = ({ nodes }: Unit): boolean =>
  nodes.some((node) => isAmbientValue(node) || !isErased(topStatementOf(node)));

/** `declare const x` describes a global. It makes nothing that another file could import. */
export function isAmbientValue(node: ts.Node): boolean {
  const statement = topStatementOf(node);
  const makesValue = (inner: ts.Node): boolean => !ts.isModuleDeclaration(inner) && declaredNames(inner).length > 0;
  const isNamed = declaredNames(statement).length > 0 && hasModifier(statement, ts.SyntaxKind.DeclareKeyword);
  return isNamed && descendants(statement, makesValue).length > 0;
}

export const sizeOf = ({ nodes }: Unit): number => nodes.reduce((sum, node) => sum + node.getWidth(), 0);

/** Whether its own statement exports it, and no list. */
export function hasExportKeyword({ nodes }: Unit): boolean {
  return nodes.some(
    (node) => ts.isExportAssignment(node) || hasModifier(topStatementOf(node), ts.SyntaxKind.ExportKeyword),
  );
}

/** Where a unit declares one of its names. */
export function declaringNames({ outline, nodes }: Unit, name: string): ts.Node[] {
  return (namesIn(outline.source).get(name) ?? []).filter((at) => {
    const { parent } = at;
    const declaration = ts.isBindingElement(parent) ? ts.walkUpBindingElementsAndPatterns(parent) : parent;
    return "name" in parent && parent.name === at && nodes.some((node) => node === declaration);
  });
}

export function labelOf({ names, outline }: Unit): string {
  const [name] = names;
  if (name === "default") return `the default export of ${nameOf(outline.file)}`;
  return name === undefined ? "a statement" : `\`${name}\``;
}

export function labelsOf(units: readonly Unit[]): string {
  const shown = units.slice(0, 3).map(labelOf).join(", ");
  return units.length > 3 ? `${shown} and ${units.length - 3} more` : shown;
}

function namesOf(node: ts.Statement | ts.VariableDeclaration): string[] {
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return [node.name.text];
  if (ts.isModuleDeclaration(node) && (node.flags & ts.NodeFlags.GlobalAugmentation || ts.isStringLiteral(node.name)))
    return [];
  const names = declaredNames(node);
  const isDefault = ts.isExportAssignment(node)
    ? !node.isExportEquals
    : hasModifier(node, ts.SyntaxKind.DefaultKeyword);
  return names.length === 0 && isDefault ? ["default"] : names;
}

export class Outline {
  readonly file: string;
  readonly units: Unit[] = [];
  readonly declared = new Map<string, Unit>();
  readonly imported: ReadonlyMap<string, Binding>;
  readonly exports = new Map<string, Export>();
  private readonly holders = new Map<ts.Node, Unit>();

  constructor(
    readonly source: ts.SourceFile,
    readonly options: ts.CompilerOptions,
  ) {
    this.file = source.fileName;
    this.imported = new Map(bindingsOf(source).map((binding) => [binding.name, binding]));
    for (const statement of source.statements) {
      if (ts.isExportDeclaration(statement)) this.addExports(statement);
      else if (specifierOf(statement) === undefined && !this.addDefaultAlias(statement)) this.addUnits(statement);
    }
    for (const name of new Set([...this.declared.keys(), ...this.imported.keys()])) {
      for (const at of lookupsOf(source, name, options)) {
        const unit = this.unitHolding(at);
        if (unit && !unit.names.includes(name)) unit.mentions.push({ at, use: useAt(at, options) });
      }
    }
  }

  /** The unit that a node is part of, or that declares it. The node may come from another tree of the same text. */
  unitHolding(node: ts.Node): Unit | undefined {
    const holder = ts.findAncestor(node, (outer) => this.holders.has(outer));
    if (holder || node.getSourceFile() === this.source) return holder && this.holders.get(holder);
    return this.units.find(({ nodes }) => nodes.some(({ pos, end }) => pos <= node.pos && node.end <= end));
  }

  /** The names under which the file exports one of its own. */
  exportsOf(local: string): string[] {
    return [...this.exports].flatMap(([name, entry]) => (!entry.specifier && entry.name === local ? name : []));
  }

  private addUnits(statement: ts.Statement): void {
    const isDefault = ts.isExportAssignment(statement) || hasModifier(statement, ts.SyntaxKind.DefaultKeyword);
    for (const node of ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement]) {
      const names = namesOf(node);
      const known = names.map((name) => this.declared.get(name)).find((unit) => unit);
      const unit = known ?? { outline: this, names: [], nodes: [], mentions: [] };
      if (!known) this.units.push(unit);
      unit.nodes.push(node);
      this.holders.set(node, unit);
      for (const name of names) {
        if (!unit.names.includes(name)) unit.names.push(name);
        this.declared.set(name, unit);
        if (isDefault) this.exports.set("default", { name });
        else if (hasModifier(statement, ts.SyntaxKind.ExportKeyword)) this.exports.set(name, { name });
      }
    }
  }

  /** `export default name` is another name for it, unless the variable can change afterwards. */
  private addDefaultAlias(statement: ts.Statement): boolean {
    if (!ts.isExportAssignment(statement) || statement.isExportEquals || !ts.isIdentifier(statement.expression))
      return false;
    const { text: name } = statement.expression;
    const canChange = (node: ts.Node): boolean =>
      ts.isVariableDeclaration(node) && !(node.parent.flags & ts.NodeFlags.Const);
    if (this.declared.get(name)?.nodes.some(canChange)) return false;
    this.exports.set("default", { name });
    return true;
  }

  private addExports({ exportClause, moduleSpecifier, isTypeOnly }: ts.ExportDeclaration): void {
    const specifier = moduleSpecifier && ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : undefined;
    if (!exportClause) return;
    if (ts.isNamespaceExport(exportClause)) this.exports.set(exportClause.name.text, { name: "*", specifier });
    else {
      for (const { name, propertyName, isTypeOnly: isMarked } of exportClause.elements)
        this.exports.set(name.text, {
          name: (propertyName ?? name).text,
          specifier,
          isTypeOnly: isTypeOnly || isMarked,
        });
    }
  }
}

const outlines = new WeakMap<ts.SourceFile, Outline>();

export function outlineOf(source: ts.SourceFile, options: ts.CompilerOptions): Outline {
  return cached(outlines, source, () => new Outline(source, options));
}
