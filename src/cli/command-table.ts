import type { CommandEntry } from "./command";
import { cyclesEntry } from "./cycles-entry";

export const commands: readonly CommandEntry[] = [
  cyclesEntry,
  {
    name: "layers",
    summary: "Check imports against the layers of seamwright.config.json",
    load: () => import("./layers"),
  },
  {
    name: "untangle",
    summary: "Remove every import cycle that can go safely, and say why the others stay",
    load: () => import("./untangle"),
  },
  { name: "actions", summary: "List the actions that apply at a place", load: () => import("./actions") },
  { name: "apply", summary: "Apply a refactoring or a cycle fix at a place", load: () => import("./apply") },
  { name: "lsp", summary: "Run the language server, for any editor", load: () => import("./lsp") },
];
