import { reorder } from "./purchasing.js";

const shelves = new Map<string, number>();

export function shelve(isbn: string, copies: number): void {
  shelves.set(isbn, (shelves.get(isbn) ?? 0) + copies);
}

export async function sell(isbn: string): Promise<void> {
  shelve(isbn, -1);
  if ((shelves.get(isbn) ?? 0) < 2) await reorder(isbn);
}
