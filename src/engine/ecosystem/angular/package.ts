export const angularCore = "@angular/core";

/** Whether a file may hold a class that Angular compiles. It needs no parser. */
export function mayUseAngular(text: string): boolean {
  return text.includes(angularCore);
}

/** Whether Angular may keep an import that the file uses only for a constructor's types. */
export function mayInjectByClass(text: string): boolean {
  return mayUseAngular(text) && /\bconstructor\s*\(\s*[^\s)]/.test(text);
}
