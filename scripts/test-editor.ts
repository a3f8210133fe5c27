// Runs the tests that need a real editor. `--download` lets test-electron fetch desktop VS Code.
import { findChromium, findCodeServer, findDesktop } from "./editor/find";
import { runHostSuiteInCodeServer, runHostSuiteInDesktop } from "./editor/host-suite";
import { ownPlatform } from "./package/native";
import { packageVsix } from "./package/vsix";
import { root } from "./paths";
import { npm } from "./run";

const desktop = findDesktop();
const canDriveBrowser = Boolean(findCodeServer() && findChromium());

function skip(suite: string, needs: string): void {
  const rule = "!".repeat(100);
  console.error(`\n${rule}\nSKIPPED: ${suite}. It needs ${needs}; see docs/development.md.\n${rule}\n`);
  if (process.env.CI === "true") process.exitCode = 1;
}

if (desktop || process.argv.includes("--download")) await runHostSuiteInDesktop(desktop);
else if (canDriveBrowser) await runHostSuiteInCodeServer();
else skip("the extension-host suite", "desktop VS Code, or code-server and Chromium");

if (canDriveBrowser) {
  await packageVsix(ownPlatform);
  npm(["exec", "--no", "--", "vitest", "run", "--config", "test/editor/vitest.config.ts"], root);
} else skip("the browser suite", "code-server and Chromium");
