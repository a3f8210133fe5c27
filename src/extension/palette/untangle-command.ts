import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { perform } from "../editing/editing";

export async function untangle(client: LanguageClient): Promise<void> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 0) return void vscode.window.showInformationMessage("Open a folder to untangle its imports.");
  const folder =
    folders.length === 1
      ? folders[0]
      : await vscode.window.showWorkspaceFolderPick({ placeHolder: "Folder to untangle" });
  if (!folder) return;
  const admitted = vscode.workspace.getConfiguration("seamwright", folder).get<string[]>("untangle.with", []);
  const uri = client.code2ProtocolConverter.asUri(folder.uri);
  await perform(client, { type: "untangle", uri, with: admitted }, "Untangle imports");
}
