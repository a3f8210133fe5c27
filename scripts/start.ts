// Shows what Seamwright does on a copy of the example, then opens that copy in an editor.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { startCodeServer } from "./editor/code-server";
import { findCodeServer } from "./editor/find";
import { copyExample } from "./example";
import { ownPlatform } from "./package/native";
import { vsixPath } from "./package/vsix";
import { dist, root } from "./paths";
import { findOnPath } from "./run";

const home = fs.mkdtempSync(path.join(os.tmpdir(), "seamwright-"));
const example = path.join(home, "bookshop");

function demonstrate(args: readonly string[], expectedStatus: number): void {
  console.log(`\n$ seamwright ${args.join(" ")}\n`);
  const { status } = spawnSync(process.execPath, [path.join(dist, "cli.cjs"), ...args], {
    cwd: example,
    stdio: "inherit",
  });
  if (status !== expectedStatus) throw new Error(`seamwright ${args.join(" ")} ended with the status ${status}.`);
}

function openInDesktop(code: string): boolean {
  const args = ["--new-window", `--extensionDevelopmentPath=${path.resolve(root)}`, example];
  // Only a shell can run Windows' `code.cmd`.
  const { status } =
    process.platform === "win32"
      ? spawnSync([code, ...args].map((word) => `"${word}"`).join(" "), { shell: true, stdio: "inherit" })
      : spawnSync(code, args, { stdio: "inherit" });
  if (status === 0) console.log(`\nOpened ${example} in VS Code, with the extension loaded.`);
  return status === 0;
}

async function openInBrowser(program: string): Promise<void> {
  const { url, config } = await startCodeServer({ program, home, vsix: vsixPath(ownPlatform) });
  console.log(`\nOpen ${url}?folder=${encodeURIComponent(example)} to try the extension.`);
  console.log(`The password is in ${config}. Press Ctrl+C to stop.`);
}

copyExample(example);
console.log(`\nA copy of the example is in ${example}. examples/README.md says what to try in it.`);
demonstrate(["cycles"], 1);
demonstrate(["apply", "extract-interface", "src/customers/greeting.ts:3:23"], 0);
console.log(
  `\nTo install the extension: code --install-extension ${path.relative(process.cwd(), vsixPath(ownPlatform))}`,
);
console.log(`Or, in VS Code, run "Extensions: Install from VSIX..." and pick that file.`);

if (process.stdin.isTTY && process.stdout.isTTY) {
  const [code, codeServer] = [findOnPath("code"), findCodeServer()];
  if (!(code && openInDesktop(code)) && codeServer) await openInBrowser(codeServer);
}
