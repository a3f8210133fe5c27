import fs from "node:fs";
import path from "node:path";
import { afterAll, afterEach, beforeEach, inject } from "vitest";
import { openPage } from "../../../scripts/editor/driven-editor";
import { Workbench } from "../../../scripts/editor/workbench";
import { copyExample } from "../../../scripts/example";
import { root } from "../../../scripts/paths";

const { url, home } = inject("editor");

export function freshExample() {
  const folder = path.join(fs.mkdtempSync(path.join(home, "project-")), "bookshop");
  copyExample(folder);
  return folder;
}

/**
 * A window that the tests of a file share, since loading one is slow. Each test leaves it as it found it, and one
 * that fails leaves a screenshot and gives the next a new window.
 */
export function sharedWindow(prepare = freshExample) {
  const window = { workbench: undefined, project: undefined };
  const close = async () => {
    await window.workbench?.page.close();
    window.workbench = undefined;
  };
  beforeEach(async () => {
    if (window.workbench) return;
    window.project = prepare();
    window.workbench = new Workbench(await openPage());
    await window.workbench.load(url, window.project);
  });
  afterEach(async ({ task }) => {
    if (task.result.state !== "fail") return;
    await window.workbench?.page.screenshot({
      path: path.join(root, `.cache/failures/${task.name.replace(/\W+/g, "-")}.png`),
    });
    await close();
  });
  afterAll(close);
  return window;
}
