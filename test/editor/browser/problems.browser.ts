import fs from "node:fs";
import path from "node:path";
import { afterAll, describe, expect, inject, test } from "vitest";
import { writeFiles } from "../../server/client";
import { pair } from "../../server/samples";
import { freshExample, sharedWindow, whileHeld } from "./session";

describe("in the example", () => {
  const window = sharedWindow();

  test("a fault in the config or the baseline is marked, and never reads as no cycles", async () => {
    const { workbench, project } = window;
    const config = fs.readFileSync(path.join(project, "seamwright.config.json"), "utf8");
    await workbench.command("Seamwright: Show Cycle Graph");
    await workbench.graph.locator(".box").first().waitFor();
    await workbench.showProblems("");
    const expectFault = async (file, text, cause) => {
      writeFiles(project, { [file]: text });
      await workbench.graph.locator(".fault", { hasText: cause }).waitFor();
      await workbench.status.filter({ hasText: "1 fault" }).waitFor();
      await workbench.showProblems(file);
      await workbench.problem(cause).waitFor();
      expect(await workbench.status.textContent()).not.toMatch(/No cycles/);
      expect(await workbench.graph.locator("body").textContent()).not.toMatch(/No import cycles/);
    };
    await expectFault("seamwright.config.json", config.replace(`"layers"`, `"layres"`), /layres.*layers/);
    writeFiles(project, { "seamwright.config.json": config });
    await expectFault("seamwright.baseline.json", "<<<<<<< HEAD\n{}\n", /merge/i);
    fs.rmSync(path.join(project, "seamwright.baseline.json"));
    await workbench.graph.locator(".fault").waitFor({ state: "hidden" });
  });

  test("a command writes the baseline, and what it accepts is counted", async () => {
    const { workbench, project } = window;
    await workbench.command("Seamwright: Accept Cycles in a Baseline");
    await workbench.notification("seamwright.baseline.json now accepts 5 cycles").waitFor();
    await workbench.status.filter({ hasText: "No new cycles, 5 accepted" }).waitFor();
    await workbench.command("Seamwright: Show Cycle Graph");
    await workbench.graph.getByText("The baseline accepts 5 cycles.").waitFor();
    await workbench.graph.getByText("No new import cycles.").waitFor();
    fs.rmSync(path.join(project, "seamwright.baseline.json"));
    await workbench.waitForCycles(5);
    await workbench.command("View: Close All Editors");
    await workbench.command("Notifications: Clear All Notifications");
  });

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
    await workbench.showProblems("card-payment.ts");
    await workbench.fixProblem("load-crash", /^Move/);
    await workbench.applyPreview();
    await workbench.problem("load-crash").waitFor({ state: "hidden" });
    await workbench.waitForCycles(4);
    expect(await workbench.page.locator(".notification-toast .codicon-error").count()).toBe(0);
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
    await workbench.lightbulb("bookshop/src/orders/invoice.ts", "import", /type/);
    await workbench.waitForCycles(5);
    // The first line may have scrolled out of the short editor above the panel.
    await workbench.save();
    const invoice = path.join(path.dirname(window.project), "bookshop/src/orders/invoice.ts");
    expect(fs.readFileSync(invoice, "utf8")).toContain("import type { Order }");
  });

  test("the graph names the folder of each cycle", async () => {
    const { workbench } = window;
    await workbench.command("Seamwright: Show Cycle Graph");
    await expect
      .poll(() => workbench.graph.locator("option").allTextContents())
      .toEqual(
        expect.arrayContaining([
          expect.stringMatching(/a\.js, b\.js in tool\/$/),
          expect.stringMatching(/ in bookshop\/src\/stock\/$/),
        ]),
      );
  });
});

describe("with a Vue component", () => {
  const window = sharedWindow(() => {
    const folder = freshExample();
    writeFiles(folder, {
      "src/toasts.ts": [
        'import Toast from "./Toast.vue";',
        "export const views = () => [Toast];",
        'export function dismiss(): string {\n  return "gone";\n}\n',
      ].join("\n\n"),
      "src/Toast.vue": [
        '<template>\n  <button @click="dismiss()">Close</button>\n</template>',
        '<script setup lang="ts">\nimport { dismiss } from "./toasts.js";\n</script>\n',
      ].join("\n\n"),
    });
    return folder;
  });

  test("a problem gets its fixes though TypeScript's extension starts while the panel asks", async () => {
    const { workbench } = window;
    await workbench.waitForCycles(6);
    await workbench.showProblems("card-payment.ts");
    await whileHeld("server.cjs", async () => {
      await workbench.problem("load-crash").click();
      await workbench.page.locator(".monaco-breadcrumb-item", { hasText: "CardPayment" }).waitFor();
    });
    expect(await (await workbench.problemBulb("load-crash")).isVisible()).toBe(true);
  });

  test("a cycle through it is fixed from the Problems panel", async () => {
    const { workbench, project } = window;
    await workbench.waitForCycles(6);
    await workbench.showProblems("Toast.vue");
    await workbench.fixProblem("Import cycle: Toast.vue → toasts.ts", /^Move/);
    await workbench.applyPreview();
    await workbench.waitForCycles(5);
    const component = () => fs.readFileSync(path.join(project, "src/Toast.vue"), "utf8");
    await expect
      .poll(component)
      .toContain(
        '"dismiss()">Close</button>\n</template>\n\n<script setup lang="ts">\nimport { dismiss } from "./dismiss.js";',
      );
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
    await workbench.lightbulb("src/orders/invoice.ts", "import", /type/);
    await workbench.waitForCycles(4);
    expect(await workbench.visibleText()).toContain("import type { Order }");
  });
});
