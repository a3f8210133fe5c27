import { spawn } from "node:child_process";
import { pathToFileURL } from "node:url";
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
  type MessageConnection,
} from "vscode-languageserver/node";
import { statusNotification, type Status } from "../../src/protocol";
import { cli } from "./measure";

export interface Server {
  readonly connection: MessageConnection;
  /** Resolves once the server has next published all its cycles. */
  nextStatus(): Promise<Status>;
}

/** Starts the built language server on a folder, waits for its first findings, and stops it after `use`. */
export async function withServer<T>(folder: string, use: (server: Server, first: Status) => Promise<T>): Promise<T> {
  const child = spawn(process.execPath, [cli, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const nextStatus = (): Promise<Status> =>
    new Promise((resolve, reject) => {
      connection.onNotification(statusNotification, resolve);
      connection.onClose(() => reject(new Error("The server stopped.")));
    });
  connection.onRequest("client/registerCapability", () => null);
  connection.listen();
  try {
    const first = nextStatus();
    const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
    const workspaceFolders = [{ name: "bench", uri: pathToFileURL(folder).href }];
    await connection.sendRequest("initialize", { processId: process.pid, capabilities, workspaceFolders });
    await connection.sendNotification("initialized", {});
    return await use({ connection, nextStatus }, await first);
  } finally {
    connection.dispose();
    child.kill();
  }
}
