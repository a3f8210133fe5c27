import type { Options } from "prettier";
import type { Snapshot } from "../../workspace/snapshot";
import { biomeOf } from "./biome";
import { ConfigFiles } from "./config-files";
import { editorOptionsOf } from "./editorconfig";
import type { Formatter } from "./layout-options";
import { oxfmtOf } from "./oxfmt";
import { prettierOf } from "./prettier";

export type { Formatter };

export interface FormatSettings {
  /** The likeliest first. */
  readonly formatters: readonly Formatter[];
  /** From `.editorconfig`, which also holds where there is no formatter. */
  readonly editorOptions: Options;
  readonly faults: readonly string[];
}

/** What a project's configs say of the layout of a file, which need not exist. */
export function formattersOf(snapshot: Snapshot, file: string): FormatSettings {
  const editorOptions = editorOptionsOf(snapshot, file);
  const [forPrettier, forBiome, forOxfmt] = [
    new ConfigFiles(snapshot),
    new ConfigFiles(snapshot),
    new ConfigFiles(snapshot),
  ];
  const prettier = prettierOf(snapshot, file, forPrettier, editorOptions);
  const others = [biomeOf(snapshot, file, forBiome, editorOptions), oxfmtOf(snapshot, file, forOxfmt, editorOptions)];
  const all = prettier?.hasConfig || !others.some(Boolean) ? [prettier, ...others] : others;
  const faults = [forPrettier, forBiome, forOxfmt].flatMap((files) => files.faults);
  return { formatters: all.filter((each) => each !== undefined), editorOptions, faults };
}
