import path from "node:path";

const windowsStart = /^(?:[a-z]:[\\/]|\\\\)/i;
const untidy = /\/\/|\/\.\.?(?:\/|$)|\/$/;

/** A path as the engine spells it: with `/`, an upper-case drive letter, and no `.`, `..` or closing slash. */
export function normalize(file: string): string {
  if (process.platform !== "win32" && !windowsStart.test(file)) {
    return untidy.test(file) ? path.posix.normalize(file).replace(/(?<=.)\/$/, "") : file;
  }
  return path.win32
    .normalize(file.replace(/^\\\\\?\\UNC\\/, "\\\\").replace(/^\\\\\?\\/, ""))
    .replaceAll("\\", "/")
    .replace(/^[a-z](?=:)/, (drive) => drive.toUpperCase())
    .replace(/(?<=[^:])\/$/, "");
}

/** Whether `file` is `folder` or lies below it. */
export function isInside(folder: string, file: string): boolean {
  if (!file.startsWith(folder)) return false;
  return file.length === folder.length || file[folder.length] === "/" || folder.endsWith("/");
}

/** The folder that holds a normalized path. A root is its own folder. */
export function folderOf(file: string): string {
  const slash = file.lastIndexOf("/");
  const isRoot = slash === 0 || (slash === 2 && file[1] === ":");
  if (file.startsWith("//") && file.indexOf("/", 2) === slash) return file;
  return file.slice(0, isRoot ? slash + 1 : slash);
}

export function nameOf(file: string): string {
  return file.slice(file.lastIndexOf("/") + 1);
}

export function childOf(folder: string, name: string): string {
  return folder.endsWith("/") ? folder + name : `${folder}/${name}`;
}

/** Where `written`, a relative or absolute path with either kind of slash, leads from `folder`. */
export function resolvePath(folder: string, written: string): string {
  if (windowsStart.test(written)) return normalize(written);
  const slashed = written.replaceAll("\\", "/");
  if (slashed.startsWith("/")) return normalize(slashed);
  // Without its leading steps, nearly every specifier gives a path that is tidy already.
  let base = folder;
  let rest = slashed.startsWith("./") ? slashed.slice(2) : slashed;
  for (; rest.startsWith("../"); rest = rest.slice(3)) base = folderOf(base);
  return normalize(childOf(base, rest));
}

export function relativePath(folder: string, file: string): string {
  if (isInside(folder, file)) return file.slice(childOf(folder, "").length);
  return path.posix.relative(`/${folder}`, `/${file}`);
}

/** `folder` and each folder above it, nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const folders = [folder];
  for (let above = folderOf(folder); above && above !== folders.at(-1); above = folderOf(above)) folders.push(above);
  return folders;
}

/** The deepest folder that holds all of `files`. */
export function commonFolder(files: readonly string[]): string | undefined {
  const [first] = files;
  if (first === undefined) return undefined;
  return foldersUpFrom(folderOf(first)).find((folder) => files.every((file) => isInside(folder, file)));
}

export const isAbsolute = (file: string): boolean => file.startsWith("/") || windowsStart.test(file);
export const isRelative = (specifier: string): boolean => /^\.\.?(?:[\\/]|$)/.test(specifier);
export const isSourceFile = (file: string): boolean => /\.(?:[cm]?[jt]s|[jt]sx)$/.test(file);
export const isComponent = (file: string): boolean => /\.(?:vue|svelte|astro)$/.test(file);
/** Such a script can set aliases, so its text bears on where imports lead. */
export const mayBeToolConfig = (file: string): boolean => /\.config\.|^(?:webpack|vitest)\./.test(nameOf(file));
export const holdsCode = (file: string): boolean => isSourceFile(file) || isComponent(file);
export const isNamedJavaScript = (file: string): boolean => /\.(?:[cm]?js|jsx)$/.test(file);

export type ScriptLanguage = "ts" | "tsx" | "js" | "jsx";

const componentLanguages = new Map<string, ScriptLanguage>();

/** A component's name does not tell its language, so whoever parses one records it. */
export function noteLanguage(component: string, language: ScriptLanguage): void {
  componentLanguages.set(component, language);
}

export function languageOf(component: string): ScriptLanguage {
  return componentLanguages.get(component) ?? "ts";
}

/** The extension of a module in this file's language. A component goes by its text as it was last parsed. */
export function languageEndingOf(file: string): string {
  return isComponent(file) ? (isJavaScript(file) ? ".js" : ".ts") : path.posix.extname(file);
}

export const isJavaScript = (file: string): boolean => isNamedJavaScript(file) || languageOf(file).startsWith("j");
export const isDeclarationFile = (file: string): boolean => /\.d\.(?:[cm]?ts|[^./]+\.ts)$/.test(file);
export const isInNodeModules = (file: string): boolean => /(?:^|\/)node_modules(?:\/|$)/.test(file);

/** An Angular component may name such a file as its template, so its text bears on an edit. */
export function mayBeTemplate(file: string): boolean {
  return file.endsWith(".html");
}
