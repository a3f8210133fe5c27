import type { CustomerStore } from "./customer-store.js";

export function greet(customers: CustomerStore, id: number): string {
  const name = customers.getCustomer(id)?.name ?? "reader";
  return `Welcome back, ${name}. You have ${customers.pointsOf(id)} points.`;
}
