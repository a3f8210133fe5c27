// What someone sees who has just installed the extension, in a folder that has no TypeScript.
import path from "node:path";
import { expect, test } from "vitest";
import manifest from "../../../package.json";
import { writeFiles } from "../../server/client";
import { pair } from "../../server/samples";
import { freshExample, sharedWindow } from "./session";

const [walkthrough] = manifest.contributes.walkthroughs;
const window = sharedWindow(() => {
  const folder = path.join(path.dirname(freshExample()), "notes");
  writeFiles(folder, { "a.js": pair["a.ts"], "b.js": pair["b.ts"] });
  return folder;
}, "enter");

test("the walkthrough's samples fit, its button lists the refactorings, and nothing starts until there is code", async () => {
  const { workbench } = window;
  const { page } = workbench;
  // The narrowest window in which the editor shows the samples.
  await page.setViewportSize({ width: 1310, height: 720 });
  await page.locator(".explorer-item", { hasText: "a.js" }).waitFor();
  await workbench.command("Welcome: Open Walkthrough...");
  await workbench.row(walkthrough.title).click();
  const samples = workbench.graph.locator("pre");
  for (const [step, heading] of [
    ["Extract an interface", "The receiver declares"],
    ["Find import cycles", "Cycles in the Problems panel"],
    ["Untangle the project", "Untangle a whole project"],
    ["Make code testable", "From hard-wired code"],
  ]) {
    await page.locator(".getting-started-step .step-title", { hasText: step }).click();
    await workbench.graph.getByRole("heading", { name: heading }).waitFor();
    const overflows = await samples.evaluateAll((all) => all.map((sample) => sample.scrollWidth - sample.clientWidth));
    expect(new Set(overflows), step).toEqual(new Set([0]));
  }
  await page.locator(".getting-started-step .monaco-button", { hasText: "List the Commands" }).click();
  await workbench.row("Seamwright: Convert to Factory").click();
  await workbench.notification("Open a saved TypeScript file first.").waitFor();

  expect(await workbench.status.count()).toBe(0);
  await workbench.open("a.js");
  await workbench.waitForCycles(1);
});
