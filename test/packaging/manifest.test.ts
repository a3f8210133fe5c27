import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import manifest from "../../package.json";
import { commandContributions } from "../../scripts/package/commands";
import { root } from "../../scripts/paths";
import { readSettings } from "../../src/server/settings";

const { contributes } = manifest;
const settings = Object.entries(contributes.configuration.properties);
const read = (file) => fs.readFileSync(path.join(root, file), "utf8");

test("each action is a command (`npm run manifest` adds them)", async () => {
  expect(contributes).toMatchObject(await commandContributions());
});

test("the files and commands that the manifest names exist", () => {
  const steps = contributes.walkthroughs.flatMap((walkthrough) => walkthrough.steps);
  const files = [
    manifest.icon,
    ...contributes.jsonValidation.map(({ url }) => url),
    ...steps.map(({ media }) => media.markdown),
  ];
  expect(files.filter((file) => !fs.existsSync(path.join(root, file)))).toEqual([]);
  const linked = steps.flatMap(({ description }) => description.match(/(?<=command:)seamwright[\w.-]+/g) ?? []);
  expect(contributes.commands.map(({ command }) => command)).toEqual(expect.arrayContaining(linked));
});

test("the server's defaults, which other editors get, are the manifest's", () => {
  const section = {};
  for (const [name, setting] of settings) {
    const [, group, key] = name.split(".");
    if (key) section[group] = { ...section[group], [key]: setting.default };
  }
  expect(readSettings(section, expect.unreachable)).toEqual(readSettings(undefined, expect.unreachable));
});

test("the manual lists each setting", () => {
  expect(settings.map(([name]) => name).filter((name) => !read("docs/editor.md").includes(`\`${name}\``))).toEqual([]);
});

test("the extension's page needs no picture or link, which the editor cannot follow, and names each command", () => {
  const page = read("media/extension-page.md");
  expect(page).not.toMatch(/\]\(|<img|npm start/);
  const titles = contributes.commands.map(({ title }) => title);
  expect(titles.filter((title) => !page.toLowerCase().includes(title.toLowerCase()))).toEqual([]);
});

test("starting does not rest on a search of the workspace, which the editor gives up on", () => {
  expect(manifest.activationEvents).toContain("onStartupFinished");
  expect(manifest.activationEvents.filter((event) => /[*?{]/.test(event))).toEqual([]);
});
