import { createHash } from "node:crypto";
import {
  InputError,
  placeAt,
  relativePath,
  type ActionInfo,
  type Outcome,
  type PlanRequest,
  type Snapshot,
} from "../../src/engine";
import { actions, offersAt, plan, targetsIn } from "../../src/engine/refactoring";

/** A number from 0 up to 1 that the seed and the text decide. */
export function draw(seed: string, text: string): number {
  return createHash("sha256").update(`${seed} ${text}`).digest().readUInt32BE() / 2 ** 32;
}

export function shuffled<T>(items: readonly T[], seed: string, labelOf: (item: T) => string): T[] {
  const ranked = items.map((item) => ({ item, rank: draw(seed, labelOf(item)) }));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}

/** Each switch and choice leaves its default one time in four. */
function variedOptions({ options }: ActionInfo, seed: string): Record<string, string> {
  return Object.fromEntries(
    options.flatMap(({ name, type, choices = ["true", "false"], default: usual }) => {
      const others = choices.filter((choice) => choice !== usual);
      const other = others[Math.floor(draw(seed, name) * others.length * 4)];
      // `hide` makes sense only with another option.
      return (type === "boolean" || type === "choice") && other && name !== "hide" ? [[name, other]] : [];
    }),
  );
}

/** Places where an action applies, in an order that the seed decides, with one of its forms each. */
export function* sitesOf(
  snapshot: Snapshot,
  files: readonly string[],
  action: ActionInfo,
  seed: string,
): Generator<PlanRequest> {
  const label = (file: string, offset = 0): string => `${action.id} ${relativePath(snapshot.root, file)} ${offset}`;
  const order = shuffled(files, seed, label);
  const targets = new Map<string, number[]>();
  // One site of each file in turn, so that no large file crowds the others out.
  for (let round = 0, isLeft = true; isLeft; round++) {
    isLeft = false;
    for (const file of order) {
      const starts = (): number[] => targetsIn(snapshot, file, action.id).map(({ span }) => span.start);
      const offsets = targets.get(file) ?? shuffled(starts(), seed, (start) => label(file, start));
      targets.set(file, offsets);
      const offset = offsets[round];
      if (offset === undefined) continue;
      isLeft = true;
      const forms = offersAt(snapshot, file, offset, "pointless").filter((offer) => offer.action === action.id);
      const form = forms[Math.floor(draw(seed, `form ${label(file, offset)}`) * forms.length)];
      const given = Object.entries(form?.options ?? {}).flatMap(([key, value]) =>
        value === undefined ? [] : [[key, value]],
      );
      const options = { ...variedOptions(action, seed + label(file, offset)), ...Object.fromEntries(given) };
      yield { action: action.id, file, offset, options };
    }
  }
}

/** A site for each action in turn, for as long as any has one left. */
export function* mixedSites(snapshot: Snapshot, seed: string, only: readonly string[]): Generator<PlanRequest> {
  const files = snapshot.sourceFiles.filter((file) => !file.endsWith(".d.ts"));
  const chosen = actions.filter(({ id }) => only.length === 0 || only.includes(id));
  const sources = new Set(chosen.map((action) => sitesOf(snapshot, files, action, seed)));
  while (sources.size > 0) {
    for (const source of sources) {
      const next = source.next();
      if (next.done) sources.delete(source);
      else yield next.value;
    }
  }
}

/** The command that plans the same edit. */
export function commandFor(snapshot: Snapshot, { action, file, offset, options }: PlanRequest): string {
  const { line, column } = placeAt(file, snapshot.read(file) ?? "", offset);
  const settings = Object.entries(options).map(([key, value]) => ` --set ${key}=${value}`);
  return `${action} ${relativePath(snapshot.root, file)}:${line}:${column}${settings.join("")}`;
}

/** A varied option need not suit every form of its action. */
export function planAt(snapshot: Snapshot, request: PlanRequest): Outcome {
  try {
    return plan(snapshot, request);
  } catch (error) {
    if (error instanceof InputError) return { status: "unavailable", reason: error.message };
    throw error;
  }
}
