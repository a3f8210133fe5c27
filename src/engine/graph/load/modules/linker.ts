import { ts } from "ts-morph";
import { starsBehind, wayTo, type Star } from "../../../modules/exports";
import { cached } from "../../../workspace/cached";
import type { Snapshot } from "../../../workspace/snapshot";
import { type ModuleVariable, type ExportAlias, type Module, type LoadStep, type Unready, wholeExport } from "./module";

/** A step that must have run for a name to have its value. */
export interface Prerequisite {
  readonly step: LoadStep;
  readonly unready: Unready;
  /** The step that takes a copy, where it is not the reader: what is missing then stays missing. */
  readonly asOf?: LoadStep;
}

export type Referent =
  | ModuleVariable
  | { readonly kind: "namespace"; readonly module: Module }
  | { readonly kind: "package"; readonly specifier: string; readonly name: string }
  /** A property of a `module.exports` that was replaced as a whole. */
  | { readonly kind: "member"; readonly of: ModuleVariable; readonly name: string };

export interface Resolution {
  /** Undefined for a type, and for a name that nothing exports. */
  readonly referent: Referent | undefined;
  readonly needs: readonly Prerequisite[];
  readonly visited: readonly Module[];
}

/** Follows a name as the running program does, without types and with `exports.name = …`, and notes which steps each hop depends on. */
export class Linker {
  readonly #starIndexes = new Map<Module, Map<string, Star>>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly moduleAt: (file: string) => Module,
  ) {}

  targetOf(module: Module, specifier: string): Module | undefined {
    const file = module.facts.targets.get(specifier);
    return file === undefined ? undefined : this.moduleAt(file);
  }

  exportNames(module: Module): string[] {
    return [...module.exports.keys(), ...this.#starIndex(module).keys()];
  }

  resolveLocal(local: ModuleVariable | ExportAlias): Resolution {
    const { module } = local.step;
    const isRequired = local.kind === "link" && module.facts.isCommonJs;
    const unready = local.kind === "binding" ? local.unready : isRequired ? module.unreadyConst : undefined;
    return this.#follow(local, unready ? [{ step: local.step, unready }] : [], []);
  }

  resolveExport(module: Module, name: string): Resolution {
    const needs: Prerequisite[] = [];
    const visited: Module[] = [];
    return this.#follow(this.#enter(module, name, needs, visited), needs, visited);
  }

  #follow(start: ExportAlias | Referent | undefined, needs: Prerequisite[], visited: Module[]): Resolution {
    const seen = new Set<ExportAlias>();
    let found = start;
    while (found?.kind === "link") {
      const link: ExportAlias = found;
      const target = this.targetOf(link.step.module, link.specifier);
      if (seen.has(link)) found = undefined;
      else if (target) found = this.#enter(target, link.name, needs, visited, link.step);
      else found = { kind: "package", specifier: link.specifier, name: link.name };
      seen.add(link);
    }
    const isInlined = found?.kind === "binding" && isConstEnum(found);
    return { referent: found, needs: found && !isInlined ? needs : [], visited };
  }

  #enter(
    module: Module,
    name: string,
    needs: Prerequisite[],
    visited: Module[],
    asOf?: LoadStep,
  ): ExportAlias | Referent | undefined {
    visited.push(module);
    const whole = module.exports.get(wholeExport);
    const isDeclared = name !== wholeExport && module.exports.has(name);
    if (typeof whole === "object" && whole.kind === "binding" && !isDeclared) {
      const isWhole = name === wholeExport || name === "*" || name === "default";
      needs.push({ step: whole.step, unready: isWhole ? "empty" : "undefined", asOf });
      return isWhole ? whole : { kind: "member", of: whole, name };
    }
    if (name === "*" || name === wholeExport) return { kind: "namespace", module };
    let exporter = module;
    let previous: LoadStep | undefined;
    const copies: Prerequisite[] = [];
    for (const { specifier } of wayTo(isDeclared ? undefined : this.#starIndex(module).get(name))) {
      const step = exporter.stars.get(specifier);
      if (step && exporter.facts.isCommonJs) copies.unshift({ step, unready: "undefined", asOf: previous });
      previous = step;
      exporter = this.targetOf(exporter, specifier) ?? exporter;
      visited.push(exporter);
    }
    needs.push(...copies);
    const entry = exporter.exports.get(name);
    const found = typeof entry === "string" ? exporter.locals.get(entry) : entry;
    const unready = found && unreadyExport(found);
    if (found && unready) needs.push({ step: found.step, unready });
    return found;
  }

  #starIndex(barrel: Module): Map<string, Star> {
    return cached(this.#starIndexes, barrel, () => {
      const index = new Map<string, Star>();
      const loaded = new Set<Star | undefined>([undefined]);
      for (const star of barrel.stars.size > 0 ? starsBehind(this.snapshot, barrel.file, "code") : []) {
        const isLoaded = !star.isTypeOnly && loaded.has(star.previous);
        const module = isLoaded && this.targetOf(this.moduleAt(star.from), star.specifier);
        if (!module) continue;
        loaded.add(star);
        for (const name of module.exports.keys()) if (name !== "default" && !index.has(name)) index.set(name, star);
      }
      return index;
    });
  }
}

function isConstEnum(binding: ModuleVariable): boolean {
  return binding.unready === undefined && ts.isEnumDeclaration(binding.step.node);
}

/** From outside, a CommonJS export is a property of `exports`, and so never throws. */
function unreadyExport(found: ModuleVariable | ExportAlias): Unready | undefined {
  const { isCommonJs, hoistsExports } = found.step.module.facts;
  if (found.kind === "link") return isCommonJs ? "undefined" : undefined;
  if (!hoistsExports && ts.isFunctionDeclaration(found.step.node)) return "undefined";
  return found.unready && isCommonJs ? "undefined" : found.unready;
}
