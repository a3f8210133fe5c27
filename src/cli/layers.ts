import { findBreaches, InputError, settingsInUse, settingsName } from "../engine";
import { exit, type Command } from "./command";
import { openFolder } from "./open-folder";
import { breachesJson } from "./reports/json";
import { breachesText } from "./reports/text";
import { print, printJson, warn } from "./terminal";

export const command: Command = {
  operands: ["[DIR]"],
  flags: {
    format: { description: "How to print the findings. The default is text.", choices: ["text", "json", "sarif"] },
  },
  async run(args) {
    const { snapshot, folder } = openFolder(args.operands[0]);
    const configs = settingsInUse(snapshot);
    if (configs.length === 0) {
      const example = `{ "layers": [{ "name": "app", "files": ["src/app"] }, { "name": "model", "files": ["src/model"] }] }`;
      throw new InputError(
        `There is no ${settingsName} for ${folder}. List the layers in one, the highest first:\n${example}`,
      );
    }
    if (!configs.some(({ layers, guardsInternal }) => layers.length > 0 || guardsInternal)) {
      warn(`${settingsName} sets neither "layers" nor "internal", so there is nothing to check.`);
    }
    const breaches = await findBreaches(snapshot, { folder, onWarning: warn });
    const format = args.value("format");
    if (format === "json") printJson(breachesJson(breaches));
    else if (format === "sarif") printJson((await import("./reports/sarif")).breachesSarif(snapshot, breaches));
    else print(breachesText(snapshot, breaches));
    return breaches.length > 0 ? exit.findings : exit.ok;
  },
};
