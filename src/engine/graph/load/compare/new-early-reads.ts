import { placeOf } from "../../../program/nodes";
import { cached } from "../../../workspace/cached";
import { cycleGroups } from "../../exact-cycles";
import { EarlyReads, type EarlyRead } from "../early-reads";
import type { LoadModel } from "../model";
import type { LoadStep } from "../modules/module";
import { loadedFrom, walk, type Load } from "../timeline";
import { shown, type Edit, type LoadChange } from "./edit";

/** A large group could otherwise hold the square of its size in reads. */
const mostReadsKept = 64;

/** The early reads of a whole load. They lie within cycles, or within a file that uses a name before it declares it. */
export class ProjectReads {
  readonly #groupOf = new Map<string, readonly string[]>();
  readonly #finders = new Map<readonly string[], EarlyReads>();
  readonly #reachingRisks = new Map<readonly string[], boolean>();
  readonly #found = new Map<string, EarlyRead[]>();

  constructor(
    private readonly model: LoadModel,
    changed: ReadonlySet<string>,
  ) {
    for (const file of changed) this.#groupOf.set(file, [file]);
    for (const group of cycleGroups(model.snapshot)) for (const file of group) this.#groupOf.set(file, group);
  }

  groupOf(file: string): readonly string[] {
    return this.#groupOf.get(file) ?? [];
  }

  /** Whether some order could bring a read of the file's group too early. */
  isRisky(file: string): boolean {
    return this.#finderOf(file)?.hasRisks ?? false;
  }

  #finderOf(file: string): EarlyReads | undefined {
    const group = this.#groupOf.get(file);
    return group && cached(this.#finders, group, () => new EarlyReads(this.model, group));
  }

  /** Those in the file's own group, when loading comes into the group at this file and has run `loaded` by then. */
  #enteringAt(file: string, loaded?: ReadonlySet<string>): EarlyRead[] {
    const finder = this.#finderOf(file);
    const found = this.#found.get(file) ?? finder?.from(file) ?? [];
    if (found.length <= mostReadsKept) this.#found.set(file, found);
    return finder && found.some(({ need }) => loaded?.has(need.step.module.file)) ? finder.from(file, loaded) : found;
  }

  #reachesOtherRisks(file: string): boolean {
    const group = this.#groupOf.get(file);
    if (!group) return true;
    const isOtherRisk = (loaded: string): boolean => this.#groupOf.get(loaded) !== group && this.isRisky(loaded);
    return cached(this.#reachingRisks, group, () => [...loadedFrom(this.model, group)].some(isOtherRisk));
  }

  from(entry: string): EarlyRead[] {
    const found = [this.#enteringAt(entry)];
    const entered = new Set([this.#groupOf.get(entry)]);
    const started = new Set<string>();
    const follows = ({ file }: Load): boolean => {
      const group = this.#groupOf.get(file);
      if (!entered.has(group)) found.push(this.#enteringAt(file, started));
      entered.add(group);
      started.add(file);
      return true;
    };
    if (this.#reachesOtherRisks(entry)) walk(this.model, entry, follows, () => false);
    return found.flat();
  }
}

/** A read that comes too early, after the edit, from one of `entries` that had no such read and did not crash. */
export function findNewEarlyRead(
  edit: Edit,
  reads: { readonly before: ProjectReads; readonly after: ProjectReads },
  entries: Iterable<string>,
): LoadChange | undefined {
  for (const entry of entries) {
    const now = reads.after.from(entry);
    const old = now.length > 0 ? reads.before.from(entry) : [];
    if (old.some(({ isCrash }) => isCrash)) continue;
    const known = new Map<LoadStep | undefined, string[]>();
    for (const { during, read } of old) cached(known, during, () => []).push(read.name);
    const wasThere = ({ during, read, isCrash }: EarlyRead): boolean =>
      !isCrash && known.get(edit.pairing.originalOf(during))?.includes(read.name) === true;
    const fresh = now.find((early) => !wasThere(early));
    if (fresh) return describe(edit, entry, fresh);
  }
  return undefined;
}

function describe(edit: Edit, entry: string, { read, need, during }: EarlyRead): LoadChange {
  const isUntouched = !edit.changed.has(read.node.getSourceFile().fileName);
  const node = isUntouched ? read.node : (edit.pairing.originalOf(during)?.node ?? read.node);
  const [first, reader, setter] = [entry, during.module.file, need.step.module.file].map((file) => shown(edit, file));
  return {
    code: "early-read",
    place: placeOf(node),
    cause: `With ${first} loaded first, ${reader} would read \`${read.name}\` while it loads, before ${setter} has set it.`,
    advice: "Move that read into a function that is called later, then try again.",
  };
}
