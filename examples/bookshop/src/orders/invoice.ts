import { Order } from "./order.js";

export function formatPrice(cents: number): string {
  return `€${(cents / 100).toFixed(2)}`;
}

export function invoiceText(order: Order): string {
  const lines = order.books.map((book) => `  ${book.title}: ${formatPrice(book.cents)}`);
  return [`Invoice for ${order.customer.name}`, ...lines, `  Total: ${formatPrice(order.total())}`].join("\n");
}
