import { factsOf } from "../modules/module-facts";
import type { ImportedName, WrittenImport } from "../modules/written-imports";
import { targetOf } from "../program/targets";
import { placeAt } from "../workspace/lines";
import { isComponent } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import type { Edge } from "./cycle";
import { isNeeded, loadsWithFile } from "./elision/survival";
import { hasIgnoreComment, isIgnoredFile } from "./ignoring";
import { impliedImportsOf } from "./implied-imports";

const costs = {
  /** It only has to become `import type`, or go. */
  unneeded: 1,
  eachValue: 3,
  /** A base class, say, cannot be passed in later. */
  readAtLoad: 6,
  /** A component cannot move to another file, as a declaration can. */
  component: 12,
  /** Nothing shows what depends on an import with no names. */
  bare: 20,
  /** It is part of what the file offers to others. A barrel's users should give way, not the barrel. */
  reExport: 100,
};

function costOf(snapshot: Snapshot, file: string, written: WrittenImport, needed: readonly ImportedName[]): number {
  const runs = written.kind === "static" || written.runsAt !== undefined;
  if (needed.length === 0) return written.isElidable || !runs ? costs.unneeded : costs.bare;
  if (written.isReExport) return costs.reExport;
  const { reads } = factsOf(snapshot, file);
  let cost = 0;
  for (const { imported, local = "" } of needed) {
    const uses = reads.get(local) ?? [];
    const values = imported === "*" ? new Set(uses.map(({ member }) => member)).size : 1;
    cost += costs.eachValue * Math.max(1, values) + (uses.some(({ isAtLoad }) => isAtLoad) ? costs.readAtLoad : 0);
  }
  return cost;
}

/** A file's imports of every kind that lead to a wanted file or package, less those that a comment or the config accepts. */
export function edgesOf(
  snapshot: Snapshot,
  from: string,
  isWanted: (target: string) => boolean,
  isWantedPackage: (specifier: string) => boolean = () => false,
): Edge[] {
  if (isIgnoredFile(snapshot, from)) return [];
  return [...impliedImportsOf(snapshot, from), ...factsOf(snapshot, from).imports].flatMap((written) => {
    const { start, end, specifier, bindings } = written;
    const target = targetOf(snapshot, from, specifier, written.syntax);
    const to = isWantedPackage(specifier) ? (target ?? specifier) : target && isWanted(target) && target;
    const text = snapshot.read(from) ?? "";
    if (!to || hasIgnoreComment(text, start)) return [];
    const kind = loadsWithFile(snapshot, from, written) ? "static" : written.kind === "static" ? "type" : written.kind;
    const needed = bindings.filter((binding) => isNeeded(snapshot, from, written, binding));
    const names = (needed.length > 0 ? needed : bindings).map(({ imported, local }) =>
      imported === "*" || imported === "default" ? (local ?? imported) : imported,
    );
    const takesComponent = isComponent(to) && needed.some(({ imported }) => imported === "default");
    const cost = costOf(snapshot, from, written, needed) + (takesComponent ? costs.component : 0);
    return [{ from, to, start, end, specifier, place: placeAt(from, text, start), names, kind, cost }];
  });
}
