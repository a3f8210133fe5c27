import type { Book } from "../catalog/index.js";
import type { Customer } from "../customers/customer-store.js";
import { invoiceText } from "./invoice.js";

export class Order {
  constructor(
    readonly customer: Customer,
    readonly books: readonly Book[],
    readonly dueAt: number,
  ) {}

  total(): number {
    return this.books.reduce((sum, book) => sum + book.cents, 0);
  }

  invoice(): string {
    return invoiceText(this);
  }
}
