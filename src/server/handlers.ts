import { ErrorCodes, LSPErrorCodes, ProgressType, ResponseError, type Connection } from "vscode-languageserver";
import { Cancelled, InputError, loadRefactoring } from "../engine";
import {
  actionsRequest,
  checkOptionRequest,
  cyclesRequest,
  firmObstacleRequest,
  isSourceRequest,
  packageRuleRequest,
  partsRequest,
  planRequest,
  targetsRequest,
  writeBaselineRequest,
} from "../protocol";
import { describeBug } from "./bugs";
import { optionProblem, targetsOf } from "./refactoring/offers";
import type { Session } from "./session";
import type { ProjectFile } from "./workspace/workspace";

export function requireRunning(session: Session): void {
  if (session.isStopped) throw new ResponseError(ErrorCodes.InvalidRequest, "The server has been shut down.");
}

function listenToChanges(connection: Connection, session: Session): void {
  const { documents } = session.workspace;
  connection.onInitialized(() => session.start());
  const follow = (uri: string, update: () => void): void => {
    try {
      update();
    } catch (error) {
      // The text is unknown from here on, and a wrong one would spoil the answers for every file.
      documents.close(uri);
      const cause = error instanceof Error ? error.message : String(error);
      connection.console.warn(`${uri} is read from disk until it is opened again. ${cause}`);
    }
    session.changed();
  };
  connection.onDidOpenTextDocument(({ textDocument }) => follow(textDocument.uri, () => documents.open(textDocument)));
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) =>
    follow(uri, () => documents.change(uri, contentChanges, version)),
  );
  connection.onDidCloseTextDocument(({ textDocument }) => {
    documents.close(textDocument.uri);
    session.changed();
  });
  connection.onDidSaveTextDocument(({ textDocument }) => session.saved(textDocument.uri));
  connection.onDidChangeWatchedFiles(({ changes }) => session.filesChanged(changes));
  connection.onDidChangeConfiguration(({ settings }) => void session.settingsChanged(settings?.seamwright));
}

function answerRequests(connection: Connection, session: Session): void {
  const { workspace, standardEdits } = session;
  const answer = async <Result>(work: () => Promise<Result>): Promise<Result> => {
    requireRunning(session);
    try {
      return await work();
    } catch (error) {
      if (error instanceof ResponseError) throw error;
      if (error instanceof Cancelled) throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
      const message = error instanceof InputError ? error.message : describeBug(error, connection);
      throw new ResponseError(LSPErrorCodes.RequestFailed, message);
    }
  };
  const locate = (uri: string): ProjectFile => {
    const located = workspace.locate(uri);
    if (!located) throw new InputError("Seamwright works on files. Save this document first.");
    return located;
  };

  // The lightbulb asks on each move of the cursor, so a failure is only logged. The status tells of a broken config.
  connection.onCodeAction(async (params, token) => {
    requireRunning(session);
    try {
      return standardEdits.adapt(await session.codeActions.at(params, token));
    } catch (error) {
      if (!(error instanceof InputError)) describeBug(error, connection);
      return [];
    }
  });
  connection.onCodeActionResolve((action, token) => answer(() => standardEdits.resolve(action, token)));
  connection.onExecuteCommand((params, token) => answer(() => standardEdits.execute(params, token)));

  connection.onRequest(actionsRequest, () => answer(async () => (await loadRefactoring()).actions));
  connection.onRequest(cyclesRequest, () => answer(() => session.problems.graphs()));
  connection.onRequest(writeBaselineRequest, ({ uri }) => answer(() => session.writeBaseline(locate(uri))));
  connection.onRequest(targetsRequest, ({ action, uri, position }) =>
    answer(() => targetsOf(workspace, locate(uri), action, position)),
  );
  connection.onRequest(checkOptionRequest, ({ action, uri, option, value }) =>
    answer(() => optionProblem(locate(uri), action, option, value)),
  );
  connection.onRequest(firmObstacleRequest, ({ task }, token) =>
    answer(() => session.planner.firmObstacle(task, { token })),
  );
  connection.onRequest(partsRequest, ({ task }, token) => answer(() => session.planner.parts(task, { token })));
  connection.onRequest(isSourceRequest, ({ uri }) => answer(async () => session.planner.isSource(uri)));
  connection.onRequest(packageRuleRequest, ({ uri }) => answer(async () => session.planner.packageRule(locate(uri))));
  connection.onRequest(planRequest, ({ task, progressToken }, token) => {
    const onProgress = (message: string): void => {
      if (progressToken) void connection.sendProgress(new ProgressType<string>(), progressToken, message);
    };
    return answer(() => session.planner.plan(task, { token, onProgress }));
  });
}

export function serve(connection: Connection, session: Session): void {
  listenToChanges(connection, session);
  answerRequests(connection, session);
}
