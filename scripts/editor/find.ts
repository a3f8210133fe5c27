import fs from "node:fs";
import path from "node:path";
import { root } from "../paths";
import { findOnPath } from "../run";

const existing = (...files: string[]): string | undefined => files.find((file) => fs.existsSync(file));

/** On the PATH, or where `.ci/run` installs it. */
export function findCodeServer(): string | undefined {
  return findOnPath("code-server") ?? existing(path.join(root, ".cache/code-server/bin/code-server"));
}

export function findChromium(): string | undefined {
  return (
    findOnPath("chromium", "chromium-browser", "google-chrome", "chrome") ??
    existing("/Applications/Google Chrome.app/Contents/MacOS/Google Chrome")
  );
}

/** Desktop VS Code's own executable, which lies near the `code` script. Undefined where it could open no window. */
export function findDesktop(): string | undefined {
  const script = findOnPath("code");
  if (!script || (process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY))
    return undefined;
  const home = path.resolve(fs.realpathSync(script), "../..");
  return existing(
    ...["code", "Code.exe", "../../MacOS/Code", "../../MacOS/Electron"].map((name) => path.join(home, name)),
  );
}
