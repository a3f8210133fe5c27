import { reportNames, type Report } from "./reports.js";

export const helpReport: Report = {
  name: "help",
  render: () => `Reports: ${reportNames().join(", ")}`,
};
