import { loadRefactoring } from "../../src/engine";

export interface CommandContributions {
  readonly commands: readonly object[];
  readonly menus: { readonly commandPalette: readonly object[] };
}

const category = "Seamwright";
const inSourceFile = "editorLangId =~ /^(typescript|javascript)(react)?$/";

const ownCommands = [
  { command: "seamwright.untangle", title: "Untangle Imports" },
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
    menus: { commandPalette: derived.map(({ command }) => ({ command, when: inSourceFile })) },
  };
}
