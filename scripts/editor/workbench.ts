import fs from "node:fs";
import path from "node:path";
import type { FrameLocator, Locator, Page } from "playwright-core";
import { eventually } from "./eventually";

const lightbulbDelayMs = 250;
const filterDelayMs = 300;

/** Does in the editor's page what a user would. Each step is taken once, and then its effect is waited for. */
export class Workbench {
  readonly status: Locator;
  readonly quickInput: Locator;
  readonly bulb: Locator;
  readonly menu: Locator;
  readonly preview: Locator;
  readonly renameBox: Locator;
  readonly graph: FrameLocator;
  private folder = "";

  constructor(readonly page: Page) {
    this.status = page.locator('[id="seamwright.seamwright.seamwright.status"]');
    this.quickInput = page.locator(".quick-input-widget");
    this.bulb = page
      .locator(".editor-group-container.active")
      .locator(".lightBulbWidget, .glyph-margin-widgets [class*=gutter-lightbulb]")
      .filter({ visible: true });
    this.menu = page.locator(".action-widget").first();
    this.preview = page.locator(".bulk-edit-panel");
    // The editor shows the box a moment before it gives it the keyboard.
    this.renameBox = page.locator("input.rename-input:focus");
    this.graph = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  /** Opens a folder or a `.code-workspace` file, and waits for Seamwright to have read it. */
  async load(url: string, project: string): Promise<void> {
    await this.enter(url, project);
    await this.status.filter({ hasText: /cycle|fault/ }).waitFor();
  }

  async enter(url: string, project: string): Promise<void> {
    const isWorkspace = project.endsWith(".code-workspace");
    const query = new URLSearchParams({ [isWorkspace ? "workspace" : "folder"]: project });
    this.folder = isWorkspace ? path.dirname(project) : project;
    // The editor may ask whether an undo is meant for every file.
    const undoAll = this.page.locator(".monaco-dialog-box .monaco-button", { hasText: /^Undo in \d+ Files$/ });
    await this.page.addLocatorHandler(undoAll, () => undoAll.click());
    await this.page.goto(`${url}?${query}`);
    // With no graphics card, a spinner keeps a core busy.
    await this.page.addStyleTag({ content: ".codicon, .progress-bit { animation: none !important; }" });
  }

  async waitForCycles(count: number): Promise<void> {
    await this.status.filter({ hasText: new RegExp(`\\b${count || "No"} cycle`) }).waitFor();
  }

  async command(title: string): Promise<void> {
    await this.type(`>${title}`);
    await this.row(title).click();
  }

  /** An entry of the list that the editor is asking the user to pick from. */
  row(label: string): Locator {
    return this.quickInput.locator(".label-name").getByText(label, { exact: true }).first();
  }

  /** Opens a file with the cursor at the first place where, on disk, it holds this text. */
  async open(file: string, needle = ""): Promise<void> {
    const { line, column } = this.placeOf(file, needle);
    await this.openAt(file, line, column);
  }

  /** The same, and waits until the lightbulb shows for that place and not for an earlier one. */
  async light(file: string, needle: string): Promise<void> {
    const { line, column, lastLine } = this.placeOf(file, needle);
    // The last line is empty, and has none.
    await this.openAt(file, lastLine, 1);
    // Opening a file asks about its start. The editor drops that question on a timer, and this one runs after it.
    if (line === 1 && column > 1)
      await this.page.evaluate(`new Promise((done) => setTimeout(done, ${lightbulbDelayMs}))`);
    await this.bulb.waitFor({ state: "hidden" });
    await this.type(`:${line}:${column}`);
    await this.quickInput.getByText(new RegExp(`line ${line}\\b`)).waitFor();
    await this.quickInput.locator("input[type=text]").press("Enter");
    await this.waitForCursor(line, column);
    await this.bulb.waitFor();
  }

  activeTab(name: string | RegExp): Locator {
    return this.page.locator(".editor-group-container.active .tab.active", { hasText: name });
  }

  async waitForCursor(line: number, column?: number): Promise<void> {
    const hasText = new RegExp(`Ln ${line}, Col ${column ?? "\\d+"}\\b`);
    await this.page.locator('[id="status.editor.selection"]', { hasText }).waitFor();
  }

  /** An entry of the open menu of code actions. */
  action(title: string | RegExp): Locator {
    return this.menu.locator(".monaco-list-row.action", { hasText: title }).first();
  }

  /**
   * Opens the lightbulb with the mouse, which shows the answer that the editor has. A key asks anew, and the editor
   * drops that menu if a diagnostic arrives while any extension takes over half a second.
   */
  async showActions(file: string, needle: string): Promise<void> {
    await this.light(file, needle);
    await this.bulb.click();
    await this.menu.waitFor();
  }

  async pick(title: string | RegExp): Promise<void> {
    // The menu ignores the mouse until it has moved.
    await this.action(title).hover({ force: true });
    await this.action(title).click();
  }

  async lightbulb(file: string, needle: string, title: string | RegExp): Promise<void> {
    await this.showActions(file, needle);
    await this.pick(title);
  }

  async applyPreview(): Promise<void> {
    await this.preview.getByRole("button", { name: "Apply" }).click();
    await this.preview.waitFor({ state: "hidden" });
  }

  /** Saves the active editor once it has a change. */
  async save(): Promise<void> {
    const changed = this.page.locator(".editor-group-container.active .tab.active.dirty");
    await changed.waitFor();
    await this.page.keyboard.press("ControlOrMeta+s");
    await changed.waitFor({ state: "hidden" });
  }

  /** Closes the active editor, and drops what is unsaved in it. */
  async revert(): Promise<void> {
    const name = await this.page
      .locator(".editor-group-container.active .tab.active")
      .getAttribute("data-resource-name");
    await this.command("View: Revert and Close Editor");
    await this.page.locator(`.tab[data-resource-name="${name}"]`).waitFor({ state: "hidden" });
  }

  async undo(): Promise<void> {
    await this.page.keyboard.press("ControlOrMeta+z");
  }

  /** The lines that the active editor shows. */
  async visibleText(): Promise<string> {
    const lines = await this.page
      .locator(".editor-group-container.active .view-line")
      .evaluateAll((all) => all.map((line) => ({ top: line.offsetTop as number, text: line.textContent as string })));
    return lines
      .sort((a, b) => a.top - b.top)
      .map(({ text }) => text.replaceAll("\u00a0", " "))
      .join("\n");
  }

  /** A message that shows, as a toast or in the list of notifications. */
  notification(text: string | RegExp): Locator {
    const has = this.page.locator(".notification-list-item-message", { hasText: text });
    return this.page.locator(".notification-list-item", { has }).filter({ visible: true }).first();
  }

  /** A toast hides by itself, and so do the fourth and later ones. The list holds them all. */
  async showNotifications(): Promise<void> {
    await this.command("Notifications: Show Notifications");
    await this.page.locator(".notifications-center.visible").waitFor();
  }

  async notificationButton(name: string): Promise<void> {
    await this.showNotifications();
    await this.page.locator(".notifications-center").getByRole("button", { name, exact: true }).click();
  }

  async showProblems(filter: string): Promise<void> {
    await this.command("Problems: Focus on Problems View");
    await this.page.getByPlaceholder(/^Filter \(e\.g\. text/).fill(filter);
    // Rows move when the filter takes hold, a moment after it is typed.
    await this.page.evaluate(`new Promise((done) => setTimeout(done, ${filterDelayMs}))`);
  }

  /** The lightbulb of a problem whose file is open, once it has fixes. */
  async problemBulb(text: string | RegExp): Promise<Locator> {
    const row = this.problem(text);
    const bulb = row.locator(".markers-panel-action-quickfix:not(.disabled)");
    // The panel forgets a row's fixes when its file's problems are set, and asks again on the next hover.
    await eventually(async () => {
      await this.page.mouse.move(0, 0);
      await row.hover();
      await bulb.waitFor({ timeout: 2000 });
    });
    return bulb;
  }

  async fixProblem(text: string | RegExp, title: RegExp): Promise<void> {
    await this.problem(text).click();
    await (await this.problemBulb(text)).click();
    // A menu ignores the mouse for its first tenth of a second, but not the keyboard.
    await this.page.getByRole("menuitem", { name: title }).first().hover();
    await this.page.keyboard.press("Enter");
  }

  problem(text: string | RegExp): Locator {
    return this.page.locator(".markers-panel .monaco-list-row", { hasText: text }).first();
  }

  private placeOf(file: string, needle: string): { line: number; column: number; lastLine: number } {
    const text = fs.readFileSync(path.join(this.folder, file), "utf8");
    if (!text.includes(needle)) throw new Error(`${file} does not hold ${needle}`);
    const lines = text.slice(0, text.indexOf(needle)).split("\n");
    return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1, lastLine: text.split("\n").length };
  }

  private async openAt(file: string, line: number, column: number): Promise<void> {
    const name = path.basename(file);
    await this.type(`${path.join(this.folder, file)}:${line}:${column}`);
    await this.row(name).click();
    await this.page.locator(`.editor-group-container.active .monaco-editor.focused[data-uri$="/${file}"]`).waitFor();
    await this.waitForCursor(line, column);
  }

  private async type(text: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.quickInput.locator("input[type=text]").fill(text);
  }
}
