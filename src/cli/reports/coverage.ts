import type { Coverage, SkippedFile, UnresolvedImport } from "../../engine";
import { printable } from "../code-frame";
import { counted, shownPath, shownPlace } from "../terminal";

/** The JSON format has them all. */
const mostListed = 5;

export const skipReasons: Record<SkippedFile["reason"], string> = {
  "too-large": "too large",
  unreadable: "unreadable",
  "too-deep": "nested too deeply",
};

function someOf(items: readonly string[], most: number): string[] {
  return items.length > most ? [...items.slice(0, most), `and ${items.length - most} more`] : [...items];
}

/** One line, such as "Read 12 files, skipped 1. Could not resolve 2 imports of the project's own files." */
export function coverageLine({ read, skipped, unresolved }: Coverage): string {
  const imports =
    unresolved.length > 0
      ? `Could not resolve ${counted(unresolved.length, "import")} of the project's own files.`
      : "No unresolved imports.";
  return `Read ${counted(read, "file")}, skipped ${skipped.length || "none"}. ${imports}`;
}

export const hasGaps = ({ skipped, unresolved }: Coverage): boolean => skipped.length + unresolved.length > 0;

/** One missing module is often imported all over, so each specifier is named once. */
function unresolvedLines(unresolved: readonly UnresolvedImport[]): string[] {
  const specifiers = [...new Set(unresolved.map(({ specifier }) => specifier))];
  const lines = specifiers.slice(0, mostListed).flatMap((specifier) => {
    const [first, ...others] = unresolved.filter((each) => each.specifier === specifier);
    const also = others.length > 0 ? ` and in ${counted(others.length, "other file")}` : "";
    return first ? `unresolved: "${specifier}" at ${shownPlace(first.place)}${also}` : [];
  });
  const rest = specifiers.length - lines.length;
  return rest > 0 ? [...lines, `and ${counted(rest, "other specifier")}, which --format json lists`] : lines;
}

export function coverageText(coverage: Coverage): string {
  const skipped = Object.entries(skipReasons).flatMap(([reason, words]) => {
    const files = coverage.skipped.filter((each) => each.reason === reason).map(({ file }) => shownPath(file));
    return files.length > 0 ? `skipped (${words}): ${someOf(files, 2).join(", ")}` : [];
  });
  const details = [...skipped, ...unresolvedLines(coverage.unresolved)].map((line) => `  ${printable(line)}`);
  return [coverageLine(coverage), ...details].join("\n");
}

export function coverageJson({ read, skipped, unresolved }: Coverage): object {
  return {
    read,
    skipped: skipped.map(({ file, reason }) => ({ file: shownPath(file), reason })),
    unresolved: unresolved.map(({ specifier, place }) => ({
      from: shownPath(place.file),
      place: shownPlace(place),
      specifier,
    })),
  };
}
