import { createHash } from "node:crypto";

/** A number from 0 up to 1 that the seed and the text decide. */
export function draw(seed: string, text: string): number {
  return createHash("sha256").update(`${seed} ${text}`).digest().readUInt32BE() / 2 ** 32;
}

export function shuffled<T>(items: readonly T[], seed: string, labelOf: (item: T) => string): T[] {
  const ranked = items.map((item) => ({ item, rank: draw(seed, labelOf(item)) }));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}

/** A series of choices that the seed decides. */
export class Dice {
  private turn = 0;

  constructor(private readonly seed: string) {}

  chance(share: number): boolean {
    return this.next() < share;
  }

  pick<T>(items: readonly T[]): T {
    const item = items[Math.floor(this.next() * items.length)];
    if (item === undefined) throw new Error("There is nothing to pick from.");
    return item;
  }

  private next(): number {
    return draw(this.seed, String(this.turn++));
  }
}
