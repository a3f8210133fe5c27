// Lets other files name what is declared beside a class, by the route on which they reach the class.
import { ts } from "ts-morph";
import { moduleNamedBy, starSourcesOf } from "../../analysis/barrels";
import { symbolOfClass } from "../../analysis/constructions";
import { symbolAt } from "../../analysis/symbols";
import { isLookup, namesIn } from "../../analysis/syntax";
import { exportPath, moduleAt } from "../../edit/imports/routes";
import { freeName } from "../../edit/names/words";
import { bindingsOf, type Binding } from "../../modules/bindings";
import { limitOnExports } from "../../modules/framework-calls";
import { cached } from "../../workspace/cached";
import type { ConstructedClass } from "./subject";

/** A new function or type beside the class. Barrels gain it only as far as someone comes through them. */
export class Companion {
  /** The export lists that have gained its name. */
  readonly listsJoined = new Set<ts.NamedExports>();
  private readonly symbol: ts.Symbol;
  private readonly exposed = new Map<ts.SourceFile, boolean>();
  private readonly destructured = new Map<ts.BindingElement, string>();

  constructor(
    private readonly subject: ConstructedClass,
    readonly name: string,
    private readonly isType = false,
  ) {
    this.symbol = symbolOfClass(subject.project.checker, subject.declaration);
  }

  /** What can stand in the place of a mention of the class. Undefined where its route cannot carry another name. */
  nameAt(mention: ts.Node): string | undefined {
    const { checker } = this.subject.project;
    if (ts.isParenthesizedExpression(mention)) return this.nameAt(mention.expression);
    if (ts.isPropertyAccessExpression(mention)) return this.through(mention.expression, mention.name);
    if (ts.isQualifiedName(mention)) return this.through(mention.left, mention.right);
    const declarations = checker.getSymbolAtLocation(mention)?.declarations ?? [];
    if (declarations.includes(this.subject.declaration)) return this.name;
    const element = declarations.find(ts.isBindingElement);
    if (element) return this.besideElement(element);
    const binding = bindingsOf(mention.getSourceFile()).find(({ node }) => declarations.includes(node));
    if (!binding || !this.exposeIn(this.moduleOf(binding))) return undefined;
    const how = { at: mention, after: binding.statement, isType: this.isType };
    return this.subject.draft.file(mention).imports.named(binding.specifier, this.name, how);
  }

  /** Makes a module that exports the class export this too. */
  exposeIn(source: ts.SourceFile | undefined): boolean {
    const { project, declaration } = this.subject;
    if (!source || !project.isOwn(source) || source.isDeclarationFile || !this.exportsClass(source)) return false;
    if (source === declaration.getSourceFile())
      return ts.isSourceFile(declaration.parent) && !limitOnExports(project.snapshot, source.fileName);
    return cached(this.exposed, source, () => {
      // Barrels may export from each other.
      this.exposed.set(source, false);
      const stars = starSourcesOf(project.checker, source);
      return (
        stars.includes(declaration.getSourceFile()) || this.passOn(source) || stars.some((star) => this.exposeIn(star))
      );
    });
  }

  private exportsClass(source: ts.SourceFile): boolean {
    const { checker } = this.subject.project;
    const module = checker.getSymbolAtLocation(source);
    return module !== undefined && exportPath(checker, module, this.symbol)?.length === 1;
  }

  private passOn(barrel: ts.SourceFile): boolean {
    const { project, draft } = this.subject;
    const namesClass = (name: ts.Node): boolean => symbolAt(project.checker, name) === this.symbol;
    const specifier = barrel.statements
      .filter(ts.isExportDeclaration)
      .flatMap(({ exportClause }) => (exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : []))
      .find((each) => namesClass(each.name) && (this.isType || !each.parent.parent.isTypeOnly));
    const statement = specifier?.parent.parent;
    const file = draft.file(barrel);
    const mark = this.isType && !statement?.isTypeOnly ? "type " : "";
    if (specifier && statement?.moduleSpecifier) {
      if (!this.exposeIn(moduleNamedBy(project.checker, statement.moduleSpecifier))) return false;
      this.addBefore(specifier, mark + this.name);
      return true;
    }
    const binding = bindingsOf(barrel).find(({ identifier }) => namesClass(identifier));
    const anchor = statement ?? barrel.statements.find(ts.isExportAssignment);
    if (!binding || !anchor || !this.exposeIn(this.moduleOf(binding))) return false;
    const local = file.imports.named(binding.specifier, this.name, { after: binding.statement, isType: this.isType });
    const entry = mark + (local === this.name ? local : `${local} as ${this.name}`);
    if (specifier) this.addBefore(specifier, entry);
    else file.insertAfter(anchor, `export { ${entry} };`, "\n");
    return true;
  }

  private addBefore(specifier: ts.ExportSpecifier, entry: string): void {
    this.subject.draft.file(specifier).addListItem(specifier.parent.elements, entry, specifier);
    this.listsJoined.add(specifier.parent);
  }

  private moduleOf({ specifier, statement }: Binding): ts.SourceFile | undefined {
    const module = moduleAt(this.subject.project, specifier, statement.getSourceFile().fileName);
    return module?.declarations?.find(ts.isSourceFile);
  }

  /** Whether the namespace or module that a node stands for has the companion, once it is exposed there. */
  private isIn(container: ts.Node): boolean {
    const { project, declaration } = this.subject;
    const symbols = [symbolAt(project.checker, container), project.checker.getTypeAtLocation(container).getSymbol()];
    const declarations: ts.Node[] = symbols.flatMap((symbol) => symbol?.declarations ?? []);
    return declarations.includes(declaration.parent.parent) || this.exposeIn(declarations.find(ts.isSourceFile));
  }

  private through(container: ts.Node, member: ts.Node): string | undefined {
    const isClass = symbolAt(this.subject.project.checker, member) === this.symbol;
    return isClass && this.isIn(container) ? `${container.getText()}.${this.name}` : undefined;
  }

  /** `const { Point } = await import("./point")`, or the same with `require`. */
  private besideElement(element: ts.BindingElement): string | undefined {
    const { draft } = this.subject;
    const pattern = element.parent;
    if (this.isType || !ts.isVariableDeclaration(pattern.parent) || !pattern.parent.initializer) return undefined;
    if (!this.isIn(pattern.parent.initializer)) return undefined;
    return cached(this.destructured, element, () => {
      const file = draft.file(element);
      const local = freeName(this.name, (name) => file.names.isTaken(name));
      file.addListItem(pattern.elements, local === this.name ? local : `${this.name}: ${local}`, element);
      if (this.isOnlyConstructed(element)) file.removeListItem(element);
      return local;
    });
  }

  private isOnlyConstructed(element: ts.BindingElement): boolean {
    const { project, movable } = this.subject;
    const local = symbolAt(project.checker, element.name);
    const mentions = (namesIn(element.getSourceFile()).get(element.name.getText()) ?? []).filter(
      (name) => ts.isIdentifier(name) && isLookup(name) && symbolAt(project.checker, name) === local,
    );
    return mentions.every((name) => movable.some(({ expression }) => expression === name));
  }
}
