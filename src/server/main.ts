import {
  CodeActionKind,
  createConnection,
  TextDocumentSyncKind,
  type InitializeResult,
} from "vscode-languageserver/node";
import { version } from "../../package.json";
import { fixAllKind } from "../protocol";
import { describeBug } from "./bugs";
import { serve } from "./handlers";
import { serverCommands } from "./refactoring/standard-edits";
import { WorkerThread } from "./refactoring/worker-thread";
import { Session } from "./session";

// The transport is named on the command line: `--stdio`, or `--node-ipc` from the extension.
const connection = createConnection();
const worker = new WorkerThread(new URL("worker.cjs", import.meta.url));

connection.onInitialize((client): InitializeResult => {
  serve(connection, new Session(connection, client, worker));
  return {
    serverInfo: { name: "Seamwright", version },
    capabilities: {
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
      codeActionProvider: {
        codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.Refactor, fixAllKind],
        resolveProvider: true,
      },
      executeCommandProvider: { commands: serverCommands },
      workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    },
  };
});
connection.onShutdown(() => worker.stop());
process.on("unhandledRejection", (error) => describeBug(error, connection));
connection.listen();
