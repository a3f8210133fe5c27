import { childOf, folderOf, isNamedJavaScript, nameOf } from "./paths";

/** A tsconfig's `files`, `include` and `exclude`, with absolute paths. */
export interface FilePatterns {
  readonly files: readonly string[];
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly allowsJavaScript: boolean;
}

const flags = process.platform === "linux" ? "" : "i";

/** In `include`, a wildcard passes over names that start with a dot. In `exclude` it does not. */
function expressionOf(pattern: string, skipsHidden: boolean): string {
  const visible = skipsHidden ? "(?!\\.|node_modules/)" : "";
  const segments = pattern.split("/").map((segment, index) => {
    if (segment === "**") return `(?:/${visible}[^/]+)*`;
    const body = segment
      .replace(/[.+^${}()|[\]\\]/g, "\\$&")
      .replace(/\?/g, "[^/]")
      .replace(/\*+/g, "[^/]*");
    return (index === 0 ? "" : "/") + (/^[*?]/.test(segment) ? visible : "") + body;
  });
  return segments.join("");
}

/** The files that one config names. */
export class FileSet {
  /** The folders in which `include` can match. */
  readonly bases: readonly string[];
  readonly #listed: ReadonlySet<string>;
  readonly #included: RegExp;
  readonly #excluded: RegExp;

  constructor(readonly patterns: FilePatterns) {
    const include = patterns.include.map((path) => (/[.*?]/.test(nameOf(path)) ? path : childOf(path, "**/*")));
    const anyOf = (paths: readonly string[], skipsHidden: boolean): string =>
      paths.map((path) => expressionOf(path, skipsHidden)).join("|") || "(?!)";
    this.bases = include.map((path) => folderOf(path.replace(/[*?].*/, "*")));
    this.#listed = new Set(patterns.files);
    this.#included = new RegExp(`^(?:${anyOf(include, true)})$`, flags);
    this.#excluded = new RegExp(`^(?:${anyOf(patterns.exclude, false)})(?:/|$)`, flags);
  }

  has(file: string): boolean {
    if (this.#listed.has(file)) return true;
    if (!this.patterns.allowsJavaScript && isNamedJavaScript(file)) return false;
    return this.#included.test(file) && !this.excludes(file);
  }

  excludes(file: string): boolean {
    return this.#excluded.test(file);
  }
}
