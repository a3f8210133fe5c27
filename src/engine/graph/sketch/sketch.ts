import { cached } from "../../workspace/cached";
import { InputError } from "../../workspace/input-error";
import type { ProjectConfig, Snapshot } from "../../workspace/snapshot";
import { components, type Component } from "../groups";
import { targetOf } from "../targets";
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
  /** Rises whenever anything above changes. */
  readonly version: number;
}

/** Files that may be in cycles with each other. Every true cycle lies within one such group. */
export interface SuspectGroup {
  readonly members: readonly string[];
  /** Stays the same for as long as its members, and all that they may load, do. */
  readonly version: number;
}

let latestVersion = 0;

const areSame = (a: readonly string[], b: readonly string[]): boolean =>
  a === b || (a.length === b.length && a.every((item, index) => item === b[index]));

function textOf(snapshot: Snapshot, file: string): string | InputError {
  try {
    return snapshot.read(file) ?? "";
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function sketchFile(snapshot: Snapshot, file: string, text: string | InputError, earlier?: SketchedFile): SketchedFile {
  const config = snapshot.configOf(file);
  const packageType = snapshot.packageOf(file)?.manifest.type;
  const unchanged =
    earlier?.text === text && earlier.config === config && earlier.packageType === packageType ? earlier : undefined;
  const mentions =
    unchanged?.mentions ?? (typeof text === "string" ? mentionsIn(text, file, config.compilerOptions) : []);
  const allTargets = new Set<string>();
  const loadedTargets = new Set<string>();
  for (const mention of mentions) {
    const target = targetOf(snapshot, file, mention.specifier, mention.syntax);
    if (target) allTargets.add(target);
    if (target && mayLoad(mention)) loadedTargets.add(target);
  }
  const [imports, loads] = [[...allTargets], [...loadedTargets]];
  if (unchanged && areSame(unchanged.imports, imports) && areSame(unchanged.loads, loads)) return unchanged;
  return { text, config, packageType, mentions, imports, loads, version: ++latestVersion };
}

/** A quick superset of a workspace's import graph, made with no parser. */
export class Sketch {
  readonly files = new Map<string, SketchedFile>();
  readonly #layout: object;
  #components: readonly Component<string>[] | undefined;
  #suspects: readonly SuspectGroup[] | undefined;
  #importers: Map<string, string[]> | undefined;

  constructor(snapshot: Snapshot, earlier: Sketch | undefined) {
    this.#layout = snapshot.layout;
    const resolvesAsBefore = earlier !== undefined && earlier.#layout === snapshot.layout;
    let loadsAsBefore = resolvesAsBefore;
    for (const file of snapshot.sourceFiles) {
      const text = textOf(snapshot, file);
      const before = earlier?.files.get(file);
      const now = resolvesAsBefore && before?.text === text ? before : sketchFile(snapshot, file, text, before);
      loadsAsBefore &&= before !== undefined && areSame(before.loads, now.loads);
      this.files.set(file, now);
    }
    if (earlier && loadsAsBefore) this.#components = earlier.#components;
  }

  get suspects(): readonly SuspectGroup[] {
    if (this.#suspects) return this.#suspects;
    this.#components ??= components(this.files.keys(), (file) => this.files.get(file)?.loads ?? []);
    const versions = new Map<string, number>();
    const suspects: SuspectGroup[] = [];
    for (const { members, isCyclic } of this.#components) {
      let version = 0;
      for (const member of members) {
        const sketched = this.files.get(member);
        version = Math.max(version, sketched?.version ?? 0);
        for (const target of sketched?.loads ?? []) version = Math.max(version, versions.get(target) ?? 0);
      }
      for (const member of members) versions.set(member, version);
      if (isCyclic) suspects.push({ members: members.sort(), version });
    }
    return (this.#suspects = suspects);
  }

  /** What to tell the user of the files that could not be read. */
  warningsAbout(isOfInterest: (file: string) => boolean): string[] {
    return [...this.files].flatMap(([file, { text }]) =>
      text instanceof InputError && isOfInterest(file) ? `${text.message} Its imports were left out.` : [],
    );
  }

  possibleImportersOf(file: string): readonly string[] {
    if (!this.#importers) {
      this.#importers = new Map();
      for (const [importer, { imports }] of this.files) {
        for (const target of imports) cached(this.#importers, target, () => []).push(importer);
      }
    }
    return this.#importers.get(file) ?? [];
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

/** Caches what follows from a suspect group, across all snapshots in which nothing that it may load has changed. */
export function perGroup<T>(
  compute: (snapshot: Snapshot, group: SuspectGroup) => T,
): (snapshot: Snapshot, group: SuspectGroup) => T {
  const lineages = new WeakMap<object, Map<string | undefined, { version: number; value: T }>>();
  return (snapshot, group) => {
    const { members, version } = group;
    const groups = cached(lineages, snapshot.lineage, () => new Map());
    const known = groups.get(members[0]);
    if (known?.version === version) return known.value;
    const value = compute(snapshot, group);
    groups.set(members[0], { version, value });
    return value;
  };
}
