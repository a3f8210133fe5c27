import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { writeFiles } from "../../server/client";
import { freshExample, sharedWindow } from "./session";

const window = sharedWindow(freshExample);
const press = (name) => window.workbench.graph.getByRole("group").getByRole("button", { name });

async function showGraphOf(file) {
  await window.workbench.command("View: Focus First Editor Group");
  await window.workbench.open(file);
  await window.workbench.command("Seamwright: Show Cycle Graph");
}

test("marks the cut and the crash, and goes to a file or an import by mouse or keyboard", async () => {
  const { workbench } = window;
  await showGraphOf("src/payments/payment.ts");
  await press("card-payment.ts, crashes on load").click();
  await workbench.activeTab("card-payment.ts").waitFor();
  await workbench.waitForCursor(3);

  await press(/^card-payment\.ts:1 → payment\.ts, to cut$/).press("Enter");
  await workbench.waitForCursor(1);

  await press("card-payment.ts, crashes on load").press("ArrowUp");
  await expect.poll(() => workbench.graph.locator(":focus").getAttribute("aria-label")).toBe("payment.ts");
});

test("follows edits", async () => {
  const { workbench } = window;
  await showGraphOf("src/catalog/search.ts");
  await press(/^search\.ts$/).waitFor();
  await workbench.command("View: Focus First Editor Group");
  await workbench.open("src/catalog/book.ts");
  await workbench.page.keyboard.insertText(`import "./search.js";\n`);
  await press(/^book\.ts$/).waitFor();
  await workbench.revert();
  await press(/^book\.ts$/).waitFor({ state: "hidden" });
});

test("folds 200 files around the current one, keeps the keyboard, and keeps a name with markup as text", async () => {
  const { workbench, project } = window;
  const nameOf = (index) => `${index % 4 === 0 ? "<b class='x'>&amp;" : `folder${index % 4}`}/part${index}`;
  const files = Array.from({ length: 200 }, (_, index) => [
    `${nameOf(index)}.ts`,
    `import "../${nameOf((index + 1) % 200)}.js";\n`,
  ]);
  writeFiles(path.join(project, "src/large"), Object.fromEntries(files));
  await workbench.waitForCycles(6);
  await showGraphOf("src/large/folder1/part137.ts");
  const current = workbench.graph.locator("[aria-current]");
  await current.getByText("part137.ts", { exact: true }).waitFor();
  const folded = press(/^<b class='x'>&amp;\/ \(\d+ files\), folded$/);
  await folded.waitFor();
  expect(await workbench.graph.locator(".box").count()).toBeLessThanOrEqual(20);
  await folded.click();
  await expect.poll(() => workbench.graph.locator(".box").count()).toBeGreaterThan(50);
  expect(await workbench.graph.locator("b").count()).toBe(0);

  await workbench.graph.getByRole("button", { name: "Fold", exact: true }).press("Enter");
  await folded.waitFor();
  expect(await workbench.graph.locator(":focus").getAttribute("aria-label")).toBe("folder1/part137.ts");
  fs.rmSync(path.join(project, "src/large"), { recursive: true });
});
