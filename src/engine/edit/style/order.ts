// The orders in which the names of an import are sorted.
import type { ts } from "ts-morph";

export const compareNames = (a: string, b: string): number => a.localeCompare(b, "en");

/** Capitals first, as ESLint's `sort-imports` has it. */
export const compareCodeUnits = (a: string, b: string): number => Number(a > b) - Number(a < b);

export function isSortedBy<T>(items: readonly T[], compare: (a: T, b: T) => number): boolean {
  return items.every((item, index) => compare(items[index - 1] ?? item, item) <= 0);
}

export interface SortableName {
  readonly imported: string;
  readonly name: string;
  readonly isTypeOnly: boolean;
}

export type NameOrder = (a: SortableName, b: SortableName) => number;

/** The commonest first. Names marked `type` stand among the others, last or first. */
const nameOrders: readonly NameOrder[] = [0, 1, -1].flatMap((types) =>
  (["imported", "name"] as const).flatMap((key) =>
    [compareNames, compareCodeUnits].map(
      (compare): NameOrder =>
        (a, b) =>
          types * (Number(a.isTypeOnly) - Number(b.isTypeOnly)) || compare(a[key], b[key]),
    ),
  ),
);

export const usualNameOrder: NameOrder = nameOrders[0] ?? (() => 0);

export function sortableName({ propertyName, name, isTypeOnly }: ts.ImportSpecifier): SortableName {
  return { imported: (propertyName ?? name).text, name: name.text, isTypeOnly };
}

/** The orders that all of these lists keep. */
export function ordersOf(lists: readonly ts.NamedImports[]): NameOrder[] {
  const names = lists.map(({ elements }) => elements.map(sortableName));
  return nameOrders.filter((order) => names.every((list) => isSortedBy(list, order)));
}

/** Undefined for a file whose lists are too plain to tell. */
export function nameOrderOf(lists: readonly ts.NamedImports[]): NameOrder | undefined {
  const orders = ordersOf(lists);
  if (orders.includes(usualNameOrder)) return orders.length < nameOrders.length ? usualNameOrder : undefined;
  // One short list may be in an unusual order by chance.
  const telling = lists.filter((list) => !ordersOf([list]).includes(usualNameOrder));
  return telling.flatMap(({ elements }) => [...elements]).length > 2 ? (orders[0] ?? usualNameOrder) : undefined;
}
