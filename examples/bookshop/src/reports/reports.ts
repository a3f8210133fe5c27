import type { Order } from "../orders/order.js";
import { helpReport } from "./help.js";
import { salesReport } from "./sales.js";

export interface Report {
  readonly name: string;
  render(orders: readonly Order[]): string;
}

const reports: Report[] = [salesReport, helpReport];

export function reportNames(): string[] {
  return reports.map((report) => report.name);
}

export function runReport(name: string, orders: readonly Order[]): string {
  return reports.find((report) => report.name === name)?.render(orders) ?? `No report is called ${name}`;
}
