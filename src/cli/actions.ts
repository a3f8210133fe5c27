import { loadRefactoring } from "../engine";
import { exit, type Command } from "./command";
import { cursorAt } from "./cursor";
import { paint, print, printJson, tell } from "./terminal";

export const command: Command = {
  operands: ["FILE:LINE:COL"],
  flags: { json: { description: "Print the actions as JSON" } },

  async run(args) {
    const [position = ""] = args.operands;
    const { snapshot, file, offset } = cursorAt(position);
    const { offersAt } = await loadRefactoring();
    const offers = offersAt(snapshot, file, offset).map(({ action, title, kind, options = {} }) => ({
      id: action,
      title,
      kind,
      options,
    }));
    if (args.has("json")) printJson({ actions: offers });
    else if (offers.length === 0) tell(`No action applies at ${position}.`);
    else {
      const calls = offers.map(({ id, options }) =>
        [id, ...Object.entries(options).map(([key, value]) => `--set ${key}=${value}`)].join(" "),
      );
      const width = Math.max(...calls.map((call) => call.length));
      offers.forEach(({ title }, index) => print(`${paint("cyan", calls[index]?.padEnd(width) ?? "")}  ${title}`));
    }
    return exit.ok;
  },
};
