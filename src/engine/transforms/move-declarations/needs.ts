// What a declaration needs at run time: in its own file, and from the files of its cycle.
import { ts } from "ts-morph";
import { isWritten, topStatementOf } from "../../analysis/syntax";
import { cycleGroups } from "../../graph/exact-cycles";
import { changedBy, packagesUsedBy } from "../../graph/load/effects";
import type { Hop } from "../../modules/route";
import { cached } from "../../workspace/cached";
import type { Modules, Route } from "../modules/modules";
import { isAmbientValue, isValue, type NameMention, type Outline, type Unit } from "../modules/outline";
import { staticReadsOf } from "../modules/static-constants";
import { memberAt, needsValue } from "../modules/takes";

/** A mention of an import. */
export interface Imported {
  /** The name, or the whole of `namespace.name`. */
  readonly node: ts.Node;
  readonly route: Route;
  readonly isValue: boolean;
}

export const isAmbientUnit = ({ nodes }: Unit): boolean => nodes.some(isAmbientValue);

function isFunction(node: ts.Node): boolean {
  if (!ts.isVariableDeclaration(node)) return ts.isFunctionDeclaration(node);
  return !node.type && node.initializer !== undefined && ts.isFunctionLike(node.initializer);
}

function canBeWritten({ nodes }: Unit): boolean {
  return nodes.some(
    (node) => isFunction(node) || (ts.isVariableDeclaration(node) && !(node.parent.flags & ts.NodeFlags.Const)),
  );
}

/** A top-level `f.member = …` counts too: it declares the member, but only in the function's own file. */
function writes({ at }: NameMention, { names, nodes }: Unit): boolean {
  if (!names.includes(at.text)) return false;
  const access = at.parent;
  const setsMember =
    ts.isPropertyAccessExpression(access) && isWritten(access) && access.parent.parent === topStatementOf(at);
  return isWritten(at) || (setsMember && nodes.some(isFunction));
}

export class Needs {
  /** The files of the cycle. A new module that loaded one of them would join it. */
  readonly tangle: ReadonlySet<string>;
  private readonly locals = new Map<Unit, readonly Unit[]>();
  private readonly foreigns = new Map<Unit, readonly Imported[]>();
  private readonly changers = new Map<Outline, Map<Unit, Unit[]>>();

  constructor(
    readonly modules: Modules,
    member: string,
  ) {
    this.tangle = new Set(cycleGroups(modules.snapshot).find((group) => group.includes(member)) ?? [member]);
  }

  importedAt({ file, imported }: Outline, { at, use }: NameMention): Imported | undefined {
    const binding = imported.get(at.text);
    if (!binding) return undefined;
    const member =
      binding.imported === "*"
        ? memberAt(this.modules, binding, at)
        : staticReadsOf(this.modules, binding).find(({ node }) => node === at.parent);
    const route = member?.route ?? this.modules.route(file, binding.specifier, binding.imported);
    return { node: member?.node ?? at, route, isValue: !binding.isTypeOnly && needsValue(use, route) };
  }

  /** Where a file can get an imported value without loading the cycle. */
  exitOf(file: string, route: Route): Hop | undefined {
    const [first] = route.hops;
    if (first && !this.tangle.has(first.module)) return first;
    return this.modules.openHops(file, route).find(({ module }) => !this.tangle.has(module));
  }

  /** The values of its own file that it reads. An import cannot be assigned, so a variable needs its writers too. */
  local(unit: Unit): readonly Unit[] {
    return cached(this.locals, unit, () => {
      const { outline } = unit;
      const read = unit.mentions.flatMap((mention) => {
        const needed = outline.declared.get(mention.at.text) ?? this.importedAt(outline, mention)?.route.origin?.unit;
        return needed?.outline === outline && mention.use !== "type" && isValue(needed) ? needed : [];
      });
      const writers = canBeWritten(unit)
        ? outline.units.filter(({ mentions }) => mentions.some((other) => writes(other, unit)))
        : [];
      return [...new Set([...read, ...writers])].filter((other) => !isAmbientUnit(other));
    });
  }

  /** The values that it can get only by loading another file of the cycle. */
  foreign(unit: Unit): readonly Imported[] {
    const { outline } = unit;
    const leadsBack = ({ route, isValue: isLoaded }: Imported): boolean =>
      isLoaded && route.hops.length > 0 && route.origin?.unit.outline !== outline && !this.exitOf(outline.file, route);
    return cached(this.foreigns, unit, () =>
      unit.mentions.flatMap((mention) => this.importedAt(outline, mention) ?? []).filter(leadsBack),
    );
  }

  /** These units, and all that they need in their file. */
  closure(units: Iterable<Unit>): Set<Unit> {
    const all = new Set(units);
    for (const unit of all) for (const needed of this.local(unit)) all.add(needed);
    return all;
  }

  /** The statements of its file that change its value while the file loads, such as `table.set(…)`, or that set up the package which makes it. */
  changersOf(unit: Unit): readonly Unit[] {
    const { outline } = unit;
    const index = (): Map<Unit, Unit[]> => {
      const changers = new Map<Unit, Unit[]>();
      const setUps = new Map<string, Unit[]>();
      for (const changer of outline.units) {
        for (const node of changer.nodes) {
          const { consults, setsUp } = packagesUsedBy(this.modules.snapshot, topStatementOf(node));
          cached(changers, changer, () => []).push(...consults.flatMap((library) => setUps.get(library) ?? []));
          for (const library of setsUp) cached(setUps, library, () => []).push(changer);
        }
        const changed = changer.nodes.flatMap((node) => changedBy(this.modules.snapshot, topStatementOf(node)));
        for (const node of changed) {
          const other = node.getSourceFile().fileName === outline.file ? outline.unitHolding(node) : undefined;
          if (other) cached(changers, other, () => []).push(changer);
        }
      }
      return changers;
    };
    return cached(this.changers, outline, index).get(unit) ?? [];
  }
}
