import { isBuiltin } from "node:module";
import { applyEdits, modify } from "jsonc-parser";
import { targetOf } from "../program/targets";
import type { FileChange } from "../workspace/change";
import { childOf, folderOf, relativePath } from "../workspace/paths";
import { settingsName } from "../workspace/settings";
import type { Snapshot } from "../workspace/snapshot";
import { isIgnoredFile } from "./ignoring";
import { sketchOf } from "./sketch/sketch";

/** With more importers than this beside it, an adapter is not the way in, and a rule would say little. */
const mostOthers = 3;

export interface NewPackageRule {
  readonly packages: readonly string[];
  /** How many other files import them. The rule allows these too, so that it starts with no breach. */
  readonly others: number;
  readonly change: FileChange;
}

function packageNameOf(specifier: string): string | undefined {
  return /^(?:@[\w.-]+\/)?\w[\w.:-]*/.exec(specifier)?.[0].replace(/^node:/, "");
}

function withRules(text: string, rules: readonly (readonly [string, readonly string[]])[]): string {
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = { insertSpaces: !indent.startsWith("\t"), tabSize: indent.length };
  return rules.reduce(
    (json, [name, files]) => applyEdits(json, modify(json, ["packages", name], files, { formattingOptions })),
    text,
  );
}

/** The `packages` rules that would keep an adapter the one way into the packages that it imports. */
export function packageRuleFor(snapshot: Snapshot, adapter: string): NewPackageRule | undefined {
  const settings = snapshot.settingsIn(folderOf(adapter));
  if (settings?.faults.length) return undefined;
  const config = settings?.file ?? childOf(snapshot.root, settingsName);
  const { files } = sketchOf(snapshot);
  const specifiersOf = (file: string): string[] => files.get(file)?.mentions.map(({ specifier }) => specifier) ?? [];
  const imported = specifiersOf(adapter).filter((specifier) => !targetOf(snapshot, adapter, specifier, "statement"));
  // An adapter of a package may name Node's types too, and does not stand for those modules.
  const wrapped = imported.every((each) => isBuiltin(each)) ? imported : imported.filter((each) => !isBuiltin(each));
  const ruled = [...files.keys()].filter(
    (file) => snapshot.settingsIn(folderOf(file)) === settings && !isIgnoredFile(snapshot, file),
  );
  const rules = [...new Set(wrapped.flatMap((specifier) => packageNameOf(specifier) ?? []))]
    .filter((name) => !settings?.packages.some(({ covers }) => covers(name)))
    .map((name) => {
      const imports = (file: string): boolean => specifiersOf(file).some((each) => packageNameOf(each) === name);
      return { name, others: ruled.filter((file) => file !== adapter && imports(file)) };
    })
    .filter(({ others }) => others.length <= mostOthers);
  if (rules.length === 0) return undefined;
  const before = snapshot.read(config);
  const after = withRules(
    before?.trim() ? before : "{}\n",
    rules.map(({ name, others }) => [name, [adapter, ...others].map((file) => relativePath(folderOf(config), file))]),
  );
  return {
    packages: rules.map(({ name }) => name),
    others: new Set(rules.flatMap(({ others }) => others)).size,
    change: { file: config, before, after, hasBom: false },
  };
}
