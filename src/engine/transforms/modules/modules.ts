import type { ts } from "ts-morph";
import { isRelative, specifierFor } from "../../edit/imports/specifier";
import { factsOf } from "../../graph/elision/module-facts";
import { importsOf } from "../../graph/imports";
import { isBreach } from "../../graph/layers";
import { optionsAt } from "../../program/options";
import { parseFile } from "../../program/parse";
import type { TypedProject } from "../../program/typed-project";
import { cached } from "../../workspace/cached";
import { isAbsolute } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { outlineOf, type Export, type Outline, type Unit } from "./outline";

/** An export of a workspace file, or of the package that `module` names. `*` is the whole module. */
export interface Hop {
  readonly module: string;
  readonly name: string;
}

/** The way from an import through re-exports, as far as it can be followed. */
export interface Route {
  readonly hops: readonly Hop[];
  /** The declaration at its end, and its name there. Undefined for a package's export, or a whole module. */
  readonly origin?: { readonly unit: Unit; readonly name: string };
}

/** Follows names from file to file by their syntax, with no type checker. */
export class Modules {
  private readonly outlines = new Map<string, Outline>();
  private readonly targets = new Map<string, Map<string, string | undefined>>();
  private readonly starred = new Map<string, Map<string, readonly string[]>>();

  /** With a project, the outlines hold the trees that its drafts edit. */
  constructor(
    readonly snapshot: Snapshot,
    private readonly project?: TypedProject,
  ) {}

  outline(file: string): Outline {
    const sourceOf = (): ts.SourceFile => this.project?.sourceOf(file) ?? parseFile(this.snapshot, file);
    return cached(this.outlines, file, () => outlineOf(sourceOf(), optionsAt(this.snapshot, file)));
  }

  targetOf(file: string, specifier: string): string | undefined {
    const all = (): Map<string, string | undefined> =>
      new Map(importsOf(this.snapshot, file).map((found) => [found.specifier, found.target]));
    return cached(this.targets, file, all).get(specifier);
  }

  /** Where the export `name` of the module that `from` calls `specifier` comes from. */
  route(from: string, specifier: string, name: string): Route {
    const hops: Hop[] = [];
    let next = this.hopTo(from, specifier, name);
    while (next && !hops.some(({ module, name: seen }) => module === next?.module && seen === next.name)) {
      hops.push(next);
      if (next.name === "*" || !isAbsolute(next.module)) break;
      const outline = this.outline(next.module);
      const entry = outline.exports.get(next.name);
      if (!entry) {
        const rest = this.throughStars(next);
        next = rest.pop();
        hops.push(...rest);
        continue;
      }
      const unit = entry.specifier ? undefined : outline.declared.get(entry.name);
      if (unit) return { hops, origin: { unit, name: entry.name } };
      next = this.passedOn(outline, entry);
    }
    return { hops };
  }

  /** Whether a file may import a module: it is within the layers, and no way round another package's entry points. */
  canImport(file: string, module: string): boolean {
    const { snapshot } = this;
    if (!isAbsolute(module)) return true;
    if (isBreach(snapshot, file, module)) return false;
    const owner = snapshot.packageOf(module);
    if (owner === snapshot.packageOf(file) || !isRelative(specifierFor(snapshot, file, module, file))) return true;
    const written = snapshot.exists(file) ? importsOf(snapshot, file) : [];
    return written.some(
      ({ specifier, target }) => isRelative(specifier) && target && snapshot.packageOf(target) === owner,
    );
  }

  /** The hops of a route from which `file` could import the name. */
  openHops(file: string, { hops }: Route): Hop[] {
    // A package that another one re-exports may be no dependency of this one.
    const isOwnDependency = (previous: Hop | undefined): boolean =>
      !previous || this.snapshot.packageOf(previous.module) === this.snapshot.packageOf(file);
    return hops.filter(({ module }, index) =>
      isAbsolute(module) ? this.canImport(file, module) : isOwnDependency(hops[index - 1]),
    );
  }

  private hopTo(from: string, specifier: string, name: string): Hop | undefined {
    const module = this.targetOf(from, specifier) ?? (isRelative(specifier) ? undefined : specifier);
    return module === undefined ? undefined : { module, name };
  }

  private passedOn({ file, imported }: Outline, entry: Export): Hop | undefined {
    if (entry.specifier !== undefined) return this.hopTo(file, entry.specifier, entry.name);
    const binding = imported.get(entry.name);
    return binding && this.hopTo(file, binding.specifier, binding.imported);
  }

  private throughStars({ module, name }: Hop): Hop[] {
    const ways = cached(this.starred, module, () => this.starWays(module));
    if (name === "default") return [];
    const all = [...ways];
    const own = all.find(([file]) => isAbsolute(file) && factsOf(this.snapshot, file).scope.exports.has(name));
    // What a package exports is not known here, so a name can be put down to one only if there is no other.
    const packages = all.filter(([file]) => !isAbsolute(file));
    const [, way = []] = own ?? (packages.length === 1 ? packages[0] : undefined) ?? [];
    return way.map((next) => ({ module: next, name }));
  }

  /** Each module that a barrel exports all of, nearest first, with the way to it. */
  private starWays(barrel: string): Map<string, readonly string[]> {
    const ways = new Map<string, readonly string[]>([[barrel, []]]);
    for (const [file, way] of ways) {
      for (const { specifier } of isAbsolute(file) ? factsOf(this.snapshot, file).scope.stars : []) {
        const module = this.hopTo(file, specifier, "*")?.module;
        if (module !== undefined && !ways.has(module)) ways.set(module, [...way, module]);
      }
    }
    return ways;
  }
}
