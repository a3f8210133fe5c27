import { formatPrice } from "../orders/invoice.js";
import { shelve } from "./stock.js";

export function reorder(isbn: string): void {
  console.log(`Reordered 10 copies of ${isbn} for ${formatPrice(6000)}`);
  shelve(isbn, 10);
}
