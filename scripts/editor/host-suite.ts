import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { runTests } from "@vscode/test-electron";
import { build } from "esbuild";
import { nodeBundle } from "../build/options";
import { copyExample } from "../example";
import { root } from "../paths";
import { openPage, quietSettings, startTestServer } from "./driven-editor";
import { patienceMs } from "./eventually";

const extension = path.resolve(root);
/** Inside the extension's folder, so that the suite shares the extension's instance of the API. */
const suite = path.join(root, ".cache/host-suite.cjs");

async function buildSuite(): Promise<void> {
  const entryPoints = ["test/editor/host/suite.ts"];
  await build({ ...nodeBundle, entryPoints, outfile: suite, external: ["vscode"], minify: false });
}

/** With no executable, test-electron downloads VS Code. Rejects if a test fails. */
export async function runHostSuiteInDesktop(vscodeExecutablePath: string | undefined): Promise<void> {
  await buildSuite();
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "seamwright-host-")));
  const project = path.join(home, "bookshop");
  copyExample(project);
  fs.mkdirSync(path.join(home, "User"));
  fs.writeFileSync(path.join(home, "User/settings.json"), JSON.stringify(quietSettings));
  try {
    const launchArgs = [project, `--user-data-dir=${home}`];
    await runTests({
      vscodeExecutablePath,
      extensionDevelopmentPath: extension,
      extensionTestsPath: suite,
      launchArgs,
    });
  } finally {
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Rejects if a test fails. */
export async function runHostSuiteInCodeServer(): Promise<void> {
  await buildSuite();
  const editor = await startTestServer();
  const page = await openPage();
  try {
    const folder = path.join(editor.home, "bookshop");
    copyExample(folder);
    const remote = (file: string): string => `vscode-remote://${new URL(editor.url).host}${encodeURI(file)}`;
    const payload = JSON.stringify([
      ["extensionDevelopmentPath", remote(extension)],
      ["extensionTestsPath", remote(suite)],
    ]);
    const log: string[] = [];
    await page.exposeFunction("codeAutomationLog", (_type: string, args: unknown[]) => {
      const line = args.join(" ");
      if (/^[✓✗]/.test(line)) console.log(line);
      else log.push(line);
    });
    const code = await new Promise<number>((resolve, reject) => {
      setTimeout(() => reject(new Error("The extension-host suite did not end.")), 10 * patienceMs).unref();
      page
        .exposeFunction("codeAutomationExit", resolve)
        .then(() => page.goto(`${editor.url}?${new URLSearchParams({ folder, payload })}`))
        .catch(reject);
    });
    if (code !== 0) throw new Error(`The extension-host suite failed. The editor logged:\n${log.join("\n")}`);
  } finally {
    await page.close();
    await editor.stop();
  }
}
