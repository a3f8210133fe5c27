import { ts } from "ts-morph";
import { declaredName, resolved } from "../../analysis/symbols";
import { attachedEnd } from "../../edit/comments";
import type { FileDraft } from "../../edit/file-draft";
import { compareNames } from "../../edit/style/order";
import { freeName, qualifiedName } from "../../edit/names/words";
import { cached } from "../../workspace/cached";
import { since } from "../../workspace/typescript-versions";
import type { TakenExport } from "./crossing";
import { reExportLines, removeExports } from "./redirect";

interface Entry {
  readonly target: string;
  readonly imported: string;
  readonly exported: string;
  isType: boolean;
}

/** A file that passes on the exports of others: what it exports already, and what it is to gain. */
export class Barrel {
  readonly #holders = new Map<string, ts.Symbol>();
  /** The specifiers that export a value as a type alone. */
  readonly #typeOnly = new Map<string, ts.ExportSpecifier>();
  readonly #withdrawn = new Map<ts.Statement, Set<string>>();
  readonly #added = new Map<string, Entry>();

  constructor(readonly file: FileDraft) {
    const { checker } = file.project;
    const module = file.project.sourceOf(file.path) && checker.getSymbolAtLocation(file.source);
    for (const exported of module ? checker.getExportsOfModule(module) : []) {
      this.#holders.set(exported.name, resolved(checker, exported));
      const specifier = exported.declarations?.find(ts.isExportSpecifier);
      if (specifier && ts.isTypeOnlyExportDeclaration(specifier)) this.#typeOnly.set(exported.name, specifier);
    }
  }

  /** Whether it can export something under the very name that the file inside gives it. */
  canKeepName({ imported, symbol }: TakenExport): boolean {
    return imported !== "default" && (this.#holders.get(imported) ?? symbol) === symbol;
  }

  /** The name under which it exports what an outsider takes. */
  expose(target: string, taken: TakenExport, keepsName = false): string {
    const { imported, symbol, needsValue } = taken;
    if (target === this.file.path) return imported;
    const known = [...this.#holders].filter(([, held]) => held === symbol).map(([name]) => name);
    const exported = keepsName || known.includes(imported) ? imported : (known[0] ?? this.#freeName(target, taken));
    const tooWeak = needsValue ? this.#typeOnly.get(exported) : undefined;
    if (tooWeak) {
      this.#typeOnly.delete(exported);
      cached(this.#withdrawn, tooWeak.parent.parent, () => new Set()).add(exported);
    }
    if (tooWeak || !this.#holders.has(exported))
      this.#added.set(exported, { target, imported, exported, isType: true });
    this.#holders.set(exported, symbol);
    const entry = this.#added.get(exported);
    if (entry && needsValue) entry.isType = false;
    return exported;
  }

  #freeName(target: string, { imported, symbol, name }: TakenExport): string {
    const declared = imported === "default" ? declaredName(symbol) : imported;
    const wanted = declared === "default" || declared === "*" ? name : declared;
    const isTaken = (candidate: string): boolean => this.#holders.has(candidate);
    return (
      [wanted, name].find((candidate) => candidate !== "default" && !isTaken(candidate)) ??
      freeName(qualifiedName(wanted, target), isTaken)
    );
  }

  #namespaceExport(target: string, exported: string, isType: boolean): string {
    const { imports, project, path } = this.file;
    if (!isType || (project.snapshot.configOf(path).typescript?.release ?? Infinity) >= since.typeStars)
      return `export ${isType ? "type " : ""}* as ${exported} from ${JSON.stringify(imports.specifierFor(target))};`;
    const local = imports.named(target, "*", { as: exported, isType });
    return `export type { ${local === exported ? local : `${local} as ${exported}`} };`;
  }

  /** Writes what it gains, with the files in this order. */
  write(compareFiles: (a: string, b: string) => number): void {
    const { file } = this;
    for (const [statement, names] of this.#withdrawn) removeExports(file, statement, names);
    const entries = [...this.#added.values()].sort((a, b) => compareNames(a.exported, b.exported));
    const lines = [...new Set(entries.map(({ target }) => target))].sort(compareFiles).flatMap((target) => {
      const own = entries.filter((entry) => entry.target === target);
      const wholes = own
        .filter(({ imported }) => imported === "*")
        .map(({ exported, isType }) => this.#namespaceExport(target, exported, isType));
      const named = own
        .filter(({ imported }) => imported !== "*")
        .map((entry) => ({ ...entry, local: entry.imported }));
      return [...wholes, ...reExportLines(file, target, named)];
    });
    if (lines.length === 0) return;
    const last = file.source.statements.findLast((node) => ts.isExportDeclaration(node) && node.moduleSpecifier);
    if (last) file.insert(attachedEnd(last), `\n${lines.join("\n")}`);
    else file.append(lines.join("\n"));
  }
}
