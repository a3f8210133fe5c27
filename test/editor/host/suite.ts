// Runs inside VS Code's extension host, on a copy of the example. Each test leaves the copy as it found it.
import assert from "node:assert/strict";
import fs from "node:fs";
import * as vscode from "vscode";
import { eventually } from "../../../scripts/editor/eventually";

const { executeCommand } = vscode.commands;
const uriOf = (file) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, "src", file);
const problemsIn = (file) =>
  vscode.languages.getDiagnostics(uriOf(file)).filter(({ source }) => source === "seamwright");
const expectCodes = (file, codes) =>
  eventually(async () =>
    assert.deepEqual(
      problemsIn(file).map(({ code }) => code),
      codes,
    ),
  );

async function show(file, needle) {
  const editor = await vscode.window.showTextDocument(uriOf(file));
  const position = editor.document.positionAt(editor.document.getText().indexOf(needle));
  editor.selection = new vscode.Selection(position, position);
  return editor;
}

async function withSetting(name, value, work) {
  await vscode.workspace.getConfiguration().update(name, value, vscode.ConfigurationTarget.Global);
  await work();
  await vscode.workspace.getConfiguration().update(name, undefined, vscode.ConfigurationTarget.Global);
}

const tests = {
  async "starts by itself, and reports the problems of closed files"() {
    await expectCodes("payments/card-payment.ts", ["cycle", "load-crash"]);
    await expectCodes("catalog/search.ts", ["cycle"]);
    // Each file's problems come in a message of their own.
    await eventually(async () => assert.ok(problemsIn("stock/purchasing.ts").some(({ code }) => code === "layer")));
    const { commands } = vscode.extensions.getExtension("seamwright.seamwright").packageJSON.contributes;
    const registered = await vscode.commands.getCommands();
    assert.deepEqual(
      commands.filter(({ command }) => !registered.includes(command)),
      [],
    );
  },

  async "follows files and folders that other programs write and delete"() {
    fs.mkdirSync(uriOf("loop").fsPath);
    await eventually(async () => {
      // The editor's watcher may not have started yet.
      fs.writeFileSync(uriOf("loop/self.ts").fsPath, `import "./self.js";\n`);
      assert.equal(problemsIn("loop/self.ts").length, 1);
    });
    fs.rmSync(uriOf("loop").fsPath, { recursive: true });
    await expectCodes("loop/self.ts", []);
  },

  async "checks the config against its schema"() {
    const editor = await show("../seamwright.config.json", `"layers"`);
    await editor.edit((edit) => edit.insert(editor.selection.start, `"internal": 1, `));
    const messages = () => vscode.languages.getDiagnostics(editor.document.uri).map(({ message }) => message);
    await eventually(async () => assert.match(messages().join(), /boolean/));
    await executeCommand("workbench.action.revertAndCloseActiveEditor");
  },

  async "takes severities from the settings"() {
    await withSetting("seamwright.severity.cycle", "off", () => expectCodes("catalog/search.ts", []));
    await expectCodes("catalog/search.ts", ["cycle"]);
  },

  async "a command with options asks nothing, edits unsaved text, and selects the new name"() {
    const editor = await show("customers/greeting.ts", "customers:");
    await editor.edit((edit) => edit.insert(new vscode.Position(3, 0), "  customers.count();\n"));
    const typed = editor.document.getText();
    await executeCommand("seamwright.extract-interface", { options: { name: "Regulars" } });
    assert.match(editor.document.getText(), /interface Regulars \{[^}]*count\(\): number;[^]*customers: Regulars/);
    assert.equal(editor.document.getText(editor.selection), "Regulars");
    await executeCommand("undo");
    await eventually(async () => assert.equal(editor.document.getText(), typed));
    await executeCommand("workbench.action.revertAndCloseActiveEditor");
  },

  async "a new file has the line ends and the byte order mark of its model"() {
    fs.writeFileSync(uriOf("clock.ts").fsPath, "\ufeffexport interface Clock {\r\n  now(): number;\r\n}\r\n");
    await withSetting("seamwright.preview", "never", async () => {
      await show("clock.ts", "Clock");
      await executeCommand("seamwright.generate-fake", { options: {} });
    });
    await vscode.workspace.saveAll();
    const fake = fs.readFileSync(uriOf("clock.fake.ts").fsPath, "utf8");
    assert.match(fake, /^\ufeffimport .*\r\n[^]*function fakeClock/);
    assert.doesNotMatch(fake, /[^\r]\n/);
    await executeCommand("workbench.action.closeAllEditors");
    for (const file of ["clock.ts", "clock.fake.ts", "support.fake.ts"]) fs.rmSync(uriOf(file).fsPath);
  },

  async "hints at a wide dependency once that is turned on, with the refactoring as its fix"() {
    await show("customers/greeting.ts", "customers:");
    await withSetting("seamwright.hints.wideDependencies", true, async () => {
      await expectCodes("customers/greeting.ts", ["wide-dependency"]);
      const [{ message, range }] = problemsIn("customers/greeting.ts");
      assert.match(message, /uses 2 of 10 members of CustomerStore/);
      const fixes = await executeCommand(
        "vscode.executeCodeActionProvider",
        uriOf("customers/greeting.ts"),
        range,
        "quickfix",
      );
      assert.ok(fixes.some(({ title }) => title.startsWith("Extract receiver-side interface")));
    });
    await expectCodes("customers/greeting.ts", []);
  },

  async "fixes a file's cycles on save"() {
    const { document } = await show("catalog/search.ts", "import");
    const original = document.getText();
    await withSetting("editor.codeActionsOnSave", { "source.fixAll.seamwright": "explicit" }, async () => {
      await vscode.window.activeTextEditor.edit((edit) => edit.insert(document.positionAt(original.length), "\n"));
      await executeCommand("workbench.action.files.save");
    });
    assert.match(fs.readFileSync(document.uri.fsPath, "utf8"), /from "\.\/book\.js"/);
    await expectCodes("catalog/search.ts", []);
    fs.writeFileSync(document.uri.fsPath, original);
    await expectCodes("catalog/search.ts", ["cycle"]);
  },

  async "a restarted server knows the unsaved text"() {
    const editor = await show("shipping/parcel.ts", "export");
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), `import "./parcel.js";\n`));
    await expectCodes("shipping/parcel.ts", ["cycle"]);
    await executeCommand("seamwright.restart");
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), "\n"));
    await eventually(async () =>
      assert.deepEqual(
        problemsIn("shipping/parcel.ts").map(({ range }) => range.start.line),
        [1],
      ),
    );
    await executeCommand("workbench.action.revertAndCloseActiveEditor");
    await expectCodes("shipping/parcel.ts", []);
  },
};

export async function run() {
  const failed = [];
  for (const [name, test] of Object.entries(tests)) {
    try {
      await test();
      console.log(`✓ ${name}`);
    } catch (error) {
      console.log(`✗ ${name}\n${error.stack}`);
      failed.push(name);
    }
  }
  if (failed.length > 0) throw new Error(`Failed: ${failed.join("; ")}`);
}
