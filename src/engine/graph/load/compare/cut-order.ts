// Foresees, without an edit, which imports of a cycle set the order of its load effects. It may miss one, so it only
// spares a search hopeless tries: `compareLoading` still judges every edit.
import { cached } from "../../../workspace/cached";
import type { Snapshot } from "../../../workspace/snapshot";
import { filesReaching, isEntryPoint } from "../entry-points";
import { isCode, LoadModel } from "../model";
import type { LoadStep } from "../modules/module";
import { walk, type Load, type Stretch } from "../timeline";
import { bareModuleOf } from "./effect-order";
import { codeOf } from "./pairing";

type Identity = LoadStep | string;

const keyOf = (from: string | undefined, to: string): string => `${from}\n${to}`;
const identityOf = (step: LoadStep): Identity => bareModuleOf(step) ?? step;

export class CutOrder {
  readonly #model: LoadModel;
  readonly #effects: readonly LoadStep[];
  readonly #effectsIn = new Map<Stretch, Identity[]>();
  readonly #orders = new Map<string, Identity[]>();
  /** By import: the entry points for which it is the first to load its target. No other can notice that it is gone. */
  readonly #ledBy = new Map<string, string[]>();

  constructor(snapshot: Snapshot, members: readonly string[]) {
    const model = (this.#model = LoadModel.of(snapshot));
    this.#effects = members.flatMap((file) => model.moduleAt(file).steps).filter((step) => model.run(step).effect);
    const inside = new Set(members);
    const reaching = filesReaching(snapshot, this.#effects.length > 0 ? members : []);
    // One entry point stands for all that come into the cycle at the same file.
    const entered = new Set<string | undefined>();
    for (const entry of [...reaching].filter((file) => isCode(file) && isEntryPoint(snapshot, file)).sort()) {
      let door = inside.has(entry) ? entry : undefined;
      const follows = ({ file }: Load, chain: readonly string[]): boolean => {
        if (inside.has(file)) door ??= file;
        if (door !== undefined && entered.has(door)) return false;
        if (inside.has(file)) cached(this.#ledBy, keyOf(chain.at(-1), file), () => []).push(entry);
        return reaching.has(file);
      };
      walk(model, entry, follows, () => false);
      entered.add(door);
    }
  }

  /** An entry point that would lose or reorder an effect that stays in the cycle's files, without this import. */
  entryNeeding(from: string, to: string, stays: (step: LoadStep) => boolean): string | undefined {
    const watched = new Set(this.#effects.filter(stays).map(identityOf));
    const textOf = (order: readonly Identity[]): string =>
      order.flatMap((one) => (!watched.has(one) ? [] : typeof one === "string" ? one : codeOf(one))).join("\n");
    const differs = (entry: string): boolean =>
      textOf(cached(this.#orders, entry, () => this.#order(entry, () => true))) !==
      textOf(this.#order(entry, ({ file }, chain) => file !== to || chain.at(-1) !== from));
    return this.#ledBy.get(keyOf(from, to))?.find(differs);
  }

  #order(entry: string, follows: (load: Load, chain: readonly string[]) => boolean): Identity[] {
    const model = this.#model;
    const order = new Set<Identity>();
    walk(model, entry, follows, (stretch) => {
      const find = (): Identity[] => stretch.steps.filter((step) => model.run(step).effect).map(identityOf);
      for (const identity of cached(this.#effectsIn, stretch, find)) order.add(identity);
    });
    return [...order];
  }
}
