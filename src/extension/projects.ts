import * as vscode from "vscode";

export const languages = ["typescript", "typescriptreact", "javascript", "javascriptreact"];
const configs = ["tsconfig.json", "jsconfig.json", "seamwright.config.json"];

async function hasProject(): Promise<boolean> {
  const atRoots = (vscode.workspace.workspaceFolders ?? []).flatMap(({ uri }) =>
    configs.map((name) => vscode.workspace.fs.stat(vscode.Uri.joinPath(uri, name))),
  );
  if ((await Promise.allSettled(atRoots)).some(({ status }) => status === "fulfilled")) return true;
  return (await vscode.workspace.findFiles(`**/{${configs.join()}}`, "**/node_modules/**", 1)).length > 0;
}

/**
 * Calls `start` once a source file is open, or a folder holds a project. The manifest could ask for that search, but
 * the editor gives up on it after seven seconds.
 */
export function onceThereIsCode(start: () => void): vscode.Disposable {
  let isWaiting = true;
  const startIf = (isFound: boolean): void => {
    if (!isFound || !isWaiting) return;
    isWaiting = false;
    listeners.dispose();
    start();
  };
  const isSource = ({ languageId }: vscode.TextDocument): boolean => languages.includes(languageId);
  const search = (): void => void hasProject().then(startIf);
  const listeners = vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument((document) => startIf(isSource(document))),
    vscode.workspace.onDidChangeWorkspaceFolders(search),
  );
  startIf(vscode.workspace.textDocuments.some(isSource));
  if (isWaiting) search();
  return listeners;
}
