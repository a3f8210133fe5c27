import { formatPrice } from "../orders/invoice.js";
import type { Report } from "./reports.js";

export const salesReport: Report = {
  name: "sales",
  render: (orders) => `Sales: ${formatPrice(orders.reduce((sum, order) => sum + order.total(), 0))}`,
};
