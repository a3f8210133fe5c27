import { ts } from "ts-morph";
import { isComponent } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { fileTextOf, parseComponent, scriptKindOf, treeToCheck } from "./components";
import { internals, setParents } from "./internals";
import { impliedFormatOf, optionsAt } from "./options";

interface Parsed {
  readonly source: ts.SourceFile;
  readonly settings: unknown;
}

/** Enough for a file as it is, and as a plan would leave it. */
const versionsKept = 3;
const parsed = new Map<string, Parsed[]>();

/** Parses a text, or returns the tree that the same text, format and `settings` gave lately. */
export function parseCached(
  file: string,
  text: string,
  options: ts.CreateSourceFileOptions,
  settings: unknown,
): ts.SourceFile {
  const versions = parsed.get(file) ?? [];
  const known = versions.find(
    (version) =>
      version.settings === settings &&
      version.source.impliedNodeFormat === options.impliedNodeFormat &&
      fileTextOf(version.source) === text,
  );
  if (known && known === versions[0]) return known.source;
  // Binding sets the parents of a library's nodes, and the checker binds every file.
  const parse = (): ts.SourceFile => {
    if (isComponent(file)) return parseComponent(file, text, options);
    const source = ts.createSourceFile(file, text, options);
    if (!isLibrary(options)) setParents(source);
    return source;
  };
  const latest = known ?? { source: parse(), settings };
  parsed.set(file, [latest, ...versions.filter((version) => version !== latest)].slice(0, versionsKept));
  return latest.source;
}

/**
 * Frees the trees of these files if they stand for more than so many characters, and says whether it did.
 * The next tree of such a file is a new one, which no older program shares.
 */
export function limitTrees(mostCharacters: number, isLimited: (file: string) => boolean): boolean {
  const limited = [...parsed].filter(([file]) => isLimited(file));
  const characters = limited.reduce((sum, [, [latest]]) => sum + (latest?.source.text.length ?? 0), 0);
  if (characters <= mostCharacters) return false;
  for (const [file] of limited) parsed.delete(file);
  return true;
}

function isLibrary(options: ts.CreateSourceFileOptions): boolean {
  return options.jsDocParsingMode === ts.JSDocParsingMode.ParseForTypeInfo;
}

function howToParse(snapshot: Snapshot, file: string): ts.CreateSourceFileOptions {
  return {
    languageVersion: ts.ScriptTarget.Latest,
    impliedNodeFormat: impliedFormatOf(snapshot, file),
    setExternalModuleIndicator: internals.getSetExternalModuleIndicator(optionsAt(snapshot, file)),
    // As `tsc` does. Doc comments are read from the text, and parsing them all takes a third longer.
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
  };
}

/** A workspace file's tree, which every program shares. A file that does not exist gives an empty one. */
export function parseFile(snapshot: Snapshot, file: string): ts.SourceFile {
  return parseCached(file, snapshot.read(file) ?? "", howToParse(snapshot, file), optionsAt(snapshot, file));
}

/** The tree in which verification looks for a file's errors. Only a component has one apart. */
export function parseToCheck(snapshot: Snapshot, file: string): ts.SourceFile {
  const source = parseFile(snapshot, file);
  return isComponent(file) ? treeToCheck(source, howToParse(snapshot, file)) : source;
}

/** A tree for the whole text of a file, which may be a component. It belongs to no program. */
export function parseFileText(file: string, text: string): ts.SourceFile {
  return isComponent(file)
    ? parseComponent(file, text, { languageVersion: ts.ScriptTarget.Latest })
    : parseText(file, text);
}

/** A tree for code that is still being edited. It belongs to no program. */
export function parseText(file: string, text: string): ts.SourceFile {
  return ts.createSourceFile(
    file,
    text,
    ts.ScriptTarget.Latest,
    true,
    isComponent(file) ? scriptKindOf(file) : undefined,
  );
}
