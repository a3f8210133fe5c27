import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { chromium, type Page } from "playwright-core";
import { startCodeServer } from "./code-server";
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
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "typescript.disableAutomaticTypeAcquisition": true,
  "update.mode": "none",
  "workbench.enableExperiments": false,
  "workbench.reduceMotion": "on",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
};

/** Long enough for a machine that is busy with other work. */
export const patienceMs = 120_000;

export interface DrivenEditor {
  readonly url: string;
  /** A temporary folder, which goes when the editor stops. */
  readonly home: string;
  newPage(): Promise<Page>;
  stop(): Promise<void>;
}

/** Starts code-server with no password, and a headless browser that can reach nothing else. */
export async function startDrivenEditor(vsix?: string, flags = ["--disable-workspace-trust"]): Promise<DrivenEditor> {
  const [program, executablePath] = [findCodeServer(), findChromium()];
  if (!program || !executablePath) throw new Error("This needs code-server and Chromium. See docs/development.md.");
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "seamwright-editor-")));
  const server = await startCodeServer({
    program,
    home,
    vsix,
    settings: quietSettings,
    flags: ["--auth", "none", ...flags],
  });
  const browser = await chromium.launch({
    executablePath,
    chromiumSandbox: false,
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  return {
    url: server.url,
    home,
    async newPage() {
      const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
      page.setDefaultTimeout(patienceMs);
      return page;
    },
    async stop() {
      await browser.close();
      await server.stop();
      fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
