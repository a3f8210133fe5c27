import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { createVSIX } from "@vscode/vsce";
import manifest from "../../package.json";
import { root } from "../paths";
import { copyNativePackages } from "./native";

const mostBytes = 20_000_000;
/** What `.vscodeignore` chooses from. */
const staged = ["package.json", ".vscodeignore", "LICENSE", "dist", "media"];

export function vsixPath(platform?: string): string {
  return path.join(root, `${[manifest.name, platform, manifest.version].filter(Boolean).join("-")}.vsix`);
}

/** Packages the built extension: for one platform, with the native scanner and compiler, or for all, without them. */
export async function packageVsix(platform?: string): Promise<void> {
  const stage = fs.mkdtempSync(path.join(os.tmpdir(), "seamwright-vsix-"));
  const packagePath = vsixPath(platform);
  try {
    for (const name of staged.filter((candidate) => fs.existsSync(path.join(root, candidate)))) {
      fs.cpSync(path.join(root, name), path.join(stage, name), { recursive: true });
    }
    // The editor shows no picture and follows no link that lies in the package, so the README would not do.
    fs.copyFileSync(path.join(root, "media/extension-page.md"), path.join(stage, "README.md"));
    if (platform) copyNativePackages(platform, path.join(stage, "dist/node_modules"));
    await createVSIX({
      cwd: stage,
      packagePath,
      target: platform,
      dependencies: false,
      allowMissingRepository: true,
    });
  } finally {
    fs.rmSync(stage, { recursive: true, force: true });
  }
  const { size } = fs.statSync(packagePath);
  if (size >= mostBytes) throw new Error(`${packagePath} has ${size} bytes, and the limit is ${mostBytes}.`);
}
