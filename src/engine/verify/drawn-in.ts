// A config compiles all that its files import. So a new import, such as that of a first test, can bring old code
// under options that it was never written for.
import type { ProjectConfig, Snapshot } from "../workspace/snapshot";
import { byConfig } from "./affected";
import { compilationOf } from "./compile";
import type { CompileError } from "./compiler";

/** The old files that a config compiles only after the edit. */
export function filesDrawnInto(config: ProjectConfig, before: Snapshot, after: Snapshot): string[] {
  const roots = new Set(after.filesOf(config));
  const imported = compilationOf(after)
    .programOf(config)
    .getSourceFiles()
    .map(({ fileName }) => fileName)
    .filter((file) => !roots.has(file) && before.hasSource(file));
  const old = before.configs.find(({ file }) => file !== undefined && file === config.file);
  if (!old || imported.length === 0) return [];
  const checked = byConfig(after, [...roots, ...imported]).get(config) ?? [];
  return checked.filter((file) => !roots.has(file) && !compilationOf(before).programOf(old).getSourceFile(file));
}

/** Why an edit cannot be made, where its only errors are of this kind. */
export function drawnInReason(before: Snapshot, errors: readonly CompileError[]): string | undefined {
  const [error] = errors;
  if (!error?.drawnInto || !errors.every(({ drawnInto }) => drawnInto)) return undefined;
  const [file, config] = [before.shown(error.file), before.shown(error.drawnInto)];
  return (
    `A new import would bring ${file} under ${config}, whose options do not allow \`${error.lineText.slice(0, 200)}\` ` +
    `there (TS${error.code}: ${error.message.slice(0, 300)}) Make that file compile under ${config} first.`
  );
}
