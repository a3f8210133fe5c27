import { targetOf } from "../../program/targets";
import { cached } from "../../workspace/cached";
import { InputError } from "../../workspace/input-error";
import type { ProjectConfig, Snapshot } from "../../workspace/snapshot";
import { groupsWithin } from "../groups";
import { AutoImports } from "./auto-imports";
import { mayLoad, mentionsIn, type Mention } from "./mentions";

/** One file as a glance at its text shows it. Both lists are supersets of the truth. */
export interface SketchedFile {
  readonly text: string | InputError;
  readonly config: ProjectConfig;
  /** The `type` of its package, which decides whether it is an ES module. */
  readonly packageType: unknown;
  readonly mentions: readonly Mention[];
  /** The workspace files that it may import in any way. */
  readonly imports: readonly string[];
  /** Those that it may load. */
  readonly loads: readonly string[];
  /** Those that a framework may import for it. Both lists above hold them. */
  readonly implied: readonly string[];
}

/**
 * Files that may be in cycles with each other. Every true cycle lies within one such group.
 * It stays the same object for as long as its members, and all that they may load, stay the same.
 */
export interface SuspectGroup {
  readonly members: readonly string[];
}

const areSame = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

function textOf(snapshot: Snapshot, file: string): string | InputError {
  try {
    return snapshot.read(file) ?? "";
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function sketchFile(
  snapshot: Snapshot,
  file: string,
  text: string | InputError,
  autoImports: AutoImports,
  earlier?: SketchedFile,
): SketchedFile {
  const config = snapshot.configOf(file);
  const packageType = snapshot.packageOf(file)?.manifest.type;
  const unchanged =
    earlier?.text === text && earlier.config === config && earlier.packageType === packageType ? earlier : undefined;
  const mentions =
    unchanged?.mentions ?? (typeof text === "string" ? mentionsIn(text, file, config.compilerOptions) : []);
  const implied = typeof text === "string" ? autoImports.targetsIn(file, text) : [];
  const allTargets = new Set(implied);
  const loadedTargets = new Set(implied);
  for (const mention of mentions) {
    const target = targetOf(snapshot, file, mention.specifier, mention.syntax);
    if (target) allTargets.add(target);
    if (target && mayLoad(mention)) loadedTargets.add(target);
  }
  const [imports, loads] = [[...allTargets], [...loadedTargets]];
  if (unchanged && areSame(unchanged.imports, imports) && areSame(unchanged.loads, loads)) return unchanged;
  return { text, config, packageType, mentions, imports, loads, implied };
}

/** A quick superset of a workspace's import graph, made with no parser. */
export class Sketch {
  readonly files: ReadonlyMap<string, SketchedFile>;
  readonly suspects: readonly SuspectGroup[];
  readonly autoImports: AutoImports;
  /** Who has imported each file in this sketch or an earlier one. They share it, so it only grows. */
  readonly #importers: Map<string, Set<string>>;
  readonly #snapshot: Snapshot;

  /** With `starts` it holds only those files, and all that they may import. */
  constructor(snapshot: Snapshot, earlier: Sketch | undefined, starts?: readonly string[]) {
    this.#snapshot = snapshot;
    this.#importers = earlier ? earlier.#importers : new Map();
    this.autoImports = new AutoImports(snapshot);
    const isAlike =
      earlier && earlier.#snapshot.layout === snapshot.layout && earlier.autoImports.isSameAs(this.autoImports);
    const alike = isAlike ? earlier : undefined;
    const files = new Map(alike?.files);
    const changed = new Set<string>();
    const part = starts && new Set(starts);
    for (const file of part ?? (alike && snapshot.editedSince(alike.#snapshot)) ?? snapshot.sourceFiles) {
      const text = textOf(snapshot, file);
      const before = earlier?.files.get(file);
      if (alike && (!before || before.text === text)) continue;
      const now = sketchFile(snapshot, file, text, this.autoImports, before);
      files.set(file, now);
      if (now === before) continue;
      changed.add(file);
      for (const target of now.imports) {
        cached(this.#importers, target, () => new Set()).add(file);
        part?.add(target);
      }
    }
    this.files = files;
    this.suspects = this.#regroup(earlier?.suspects ?? [], changed);
  }

  /** Only the groups of the files that may load a changed one can differ. The others stay the same objects. */
  #regroup(earlier: readonly SuspectGroup[], changed: ReadonlySet<string>): SuspectGroup[] {
    const loadsOf = (file: string): readonly string[] => this.files.get(file)?.loads ?? [];
    const affected = new Set(changed);
    for (const file of affected) {
      for (const importer of this.#importers.get(file) ?? []) {
        if (!affected.has(importer) && loadsOf(importer).includes(file)) affected.add(importer);
      }
    }
    const kept = earlier.filter(({ members: [first = ""] }) => this.files.has(first) && !affected.has(first));
    return [...kept, ...groupsWithin([...affected], loadsOf).map((members) => ({ members: members.sort() }))];
  }

  /** What to tell the user of the files that could not be read. */
  warningsAbout(isOfInterest: (file: string) => boolean): string[] {
    const warnings: string[] = [];
    this.files.forEach(({ text }, file) => {
      if (typeof text !== "string" && isOfInterest(file)) warnings.push(`${text.message} Its imports were left out.`);
    });
    return warnings;
  }

  /** The files, and all that may import them, however indirectly. */
  possibleDependentsOf(files: readonly string[]): string[] {
    const reached = new Set(files);
    for (const file of reached) for (const importer of this.possibleImportersOf(file)) reached.add(importer);
    return [...reached];
  }

  possibleImportersOf(file: string): string[] {
    const everImported = [...(this.#importers.get(file) ?? [])];
    return everImported.filter((importer) => this.files.get(importer)?.imports.includes(file)).sort();
  }
}

const sketches = new WeakMap<Snapshot, Sketch>();
const latestSketches = new WeakMap<object, Sketch>();

/** Builds on the sketch that was made last, so it looks only at the files that differ from that one. */
export function sketchOf(snapshot: Snapshot): Sketch {
  return cached(sketches, snapshot, () => {
    const sketch = new Sketch(snapshot, latestSketches.get(snapshot.lineage));
    latestSketches.set(snapshot.lineage, sketch);
    return sketch;
  });
}

/**
 * Gives a new snapshot a sketch of only these files and all that they may import. That is enough to decide their
 * groups, and the snapshot is good for nothing else, since it knows no other importers.
 */
export function sketchOnly(snapshot: Snapshot, files: readonly string[]): Sketch {
  return cached(sketches, snapshot, () => new Sketch(snapshot, undefined, files));
}

/** Caches what follows from a suspect group, across all snapshots in which nothing that it may load has changed. */
export function perGroup<T>(
  compute: (snapshot: Snapshot, group: SuspectGroup) => T,
): (snapshot: Snapshot, group: SuspectGroup) => T {
  const values = new WeakMap<SuspectGroup, T>();
  return (snapshot, group) => cached(values, group, () => compute(snapshot, group));
}
