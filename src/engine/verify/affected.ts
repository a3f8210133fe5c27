import { hasGlobalReach } from "../analysis/seers";
import { dependentsOf } from "../graph/imports";
import { parseFile } from "../program/parse";
import type { ProjectConfig, Snapshot } from "../workspace/snapshot";

/** The changed files, and all that import them. */
export function importingFiles(before: Snapshot, changed: readonly string[]): Set<string> {
  const old = changed.filter((file) => before.exists(file));
  return new Set([...changed, ...dependentsOf(before, old)]);
}

/**
 * The files that an edit could break. It does not stop at a file whose declarations look the same, since the types
 * behind them can still have changed.
 */
export function affectedFiles(before: Snapshot, after: Snapshot, changed: readonly string[]): string[] {
  const direct = importingFiles(before, changed);
  const global = [...direct].filter((file) => [before, after].some((side) => hasGlobalReach(parseFile(side, file))));
  const sharers = [...new Set(global.map((file) => after.configOf(file)))].flatMap((config) => after.filesOf(config));
  return [...new Set([...direct, ...sharers])].filter((file) => after.exists(file));
}

/**
 * The files that each config checks: those that it owns or lists, and those of its own package, where its program
 * turns out to import them. What it takes from a project that it refers to is that project's to check.
 */
export function byConfig(snapshot: Snapshot, files: readonly string[]): Map<ProjectConfig, string[]> {
  const groups = snapshot.configs.map((config): [ProjectConfig, string[]] => {
    const roots = new Set(snapshot.filesOf(config));
    const isHeld = (file: string): boolean => roots.has(file) || snapshot.configOf(file) === config;
    const home = config.file && config.references.length === 0 ? snapshot.packageOf(config.file) : undefined;
    const mayImport = (file: string): boolean => home !== undefined && snapshot.packageOf(file) === home;
    return [config, files.some(isHeld) ? files.filter((file) => isHeld(file) || mayImport(file)) : []];
  });
  return new Map(groups.filter(([, held]) => held.length > 0));
}
