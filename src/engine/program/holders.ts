// A file can be held by several configs, and new code has to suit them all.
import { ts } from "ts-morph";
import { cached } from "../workspace/cached";
import { isJsonObject } from "../workspace/json";
import type { ProjectConfig, Snapshot } from "../workspace/snapshot";
import { keepsUnusedImports, optionsAt, optionsOf } from "./options";

/** Whether a script of the file's package hands TypeScript to Node with nothing to compile it. */
export function mayRunInNode(snapshot: Snapshot, file: string): boolean {
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions } = optionsAt(snapshot, file);
  const { scripts } = snapshot.packageOf(file)?.manifest ?? {};
  const stripsTypes = (command: string): boolean =>
    /(?:^|\s)node\s.*(?:\.[cm]?ts\b|-strip-types)/.test(command) && !/\btsx\b|ts-node|register|loader/.test(command);
  const commands = Object.values(isJsonObject(scripts) ? scripts : {}).flatMap((script) =>
    String(script).split(/[;&|]/),
  );
  return Boolean(allowImportingTsExtensions || rewriteRelativeImportExtensions) && commands.some(stripsTypes);
}

/** The options that forbid something where any config sets them, and those that allow it only where all do. */
const forbidding = ["erasableSyntaxOnly", "isolatedDeclarations", "noImplicitOverride"] as const;
const onByDefault = ["esModuleInterop", "allowSyntheticDefaultImports"] as const;

function strictest(own: ts.CompilerOptions, configs: readonly ProjectConfig[]): ts.CompilerOptions {
  const all = configs.map(optionsOf);
  const options = { ...own };
  for (const name of forbidding) if (all.some((each) => each[name])) options[name] = true;
  for (const name of onByDefault) if (all.some((each) => each[name] === false)) options[name] = false;
  options.target = Math.min(...all.map(({ target }) => target ?? ts.ScriptTarget.Latest));
  options.allowImportingTsExtensions = all.every(
    (each) => each.allowImportingTsExtensions || each.rewriteRelativeImportExtensions,
  );
  return options;
}

const answers = new WeakMap<object, Map<string, ts.CompilerOptions>>();

/** The options by which to choose the form of new code: the strictest of each. They do not say how the file runs. */
export function optionsToWrite(snapshot: Snapshot, file: string): ts.CompilerOptions {
  const known = cached(answers, snapshot.layout, () => new Map());
  return cached(known, file, () => {
    const options = strictest(optionsAt(snapshot, file), snapshot.configsHolding(file));
    return mayRunInNode(snapshot, file) ? { ...options, erasableSyntaxOnly: true } : options;
  });
}

/** Whether an import of a type has to say so, because something that reads the file would keep it. */
export function mustMarkTypes(snapshot: Snapshot, file: string): boolean {
  const keeps = (config: ProjectConfig): boolean => keepsUnusedImports(optionsOf(config), file);
  const { erasableSyntaxOnly, allowImportingTsExtensions } = optionsToWrite(snapshot, file);
  return Boolean(erasableSyntaxOnly && allowImportingTsExtensions) || snapshot.configsHolding(file).some(keeps);
}
