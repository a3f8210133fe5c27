import fs from "node:fs";
import path from "node:path";
import { afterAll, describe, expect, inject, test } from "vitest";
import { writeFiles } from "../../server/client";
import { pair } from "../../server/samples";
import { freshExample, sharedWindow } from "./session";

describe("in the example", () => {
  const window = sharedWindow();

  test("a cycle shows in the Problems panel, and goes when its import is deleted", async () => {
    const { workbench } = window;
    await workbench.showProblems("search.ts");
    const problem = workbench.problem("Import cycle: search.ts → index.ts → search.ts");
    await problem.dblclick();
    await workbench.activeTab("search.ts").waitFor();
    await workbench.command("Delete Line");
    await problem.waitFor({ state: "hidden" });
    await workbench.waitForCycles(4);
    await workbench.undo();
    await problem.waitFor();
  });

  test("a crash has quick fixes in the Problems panel", async () => {
    const { workbench } = window;
    // The panel asks for a problem's fixes once, so the file must not be opening at that moment.
    await workbench.open("src/payments/card-payment.ts", "extends");
    await workbench.showProblems("card-payment.ts");
    await workbench.problem("load-crash").click();
    await workbench.showProblemFixes(/^Move/);
    await workbench.page.getByRole("menuitem", { name: /^Move/ }).first().click();
    await workbench.applyPreview();
    await workbench.problem("load-crash").waitFor({ state: "hidden" });
    await workbench.waitForCycles(4);
    expect(await workbench.page.locator(".notification-toast .codicon-error").count()).toBe(0);
  });

  test("Untangle Imports ends in one preview", async () => {
    const { workbench, project } = window;
    await workbench.command("Seamwright: Untangle Imports");
    await workbench.preview.getByText("search.ts").waitFor();
    await workbench.preview.getByText("invoice.ts").first().waitFor();
    await workbench.applyPreview();
    await expect
      .poll(() => fs.readFileSync(path.join(project, "src/orders/invoice.ts"), "utf8"))
      .toContain("import type { Order }");
    await expect.poll(() => workbench.status.textContent()).toMatch(/No cycles|[12] cycle/);
  });
});

describe("in a workspace of two folders", () => {
  const window = sharedWindow(() => {
    const home = path.dirname(freshExample());
    writeFiles(home, {
      "tool/a.js": pair["a.ts"],
      "tool/b.js": pair["b.ts"],
      "both.code-workspace": JSON.stringify({ folders: [{ path: "tool" }, { path: "bookshop" }] }),
    });
    return path.join(home, "both.code-workspace");
  });

  test("both have their cycles, and the second can be refactored", async () => {
    const { workbench } = window;
    await workbench.waitForCycles(6);
    await workbench.showProblems("a.js");
    await workbench.problem("Import cycle").waitFor();
    await workbench.open("bookshop/src/orders/invoice.ts", "import");
    await workbench.lightbulb(/type/);
    await workbench.waitForCycles(5);
    expect(await workbench.visibleText()).toContain("import type { Order }");
  });
});

describe("in Restricted Mode", () => {
  const { settings } = inject("editor");
  const trusting = fs.readFileSync(settings, "utf8");
  const window = sharedWindow(() => {
    fs.writeFileSync(
      settings,
      JSON.stringify({
        ...JSON.parse(trusting),
        "security.workspace.trust.enabled": true,
        "security.workspace.trust.startupPrompt": "never",
      }),
    );
    return freshExample();
  });
  afterAll(() => fs.writeFileSync(settings, trusting));

  test("cycles are found and fixed", async () => {
    const { workbench } = window;
    await workbench.page.locator(".statusbar-item", { hasText: "Restricted Mode" }).waitFor();
    await workbench.open("src/orders/invoice.ts", "import");
    await workbench.lightbulb(/type/);
    await workbench.waitForCycles(4);
    expect(await workbench.visibleText()).toContain("import type { Order }");
  });
});
