// Cycles of files that load each other: the sketch's suspect groups, decided one by one.
import { setImmediate } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../workspace/input-error";
import type { Snapshot } from "../workspace/snapshot";
import type { Candidates, Described } from "./describe-cycles";
import { isIgnoredFile } from "./ignoring";
import { eraseAhead } from "./sketch/erased";
import { likelyGroupsIn } from "./sketch/likely-groups";
import { sketchOf, sketchOnly, type SuspectGroup } from "./sketch/sketch";

/** The helper decides groups from the first on, and the thread that started it from the last, until they meet. */
export interface SharedWork {
  /** The first half, since the helper has to read all that they import. */
  readonly groups: readonly (readonly string[])[];
  /** How many of all groups no thread has taken. */
  readonly left: Int32Array;
}

/** For each of the first groups. */
export type Answers = (readonly Described[])[];

/** Has `helpWithCycles` run on another thread, until it is done or the signal says that it is not needed. */
export type StartHelper = (work: SharedWork, signal: AbortSignal) => Promise<Answers>;

/** A helper has to read the workspace and warm up first, which pays only for a share of this much text. */
const fewestCharactersToShare = 8_000_000;

/** This loads the compiler, which a workspace without candidates never has to wait for. */
export async function describe(snapshot: Snapshot, candidates: Candidates, isShared = false): Promise<Described> {
  const { describeCycles } = await import("./describe-cycles");
  // A large workspace has hundreds of groups, and the editor's requests are answered between them.
  await setImmediate();
  return describeCycles(snapshot, candidates, isShared);
}

interface Memo {
  readonly layout: object;
  readonly candidates: readonly (readonly string[])[];
  readonly found: readonly Described[];
}

const memos = new WeakMap<SuspectGroup, Memo>();

/** The editor asks at each keystroke, so a group is decided only once. */
async function decideGroup(
  snapshot: Snapshot,
  suspect: SuspectGroup,
  isShared: boolean,
): Promise<readonly Described[]> {
  const { layout } = snapshot;
  const known = memos.get(suspect);
  if (known?.layout === layout) return known.found;
  const candidates = likelyGroupsIn(snapshot, suspect)
    .map((group) => group.filter((file) => !isIgnoredFile(snapshot, file)))
    .filter((files) => files.length > 0);
  // Another layout can have another `ignore`, but mostly it has only gained or lost a file somewhere else.
  const isSame = known && isDeepStrictEqual(known.candidates, candidates);
  const found = isSame ? [...known.found] : [];
  for (const files of isSame ? [] : candidates)
    found.push(await describe(snapshot, { files, kinds: ["static"] }, isShared));
  memos.set(suspect, { layout, candidates, found });
  return found;
}

/** Decides groups in order for as long as any are left. Meanwhile oxc's threads erase the types of the next. */
async function decideInTurn(snapshot: Snapshot, suspects: readonly SuspectGroup[], left: Int32Array): Promise<Answers> {
  const take = async (index: number): Promise<SuspectGroup | undefined> => {
    const suspect = suspects[index];
    if (!suspect || Atomics.sub(left, 0, 1) <= 0) return undefined;
    if (!memos.has(suspect)) await eraseAhead(snapshot, suspect.members);
    return suspect;
  };
  const isShared = left.buffer instanceof SharedArrayBuffer;
  const answers: Answers = [];
  for (let suspect = await take(0); suspect;) {
    const [next, found] = await Promise.all([take(answers.length + 1), decideGroup(snapshot, suspect, isShared)]);
    answers.push(found);
    suspect = next;
  }
  return answers;
}

/** What a helper does, on a new snapshot of its own. What it cannot answer is left to the thread that started it. */
export async function helpWithCycles(snapshot: Snapshot, { groups, left }: SharedWork): Promise<Answers> {
  try {
    const sketch = sketchOnly(snapshot, groups.flat());
    const own = new Map(sketch.suspects.map((suspect) => [suspect.members.join("\0"), suspect]));
    const suspects = groups.flatMap((members) => own.get(members.join("\0")) ?? []);
    // Files may have changed since the other thread read them.
    return suspects.length === groups.length ? await decideInTurn(snapshot, suspects, left) : [];
  } catch (error) {
    // The other thread meets bad input too, and can report it in full.
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** The first groups, up to half of all their text. None where that is too little to pay for a helper. */
function helpersShare(snapshot: Snapshot, suspects: readonly SuspectGroup[]): SharedWork["groups"] {
  let total = 0;
  const ends = suspects.map(({ members }) => {
    for (const file of members) total += snapshot.readIfAble(file)?.length ?? 0;
    return total;
  });
  const count = ends.filter((end) => end <= total / 2).length;
  return (ends[count - 1] ?? 0) < fewestCharactersToShare ? [] : suspects.slice(0, count).map(({ members }) => members);
}

export async function loadingCycles(
  snapshot: Snapshot,
  isCovered: (file: string) => boolean,
  startHelper?: StartHelper,
): Promise<Described[]> {
  const suspects = sketchOf(snapshot).suspects.filter(({ members }) => members.some(isCovered));
  const groups = startHelper ? helpersShare(snapshot, suspects) : [];
  if (!startHelper || groups.length === 0)
    return (await decideInTurn(snapshot, suspects, Int32Array.of(suspects.length))).flat();
  const left = new Int32Array(new SharedArrayBuffer(4)).fill(suspects.length);
  const stop = new AbortController();
  const decideOwn = async (): Promise<Answers> => {
    const own = await decideInTurn(snapshot, suspects.toReversed(), left);
    if (own.length === suspects.length) stop.abort();
    return own.reverse();
  };
  try {
    const [first, last] = await Promise.all([startHelper({ groups, left }, stop.signal), decideOwn()]);
    const dropped = suspects.slice(first.length, suspects.length - last.length);
    return [...first, ...(await decideInTurn(snapshot, dropped, Int32Array.of(dropped.length))), ...last].flat();
  } finally {
    stop.abort();
  }
}
