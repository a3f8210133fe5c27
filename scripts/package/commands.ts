import { loadRefactoring } from "../../src/engine";

export interface CommandContributions {
  readonly commands: readonly object[];
}

const category = "Seamwright";

const ownCommands = [
  { command: "seamwright.untangle", title: "Untangle Imports" },
  { command: "seamwright.writeBaseline", title: "Accept Cycles in a Baseline" },
  { command: "seamwright.showCycleGraph", title: "Show Cycle Graph" },
  { command: "seamwright.showLog", title: "Show Log" },
  { command: "seamwright.restart", title: "Restart Server" },
];

/** As the editor's own commands are. */
function inTitleCase(title: string): string {
  return title.replace(/\b(?!(?:an?|at|to|with|of|in|the|from)\b)[a-z]/g, (letter) => letter.toUpperCase());
}

/** The part of the manifest's `contributes` that follows from the engine's list of actions. */
export async function commandContributions(): Promise<CommandContributions> {
  const { actions } = await loadRefactoring();
  const derived = actions.map(({ id, title }) => ({ command: `seamwright.${id}`, title: inTitleCase(title) }));
  return {
    commands: [...derived, ...ownCommands].map((command) => ({ ...command, category })),
  };
}
