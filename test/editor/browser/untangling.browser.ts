// Edits that create files, or that come with saving. What counts is what the disk holds.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { writeFiles } from "../../server/client";
import { crashing } from "../../server/samples";
import { freshExample, sharedWindow } from "./session";

const inFolder = (folder, files) => Object.entries(files).map(([file, text]) => [`app/${folder}/${file}`, text]);
const shelf = {
  "index.ts": `export * from "./size";\nexport * from "./label";\n`,
  "size.ts": `export const size = 1;\nexport const weight = 2;\n`,
  "label.ts": `export {};\n`,
};

// The project lies below the folder that is opened, where only a search finds it.
const window = sharedWindow(() => {
  const folder = path.join(path.dirname(freshExample()), "home");
  writeFiles(folder, {
    ".vscode/settings.json": JSON.stringify({ "editor.codeActionsOnSave": { "source.fixAll.seamwright": "explicit" } }),
    "app/tsconfig.json": JSON.stringify({
      compilerOptions: { strict: true, module: "preserve", lib: ["es5"], types: [] },
    }),
    ...Object.fromEntries(["one", "two", "three"].flatMap((name) => inFolder(name, crashing))),
    ...Object.fromEntries(inFolder("shelf", shelf)),
  });
  return folder;
});

function disk() {
  const files = fs.readdirSync(window.project, { recursive: true }).filter((file) => file.endsWith(".ts"));
  return Object.fromEntries(files.map((file) => [file, fs.readFileSync(path.join(window.project, file), "utf8")]));
}

async function preview() {
  await window.workbench.open("app/one/sub.ts");
  await window.workbench.command("Seamwright: Untangle Imports");
  await window.workbench.preview.getByText("creating").first().waitFor();
}

test("untangling tells what it achieves before Apply, and one undo or redo leaves the disk whole", async () => {
  const { workbench } = window;
  const before = disk();
  await preview();
  await workbench.notification("frees 6 of 6 files from import cycles, and leaves no cycles").waitFor();
  await workbench.applyPreview();
  await workbench.waitForCycles(0);
  const isEdited = (name) =>
    disk()[`app/${name}/sub.ts`] !== crashing["sub.ts"] && disk()[`app/${name}/base.ts`] !== crashing["base.ts"];
  await expect.poll(() => ["one", "two", "three"].every(isEdited)).toBe(true);
  const after = disk();
  expect(Object.keys(after)).toHaveLength(Object.keys(before).length + 3);

  await workbench.open("app/one/sub.ts");
  await workbench.undo();
  await expect.poll(disk).toEqual(before);
  await workbench.waitForCycles(3);
  // The editor turns a redo down until it has heard that the files are gone. This asks the disk after that.
  await workbench.open("app/one/sub.ts");
  await workbench.page.keyboard.press("ControlOrMeta+Shift+z");
  await expect.poll(disk).toEqual(after);
  await workbench.waitForCycles(0);
  await workbench.undo();
  await expect.poll(disk).toEqual(before);
  await workbench.command("Notifications: Clear All Notifications");
});

test("an edit whose new file was unticked is reported as partial, and can be undone", async () => {
  const { workbench } = window;
  const before = disk();
  await preview();
  await workbench.preview.locator(".monaco-list-row", { hasText: "creating" }).first().getByRole("checkbox").uncheck();
  await workbench.applyPreview();
  await workbench.notification(/^Only part of "Untangle imports" was applied/).waitFor();
  expect(Object.keys(disk())).toHaveLength(Object.keys(before).length + 2);
  expect(await workbench.page.locator(".notification-list-item .codicon-error").count()).toBe(0);
  await workbench.open("app/one/sub.ts");
  await workbench.undo();
  await expect.poll(disk).toEqual(before);
  await workbench.command("Notifications: Clear All Notifications");
});

test("a fix on save keeps a name whose use is commented out, and the order of the names", async () => {
  const { workbench } = window;
  const typed = (from) =>
    `import { weight, size } from "${from}";\n\nexport const label = () => [\n  size,\n  // weight,\n];\n`;
  writeFiles(window.project, { "app/shelf/label.ts": typed("./index").replace("// ", "") });
  await workbench.waitForCycles(4);
  await workbench.open("app/shelf/label.ts", "weight,\n]");
  await workbench.page.keyboard.insertText("// ");
  await workbench.save();
  await expect.poll(() => disk()["app/shelf/label.ts"]).toBe(typed("./size"));
  await workbench.waitForCycles(3);
});
