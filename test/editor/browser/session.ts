import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { afterAll, afterEach, beforeEach, inject } from "vitest";
import { openPage } from "../../../scripts/editor/driven-editor";
import { Workbench } from "../../../scripts/editor/workbench";
import { copyExample } from "../../../scripts/example";
import { root } from "../../../scripts/paths";

const { url, home, pid } = inject("editor");

/** The processes that the editor under test has started, with this in their command. */
function processesOf(script) {
  const rows = execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,args="], { encoding: "utf8" })
    .split("\n")
    .map((row) => ({ ids: row.trim().split(/\s+/, 2).map(Number), row }));
  const family = new Set([pid]);
  for (const member of family) for (const { ids } of rows) if (ids[1] === member) family.add(ids[0]);
  return rows.filter(({ ids, row }) => family.has(ids[0]) && row.includes(script)).map(({ ids }) => ids[0]);
}

/** Holds a language server still while the user does something, so that its answer is as late as the test needs. */
export async function whileHeld(script, work) {
  const held = processesOf(script);
  if (held.length === 0) throw new Error(`The editor runs no ${script}.`);
  const signal = (name) => processesOf(script).forEach((id) => held.includes(id) && process.kill(id, name));
  signal("SIGSTOP");
  try {
    await work();
  } finally {
    signal("SIGCONT");
  }
}

export function freshExample() {
  const folder = path.join(fs.mkdtempSync(path.join(home, "project-")), "bookshop");
  copyExample(folder);
  return folder;
}

/**
 * A window that the tests of a file share, since loading one is slow. Each test leaves it as it found it, and one
 * that fails leaves a screenshot and gives the next a new window.
 */
export function sharedWindow(prepare = freshExample, open = "load") {
  const window = { workbench: undefined, project: undefined };
  const close = async () => {
    await window.workbench?.page.close();
    window.workbench = undefined;
  };
  beforeEach(async () => {
    if (window.workbench) return;
    window.project = prepare();
    window.workbench = new Workbench(await openPage());
    await window.workbench[open](url, window.project);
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
