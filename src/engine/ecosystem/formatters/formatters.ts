import type { Options } from "prettier";
import type { Snapshot } from "../../workspace/snapshot";
import { biomeOf } from "./biome";
import { ConfigFiles } from "./config-files";
import { editorOptionsOf } from "./editorconfig";
import type { Formatter } from "./layout-options";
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
  const [forPrettier, forBiome] = [new ConfigFiles(snapshot), new ConfigFiles(snapshot)];
  const prettier = prettierOf(snapshot, file, forPrettier, editorOptions);
  const biome = biomeOf(snapshot, file, forBiome, editorOptions);
  const formatters = (prettier?.hasConfig ? [prettier, biome] : [biome ?? prettier]).filter(
    (each) => each !== undefined,
  );
  return { formatters, editorOptions, faults: [...forPrettier.faults, ...forBiome.faults] };
}
