// What moves when some declarations do.
import { isValue, sizeOf, type Outline, type Unit } from "../modules/outline";
import { isAmbientUnit, type Needs } from "./needs";
import { tieOf } from "./ties";

export interface Cargo {
  readonly from: Outline;
  /** What was asked for. */
  readonly seeds: readonly Unit[];
  readonly units: ReadonlySet<Unit>;
}

export interface CargoOptions {
  /** Nothing may be imported from the old file, not even a type. */
  readonly leavesNothing?: boolean;
  /** The new place is in the cycle already, so what moves may go on loading it. */
  readonly staysInCycle?: boolean;
}

/** Exported types move along while they are no longer than this, or than twice the code that uses them. */
const fewTypes = 600;

export const totalSize = (units: Iterable<Unit>): number => [...units].reduce((sum, unit) => sum + sizeOf(unit), 0);

function mentionedBy({ outline, mentions }: Unit): Unit[] {
  return mentions.flatMap(({ at }) => outline.declared.get(at.text) ?? []).filter((unit) => !isAmbientUnit(unit));
}

/** State moves with the statements that set it up. One that cannot follow stays, and the load check judges that. */
function withChangers(needs: Needs, units: Set<Unit>, { staysInCycle }: CargoOptions): Set<Unit> {
  const canFollow = (unit: Unit): boolean =>
    units.has(unit) || (!tieOf(needs.modules.snapshot, unit) && (staysInCycle || needs.foreign(unit).length === 0));
  for (const unit of units) {
    for (const changer of needs.changersOf(unit)) {
      const following = [...needs.closure([changer])];
      if (following.every(canFollow)) for (const other of following) units.add(other);
    }
  }
  return units;
}

function withTypes(values: ReadonlySet<Unit>, accepts: (type: Unit) => boolean): Set<Unit> {
  const units = new Set(values);
  for (const unit of units)
    for (const other of mentionedBy(unit)) if (!isValue(other) && accepts(other)) units.add(other);
  return units;
}

export function cargoOf(needs: Needs, from: Outline, seeds: readonly Unit[], options: CargoOptions = {}): Cargo {
  const values = withChangers(needs, needs.closure(seeds), options);
  if (options.leavesNothing) {
    const more = [...values].flatMap(mentionedBy).filter((unit) => !values.has(unit));
    return more.length > 0
      ? { ...cargoOf(needs, from, [...values, ...more], options), seeds }
      : { from, seeds, units: values };
  }
  const all = withTypes(values, () => true);
  const size = totalSize(values);
  const isPrivate = ({ names }: Unit): boolean => names.every((name) => from.exportsOf(name).length === 0);
  const areFew = !options.staysInCycle && totalSize(all) - size <= Math.max(fewTypes, 2 * size);
  return { from, seeds, units: areFew ? all : withTypes(values, isPrivate) };
}
