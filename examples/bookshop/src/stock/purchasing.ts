import { formatPrice } from "../orders/invoice.js";
import { shelve } from "./stock.js";

export async function reorder(isbn: string): Promise<void> {
  console.log(`Reordered 10 copies of ${isbn} for ${formatPrice(6000)}`);
  shelve(isbn, 10);
}
