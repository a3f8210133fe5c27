// Brings a file's imports in line with its edited text: adds, removes, and marks or unmarks as `type`.
import { ts } from "ts-morph";
import { useOfName, type NameUse } from "../../analysis/name-uses";
import {
  bindingsIn,
  bindingsOf,
  importStatementsOf,
  specifierOf,
  type Binding,
  type ImportStatement,
} from "../../modules/bindings";
import { keepsUnusedImports } from "../../program/options";
import { isJavaScript } from "../../workspace/paths";
import { attachedEnd, attachedStart } from "../comments";
import type { Style } from "../style/style";
import type { TextEdit } from "../text-edit";
import type { ImportEditor } from "./import-editor";
import {
  isBareImport,
  isOfTypes,
  lastSlot,
  openingImports,
  topOffset,
  type ImportOrder,
  type ImportPosition,
} from "./placement";
import { fitTogether, replacement, requireText, rewriteEdits, statementText, type Entry } from "./statement-plan";

export interface TidyInput {
  readonly before: ts.SourceFile;
  /** The file with its edits, and with its imports as they were. */
  readonly after: ts.SourceFile;
  /** Where a first import goes, if not at the top of the file. */
  readonly top?: Pick<TextEdit, "start" | "indent">;
  readonly editor: Pick<ImportEditor, "dropped" | "requests" | "bareRequests">;
  readonly order: ImportOrder;
  readonly options: ts.CompilerOptions;
  /** Another config, or Node itself, keeps every import that is not marked. */
  readonly mustMarkTypes: boolean;
  readonly style: Style;
  /** New imports of values go last, where they cannot move what loaded before. */
  readonly appendsValues: boolean;
  /** Whether an import of the original file has a value, rather than a type alone. */
  hasValue(name: string): boolean;
  /** Whether a module that the file no longer needs has to load all the same. */
  mustStayLoaded(specifier: string): boolean;
}

interface Wanted extends Entry {
  /** Whether it makes the compiler keep its statement. */
  readonly loads: boolean;
}

/** A statement as it will be. It has a `node` if it is there already. */
interface Planned {
  readonly specifier: string;
  readonly node?: ImportStatement;
  readonly slot?: ImportPosition;
  entries: Wanted[];
  isBare?: boolean;
  /** Of the request that it was made for. */
  readonly turn?: number;
  /** Its place follows from the file's order of imports, and not from the order of loading. */
  readonly isSorted?: boolean;
}

class Tidier {
  private readonly statements: ImportStatement[];
  private readonly planned: Planned[];
  private readonly keepsAll: boolean;
  private readonly marksTypes: boolean;

  constructor(private readonly input: TidyInput) {
    const { after, options, style } = input;
    this.statements = importStatementsOf(after);
    this.keepsAll = keepsUnusedImports(options, after.fileName);
    this.marksTypes = !isJavaScript(after.fileName) && (this.keepsAll || input.mustMarkTypes || style.marksTypes);
    this.planned = this.statements.map((node) => ({ node, specifier: specifierOf(node) ?? "", entries: [] }));
  }

  edits(): TextEdit[] {
    const displaced = this.planned.flatMap((statement) => this.keepBindings(statement));
    for (const [specifier, entry, slot] of displaced) this.add(specifier, entry, slot);
    for (const request of this.input.editor.requests) {
      const { specifier, name, isType, after, turn } = request;
      const imported = request.isNamespace ? "*" : request.imported;
      const use = this.useOf(this.input.after, name);
      const loads = use === "value" || (use === "either" && !isType);
      const isTypeOnly = !loads && (this.marksTypes || use === "either");
      if (use !== "none") this.add(specifier, { name, imported, isTypeOnly, loads }, this.slotAfter(after), turn);
    }
    for (const { specifier, first, after, turn } of this.input.editor.bareRequests) {
      const [top] = this.statements;
      const slot: ImportPosition | undefined =
        first && top ? { side: "before", statement: top } : this.slotAfter(after);
      if (!first && this.isLoaded(specifier)) continue;
      const statement = {
        specifier,
        entries: [],
        isBare: true,
        turn: first ? undefined : turn,
        slot: slot ?? lastSlot(openingImports(this.statements)),
      };
      this.planned.splice(first ? 0 : this.planned.length, 0, statement);
    }
    for (const statement of this.planned.slice()) this.keepLoading(statement);
    return [...this.statements.flatMap((node) => this.editsAt(node)), ...this.topEdits()];
  }

  private useOf(source: ts.SourceFile, name: string): NameUse {
    return useOfName(source, name, this.input.options);
  }

  private loads(binding: Binding, use: NameUse): boolean {
    return (
      !binding.isTypeOnly &&
      (this.keepsAll || use === "value" || (use === "either" && this.input.hasValue(binding.name)))
    );
  }

  /** Fills in what a statement keeps, and returns what no longer fits into it. */
  private keepBindings(statement: Planned): [string, Wanted, ImportPosition][] {
    const { node, specifier } = statement;
    if (!node) return [];
    const displaced: [string, Wanted, ImportPosition][] = [];
    const kept: Wanted[] = [];
    for (const binding of bindingsIn(node)) {
      const { name, imported } = binding;
      const [was, now] = [this.useOf(this.input.before, name), this.useOf(this.input.after, name)];
      if (this.input.editor.dropped.has(name) || (now === "none" && was !== "none")) continue;
      const becameType = now === "type" && was !== "type" && was !== "none" && this.marksTypes;
      const isTypeOnly = becameType || (binding.isTypeOnly && (now !== "value" || was === "value"));
      const entry = { name, imported, isTypeOnly, loads: this.loads({ ...binding, isTypeOnly }, now) };
      kept.push({ ...entry, binding });
    }
    const hasChanged = ({ isTypeOnly, binding }: Wanted): boolean => isTypeOnly !== binding?.isTypeOnly;
    const wouldMix = this.input.style.inlineTypes === "never" && !kept.every(hasChanged);
    for (const entry of kept) {
      if (fitTogether([...statement.entries, entry]) && !(wouldMix && hasChanged(entry))) statement.entries.push(entry);
      else displaced.push([specifier, { ...entry, binding: undefined }, { side: "after", statement: node }]);
    }
    return displaced;
  }

  private isRequired(name: string): boolean {
    return this.input.editor.requests.some((request) => request.isRequire && request.name === name);
  }

  private slotAfter(original: ts.Node | undefined): ImportPosition | undefined {
    const anchor = ts.findAncestor(original, (node) => specifierOf(node) !== undefined);
    const alike = anchor ? this.statements.filter((node) => specifierOf(node) === specifierOf(anchor)) : [];
    const wasOfTypes = anchor !== undefined && ts.isImportDeclaration(anchor) && isOfTypes(anchor);
    const statement = alike.findLast((node) => isOfTypes(node) === wasOfTypes) ?? alike.at(-1);
    return statement && { side: "after", statement };
  }

  private add(specifier: string, entry: Wanted, given: ImportPosition | undefined, turn?: number): void {
    const { style, appendsValues } = this.input;
    const goesLast = appendsValues && entry.loads;
    const accepts = (statement: Planned): boolean => {
      if (statement.specifier !== specifier || statement.isBare) return false;
      if ([entry, ...statement.entries].some(({ name }) => this.isRequired(name))) return false;
      if (statement.node && (!ts.isImportDeclaration(statement.node) || !statement.node.importClause)) return false;
      if (goesLast && statement.node && !this.loadedBefore(statement.node)) return false;
      const mixes = statement.entries.some((other) => other.isTypeOnly !== entry.isTypeOnly);
      return fitTogether([...statement.entries, entry]) && !(mixes && style.inlineTypes === "never");
    };
    const homes = this.planned.filter(accepts);
    const home =
      homes.find(({ entries }) => entries.some((other) => other.isTypeOnly === entry.isTypeOnly)) ?? homes[0];
    if (home) return void home.entries.push(entry);
    const opening = openingImports(this.statements);
    if (given && !this.mayLeave(given, specifier))
      this.planned.push({ specifier, entries: [entry], slot: given, turn });
    else if (goesLast)
      this.planned.push({ specifier, entries: [entry], slot: this.input.order.lastLoadingSlot(opening), turn });
    else {
      // A statement that has lost its names may get others further on.
      const isRefilled = (node: ImportStatement): boolean =>
        specifierOf(node) !== specifier &&
        this.input.editor.requests.some((request) => request.specifier === specifierOf(node));
      const staying = opening.filter(
        (node) => isBareImport(node) || this.plannedAt(node)?.entries.length || isRefilled(node),
      );
      const slot = this.input.order.slotFor(staying, specifier, entry.isTypeOnly) ?? given ?? lastSlot(opening);
      this.planned.push({ specifier, entries: [entry], slot, turn, isSorted: true });
    }
  }

  private plannedAt(node: ImportStatement): Planned | undefined {
    return this.planned.find((planned) => planned.node === node);
  }

  /** An import that stands in for one of another kind, as an adapter's does for a package's, goes to its own kind. */
  private mayLeave({ statement }: ImportPosition, specifier: string): boolean {
    const { editor, order, appendsValues } = this.input;
    const opening = openingImports(this.statements);
    const firstNamed = opening.findIndex((node) => !isBareImport(node));
    const isTied =
      appendsValues ||
      editor.bareRequests.length > 0 ||
      !opening.includes(statement) ||
      opening.slice(firstNamed).some(isBareImport) ||
      (statement.pos > 0 && attachedStart(statement) < statement.getStart()) ||
      attachedEnd(statement) > statement.end;
    const old = specifierOf(statement) ?? "";
    if (order.isEnforced && !isTied) return true;
    if (isTied || !order.keepsFrom(old, specifier)) return false;
    // A package might notice an effect that it came before, so only a file that has groups is worth that.
    return (
      order.setsApart(old, specifier) || !opening.some((node) => this.input.mustStayLoaded(specifierOf(node) ?? ""))
    );
  }

  private isWholeTypeOnly({ node, entries }: Planned): boolean {
    if (!entries.every((entry) => entry.isTypeOnly)) return false;
    // `import { type A }` is some authors' way. It stays, unless the edit took the last value out.
    const bindings = node ? bindingsIn(node) : [];
    const wasInline =
      bindings.length > 0 && bindings.every((binding) => ts.isImportSpecifier(binding.node) && binding.node.isTypeOnly);
    // Where every import is kept, one with `{ type A }` alone would load its module.
    const isInline = node
      ? wasInline
      : this.input.style.inlineTypes === "always" && !this.keepsAll && !this.input.mustMarkTypes;
    return !isInline || entries.some(({ imported }) => imported === "*" || imported === "default");
  }

  private loadedBefore(node: ImportStatement): boolean {
    const bindings = bindingsOf(this.input.before).filter(({ name }) =>
      bindingsIn(node).some((own) => own.name === name),
    );
    const isInline = ({ node: part }: Binding): boolean => ts.isImportSpecifier(part) && part.isTypeOnly;
    return bindings.some(
      (binding) =>
        (this.keepsAll && isInline(binding)) || this.loads(binding, this.useOf(this.input.before, binding.name)),
    );
  }

  private isLoaded(specifier: string): boolean {
    return this.planned.some((statement) => {
      const { node, entries, isBare } = statement;
      if (statement.specifier !== specifier) return false;
      if (isBare || (node && ts.isImportDeclaration(node) && !node.importClause)) return true;
      return (
        entries.some((entry) => entry.loads) ||
        (this.keepsAll && entries.length > 0 && !this.isWholeTypeOnly(statement))
      );
    });
  }

  private keepLoading({ node, specifier }: Planned): void {
    if (!node || this.isLoaded(specifier) || !this.loadedBefore(node) || !this.input.mustStayLoaded(specifier)) return;
    this.planned.unshift({ specifier, entries: [], isBare: true, slot: { side: "before", statement: node } });
  }

  private linesAt(node: ImportStatement | undefined, side?: ImportPosition["side"]): string[] {
    const { after, style } = this.input;
    const isCommonJs =
      isJavaScript(after.fileName) && !ts.isExternalModule(after) && /\brequire\(|\bexports\b/.test(after.text);
    const here = this.planned.filter(({ node: own, slot }) => !own && slot?.statement === node && slot?.side === side);
    const keepsOrder =
      this.input.appendsValues ||
      here.some(({ isBare }) => isBare) ||
      this.input.editor.requests.some(({ after: anchor }) => anchor);
    const { order } = this.input;
    const isByTurn = keepsOrder && !here.every(({ isSorted }) => isSorted);
    here.sort((a, b) =>
      isByTurn
        ? (a.turn ?? -1) - (b.turn ?? -1)
        : order.compare(a.specifier, b.specifier) || Number(this.isWholeTypeOnly(b)) - Number(this.isWholeTypeOnly(a)),
    );
    const lineOf = (statement: Planned): string => {
      const { specifier, entries } = statement;
      const [only] = entries;
      if (only && this.isRequired(only.name))
        return `import ${only.isTypeOnly ? "type " : ""}${only.name} = require(${JSON.stringify(specifier)});`;
      if (isCommonJs) return requireText(specifier, entries);
      return statementText(specifier, entries, style, { isTypeOnly: this.isWholeTypeOnly(statement) });
    };
    const anchor = node && this.plannedAt(node)?.entries.length ? this.plannedAt(node) : undefined;
    return here.flatMap((statement, index) => {
      const neighbour = here[side === "before" ? index + 1 : index - 1] ?? anchor;
      const isApart =
        (statement.isSorted || !node) && neighbour && order.setsApart(neighbour.specifier, statement.specifier);
      if (!isApart) return lineOf(statement);
      return side === "before" ? [lineOf(statement), ""] : ["", lineOf(statement)];
    });
  }

  private editsAt(node: ImportStatement): TextEdit[] {
    const statement = this.plannedAt(node);
    const entries = statement?.entries ?? [];
    const bindings = bindingsIn(node);
    const [above, below] = [this.linesAt(node, "before"), this.linesAt(node, "after")];
    if (!statement || (entries.length === 0 && bindings.length > 0)) return [replacement(node, [...above, ...below])];
    const isSame =
      entries.length === bindings.length && entries.every((entry) => entry.isTypeOnly === entry.binding?.isTypeOnly);
    // A comment above the first import may describe the whole file.
    const start =
      node.pos === 0 && !/ignore|disable|@ts-/.test(node.getFullText().slice(0, node.getStart()))
        ? node.getStart()
        : attachedStart(node);
    const end = attachedEnd(node);
    return [
      ...above.map((line) => ({ start, end: start, text: `${line}\n` })),
      ...(isSame ? [] : rewriteEdits(node, entries, this.isWholeTypeOnly(statement), this.input.style)),
      ...below.map((line) => ({ start: end, end, text: `\n${line}` })),
    ];
  }

  private topEdits(): TextEdit[] {
    const lines = this.linesAt(undefined);
    const { start, indent = "" } = this.input.top ?? { start: topOffset(this.input.after) };
    if (lines.length === 0) return [];
    // The line below keeps the indentation that it has.
    const first = { start, end: start, text: indent + lines.join("\n"), indent };
    return [first, { start, end: start, text: "\n\n", indent: "" }];
  }
}

export function importEdits(input: TidyInput): TextEdit[] {
  return new Tidier(input).edits();
}
