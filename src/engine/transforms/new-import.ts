// What an import of a value would do to the order of loading, asked before the import is written.
import type { ts } from "ts-morph";
import { symbolAt } from "../analysis/symbols";
import type { FileDraft } from "../edit/file-draft";
import { routeTo } from "../edit/imports/routes";
import { reachesLoadEffects } from "../graph/load/effects";
import { loadedImports } from "../graph/loaded-imports";
import { bindingsOf } from "../modules/bindings";
import { resolveModule } from "../program/resolve";
import type { Snapshot } from "../workspace/snapshot";

/** A file, and all that loading it loads. */
export function loadedWith(snapshot: Snapshot, file: string): Set<string> {
  const loaded = new Set([file]);
  for (const each of loaded) for (const { target } of loadedImports(snapshot, each)) if (target) loaded.add(target);
  return loaded;
}

export function loadsDirectly(snapshot: Snapshot, importer: string, module: string): boolean {
  return loadedImports(snapshot, importer).some(({ target }) => target === module);
}

/** The module that a file would import a symbol from. */
function moduleToLoad({ project, source, imports, path }: FileDraft, symbol: ts.Symbol): string | undefined {
  const binding = bindingsOf(source).find(({ identifier }) => symbolAt(project.checker, identifier) === symbol);
  const module = binding?.specifier ?? routeTo(project, symbol, source)?.module;
  return module && resolveModule(project.snapshot, imports.specifierFor(module), path);
}

/** `home` declares the symbol. */
export function harmOfImporting(
  file: FileDraft,
  symbol: ts.Symbol,
  home: ts.SourceFile,
): "cycle" | "effects" | undefined {
  if (home === file.source) return undefined;
  const { snapshot } = file.project;
  const module = moduleToLoad(file, symbol) ?? home.fileName;
  if (loadsDirectly(snapshot, file.path, module)) return undefined;
  if (loadedWith(snapshot, module).has(file.path)) return "cycle";
  return reachesLoadEffects(snapshot, module) && !loadedWith(snapshot, file.path).has(module) ? "effects" : undefined;
}
