import * as vscode from "vscode";

/** A component goes by its name, since it has a language only where its framework's extension is installed. */
export const codeFiles = [
  ...["typescript", "typescriptreact", "javascript", "javascriptreact"].map((language) => ({
    language,
    scheme: "file",
  })),
  { pattern: "**/*.{vue,svelte,astro}", scheme: "file" },
];

export const holdsCode = (document: vscode.TextDocument): boolean => vscode.languages.match(codeFiles, document) > 0;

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
  const search = (): void => void hasProject().then(startIf);
  const listeners = vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument((document) => startIf(holdsCode(document))),
    vscode.workspace.onDidChangeWorkspaceFolders(search),
  );
  startIf(vscode.workspace.textDocuments.some(holdsCode));
  if (isWaiting) search();
  return listeners;
}
