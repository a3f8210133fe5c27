// A small editor that drives the built server over standard input and output.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";

const cli = fileURLToPath(new URL("../../dist/cli.cjs", import.meta.url));
const tsconfig = JSON.stringify({ compilerOptions: { strict: true, module: "preserve", lib: ["es5"], types: [] } });

export const fullCapabilities = {
  workspace: { workspaceFolders: true, didChangeWatchedFiles: { dynamicRegistration: true } },
  textDocument: { codeAction: { disabledSupport: true, resolveSupport: { properties: ["edit"] } } },
};

export function writeFiles(root, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text);
  }
}

/** A temporary project, with a tsconfig.json unless it brings its own. */
export function projectWith(files) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "seamwright-lsp-")));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  writeFiles(root, { "tsconfig.json": tsconfig, ...files });
  return root;
}

export class Client {
  diagnostics = new Map();
  documents = new Map();
  messages = [];
  errors = [];
  appliedEdits = [];
  registrations = [];
  status;

  constructor(root, nodeFlags) {
    this.root = root;
    this.process = spawn(process.execPath, [...nodeFlags, cli, "lsp", "--stdio"], {
      stdio: ["pipe", "pipe", "inherit", "ipc"],
    });
    const connection = createMessageConnection(
      new StreamMessageReader(this.process.stdout),
      new StreamMessageWriter(this.process.stdin),
    );
    this.connection = connection;
    connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) => {
      if (diagnostics.length > 0) this.diagnostics.set(uri, diagnostics);
      else this.diagnostics.delete(uri);
    });
    connection.onNotification("seamwright/status", (status) => void (this.status = status));
    connection.onNotification("window/showMessage", ({ message }) => void this.messages.push(message));
    connection.onNotification(
      "window/logMessage",
      ({ type, message }) => void (type === 1 && this.errors.push(message)),
    );
    connection.onRequest(
      "client/registerCapability",
      ({ registrations }) => void this.registrations.push(...registrations),
    );
    connection.onRequest("workspace/applyEdit", ({ edit }) => ({ applied: this.appliedEdits.push(edit) > 0 }));
    connection.listen();
  }

  static async start(root, { capabilities = fullCapabilities, folders = [root], settings, nodeFlags = [] } = {}) {
    const client = new Client(root, nodeFlags);
    onTestFinished(() => {
      client.connection.dispose();
      client.process.kill();
      if (client.errors.length > 0) throw new Error(`The server logged bugs:\n${client.errors.join("\n")}`);
    });
    const workspaceFolders = folders.map((folder) => ({ name: "folder", uri: pathToFileURL(folder).href }));
    await client.request("initialize", {
      processId: null,
      capabilities,
      workspaceFolders,
      initializationOptions: { settings },
    });
    await client.notify("initialized", {});
    return client;
  }

  request(method, ...params) {
    return this.connection.sendRequest(method, ...params);
  }

  notify(method, params) {
    return this.connection.sendNotification(method, params);
  }

  /** Resolves to the exit code. */
  async stop() {
    await this.request("shutdown");
    const [[code]] = await Promise.all([once(this.process, "exit"), this.connection.sendNotification("exit")]);
    return code;
  }

  uri(file) {
    return pathToFileURL(path.resolve(this.root, file)).href;
  }

  fileAt(uri) {
    return path.relative(this.root, fileURLToPath(uri)).replaceAll(path.sep, "/");
  }

  text(file) {
    return (
      this.documents.get(file)?.getText() ?? fs.readFileSync(path.join(this.root, file), "utf8").replace(/^\ufeff/, "")
    );
  }

  positionOf(file, needle) {
    const offset = this.text(file).indexOf(needle);
    if (offset < 0) throw new Error(`${file} does not hold ${needle}`);
    return TextDocument.create("", "", 0, this.text(file)).positionAt(offset);
  }

  open(file, text = this.text(file), uri = this.uri(file)) {
    this.documents.set(file, TextDocument.create(uri, "typescript", 1, text));
    return this.notify("textDocument/didOpen", { textDocument: { uri, languageId: "typescript", version: 1, text } });
  }

  /** Replaces a span of an open document, as one keystroke. */
  type(file, start, end, text) {
    const document = this.documents.get(file);
    const contentChanges = [{ range: { start: document.positionAt(start), end: document.positionAt(end) }, text }];
    TextDocument.update(document, contentChanges, document.version + 1);
    return this.notify("textDocument/didChange", {
      textDocument: { uri: document.uri, version: document.version },
      contentChanges,
    });
  }

  replace(file, old, text) {
    const start = this.text(file).indexOf(old);
    return this.type(file, start, start + old.length, text);
  }

  close(file) {
    const { uri } = this.documents.get(file);
    this.documents.delete(file);
    return this.notify("textDocument/didClose", { textDocument: { uri } });
  }

  /** Writes files, deletes files or folders where the text is undefined, and reports that as a watcher would. */
  changeOnDisk(files) {
    const changes = Object.entries(files).map(([file, text]) => {
      const existed = fs.existsSync(path.join(this.root, file));
      if (text === undefined) fs.rmSync(path.join(this.root, file), { recursive: true, force: true });
      else writeFiles(this.root, { [file]: text });
      return { uri: this.uri(file), type: text === undefined ? 3 : existed ? 2 : 1 };
    });
    return this.notify("workspace/didChangeWatchedFiles", { changes });
  }

  /** The members of each cycle, once the server has caught up. */
  async cycles() {
    return (await this.request("seamwright/cycles")).map(({ files }) =>
      files.map(({ uri }) => this.fileAt(uri)).join(" "),
    );
  }

  /** Every diagnostic, with its file, once the server has caught up. */
  async problems() {
    await this.cycles();
    const byFile = [...this.diagnostics].sort(([a], [b]) => (this.fileAt(a) < this.fileAt(b) ? -1 : 1));
    return byFile.flatMap(([uri, list]) => list.map((diagnostic) => ({ file: this.fileAt(uri), ...diagnostic })));
  }

  codeActions(file, needle, context = {}) {
    const position = typeof needle === "string" ? this.positionOf(file, needle) : needle;
    return this.request("textDocument/codeAction", {
      textDocument: { uri: this.documents.get(file)?.uri ?? this.uri(file) },
      range: { start: position, end: position },
      context: { diagnostics: [], triggerKind: 2, ...context },
    });
  }

  async codeAction(file, needle, title, context) {
    const actions = await this.codeActions(file, needle, context);
    const action = actions.find((candidate) => candidate.title.startsWith(title));
    if (!action) throw new Error(`No "${title}" among: ${actions.map((candidate) => candidate.title).join("; ")}`);
    return action;
  }

  /** The text of each file after an edit, which is not applied. */
  textsAfter({ documentChanges = [], changes = {} }) {
    const texts = {};
    const plain = Object.entries(changes).map(([uri, edits]) => ({ textDocument: { uri }, edits }));
    for (const change of [...documentChanges, ...plain]) {
      const file = this.fileAt(change.uri ?? change.textDocument.uri);
      if (change.kind) texts[file] = change.kind === "create" ? "" : undefined;
      else
        texts[file] = TextDocument.applyEdits(
          TextDocument.create("", "", 0, texts[file] ?? this.text(file)),
          change.edits,
        );
    }
    return texts;
  }
}
