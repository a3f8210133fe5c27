// The order of imports where the project's formatter sorts them, which no habit of a file can override.
import type { ts } from "ts-morph";
import { formattersOf } from "../../ecosystem/formatters/formatters";
import type { ImportGroups } from "../../ecosystem/formatters/import-groups";
import { specifierOf, type ImportStatement } from "../../modules/bindings";
import type { Snapshot } from "../../workspace/snapshot";
import { compareCodeUnits, type NameOrder } from "../style/order";
import { ImportOrder, isBareImport, lastSlot, type ImportPosition } from "./placement";

class ConfiguredOrder extends ImportOrder {
  override readonly isEnforced = true;

  constructor(
    snapshot: Snapshot,
    model: ts.SourceFile,
    private readonly groups: ImportGroups,
  ) {
    super(snapshot, model);
  }

  override nameOrder(habit: NameOrder): NameOrder {
    const { compareNames } = this.groups;
    return compareNames ? (a, b) => compareNames(a.name, b.name) : habit;
  }

  override compare(a: string, b: string): number {
    const { rankOf, compare } = this.groups;
    return rankOf(a) - rankOf(b) || (compare?.(a, b) ?? compareCodeUnits(a.toLowerCase(), b.toLowerCase()));
  }

  override setsApart(a: string, b: string): boolean {
    return this.groups.areApart && this.keepsFrom(a, b);
  }

  override keepsFrom(a: string, b: string): boolean {
    return this.groups.rankOf(a) !== this.groups.rankOf(b);
  }

  override slotFor(all: readonly ImportStatement[], specifier: string, isType: boolean): ImportPosition | undefined {
    const named = all.filter((statement) => !isBareImport(statement));
    // A module's types come before its values.
    const at = named.findLastIndex(
      (statement) => (this.compare(specifierOf(statement) ?? "", specifier) || Number(isType)) <= 0,
    );
    const [previous, next] = [named[at], named[at + 1]];
    if (next && (!previous || !this.keepsFrom(specifierOf(next) ?? "", specifier)))
      return { side: "before", statement: next };
    return lastSlot(previous ? [previous] : all);
  }
}

/** `model` is the file at `path`, or the one whose habits a new file follows. */
export function importOrderOf(snapshot: Snapshot, path: string, model: ts.SourceFile): ImportOrder {
  const groups = formattersOf(snapshot, path).formatters.find((each) => each.importGroups)?.importGroups;
  return groups ? new ConfiguredOrder(snapshot, model, groups) : new ImportOrder(snapshot, model);
}
