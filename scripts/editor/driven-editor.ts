import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { chromium, type Page } from "playwright-core";
import { startCodeServer } from "./code-server";
import { patienceMs } from "./eventually";
import { findChromium, findCodeServer } from "./find";

/** No network, no welcome, and nothing that moves by itself. */
export const quietSettings: Readonly<Record<string, unknown>> = {
  "chat.disableAIFeatures": true,
  "editor.cursorBlinking": "solid",
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "files.hotExit": "off",
  "git.enabled": false,
  "json.schemaDownload.enable": false,
  "npm.fetchOnlinePackageInfo": false,
  "security.workspace.trust.enabled": false,
  "telemetry.telemetryLevel": "off",
  "typescript.disableAutomaticTypeAcquisition": true,
  "typescript.tsserver.useSyntaxServer": "never",
  "update.mode": "none",
  "workbench.enableExperiments": false,
  // A tooltip under the resting mouse would cover what is clicked next.
  "workbench.hover.delay": 3_600_000,
  "editor.hover.enabled": "off",
  // An editor takes the focus once it has loaded, which can be after the next command has been typed.
  "workbench.quickOpen.closeOnFocusLost": false,
  "workbench.reduceMotion": "on",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
};

export interface TestServer {
  readonly url: string;
  readonly pid: number | undefined;
  /** The file of the user's settings. */
  readonly settings: string;
  /** A temporary folder, which goes when the server stops. */
  readonly home: string;
  stop(): Promise<void>;
}

function required(program: string | undefined, name: string): string {
  if (!program) throw new Error(`This needs ${name}. See docs/development.md.`);
  return program;
}

/** Starts code-server with no password. */
export async function startTestServer(vsix?: string): Promise<TestServer> {
  const program = required(findCodeServer(), "code-server");
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "seamwright-editor-")));
  // The processes of a window that was closed would otherwise wait hours for it to come back.
  const flags = ["--auth", "none", "--reconnection-grace-time", "5"];
  const server = await startCodeServer({ program, home, vsix, settings: quietSettings, flags });
  return {
    url: server.url,
    pid: server.pid,
    settings: server.settings,
    home,
    async stop() {
      await server.stop();
      fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

/** A page in a headless browser of its own, which can reach nothing but this machine. Closing the page ends both. */
export async function openPage(): Promise<Page> {
  const browser = await chromium.launch({
    executablePath: required(findChromium(), "Chromium"),
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(patienceMs);
  page.on("close", () => void browser.close());
  return page;
}
