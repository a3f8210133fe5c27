import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { copyExample } from "../../scripts/example";
import { copyNativePackages, platforms } from "../../scripts/package/native";
import { dist, root } from "../../scripts/paths";

function temporaryFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "seamwright-package-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

test("the files of the npm package work outside the checkout, with the native compiler and without", () => {
  const home = temporaryFolder();
  // A copy with no scripts, since packing would run the build again under the other tests.
  const { scripts: _scripts, ...manifest } = JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8"));
  for (const name of [".npmignore", ".gitignore", "dist", "media"]) {
    fs.cpSync(path.join(root, name), path.join(home, "checkout", name), { recursive: true });
  }
  fs.writeFileSync(path.join(home, "checkout/package.json"), JSON.stringify(manifest));
  const options = { cwd: path.join(home, "checkout"), encoding: "utf8", shell: process.platform === "win32" };
  const [{ files }] = JSON.parse(execFileSync("npm", ["pack", "--dry-run", "--json"], options));
  for (const file of files) fs.cpSync(path.join(home, "checkout", file.path), path.join(home, "package", file.path));
  expect(files.map((file) => file.path)).toEqual(
    expect.arrayContaining([
      "dist/server.cjs",
      "dist/worker.cjs",
      "dist/prettier-thread.cjs",
      "dist/THIRD-PARTY-NOTICES.txt",
    ]),
  );

  copyExample(path.join(home, "bookshop"));
  const cli = path.join(home, "package", manifest.bin.seamwright);
  const { stdout } = spawnSync(process.execPath, [cli, "cycles", "bookshop", "--format", "json"], {
    cwd: home,
    encoding: "utf8",
  });
  expect(JSON.parse(stdout).cycles).toHaveLength(5);

  const apply = [cli, "apply", "convert-to-factory", "src/stamp.ts:1:14", "--json"];
  fs.writeFileSync(path.join(home, "bookshop/src/stamp.ts"), "export class Stamp {}\n");
  const checker = () =>
    JSON.parse(execFileSync(process.execPath, apply, { cwd: path.join(home, "bookshop"), env: {} }).toString())
      .checkedBy;
  expect(checker()).toBe("bundled");
  fs.mkdirSync(path.join(home, "node_modules"));
  fs.symlinkSync(path.join(root, "node_modules/@typescript"), path.join(home, "node_modules/@typescript"), "junction");
  expect(checker()).toBe("native");
});

const platform = `${process.platform}-${process.arch}`;
const isInstalled = fs.existsSync(path.join(root, `node_modules/@oxc-transform/binding-${platforms[platform]}`));

test.runIf(isInstalled)(
  "the native scanner loads from what a platform's package holds, on a Node that cannot require an ES module",
  () => {
    const home = temporaryFolder();
    copyNativePackages(platform, path.join(home, "node_modules"));
    const script = `process.stdout.write(require("oxc-transform").transformSync("a.ts", "let a: 1;").code)`;
    expect(
      execFileSync(process.execPath, ["--no-experimental-require-module", "-e", script], {
        cwd: home,
        encoding: "utf8",
      }),
    ).toBe("let a;\n");
  },
);

test("the notices hold the licence of what is bundled, also inside other packages", () => {
  const notices = fs.readFileSync(path.join(dist, "THIRD-PARTY-NOTICES.txt"), "utf8").split(/\n-{80}\n\n/);
  for (const name of [
    "typescript",
    "ts-morph",
    "vscode-languageclient",
    "@dagrejs/graphlib",
    "oxc-transform",
    "diff",
  ]) {
    expect(
      notices.find((notice) => notice.startsWith(`${name} `)),
      name,
    ).toMatch(/copyright/i);
  }
});
