import type { ts } from "ts-morph";
import { specifierFor } from "../../edit/imports/specifier";
import { importsOf } from "../../graph/imports";
import { isBreach } from "../../graph/layers";
import { hopsFrom, hopTo, type Hop } from "../../modules/route";
import { optionsAt } from "../../program/options";
import { parseFile } from "../../program/parse";
import type { TypedProject } from "../../program/typed-project";
import { cached } from "../../workspace/cached";
import { isAbsolute, isRelative } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { outlineOf, type Outline, type Unit } from "./outline";

/** A top-level declaration, and one of the names that it has in its own file. */
export interface Declared {
  readonly unit: Unit;
  readonly name: string;
}

export const isSameDeclared = (a: Declared | undefined, b: Declared): boolean =>
  a?.unit === b.unit && a.name === b.name;

/** The way from an import through re-exports, as far as it can be followed. */
export interface Route {
  readonly hops: readonly Hop[];
  /** The declaration at its end, and its name there. Undefined for a package's export, or a whole module. */
  readonly origin?: Declared;
}

/** Follows names from file to file by their syntax, with no type checker. */
export class Modules {
  private readonly outlines = new Map<string, Outline>();

  /** With a project, the outlines hold the trees that its drafts edit. */
  constructor(
    readonly snapshot: Snapshot,
    private readonly project?: TypedProject,
  ) {}

  outline(file: string): Outline {
    const sourceOf = (): ts.SourceFile => this.project?.sourceOf(file) ?? parseFile(this.snapshot, file);
    return cached(this.outlines, file, () => outlineOf(sourceOf(), optionsAt(this.snapshot, file)));
  }

  /** Where the export `name` of the module that `from` calls `specifier` comes from. */
  route(from: string, specifier: string, name: string): Route {
    return this.routeFrom(hopTo(this.snapshot, from, specifier, name));
  }

  routeFrom(first: Hop | undefined): Route {
    const hops = [...hopsFrom(this.snapshot, first)];
    const last = hops.at(-1);
    if (!last || last.name === "*" || !isAbsolute(last.module)) return { hops };
    const { exports, declared } = this.outline(last.module);
    const entry = exports.get(last.name);
    const unit = entry && !entry.specifier ? declared.get(entry.name) : undefined;
    return entry && unit ? { hops, origin: { unit, name: entry.name } } : { hops };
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
}
