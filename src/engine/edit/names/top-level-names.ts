import { ts } from "ts-morph";
import { lookupsOf } from "../../analysis/name-uses";
import { isLookup, namesIn } from "../../analysis/syntax";
import { internals, localsOf } from "../../program/internals";

/** Whether a name is that of a variable, parameter, function or type where it is declared. */
export function declaresInScope(name: ts.Node): boolean {
  const { parent } = name;
  const isMember = ts.isClassElement(parent) || ts.isTypeElement(parent) || ts.isObjectLiteralElement(parent);
  const isLabel =
    ts.isPropertyAccessExpression(parent) || ts.isNamedTupleMember(parent) || ts.isExportSpecifier(parent);
  return ts.isIdentifier(name) && !isLookup(name) && !isMember && !isLabel && "name" in parent && parent.name === name;
}

/** Which names a file's top level can still take, with those that the edit has claimed or freed. */
export class TopLevelNames {
  private readonly reserved = new Set<string>();
  private readonly released = new Set<string>();
  private readonly globals = new Set<string>();

  constructor(
    private readonly source: ts.SourceFile,
    private readonly options: ts.CompilerOptions,
  ) {}

  reserve(name: string): void {
    this.reserved.add(name);
  }

  /** The declaration that held this name goes. */
  release(name: string): void {
    this.released.add(name);
  }

  /** New code reads this global, so a name that is chosen later must not hide it. */
  noteGlobal(name: string): void {
    this.globals.add(name);
  }

  isNew(name: string): boolean {
    return this.reserved.has(name);
  }

  /** The name that declares or exports `name` at the top level, or else a use of a global that it would hide. */
  holderOf(name: string): ts.Node | undefined {
    if (this.released.has(name)) return undefined;
    const isExportName = (node: ts.Node): boolean => ts.isExportSpecifier(node.parent) && node.parent.name === node;
    return (
      this.declarationsOf(name).find((node) => this.isTopLevel(node)) ??
      lookupsOf(this.source, name, this.options)[0] ??
      namesIn(this.source).get(name)?.find(isExportName)
    );
  }

  /** Whether a local hides the name at a node. */
  isShadowed(name: string, at: ts.Node | undefined): boolean {
    if (at?.getSourceFile() !== this.source) return false;
    this.bind();
    const escaped = ts.escapeLeadingUnderscores(name);
    return (
      ts.findAncestor(at, (scope) => !ts.isSourceFile(scope) && localsOf(scope)?.has(escaped) === true) !== undefined
    );
  }

  /** A name that any scope of the file declares is taken, so that it is safe wherever new code puts it. */
  isTaken(name: string): boolean {
    const isLocal = this.declarationsOf(name).some((node) => !this.isTopLevel(node) && !this.isInSignatureOnly(node));
    return isLocal || this.reserved.has(name) || this.globals.has(name) || this.holderOf(name) !== undefined;
  }

  /** Whether the name means something at the top level. One that is only re-exported does not. */
  isBound(name: string): boolean {
    const holder = this.holderOf(name);
    const isPassedOn = holder && ts.isExportSpecifier(holder.parent) && !(ts.isIdentifier(holder) && isLookup(holder));
    return this.reserved.has(name) || this.globals.has(name) || (holder !== undefined && !isPassedOn);
  }

  private declarationsOf(name: string): ts.Node[] {
    return namesIn(this.source).get(name)?.filter(declaresInScope) ?? [];
  }

  private isInSignatureOnly(name: ts.Node): boolean {
    return ts.isParameter(name.parent) && !("body" in name.parent.parent && name.parent.parent.body);
  }

  private isTopLevel(name: ts.Node): boolean {
    this.bind();
    const symbol = localsOf(this.source)?.get(ts.escapeLeadingUnderscores(name.getText()));
    return symbol?.declarations?.includes(name.parent as ts.Declaration) ?? false;
  }

  private bind(): void {
    if (!localsOf(this.source)) internals.bindSourceFile(this.source, this.options);
  }
}
