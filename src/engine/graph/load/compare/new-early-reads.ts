import { placeOf } from "../../../program/nodes";
import { cached } from "../../../workspace/cached";
import { cycleGroups } from "../../exact-cycles";
import { EarlyReads, type EarlyRead } from "../early-reads";
import type { LoadModel } from "../model";
import { walk, type Load } from "../timeline";
import { shown, type Edit, type LoadChange } from "./edit";

/** The early reads of a whole load. They lie within cycles, or within a file that uses a name before it declares it. */
export class ProjectReads {
  readonly #groupOf = new Map<string, readonly string[]>();
  readonly #finders = new Map<readonly string[], EarlyReads>();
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

  /** Those in the file's own group, when loading comes into the group at this file and has run `loaded` by then. */
  enteringAt(file: string, loaded?: ReadonlySet<string>): EarlyRead[] {
    const group = this.#groupOf.get(file);
    if (!group) return [];
    const finder = cached(this.#finders, group, () => new EarlyReads(this.model, group));
    const found = cached(this.#found, file, () => finder.from(file));
    return found.some(({ need }) => loaded?.has(need.step.module.file)) ? finder.from(file, { loaded }) : found;
  }

  from(entry: string): EarlyRead[] {
    const found = [this.enteringAt(entry)];
    const entered = new Set([this.#groupOf.get(entry)]);
    const started = new Set<string>();
    const follows = ({ file }: Load): boolean => {
      const group = this.#groupOf.get(file);
      if (!entered.has(group)) found.push(this.enteringAt(file, started));
      entered.add(group);
      started.add(file);
      return true;
    };
    walk(this.model, entry, follows, () => false);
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
    const wasThere = ({ during, read, isCrash }: EarlyRead): boolean =>
      !isCrash &&
      old.some((other) => other.during === edit.pairing.originalOf(during) && other.read.name === read.name);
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
    reason:
      `With ${first} loaded first, ${reader} would read \`${read.name}\` while it loads, before ${setter} has set it. ` +
      "Move that read into a function that is called later, then try again.",
  };
}
