import {
  CodeActionKind,
  createConnection,
  ErrorCodes,
  ResponseError,
  TextDocumentSyncKind,
  type InitializeResult,
} from "vscode-languageserver/node";
import { version } from "../../package.json";
import { fixAllKind } from "../protocol";
import { describeBug } from "./bugs";
import { requireRunning, serve } from "./handlers";
import { serverCommands } from "./refactoring/standard-edits";
import { WorkerThread } from "./refactoring/worker-thread";
import { Session } from "./session";

// The transport is named on the command line: `--stdio`, or `--node-ipc` from the extension.
const connection = createConnection();
const worker = new WorkerThread(new URL("worker.cjs", import.meta.url));

let session: Session | undefined;

connection.onInitialize((client): InitializeResult => {
  if (session) throw new ResponseError(ErrorCodes.InvalidRequest, "The server is initialized already.");
  session = new Session(connection, client, worker);
  serve(connection, session);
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
connection.onShutdown(() => {
  if (session) requireRunning(session);
  session?.stop();
  worker.stop();
});
connection.onRequest((method) => {
  if (!session) throw new ResponseError(ErrorCodes.ServerNotInitialized, "The first request has to be `initialize`.");
  requireRunning(session);
  throw new ResponseError(ErrorCodes.MethodNotFound, `Unhandled method ${method}`);
});
process.on("unhandledRejection", (error) => describeBug(error, connection));
connection.listen();
