// Takes the pictures in media/screenshots from the packaged extension, at work on the example.
import fs from "node:fs";
import path from "node:path";
import { openPage, startTestServer } from "./editor/driven-editor";
import { Workbench } from "./editor/workbench";
import { copyExample } from "./example";
import { ownPlatform } from "./package/native";
import { vsixPath } from "./package/vsix";
import { root } from "./paths";

interface Scene {
  readonly theme: "Light" | "Dark";
  stage(workbench: Workbench): Promise<void>;
}

const scenes: Readonly<Record<string, Scene>> = {
  testable: {
    theme: "Dark",
    async stage(workbench) {
      await workbench.page.setViewportSize({ width: 1500, height: 640 });
      await workbench.lightbulb("src/orders/reminders.ts", "Reminders {", "Make 'Reminders' testable");
      await workbench.applyPreview();
      await workbench.page
        .locator(".view-line", { hasText: "constructor" })
        .or(workbench.activeTab(/fake|test/))
        .first()
        .waitFor();
      await workbench.page.locator(".tab.dirty").first().waitFor({ state: "hidden" });
      await workbench.command("View: Close All Editors");
      await workbench.open("src/orders/reminders.ts");
      await workbench.command("View: New Editor Group to the Right");
      await workbench.open("src/orders/reminders.test.ts");
      await workbench.command("Notifications: Clear All Notifications");
    },
  },
  lightbulb: {
    theme: "Dark",
    async stage(workbench) {
      await workbench.showActions("src/customers/greeting.ts", "customers:");
    },
  },
  interface: {
    theme: "Dark",
    async stage(workbench) {
      await workbench.lightbulb("src/customers/greeting.ts", "customers:", "Extract receiver-side interface");
      await workbench.renameBox.waitFor();
    },
  },
  preview: {
    theme: "Light",
    async stage(workbench) {
      await workbench.open("src/payments/payment.ts");
      await workbench.command("Seamwright: Untangle Imports");
      await workbench.preview.getByText("search.ts").waitFor();
    },
  },
  problems: {
    theme: "Light",
    async stage(workbench) {
      await workbench.showProblems("");
      await workbench.showActions("src/stock/stock.ts", "reorder");
    },
  },
  graph: {
    theme: "Dark",
    async stage(workbench) {
      await workbench.open("src/payments/card-payment.ts", "Payment {");
      await workbench.command("Seamwright: Show Cycle Graph");
      await workbench.graph.locator(".box.crash").waitFor();
    },
  },
};

const wanted = process.argv.slice(2);
const server = await startTestServer(vsixPath(ownPlatform));
try {
  for (const [name, { theme, stage }] of Object.entries(scenes)) {
    if (wanted.length > 0 && !wanted.includes(name)) continue;
    const project = path.join(server.home, name, "bookshop");
    copyExample(project);
    const settings = { "workbench.colorTheme": `Default ${theme} Modern`, "workbench.activityBar.location": "hidden" };
    fs.mkdirSync(path.join(project, ".vscode"));
    fs.writeFileSync(path.join(project, ".vscode/settings.json"), JSON.stringify(settings));
    const workbench = new Workbench(await openPage());
    const { page } = workbench;
    await page.setViewportSize({ width: 1100, height: 560 });
    await workbench.load(server.url, project);
    await workbench.command("View: Toggle Primary Side Bar Visibility");
    await stage(workbench);
    await page.mouse.move(0, 0);
    await page.locator(".statusbar .codicon-modifier-spin").first().waitFor({ state: "hidden" });
    await page.screenshot({ path: path.join(root, "media/screenshots", `${name}.png`) });
    await page.close();
    console.log(`media/screenshots/${name}.png`);
  }
} finally {
  await server.stop();
}
