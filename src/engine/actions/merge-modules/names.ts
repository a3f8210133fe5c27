import { ts } from "ts-morph";
import { exportNamed, withStarBarrels } from "../../analysis/barrels";
import { lookupsOf } from "../../analysis/name-uses";
import { refuse } from "../../analysis/refusal";
import type { FileDraft } from "../../edit/file-draft";
import { freeName, qualifiedName } from "../../edit/names/words";
import { renameToTopLevel } from "../../edit/rename";
import type { TextEdit } from "../../edit/text-edit";
import type { Binding } from "../../modules/bindings";
import { isSameDeclared, type Declared, type Modules } from "../../transforms/modules/modules";
import { declaringNames } from "../../transforms/modules/outline";
import { memberAt } from "../../transforms/modules/takes";
import { nameOf } from "../../workspace/paths";

/** A mention, in one of the two files, of what the merged file will declare itself. */
interface Mention {
  readonly node: ts.Node;
  readonly declared: Declared;
}

/** The names of the merged file: the host keeps its own, and a guest's name that clashes gets the guest's in front. */
export class MergedNames {
  readonly #guestNames = new Map<string, string>();
  readonly #mentions: Mention[];
  /** The imports of either file that lead to a declaration of the two. */
  readonly inlined = new Set<Binding>();
  readonly renamed: string[] = [];

  constructor(
    readonly modules: Modules,
    private readonly host: FileDraft,
    private readonly guest: FileDraft,
  ) {
    this.#mentions = [host, guest].flatMap((file) =>
      [...modules.outline(file.path).imported.values()].flatMap((binding) => this.#inline(file, binding)),
    );
    const barrels = withStarBarrels(host.project, [host.source]);
    const { declared, options } = modules.outline(guest.path);
    for (const [name, unit] of declared) {
      if (this.#choose({ unit, name }, barrels) === name) continue;
      const nodes = [...declaringNames(unit, name), ...lookupsOf(guest.source, name, options)];
      this.#mentions.push(...nodes.map((node) => ({ node, declared: { unit, name } })));
    }
  }

  /** Undefined for what neither file declares. */
  nameOf(declared: Declared | undefined): string | undefined {
    if (declared?.unit.outline.file === this.host.path) return declared.name;
    return declared && this.isGuests(declared) ? (this.#guestNames.get(declared.name) ?? declared.name) : undefined;
  }

  isGuests(declared: Declared | undefined): boolean {
    return declared?.unit.outline.file === this.guest.path;
  }

  #inline(file: FileDraft, binding: Binding): Mention[] {
    const { hops, origin } = this.modules.route(file.path, binding.specifier, binding.imported);
    const last = hops.at(-1);
    const isModule = last?.name === "*" && [this.host.path, this.guest.path].includes(last.module);
    if (!isModule && this.nameOf(origin) === undefined) return [];
    this.inlined.add(binding);
    if (file === this.host) file.imports.drop(binding.name);
    return lookupsOf(file.source, binding.name, file.project.options).map((at) => {
      const member = isModule ? memberAt(this.modules, binding, at) : undefined;
      const declared = member?.route.origin ?? origin;
      if (!declared || this.nameOf(declared) === undefined) {
        const cause = `\`${binding.name}\` is used here for more than the declarations of its module.`;
        throw refuse("whole-module", at.parent, cause, "Import the names that are needed, and try again.");
      }
      if (declared.name !== "default" || this.isGuests(declared)) return { node: member?.node ?? at, declared };
      const cause = `The default export of ${nameOf(this.host.path)} has no name by which the merged code could use it.`;
      throw refuse("nameless", declared.unit.nodes[0] ?? at, cause, "Give it a name, or merge from the other side.");
    });
  }

  /** `barrels` are the host and those that pass on all its exports. A new export must not collide in any of them. */
  #choose(declared: Declared, barrels: readonly ts.SourceFile[]): string {
    const { host, guest } = this;
    const nodes = this.#mentions.filter((one) => isSameDeclared(one.declared, declared)).map(({ node }) => node);
    const exportsIt = (file: string, name: string): boolean =>
      isSameDeclared(this.modules.routeFrom({ module: file, name }).origin, declared);
    const isHeld = (name: string): boolean => {
      const holder = host.names.holderOf(name)?.parent;
      return holder !== undefined && !(ts.isExportSpecifier(holder) && exportsIt(host.path, holder.name.text));
    };
    const clashes = (name: string): boolean =>
      isHeld(name) ||
      host.names.isNew(name) ||
      barrels.some((barrel) => exportNamed(host.project.checker, barrel, name) && !exportsIt(barrel.fileName, name)) ||
      nodes.some((node) => host.names.isShadowed(name, node)) ||
      (name !== declared.name && guest.names.isTaken(name));
    const importedAs = nodes.find(ts.isIdentifier)?.text;
    const own = declared.name === "default" ? (importedAs ?? qualifiedName("", guest.path)) : declared.name;
    const name =
      [own, importedAs].find((candidate) => candidate && !clashes(candidate)) ??
      freeName(qualifiedName(own, guest.path), clashes);
    host.names.reserve(name);
    this.#guestNames.set(declared.name, name);
    if (name !== declared.name && declared.name !== "default") this.renamed.push(`\`${own}\` to \`${name}\``);
    return name;
  }

  /** The edits that make one of the two files use the final names. Its export lists are not among them. */
  editsIn(file: FileDraft): TextEdit[] {
    return this.#mentions.flatMap(({ node, declared }) => {
      const name = this.nameOf(declared) ?? "";
      const stays =
        node.getSourceFile() !== file.source || name === node.getText() || ts.isExportSpecifier(node.parent);
      return stays ? [] : renameToTopLevel(file, node, name);
    });
  }
}
