import { Payment } from "./payment.js";

export class CardPayment extends Payment {
  constructor(
    cents: number,
    private readonly card: string,
  ) {
    super(cents);
  }

  override describe(): string {
    return `by card ending in ${this.card.slice(-4)}`;
  }
}
