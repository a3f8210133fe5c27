// Gives package.json a command for each of the engine's actions.
import fs from "node:fs";
import path from "node:path";
import { commandContributions } from "./package/commands";
import { root } from "./paths";

const file = path.join(root, "package.json");
const manifest = JSON.parse(fs.readFileSync(file, "utf8"));
const updated = { ...manifest, contributes: { ...manifest.contributes, ...(await commandContributions()) } };
if (JSON.stringify(updated) !== JSON.stringify(manifest)) {
  fs.writeFileSync(file, `${JSON.stringify(updated, undefined, 2)}\n`);
  console.log("Updated the commands in package.json.");
}
