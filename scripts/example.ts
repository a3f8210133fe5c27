import fs from "node:fs";
import path from "node:path";
import { root } from "./paths";

/** Copies the example to a folder, with its packages in place as `npm install` would leave it. */
export function copyExample(folder: string): void {
  const examples = path.join(root, "examples");
  const isSource = (file: string): boolean => !["node_modules", "dist"].includes(path.basename(file));
  fs.cpSync(path.join(examples, "bookshop"), folder, { recursive: true, filter: isSource });
  fs.cpSync(path.join(examples, "postbox"), path.join(folder, "node_modules/postbox"), { recursive: true });
  for (const name of ["@types/node", "undici-types"])
    fs.cpSync(path.join(root, "node_modules", name), path.join(folder, "node_modules", name), { recursive: true });
}
