import { books, type Book } from "./index.js";

export function search(word: string): Book[] {
  return books.filter((book) => book.title.toLowerCase().includes(word.toLowerCase()));
}
