import { loadRefactoring } from "../engine";
import { exit, type Command } from "./command";
import { cursorAt } from "./cursor";
import { note, paint, print, printJson, tell } from "./terminal";

export const command: Command = {
  operands: ["PLACE"],
  flags: {
    all: { description: "Also list what the lightbulb leaves out as pointless, or as likely to be refused" },
    json: { description: "Print the actions as JSON" },
  },

  async run(args) {
    const [position = ""] = args.operands;
    const { snapshot, file, offset } = await cursorAt(position);
    const { offersAt, sizeRefusal } = await loadRefactoring();
    const tooLarge = sizeRefusal(snapshot, [file]);
    if (tooLarge) note(tooLarge.message);
    const offers = offersAt(snapshot, file, offset, args.has("all") ? "pointless" : "useful").map(
      ({ action, title, kind, options = {} }) => ({
        id: action,
        title,
        kind,
        options,
      }),
    );
    if (args.has("json")) printJson({ actions: offers });
    else if (offers.length === 0) {
      const hasOthers = offersAt(snapshot, file, offset, "pointless").length > 0;
      tell(
        hasOthers
          ? `No action is likely to help at ${position}. --all lists those that apply.`
          : `No action applies at ${position}.`,
      );
    } else {
      const calls = offers.map(({ id, options }) =>
        [id, ...Object.entries(options).map(([key, value]) => `--set ${key}=${value}`)].join(" "),
      );
      const width = Math.max(...calls.map((call) => call.length));
      offers.forEach(({ title }, index) => print(`${paint("cyan", calls[index]?.padEnd(width) ?? "")}  ${title}`));
    }
    return exit.ok;
  },
};
