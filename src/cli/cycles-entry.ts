import type { CommandEntry } from "./command";

export const cyclesEntry: CommandEntry = {
  name: "cycles",
  summary: "Find import cycles, and the crashes that they cause while loading",
  load: () => import("./cycles"),
};
