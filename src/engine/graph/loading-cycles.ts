// Cycles of files that load each other: the sketch's suspect groups, decided one by one.
import { setImmediate } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../workspace/input-error";
import type { Snapshot } from "../workspace/snapshot";
import type { Candidates, Described } from "./describe-cycles";
import { isIgnoredFile } from "./ignoring";
import { eraseAhead } from "./sketch/erased";
import { likelyGroupsIn } from "./sketch/likely-groups";
import { sketchOf, type SuspectGroup } from "./sketch/sketch";

/** Groups that two threads decide. Each takes the next one by adding to `turn`. */
export interface SharedWork {
  readonly groups: readonly (readonly string[])[];
  readonly turn: Int32Array;
}

/** By the index of a group. */
export type Answers = Map<number, readonly Described[]>;

/** Has `helpWithCycles` run on another thread, until it is done or the signal says that it is not needed. */
export type StartHelper = (work: SharedWork, signal: AbortSignal) => Promise<Answers>;

/** A helper has to read the workspace and warm up first, in which time about this much text is decided without it. */
const fewestCharactersToShare = 8_000_000;

/** This loads the compiler, which a workspace without candidates never has to wait for. */
export async function describe(snapshot: Snapshot, candidates: Candidates): Promise<Described> {
  const { describeCycles } = await import("./describe-cycles");
  // A large workspace has hundreds of groups, and the editor's requests are answered between them.
  await setImmediate();
  return describeCycles(snapshot, candidates);
}

interface Memo {
  readonly layout: object;
  readonly candidates: readonly (readonly string[])[];
  readonly found: readonly Described[];
}

const memos = new WeakMap<SuspectGroup, Memo>();

/** The editor asks at each keystroke, so a group is decided only once. */
async function decideGroup(snapshot: Snapshot, suspect: SuspectGroup): Promise<readonly Described[]> {
  const { layout } = snapshot;
  const known = memos.get(suspect);
  if (known?.layout === layout) return known.found;
  const candidates = likelyGroupsIn(snapshot, suspect)
    .map((group) => group.filter((file) => !isIgnoredFile(snapshot, file)))
    .filter((files) => files.length > 0);
  // Another layout can have another `ignore`, but mostly it has only gained or lost a file somewhere else.
  const isSame = known && isDeepStrictEqual(known.candidates, candidates);
  const found = isSame ? [...known.found] : [];
  for (const files of isSame ? [] : candidates) found.push(await describe(snapshot, { files, kinds: ["static"] }));
  memos.set(suspect, { layout, candidates, found });
  return found;
}

/** Decides each group whose turn it gets. Meanwhile oxc's threads erase the types of the next. */
async function decideInTurn(
  snapshot: Snapshot,
  suspects: readonly SuspectGroup[],
  turn: Int32Array,
  answers: Answers,
): Promise<void> {
  const take = async (): Promise<number> => {
    const index = Atomics.add(turn, 0, 1);
    const suspect = suspects[index];
    if (suspect && !memos.has(suspect)) await eraseAhead(snapshot, suspect.members);
    return index;
  };
  let index = await take();
  for (let suspect = suspects[index]; suspect; suspect = suspects[index]) {
    const [next, found] = await Promise.all([take(), decideGroup(snapshot, suspect)]);
    answers.set(index, found);
    index = next;
  }
}

/** What a helper does, on a snapshot of its own. What it cannot answer is left to the thread that started it. */
export async function helpWithCycles(snapshot: Snapshot, { groups, turn }: SharedWork): Promise<Answers> {
  const answers: Answers = new Map();
  try {
    const own = new Map(sketchOf(snapshot).suspects.map((suspect) => [suspect.members.join("\0"), suspect]));
    const suspects = groups.flatMap((members) => own.get(members.join("\0")) ?? []);
    // Files may have changed since the other thread read them.
    if (suspects.length === groups.length) await decideInTurn(snapshot, suspects, turn, answers);
  } catch (error) {
    // The other thread meets bad input too, and can report it in full.
    if (!(error instanceof InputError)) throw error;
  }
  return answers;
}

/** One thread decides all of a group, so the largest does not count. */
function isWorthSharing(snapshot: Snapshot, groups: SharedWork["groups"]): boolean {
  const sizes = groups.map((members) => members.reduce((sum, file) => sum + (snapshot.read(file)?.length ?? 0), 0));
  const [, ...rest] = sizes.sort((a, b) => b - a);
  return rest.reduce((sum, size) => sum + size, 0) >= fewestCharactersToShare;
}

export async function loadingCycles(
  snapshot: Snapshot,
  isCovered: (file: string) => boolean,
  startHelper?: StartHelper,
): Promise<Described[]> {
  const suspects = sketchOf(snapshot).suspects.filter(({ members }) => members.some(isCovered));
  const groups = suspects.map(({ members }) => members);
  const turn = new Int32Array(startHelper ? new SharedArrayBuffer(4) : new ArrayBuffer(4));
  const stop = startHelper && isWorthSharing(snapshot, groups) ? new AbortController() : undefined;
  const answers: Answers = new Map();
  const decideOwn = async (): Promise<void> => {
    await decideInTurn(snapshot, suspects, turn, answers);
    if (answers.size === suspects.length) stop?.abort();
  };
  try {
    const [helped] = await Promise.all([stop && startHelper?.({ groups, turn }, stop.signal), decideOwn()]);
    const found: Described[] = [];
    for (const [index, suspect] of suspects.entries())
      found.push(...(answers.get(index) ?? helped?.get(index) ?? (await decideGroup(snapshot, suspect))));
    return found;
  } finally {
    stop?.abort();
  }
}
