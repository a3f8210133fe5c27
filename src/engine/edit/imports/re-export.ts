import { keyText } from "../names/words";
import type { Style } from "../style/style";

/** One entry of an export list: `local as exported`. */
export interface ExportEntry {
  readonly local: string;
  readonly exported: string;
  readonly isType: boolean;
}

/** The statements that export these names, from a module if a specifier is given. Types go as the file marks them. */
export function exportListText(entries: readonly ExportEntry[], specifier: string | undefined, style: Style): string[] {
  const from = specifier === undefined ? "" : ` from ${JSON.stringify(specifier)}`;
  const space = style.braceSpacing ? " " : "";
  const [types, values] = [entries.filter(({ isType }) => isType), entries.filter(({ isType }) => !isType)];
  const groups = style.marksTypes && style.inlineTypes !== "never" ? [entries] : [values, types];
  return groups
    .filter((group) => group.length > 0)
    .map((group) => {
      const isAllTypes = group.every(({ isType }) => isType);
      const parts = group.map(({ local, exported, isType }) => {
        const names = local === exported ? keyText(local) : `${keyText(local)} as ${keyText(exported)}`;
        return isType && !isAllTypes ? `type ${names}` : names;
      });
      return `export ${isAllTypes ? "type " : ""}{${space}${parts.join(", ")}${space}}${from};`;
    });
}
