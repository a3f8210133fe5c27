import picomatch from "picomatch";
import type { Options } from "prettier";
import { childOf, folderOf, foldersUpFrom, relativePath } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { layoutOptionsIn } from "./layout-options";

/** A pattern without a slash matches in any folder, and `**` may stand beside other characters. */
function matches(pattern: string, path: string): boolean {
  const glob = pattern.includes("/") ? pattern.replace(/^\//, "") : `**/${pattern}`;
  return picomatch.isMatch(path, glob.replace(/(?<=^|\/)\*\*(?=[^/])/g, "**/*"), { dot: true, windows: false });
}

/** The properties that one `.editorconfig` gives to a path from its folder. */
function propertiesIn(text: string, path: string): Record<string, string> {
  const properties: Record<string, string> = {};
  let applies = true;
  for (const line of text.split("\n").map((each) => each.trim())) {
    const section = /^\[(.+)\]/.exec(line)?.[1];
    const [, key, value] = /^(\w+)\s*[=:]\s*([^\s#;]+)/.exec(line.toLowerCase()) ?? [];
    if (section) applies = matches(section, path);
    else if (applies && key && value) properties[key] = value;
  }
  return properties;
}

/** What the `.editorconfig` files above a file say of its layout. */
export function editorOptionsOf(snapshot: Snapshot, file: string): Options {
  let properties: Record<string, string> = {};
  for (const folder of foldersUpFrom(folderOf(file))) {
    const text = snapshot.readIfAble(childOf(folder, ".editorconfig")) ?? "";
    properties = { ...propertiesIn(text, relativePath(folder, file)), ...properties };
    if (properties.root === "true" || snapshot.list(folder).has(".git")) break;
  }
  const { indent_style: style, indent_size: size, tab_width: tab, max_line_length: width } = properties;
  const useTabs = style === "tab" || (style !== "space" && size === "tab");
  return layoutOptionsIn({
    useTabs: useTabs || (style === "space" ? false : undefined),
    tabWidth: style === "space" ? Number(size) || Number(tab) : Number(tab) || Number(size),
    printWidth: width === "off" ? Infinity : Number(width),
  });
}
