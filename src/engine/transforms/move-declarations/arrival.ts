// The new file's side of a move: the code, and the imports that it needs there.
import { ts } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import { hasModifier, topStatementOf } from "../../analysis/syntax";
import { annotationsToExport } from "../../edit/annotations";
import { attachedStart } from "../../edit/comments";
import type { FileDraft } from "../../edit/file-draft";
import { moduleOf, relocationEdits } from "../../edit/relocate";
import { renameEdit } from "../../edit/rename";
import type { TextEdit } from "../../edit/text-edit";
import type { Binding } from "../../modules/bindings";
import type { Hop } from "../../modules/route";
import { runsLater } from "../../modules/load-moments";
import { nameOf } from "../../workspace/paths";
import { isSameDeclared, type Route } from "../modules/modules";
import { outlineOf, type NameMention, type Outline, type Unit } from "../modules/outline";
import type { Cargo } from "./cargo";
import { headerOf, movedText, piecesOf, type Piece } from "./moved-text";
import { isAmbientUnit, type Needs } from "./needs";

export function isDefaultExport({ nodes }: Unit): boolean {
  return nodes.some((node) => ts.isExportAssignment(node) || hasModifier(node, ts.SyntaxKind.DefaultKeyword));
}

export class Arrival {
  private readonly host: Outline;
  private readonly isEmpty: boolean;
  private readonly names = new Map<string, string>();

  constructor(
    private readonly needs: Needs,
    private readonly cargo: Cargo,
    private readonly old: FileDraft,
    readonly file: FileDraft,
  ) {
    this.isEmpty = file.source.statements.length === 0;
    this.host = this.isEmpty ? outlineOf(file.source, cargo.from.options) : needs.modules.outline(file.path);
  }

  /** The name under which the new file exports a moved declaration. A default export stays one in a file of its own. */
  exportedAs(name: string): string {
    const unit = this.cargo.from.declared.get(name);
    return this.isEmpty && unit && isDefaultExport(unit) ? "default" : name;
  }

  /** `exported` are the units that other files use. The host's own imports of them have to be dropped by now. */
  write(exported: ReadonlySet<Unit>, comments: readonly string[]): void {
    const { cargo, file, host } = this;
    const mentioned = [...cargo.units].flatMap(({ mentions }) =>
      mentions.flatMap(({ at }) => cargo.from.declared.get(at.text) ?? []),
    );
    // A `declare` makes nothing, so each file that needs one has its own.
    const copies = mentioned.filter(
      (unit) => isAmbientUnit(unit) && !unit.names.some((name) => host.declared.has(name)),
    );
    const units = new Set([...cargo.units, ...copies]);
    for (const unit of units) this.claimNames(unit);
    if (this.isEmpty) this.offerImports();
    const text = movedText(piecesOf(units), (piece) => {
      const isExported = piece.units.some((unit) => exported.has(unit));
      const isNewExport = isExported && !hasModifier(topStatementOf(piece.node), ts.SyntaxKind.ExportKeyword);
      const annotations = isNewExport ? annotationsToExport(file, piece.node) : [];
      return { isExported, losesDefault: !this.isEmpty, edits: [...this.editsIn(piece), ...annotations] };
    });
    const header = file.source.text.trim() === "" ? headerOf(cargo.from.source) : "";
    const start = this.offsetInHost();
    const above = comments.length > 0 ? `${comments.join("\n")}\n\n` : "";
    file.edit({ start, end: start, text: `\n\n${header}${above}${text}\n\n`, indent: "", isVerbatim: true });
  }

  private claimNames({ names, nodes: [node] }: Unit): void {
    const { file } = this;
    for (const name of names) {
      const holder = name === "default" ? (this.isEmpty ? undefined : node) : file.names.holderOf(name);
      const cause =
        name === "default"
          ? "A default export with no name needs a file of its own."
          : `The name \`${name}\` is taken in ${nameOf(file.path)}.`;
      if (holder) throw refuse("name-taken", holder, cause, "Move the code to another file, or rename it first.");
      file.names.reserve(name);
    }
  }

  /** Asks for the old file's imports in their order. Those that the code needs unseen, as JSX does, then come along. */
  private offerImports(): void {
    const { from, units } = this.cargo;
    const mentions = [...units].flatMap((unit) => unit.mentions);
    for (const binding of from.imported.values()) {
      const own = mentions.filter(({ at }) => at.text === binding.name);
      if (own.length === 0) this.copyImport(binding, false);
      for (const mention of own) this.editAt(mention);
    }
  }

  /** At the end, or else above the first statement that could use the code while the file loads. */
  private offsetInHost(): number {
    const { host, cargo, needs } = this;
    const isEarly = (mention: NameMention): boolean => {
      const origin = needs.importedAt(host, mention)?.route.origin;
      return origin !== undefined && cargo.units.has(origin.unit) && mention.use !== "type" && !runsLater(mention.at);
    };
    const user = host.units.find(({ mentions }) => mentions.some(isEarly))?.nodes[0];
    return user ? attachedStart(topStatementOf(user)) : host.source.end;
  }

  private editsIn({ node, units }: Piece): TextEdit[] {
    const isInside = ({ at }: NameMention): boolean => node.pos <= at.pos && at.end <= node.end;
    const edits = [...new Set(units)].flatMap(({ mentions }) =>
      mentions.filter(isInside).flatMap((mention) => this.editAt(mention)),
    );
    const { declared, imported } = this.cargo.from;
    // What is left for it to do are globals that the new file hides, and the paths in `import(…)`.
    const rename = (_: ts.Symbol, { text }: ts.Identifier): string | undefined =>
      declared.has(text) || imported.has(text) ? text : undefined;
    return relocationEdits(this.file, node, edits, { rename });
  }

  private editAt(mention: NameMention): TextEdit[] {
    const { node, name } = this.nameFor(mention);
    return name === node.getText() ? [] : [renameEdit(node, name)];
  }

  /** How the new file says what a mention says, and the code that this replaces. */
  private nameFor(mention: NameMention): { node: ts.Node; name: string } {
    const { from } = this.cargo;
    const { at } = mention;
    const binding = from.imported.get(at.text);
    const imported = this.needs.importedAt(from, mention);
    if (!binding || !imported) return { node: at, name: this.ownName(at.text) };
    const { node, route, isValue } = imported;
    const home = route.origin?.unit.outline;
    if (route.origin && home === from) return { node, name: this.ownName(route.origin.name) };
    if (route.origin && home === this.host) return { node, name: route.origin.name };
    const isLoaded = isValue || this.isLoaded(at.text, node === at);
    const exit = isLoaded ? this.needs.exitOf(from.file, route) : undefined;
    if (!exit || exit === route.hops[0]) return { node: at, name: this.copyImport(binding, isLoaded) };
    const wanted = node === at ? at.text : (route.origin?.name ?? exit.name);
    return { node, name: this.importAs(wanted, exit, route, true) };
  }

  /** Whether any mention of a named import is a value. They all share one import. */
  private isLoaded(name: string, isWhole: boolean): boolean {
    const { from, units } = this.cargo;
    const loads = (mention: NameMention): boolean =>
      mention.at.text === name && Boolean(this.needs.importedAt(from, mention)?.isValue);
    return isWhole && [...units].some(({ mentions }) => mentions.some(loads));
  }

  /** A declaration of the old file that stays there is needed as a type only. */
  private ownName(name: string): string {
    const { from, units } = this.cargo;
    const unit = from.declared.get(name);
    if (!unit || units.has(unit) || isAmbientUnit(unit)) return name;
    const [exported = name] = from.exportsOf(name);
    if (from.exportsOf(name).length === 0) for (const node of unit.nodes) this.old.export(node);
    const hop = { module: from.file, name: exported };
    return this.importAs(name, hop, { hops: [hop], origin: { unit, name } }, false);
  }

  private copyImport({ name, imported, specifier }: Binding, isValue: boolean): string {
    const { from } = this.cargo;
    const hop = { module: moduleOf(this.file, specifier, from.source), name: imported };
    return this.importAs(name, hop, this.needs.modules.route(from.file, specifier, imported), isValue);
  }

  private importAs(wanted: string, { module, name }: Hop, { origin }: Route, isValue: boolean): string {
    const { file, host } = this;
    const key = `${wanted} ${module} ${name}`;
    const isSame = ({ specifier, imported }: Binding): boolean => {
      const other = this.needs.modules.route(host.file, specifier, imported).origin;
      return origin
        ? isSameDeclared(other, origin)
        : imported === name && specifier === file.imports.specifierFor(module);
    };
    const known = host.imported.get(wanted);
    let local = this.names.get(key) ?? (known && isSame(known) ? wanted : undefined);
    if (local === undefined && !file.names.holderOf(wanted) && !file.names.isNew(wanted)) {
      file.imports.bind(wanted, module, name, { isType: !isValue });
      local = wanted;
    }
    local ??= file.imports.named(module, name, { as: wanted, isType: !isValue });
    this.names.set(key, local);
    return local;
  }
}
