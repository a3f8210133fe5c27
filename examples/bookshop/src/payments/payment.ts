import { CardPayment } from "./card-payment.js";

export class Payment {
  constructor(readonly cents: number) {}

  describe(): string {
    return "in cash";
  }
}

export function takePayment(cents: number, card?: string): string {
  const payment = card === undefined ? new Payment(cents) : new CardPayment(cents, card);
  return `Paid ${payment.describe()}`;
}
