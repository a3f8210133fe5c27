import fs from "node:fs";
import path from "node:path";
import { expect, inject, test } from "vitest";
import { sharedWindow } from "./session";

const extract = "Extract receiver-side interface";
const window = sharedWindow();
const onDisk = (file) => fs.readFileSync(path.join(window.project, file), "utf8");

async function revert() {
  await window.workbench.revert();
  await window.workbench.command("Notifications: Clear All Notifications");
}

test("the new name can be typed over, and the fake that is offered follows it", async () => {
  const { workbench } = window;
  await workbench.lightbulb("src/customers/greeting.ts", "customers:", extract);
  await workbench.renameBox.waitFor();
  await workbench.page.keyboard.type("Regulars\n");
  await expect.poll(() => workbench.visibleText()).toMatch(/interface Regulars \{[^]*customers: Regulars/);

  await workbench.notificationButton("Generate Fake");
  // The first fake brings the shared helpers, and so is an edit to two files.
  await workbench.applyPreview();
  await workbench.activeTab("greeting.fake.ts").waitFor();
  await expect.poll(() => workbench.visibleText()).toContain("fakeRegulars");
  await revert();
  await revert();
  for (const file of ["customers/greeting", "support"]) fs.rmSync(path.join(window.project, `src/${file}.fake.ts`));
});

test("the palette lists targets, checks the name as it is typed, takes options, and ends in the preview", async () => {
  const { workbench } = window;
  const input = workbench.quickInput.locator("input[type=text]");
  const title = (text) => workbench.quickInput.locator(".quick-input-title", { hasText: text }).waitFor();
  await workbench.open("src/customers/greeting.ts", "return");
  await workbench.command("Seamwright: Extract Receiver-Side Interface");
  await workbench.row("customers").click();
  await title(": name");
  await input.fill("class");
  await workbench.quickInput.getByText(/not a name/).waitFor();
  await input.fill("Regulars");
  await input.press("Enter");
  await workbench.row("file").click();
  await title(": file");
  await input.fill("src/customers/regulars.ts");
  await input.press("Enter");
  await workbench.row("Apply").click();

  await workbench.preview.getByText("regulars.ts").waitFor();
  expect(onDisk("src/customers/greeting.ts")).not.toContain("Regulars");
  await workbench.applyPreview();
  await expect.poll(() => onDisk("src/customers/greeting.ts")).toContain("customers: Regulars");
  await expect.poll(() => onDisk("src/customers/regulars.ts")).toContain("export interface Regulars");
  await workbench.activeTab("regulars.ts").waitFor();
  await workbench.command("Notifications: Clear All Notifications");
});

test("the palette lists the dependencies with tick boxes, and one that is unticked stays", async () => {
  const { workbench } = window;
  await workbench.open("src/orders/reminders.ts", "Reminders {");
  await workbench.command("Seamwright: Make Testable");
  await workbench.quickInput.getByText("the clock").waitFor();
  await workbench.row("Date.now").click();
  await workbench.quickInput.getByText("1 Selected").first().waitFor();
  await workbench.quickInput.getByRole("button", { name: "OK" }).click();
  await workbench.row("Apply").click();
  await workbench.applyPreview();
  await expect.poll(() => onDisk("src/orders/reminders.ts")).toMatch(/constructor\([^]*Date\.now\(\)\);/);
  expect(onDisk("src/orders/reminders.test.ts")).toContain("new Reminders(client)");
  await workbench.open("src/orders/reminders.ts");
  await workbench.undo();
  await expect.poll(() => onDisk("src/orders/reminders.ts")).not.toContain("constructor");
  await workbench.command("View: Close All Editors");
  await workbench.command("Notifications: Clear All Notifications");
});

test("a path is checked as it is typed, and a refusal that no answer lifts comes before any prompt", async () => {
  const { workbench } = window;
  const input = workbench.quickInput.locator("input[type=text]");
  await workbench.open("src/orders/reminders.ts", "PostboxClient");
  await workbench.command("Seamwright: Introduce Wrapper");
  await workbench.quickInput.locator(".quick-input-title", { hasText: ": name" }).waitFor();
  await input.press("Enter");
  await workbench.row("file").click();
  await workbench.quickInput.locator(".quick-input-title", { hasText: ": file" }).waitFor();
  await input.fill("lib/mail.ts");
  await workbench.quickInput.getByText(/outside the .rootDir./).waitFor();
  await input.fill("src/mail.js");
  await workbench.quickInput.getByText(/is JavaScript/).waitFor();
  await input.press("Escape");
  await workbench.row("Apply").waitFor();
  await input.press("Escape");

  await workbench.open("src/customers/customer-store.ts", "other:");
  await workbench.command("Seamwright: Extract Receiver-Side Interface");
  await workbench.notification(/customer-store\.ts:53: /).waitFor();
  expect(await workbench.quickInput.isVisible()).toBe(false);
  await workbench.command("Notifications: Clear All Notifications");
});

test("discarding the preview changes nothing", async () => {
  const { workbench } = window;
  await workbench.open("src/shipping/parcel.ts", "Parcel");
  const before = await workbench.visibleText();
  await workbench.lightbulb("src/shipping/parcel.ts", "Parcel", "Convert to factory");
  await workbench.preview.getByRole("button", { name: "Discard" }).click();
  await workbench.preview.waitFor({ state: "hidden" });
  await workbench.open("src/shipping/parcel.ts", "Parcel");
  expect(await workbench.visibleText()).toBe(before);
});

test("a refusal leads to its cause, and is greyed out in the Refactor menu", async () => {
  const { workbench } = window;
  await workbench.lightbulb("src/customers/customer-store.ts", "other:", extract);
  await workbench.notificationButton("Go to Cause");
  await workbench.waitForCursor(53);

  await workbench.light("src/customers/customer-store.ts", "other:");
  await workbench.command("Refactor...");
  await workbench.menu.getByText("Show Disabled").hover({ force: true });
  await workbench.menu.getByText("Show Disabled").click();
  const refused = workbench.menu.locator(".option-disabled", { hasText: extract });
  expect(await refused.getAttribute("title")).toMatch(/customer-store\.ts:53: .*private/);
});

// No edit comes after this one, since it leaves its edits in place.
test("after a wrapper, a rule is offered that keeps the adapter the one way in", async () => {
  const { workbench } = window;
  await workbench.lightbulb("src/orders/reminders.ts", "PostboxClient", "Introduce wrapper");
  await workbench.applyPreview();
  await workbench.notification(/Allow postbox only in the adapter/).waitFor();
  await workbench.notificationButton("Add Rule");
  await workbench.activeTab("seamwright.config.json").waitFor();
  await expect.poll(() => workbench.visibleText()).toMatch(/"postbox": \[\s*"src\/[\w/-]*adapter\.ts"/);
});

test("the installed extension had those edits checked by the native compiler", async () => {
  const logs = path.join(inject("editor").home, "data/logs");
  const logged = () =>
    fs
      .readdirSync(logs, { recursive: true, encoding: "utf8" })
      .filter((file) => /Seamwright[^/]*\.log$/.test(file))
      .map((file) => fs.readFileSync(path.join(logs, file), "utf8"))
      .join("");
  await expect.poll(logged).toContain("The native compiler accepted the edit.");
  expect(logged()).not.toContain("The bundled compiler");
});
