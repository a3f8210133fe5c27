import { cached } from "../workspace/cached";
import { ConfigFault } from "../workspace/config-fault";
import { folderOf, isInside, relativePath, resolvePath } from "../workspace/paths";
import type { Layer, Settings } from "../workspace/settings";
import type { Snapshot } from "../workspace/snapshot";
import type { Edge } from "./cycle";
import { isIgnoredFile } from "./ignoring";
import { coveredFrom } from "./reach";
import { sketchOf, type SketchedFile } from "./sketch/sketch";

export interface Breach {
  readonly edge: Edge;
  readonly message: string;
}

export interface LayerOptions {
  /** Only the breaches in this folder, and in the projects that its configs refer to. */
  readonly folder?: string;
  /** Told of each file that cannot be read. */
  readonly onWarning?: (message: string) => void;
}

const layersOfFiles = new WeakMap<Settings, Map<string, Layer | undefined>>();

function layerOf(settings: Settings, file: string): Layer | undefined {
  const known = cached(layersOfFiles, settings, () => new Map());
  return cached(known, file, () => settings.layers.find((layer) => layer.holds(file)));
}

function upwardImport(snapshot: Snapshot, settings: Settings, importer: string, target: string): string | undefined {
  const [from, to] = [layerOf(settings, importer), layerOf(settings, target)];
  if (!from || !to || settings.layers.indexOf(from) <= settings.layers.indexOf(to)) return undefined;
  return `The layer "${from.name}" may not import ${snapshot.shown(target)}, which is in the higher layer "${to.name}".`;
}

function sidewaysImport(snapshot: Snapshot, settings: Settings, importer: string, target: string): string | undefined {
  const layer = layerOf(settings, importer);
  if (!layer?.partOf || layer !== layerOf(settings, target)) return undefined;
  const [from, to] = [layer.partOf(importer), layer.partOf(target)];
  if (!from || !to || from === to) return undefined;
  return `The layer "${layer.name}" is isolated, so ${snapshot.shown(from)} may not import from ${snapshot.shown(to)}.`;
}

function packageImport(snapshot: Snapshot, importer: string, specifier: string): string | undefined {
  const rule = snapshot.settingsIn(folderOf(importer))?.packages.find(({ covers }) => covers(specifier));
  if (!rule || rule.allows(importer)) return undefined;
  return `${rule.files.length > 0 ? `Only ${rule.files.join(", ")}` : "No file"} may import ${specifier}.`;
}

function internalImport(snapshot: Snapshot, settings: Settings, importer: string, target: string): string | undefined {
  const home = folderOf(settings.file);
  const owner = /^(.*\/|)internal\//.exec(relativePath(home, target))?.[1];
  if (owner === undefined || isInside(resolvePath(home, owner), importer)) return undefined;
  const folder = owner ? `${snapshot.shown(resolvePath(home, owner)) || "."}/` : "its config's folder";
  return `${snapshot.shown(target)} is internal: only files under ${folder} may import it.`;
}

/** The importer's config sets its layers. The target's can guard it as internal too. */
function ruleBrokenBy(snapshot: Snapshot, importer: string, target: string): string | undefined {
  const own = snapshot.settingsIn(folderOf(importer));
  const layered =
    own && (upwardImport(snapshot, own, importer, target) ?? sidewaysImport(snapshot, own, importer, target));
  if (layered || !target.includes("/internal/")) return layered;
  const guard = [own, snapshot.settingsIn(folderOf(target))].find((settings) => settings?.guardsInternal);
  return guard && internalImport(snapshot, guard, importer, target);
}

/** Whether the rules forbid `importer` to import `target`, whether it does or not. */
export function isBreach(snapshot: Snapshot, importer: string, target: string): boolean {
  return ruleBrokenBy(snapshot, importer, target) !== undefined && !isIgnoredFile(snapshot, importer);
}

/** Whether the rules forbid `importer` to import a package by this specifier. */
export function isPackageBreach(snapshot: Snapshot, importer: string, specifier: string): boolean {
  return packageImport(snapshot, importer, specifier) !== undefined && !isIgnoredFile(snapshot, importer);
}

async function breachesIn(snapshot: Snapshot, file: string): Promise<Breach[]> {
  const { edgesOf } = await import("./edges");
  const edges = edgesOf(
    snapshot,
    file,
    (target) => isBreach(snapshot, file, target),
    (specifier) => isPackageBreach(snapshot, file, specifier),
  );
  return edges.map((edge) => ({
    edge,
    message: packageImport(snapshot, file, edge.specifier) ?? ruleBrokenBy(snapshot, file, edge.to) ?? "",
  }));
}

const usedSettings = new WeakMap<object, readonly Settings[]>();

/** Every config that rules a source file of the workspace. */
export function settingsInUse(snapshot: Snapshot): readonly Settings[] {
  return cached(usedSettings, snapshot.layout, () => {
    const folders = new Set([snapshot.root, ...snapshot.sourceFiles.map(folderOf)]);
    return [...new Set([...folders].flatMap((folder) => snapshot.settingsIn(folder) ?? []))];
  });
}

function holdsFiles(snapshot: Snapshot, settings: Settings, layer: Layer): boolean {
  return snapshot.sourceFiles.some((file) => layerOf(settings, file) === layer);
}

function idleRulesOf(snapshot: Snapshot, settings: Settings): ConfigFault[] {
  const { file, layers, isEmpty } = settings;
  if (isEmpty) return [new ConfigFault(file, "This config is empty, so it checks nothing.")];
  return layers
    .filter((layer) => !holdsFiles(snapshot, settings, layer))
    .map(({ name, keys, holds }) => {
      const cause = snapshot.sourceFiles.some(holds)
        ? "The layers before it take all that it matches."
        : "Its patterns start at this config's folder.";
      return new ConfigFault(file, `The layer "${name}" holds no file. ${cause}`, [...keys, "files"]);
    });
}

const knownIdleRules = new WeakMap<object, readonly ConfigFault[]>();

/** The configs and layers that check nothing, which is seldom what their author meant. */
export function idleRules(snapshot: Snapshot): readonly ConfigFault[] {
  return cached(knownIdleRules, snapshot.layout, () =>
    settingsInUse(snapshot).flatMap((settings) => idleRulesOf(snapshot, settings)),
  );
}

/** Whether a config has a rule that applies to any file. */
export function hasRules(snapshot: Snapshot, settings: Settings): boolean {
  return (
    settings.guardsInternal ||
    settings.packages.length > 0 ||
    settings.layers.some((layer) => holdsFiles(snapshot, settings, layer))
  );
}

const memos = new WeakMap<object, WeakMap<SketchedFile, readonly Breach[]>>();

/** The imports of any kind that break a rule of seamwright.config.json. Loads the compiler only if one seems to. */
export async function findBreaches(snapshot: Snapshot, { folder, onWarning }: LayerOptions = {}): Promise<Breach[]> {
  if (settingsInUse(snapshot).length === 0) return [];
  const isCovered = coveredFrom(snapshot, folder);
  const memo = cached(memos, snapshot.layout, () => new WeakMap());
  const sketch = sketchOf(snapshot);
  const found: Breach[] = [];
  for (const [file, sketched] of sketch.files) {
    if (!isCovered(file)) continue;
    let breaches = memo.get(sketched);
    if (!breaches) {
      const isSuspect =
        sketched.imports.some((target) => isBreach(snapshot, file, target)) ||
        sketched.mentions.some(({ specifier }) => isPackageBreach(snapshot, file, specifier));
      breaches = isSuspect ? await breachesIn(snapshot, file) : [];
      memo.set(sketched, breaches);
    }
    for (const breach of breaches) found.push(breach);
  }
  if (onWarning) {
    const unread = sketch.warningsAbout((file) => isCovered(file) && !isIgnoredFile(snapshot, file));
    for (const warning of unread) onWarning(warning);
  }
  return found;
}
