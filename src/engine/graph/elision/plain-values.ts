import { isDeclarationFile, isJavaScript } from "../../workspace/paths";
import { perText } from "../../workspace/per-text";
import type { Snapshot } from "../../workspace/snapshot";

/** The exports that a glance at a file shows to be values with no `const enum` in them. Most need no parse this way. */
export const plainValuesOf = perText((_snapshot, file, text): ReadonlySet<string | undefined> => {
  if (isJavaScript(file) || isDeclarationFile(file) || /\bconst\s+enum\b|\bexport\s+import\b/.test(text))
    return new Set();
  const code = text.replace(/\/\*[^]*?\*\/|`[^`]*`/g, " ");
  const declarations = code.matchAll(
    /^export (?:abstract |async )?(?:class|function\*?|const|let|var|enum) ([\w$]+)[\s(<:;=]/gm,
  );
  return new Set(Array.from(declarations, ([, name]) => name));
});

const enumsAndNamespacesOf = perText(
  (_snapshot, _file, text) =>
    new Set(Array.from(text.matchAll(/\b(?:enum|namespace|module)\s+([\w$]+)/g), ([, name]) => name)),
);

/** Whether it is a plain value that is neither an enum nor a namespace too, so that its members are values as well. */
export function isSimpleValue(snapshot: Snapshot, file: string, name: string): boolean {
  return plainValuesOf(snapshot, file).has(name) && !enumsAndNamespacesOf(snapshot, file).has(name);
}
