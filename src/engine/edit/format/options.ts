// Which options Prettier gets for a file: those of the project's formatter, or else what the code itself shows.
import type { Options } from "prettier";
import { formattersOf, type Formatter } from "../../ecosystem/formatters/formatters";
import { parseFile } from "../../program/parse";
import type { FileChange } from "../../workspace/change";
import type { Snapshot } from "../../workspace/snapshot";
import { evidenceOf, styleOf, type Style } from "../style/style";
import { formatted, sectionsOf } from "./sections";

export interface FileFormat {
  readonly options: Options;
  /** The project holds the file to these options. */
  readonly isEnforced: boolean;
}

function optionsShownBy(style: Style): Options {
  return {
    printWidth: style.width,
    useTabs: style.indent === "\t",
    ...(style.indent !== "\t" && { tabWidth: style.indent.length }),
    singleQuote: style.quote === "'",
    semi: style.semicolons,
    trailingComma: style.trailingCommas ? "all" : "none",
    bracketSpacing: style.braceSpacing,
    arrowParens: style.arrowParens ? "always" : "avoid",
    quoteProps: "preserve",
  };
}

function contradicts({ indent, quote, semicolons }: Partial<Style>, options: Options): boolean {
  const { useTabs = false, tabWidth = 2, singleQuote = false, semi = true } = options;
  return (
    (indent !== undefined && indent !== (useTabs ? "\t" : " ".repeat(tabWidth))) ||
    (quote !== undefined && (quote === "'") !== singleQuote) ||
    (semicolons !== undefined && semicolons !== semi)
  );
}

/** `notes` gets a line for each config that cannot be read. */
export function fileFormatOf(
  snapshot: Snapshot,
  { file, before, model = file }: FileChange,
  notes: Set<string>,
): FileFormat {
  const source = parseFile(snapshot, model);
  const style = styleOf(snapshot, source);
  const { formatters, editorOptions, faults } = formattersOf(snapshot, file);
  for (const fault of faults) notes.add(`${fault} New code follows the code around it instead.`);
  const own = { endOfLine: style.lineEnd === "\n" ? "lf" : "crlf" } as const;
  const shown = optionsShownBy(style);
  const optionsOf = ({ options, isPartial }: Formatter): Options => ({
    ...(isPartial && { ...shown, printWidth: evidenceOf(source).width ?? 80 }),
    ...options,
    ...own,
  });
  const leavesAsItIs = (formatter: Formatter): boolean =>
    sectionsOf(model, snapshot.read(model) ?? "").every(
      (section) => formatted(section, optionsOf(formatter)) === section.text,
    );
  // A file that is mostly formatted would fail that test, so it is put only where there is doubt. With no config,
  // the formatter may just have come with another package.
  const isLikely = (formatter: Formatter): boolean =>
    formatter.hasConfig && (before === undefined || !contradicts(evidenceOf(source), optionsOf(formatter)));
  const chosen =
    formatters.length > 1
      ? (formatters.find(leavesAsItIs) ?? formatters.find(isLikely))
      : (formatters.find(isLikely) ?? formatters.find(leavesAsItIs));
  if (chosen) return { options: optionsOf(chosen), isEnforced: true };
  const { printWidth = style.width, tabWidth = 2 } = { ...editorOptions, ...formatters[0]?.options };
  return { options: { tabWidth, ...shown, printWidth, ...own }, isEnforced: false };
}
