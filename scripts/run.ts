import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/** Runs the npm that started this script, with its output shown. */
export function npm(args: readonly string[], cwd: string): void {
  const { npm_execpath: script } = process.env;
  const { status } = script
    ? spawnSync(process.execPath, [script, ...args], { cwd, stdio: "inherit" })
    : spawnSync("npm", args, { cwd, stdio: "inherit" });
  if (status !== 0) throw new Error(`npm ${args.join(" ")} failed.`);
}

/** The first of these programs on the PATH. */
export function findOnPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter(Boolean);
  const endings = process.platform === "win32" ? [".exe", ".cmd"] : [""];
  return names
    .flatMap((name) => folders.flatMap((folder) => endings.map((ending) => path.join(folder, name + ending))))
    .find((file) => fs.existsSync(file) && fs.statSync(file).isFile());
}
