import { PostboxClient } from "postbox";
import type { Order } from "./order.js";

/** Hard to test: it sends real mail, and what it does depends on the day. */
export class Reminders {
  private readonly client = new PostboxClient({ apiKey: "demo" });

  async remindOverdue(orders: readonly Order[]): Promise<number> {
    const overdue = orders.filter((order) => order.dueAt < Date.now());
    const outbox = this.client.outbox("shop@example.com");
    for (const order of overdue) {
      await outbox.send({ to: order.customer.email, subject: "Your invoice is overdue", text: order.invoice() });
    }
    return overdue.length;
  }
}
