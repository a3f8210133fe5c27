import type { FrameLocator, Locator, Page } from "playwright-core";
import { patienceMs } from "./driven-editor";

/** Tries again until nothing is thrown: the editor gives no sign of when its providers are ready. */
export async function eventually<Result>(attempt: () => Promise<Result>): Promise<Result> {
  const deadline = Date.now() + patienceMs;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 250));
    }
  }
}

const briefly = { timeout: 10_000 };

/** Does in the editor's page what a user would. */
export class Workbench {
  readonly status: Locator;
  readonly quickInput: Locator;
  readonly menu: Locator;
  readonly preview: Locator;
  readonly renameBox: Locator;
  readonly graph: FrameLocator;

  constructor(readonly page: Page) {
    this.status = page.locator('[id="seamwright.seamwright.seamwright.status"]');
    this.quickInput = page.locator(".quick-input-widget");
    this.menu = page.locator(".action-widget");
    this.preview = page.locator(".bulk-edit-panel");
    this.renameBox = page.locator("input.rename-input");
    this.graph = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  /** Opens a folder or a `.code-workspace` file, and waits for Seamwright to have read it. */
  async load(url: string, path: string): Promise<void> {
    const query = new URLSearchParams({ [path.endsWith(".code-workspace") ? "workspace" : "folder"]: path });
    await this.page.goto(`${url}?${query}`);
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

  async open(file: string, line = 1, column = 1): Promise<void> {
    const name = file.split("/").at(-1) ?? file;
    await eventually(async () => {
      await this.type(`${file}:${line}:${column}`);
      await this.row(name).click(briefly);
      await this.page.locator(".tab.active", { hasText: name }).first().waitFor(briefly);
      await this.waitForCursor(line, column, briefly);
    });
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
    await eventually(async () => {
      if (await this.menu.isVisible()) await this.page.keyboard.press("Escape");
      await show();
      await this.menu.waitFor({ timeout: 30_000 });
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

  notification(text: string | RegExp): Locator {
    return this.page.locator(".notification-toast", { hasText: text });
  }

  problem(text: string | RegExp): Locator {
    return this.page.locator(".markers-panel .monaco-list-row", { hasText: text }).first();
  }

  private async type(text: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.quickInput.locator("input[type=text]").fill(text, briefly);
  }
}
