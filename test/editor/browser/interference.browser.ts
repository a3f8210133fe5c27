// The user goes on working while an edit is planned or previewed.
import fs from "node:fs";
import path from "node:path";
import { afterEach, expect, test } from "vitest";
import { writeFiles } from "../../server/client";
import { sharedWindow, whileHeld } from "./session";

const extract = "Extract receiver-side interface";
const greeting = "src/customers/greeting.ts";
const window = sharedWindow();
const onDisk = (file) => fs.readFileSync(path.join(window.project, file), "utf8");

afterEach(async ({ task }) => {
  if (task.result.state !== "fail") await window.workbench.command("Notifications: Clear All Notifications");
});

/** Picks an entry of the lightbulb, and does something before its plan can end. */
async function duringPlan(file, needle, title, work) {
  const { workbench } = window;
  await workbench.showActions(file, needle);
  await whileHeld("server.cjs", async () => {
    await workbench.pick(title);
    await workbench.notification(title).getByRole("button", { name: "Cancel" }).waitFor();
    await work();
  });
}

test("typing in a file that was closed drops the previewed edit, and a new try takes that text in", async () => {
  const { workbench } = window;
  const [order, main] = ["src/orders/order.ts", "src/main.ts"].map(onDisk);
  await workbench.lightbulb("src/orders/order.ts", "Order {", "Convert to factory");
  await workbench.preview.getByText("main.ts").waitFor();
  await workbench.open("src/main.ts");
  await workbench.page.keyboard.insertText("/* One more line. */\n");
  await workbench.preview.waitFor({ state: "hidden" });
  await workbench.notification(/code changed .* nothing was edited/).waitFor();
  expect(["src/orders/order.ts", "src/main.ts"].map(onDisk)).toEqual([order, main]);

  await workbench.notificationButton("Try Again");
  await workbench.applyPreview();
  await expect
    .poll(() => onDisk("src/main.ts"))
    .toMatch(/^\/\* One more line\. \*\/\n[^]*[{,] createOrder[, ][^]*createOrder\(/);
  await workbench.activeTab("order.ts").waitFor();
  await workbench.open("src/orders/order.ts");
  await workbench.undo();
  await expect
    .poll(() => ["src/orders/order.ts", "src/main.ts"].map(onDisk))
    .toEqual([order, `/* One more line. */\n${main}`]);
  await workbench.command("View: Close All Editors");
});

test("a new caller on disk drops the previewed edit", async () => {
  const { workbench, project } = window;
  await workbench.lightbulb("src/orders/order.ts", "Order {", "Convert to factory");
  await workbench.preview.getByText("main.ts").waitFor();
  writeFiles(project, { "src/late.ts": `import { Order } from "./orders/order.js";\nexport const made = Order;\n` });
  await workbench.preview.waitFor({ state: "hidden" });
  await workbench.notification(/code changed .* nothing was edited/).waitFor();
  expect(onDisk("src/main.ts")).not.toContain("createOrder");
  fs.rmSync(path.join(project, "src/late.ts"));
});

test("a plan that ends leaves the keyboard in the file that the user went on to", async () => {
  const { workbench } = window;
  await duringPlan(greeting, "customers:", extract, async () => {
    await workbench.open("src/shipping/parcel.ts");
    await workbench.page.keyboard.insertText("let one;");
  });
  await workbench.notification(/^Added \w+ to src\/customers\/greeting\.ts/).waitFor();
  await workbench.page.keyboard.insertText("let two;");
  await expect.poll(() => workbench.visibleText()).toMatch(/^let one;let two;/);
  await workbench.revert();

  await workbench.notificationButton("Rename");
  await workbench.renameBox.waitFor();
  await workbench.page.keyboard.type("Regulars\n");
  await expect.poll(() => workbench.visibleText()).toMatch(/interface Regulars \{[^]*customers: Regulars/);
  await workbench.revert();
});

test("a preview waits for a user who went on to the search box", async () => {
  const { workbench } = window;
  const search = workbench.page.locator(".search-view .search-container textarea").first();
  await duringPlan("src/orders/order.ts", "Order {", "Convert to factory", async () => {
    await workbench.command("Search: Focus on Search View");
    await search.fill("one");
  });
  await workbench.notification(/is ready/).waitFor();
  await workbench.page.keyboard.type(" two");
  expect(await search.inputValue()).toBe("one two");
  await workbench.notificationButton("Show Preview");
  await workbench.preview.getByRole("button", { name: "Discard" }).click();
  await workbench.preview.waitFor({ state: "hidden" });
});

test("what is typed before Rename opens changes the name everywhere", async () => {
  const { workbench } = window;
  await workbench.showActions(greeting, "customers:");
  await whileHeld("tsserver", async () => {
    await workbench.pick(extract);
    await workbench.page.locator('[id="status.editor.selection"]', { hasText: "2 selections" }).waitFor();
    await workbench.page.keyboard.type("Regulars");
  });
  await expect.poll(() => workbench.visibleText()).toMatch(/interface Regulars \{[^]*customers: Regulars\b/);
  await workbench.revert();
});

test("a refusal is shown though the cursor has moved", async () => {
  const { workbench } = window;
  await duringPlan("src/customers/customer-store.ts", "other:", extract, () =>
    workbench.page.keyboard.press("ControlOrMeta+End"),
  );
  await workbench.notification(/customer-store\.ts:53: /).waitFor();
});

test("Rename and a fake are offered though the cursor has moved", async () => {
  const { workbench } = window;
  await duringPlan(greeting, "customers:", extract, () => workbench.page.keyboard.press("ControlOrMeta+End"));
  await workbench.notification("Generate a fake").waitFor();
  await workbench
    .notification(/^Added/)
    .getByRole("button", { name: "Rename" })
    .waitFor();
  expect(await workbench.renameBox.isVisible()).toBe(false);
  await workbench.revert();
});

test("an edit for text that was typed in meanwhile is dropped, with a message", async () => {
  const { workbench } = window;
  await duringPlan(greeting, "customers:", extract, () => workbench.page.keyboard.insertText("all"));
  await workbench.notification(/code changed .* nothing was edited\. Ask for it again/).waitFor();
  expect(await workbench.visibleText()).toContain("allcustomers: CustomerStore");
  await workbench.revert();
});
