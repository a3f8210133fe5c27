import { coverageOf, findBreaches, hasRules, idleRules, InputError, settingsInUse, settingsName } from "../engine";
import { exit, type Command } from "./command";
import { openFolder } from "./open-folder";
import { coverageText } from "./reports/coverage";
import { breachesJson } from "./reports/json";
import { breachesText } from "./reports/text";
import { print, printJson, shownFault, shownPath, warn } from "./terminal";

const example = `{ "layers": [{ "name": "app", "files": ["src/app"] }, { "name": "model", "files": ["src/model"] }] }`;

export const command: Command = {
  operands: ["[DIR]"],
  flags: {
    format: { description: "How to print the findings. The default is text.", choices: ["text", "json", "sarif"] },
  },
  async run(args) {
    const { snapshot, folder } = openFolder(args.operands[0], "report");
    const configs = settingsInUse(snapshot);
    if (configs.length === 0) {
      throw new InputError(
        `There is no ${settingsName} for ${folder}. List the layers in one, the highest first:\n${example}`,
      );
    }
    for (const idle of idleRules(snapshot)) warn(shownFault(idle));
    if (!configs.some((settings) => hasRules(snapshot, settings))) {
      const names = configs.map(({ file }) => shownPath(file)).join(", ");
      throw new InputError(
        `No rule of ${names} applies to any file, so nothing was checked. List the layers, the highest first:\n${example}`,
      );
    }
    const breaches = await findBreaches(snapshot, { folder, onWarning: warn });
    const coverage = coverageOf(snapshot, { folder, include: ["types", "dynamic"] });
    const format = args.value("format");
    if (format === "json") printJson(breachesJson(breaches, coverage));
    else if (format === "sarif")
      printJson((await import("./reports/sarif")).breachesSarif(snapshot, breaches, coverage));
    else print(`${breachesText(snapshot, breaches)}\n${coverageText(coverage)}`);
    return breaches.length > 0 ? exit.findings : exit.ok;
  },
};
