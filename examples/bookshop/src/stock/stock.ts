import { reorder } from "./purchasing.js";

const shelves = new Map<string, number>();

export function shelve(isbn: string, copies: number): void {
  shelves.set(isbn, (shelves.get(isbn) ?? 0) + copies);
}

export function sell(isbn: string): void {
  shelve(isbn, -1);
  if ((shelves.get(isbn) ?? 0) < 2) reorder(isbn);
}
