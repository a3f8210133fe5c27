import fs from "node:fs";
import path from "node:path";
import type { FrameLocator, Locator, Page } from "playwright-core";
import { eventually } from "./eventually";

const briefly = { timeout: 10_000 };

/** Does in the editor's page what a user would. */
export class Workbench {
  readonly status: Locator;
  readonly quickInput: Locator;
  readonly menu: Locator;
  readonly preview: Locator;
  readonly renameBox: Locator;
  readonly graph: FrameLocator;
  private folder = "";

  constructor(readonly page: Page) {
    this.status = page.locator('[id="seamwright.seamwright.seamwright.status"]');
    this.quickInput = page.locator(".quick-input-widget");
    this.menu = page.locator(".action-widget").first();
    this.preview = page.locator(".bulk-edit-panel");
    this.renameBox = page.locator("input.rename-input");
    this.graph = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  /** Opens a folder or a `.code-workspace` file, and waits for Seamwright to have read it. */
  async load(url: string, project: string): Promise<void> {
    const isWorkspace = project.endsWith(".code-workspace");
    const query = new URLSearchParams({ [isWorkspace ? "workspace" : "folder"]: project });
    this.folder = isWorkspace ? path.dirname(project) : project;
    // The editor may ask whether an undo is meant for every file.
    const undoAll = this.page.locator(".monaco-dialog-box .monaco-button", { hasText: /^Undo in \d+ Files$/ });
    await this.page.addLocatorHandler(undoAll, () => undoAll.click());
    await this.page.goto(`${url}?${query}`);
    // With no graphics card, a spinner keeps a core busy.
    await this.page.addStyleTag({ content: ".codicon, .progress-bit { animation: none !important; }" });
    await this.status.filter({ hasText: /cycle/ }).waitFor();
  }

  async waitForCycles(count: number): Promise<void> {
    await this.status.filter({ hasText: new RegExp(`\\b${count || "No"} cycle`) }).waitFor();
  }

  async command(title: string): Promise<void> {
    await eventually(async () => {
      await this.type(`>${title}`);
      await this.row(title).click(briefly);
    });
  }

  /** An entry of the list that the editor is asking the user to pick from. */
  row(label: string): Locator {
    return this.quickInput.locator(".label-name").getByText(label, { exact: true }).first();
  }

  /** Opens a file with the cursor at the first place where, on disk, it holds this text. */
  async open(file: string, needle = ""): Promise<void> {
    const text = fs.readFileSync(path.join(this.folder, file), "utf8");
    if (!text.includes(needle)) throw new Error(`${file} does not hold ${needle}`);
    const lines = text.slice(0, text.indexOf(needle)).split("\n");
    const [line, column] = [lines.length, (lines.at(-1)?.length ?? 0) + 1];
    const name = path.basename(file);
    await eventually(async () => {
      await this.type(`${path.join(this.folder, file)}:${line}:${column}`);
      await this.row(name).click(briefly);
      await this.activeTab(name).waitFor(briefly);
      await this.waitForCursor(line, column, briefly);
    });
  }

  activeTab(name: string | RegExp): Locator {
    return this.page.locator(".editor-group-container.active .tab.active", { hasText: name });
  }

  async waitForCursor(line: number, column?: number, options?: typeof briefly): Promise<void> {
    const hasText = new RegExp(`Ln ${line}, Col ${column ?? "\\d+"}\\b`);
    await this.page.locator('[id="status.editor.selection"]', { hasText }).waitFor(options);
  }

  /** An entry of the open menu of code actions. */
  action(title: string | RegExp): Locator {
    return this.menu.locator(".monaco-list-row.action", { hasText: title }).first();
  }

  /** Opens a menu of code actions, again and again until it has this entry. */
  async showActions(
    title: string | RegExp,
    show = () => this.page.keyboard.press("ControlOrMeta+Period"),
  ): Promise<void> {
    // Asked just after the cursor has moved, the editor may say that there are none while the lightbulb shows.
    const answer = this.menu.or(this.page.locator(".monaco-editor-overlaymessage")).first();
    await eventually(async () => {
      if (await answer.isVisible()) await this.page.keyboard.press("Escape");
      await show();
      await answer.waitFor({ timeout: 30_000 });
      await this.action(title).waitFor({ timeout: 2000 });
    });
  }

  async pick(title: string | RegExp): Promise<void> {
    // The menu ignores the mouse until it has moved.
    await this.action(title).hover({ force: true });
    await this.action(title).click();
  }

  async lightbulb(title: string | RegExp): Promise<void> {
    await this.showActions(title);
    await this.pick(title);
  }

  async applyPreview(): Promise<void> {
    await this.preview.getByRole("button", { name: "Apply" }).click();
    await this.preview.waitFor({ state: "hidden" });
  }

  async undo(): Promise<void> {
    await this.page.keyboard.press("ControlOrMeta+z");
  }

  /** The lines that the active editor shows. */
  async visibleText(): Promise<string> {
    const lines = await this.page.locator(".editor-group-container.active .view-line").all();
    const placed = await Promise.all(
      lines.map(async (line) => ({
        top: Number(/top: ?(\d+)/.exec((await line.getAttribute("style", briefly)) ?? "")?.[1]),
        text: (await line.textContent(briefly)) ?? "",
      })),
    );
    return placed
      .sort((a, b) => a.top - b.top)
      .map(({ text }) => text.replaceAll("\u00a0", " "))
      .join("\n");
  }

  /** Goes through the list of notifications, since a toast hides by itself. */
  async notificationButton(name: string): Promise<void> {
    await eventually(async () => {
      await this.command("Notifications: Show Notifications");
      await this.page.locator(".notifications-center").getByRole("button", { name }).click(briefly);
    });
  }

  async showProblems(filter: string): Promise<void> {
    await this.command("Problems: Focus on Problems View");
    await this.page.getByPlaceholder(/^Filter \(e\.g\. text/).fill(filter);
  }

  /** Opens the quick fixes of the selected problem, again and again until they have this entry. */
  async showProblemFixes(name: RegExp): Promise<void> {
    await eventually(async () => {
      await this.page.locator(".markers-panel .monaco-list-row.focused .markers-panel-action-quickfix").click(briefly);
      await this.page.getByRole("menuitem", { name }).first().waitFor(briefly);
    });
  }

  problem(text: string | RegExp): Locator {
    return this.page.locator(".markers-panel .monaco-list-row", { hasText: text }).first();
  }

  private async type(text: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.quickInput.locator("input[type=text]").fill(text, briefly);
  }
}
