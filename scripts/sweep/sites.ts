import { placeAt, relativePath, type ActionInfo, type PlanRequest, type Snapshot } from "../../src/engine";
import { actions, offersAt, targetsIn } from "../../src/engine/refactoring";
import { draw, shuffled } from "../seeded";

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

/** With no names, all of them. */
export function actionsAmong(only: readonly string[]): ActionInfo[] {
  return actions.filter(({ id }) => only.length === 0 || only.includes(id));
}

/** A site for each action in turn, for as long as any has one left. */
export function* mixedSites(snapshot: Snapshot, seed: string, only: readonly string[]): Generator<PlanRequest> {
  const files = snapshot.sourceFiles.filter((file) => !file.endsWith(".d.ts"));
  const sources = new Set(actionsAmong(only).map((action) => sitesOf(snapshot, files, action, seed)));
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
