import { getLibFiles } from "@ts-morph/common";

/** The compiler's own declarations are part of the bundle. They appear to lie in this folder. */
export const libraryFolder = "/node_modules/typescript/lib";

let texts: Map<string, string> | undefined;

export function libraryText(file: string): string | undefined {
  if (!file.startsWith(libraryFolder)) return undefined;
  texts ??= new Map(getLibFiles().map(({ fileName, text }) => [`${libraryFolder}/${fileName}`, text]));
  return texts.get(file);
}
