import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { writeBaselineRequest } from "../../protocol";
import { perform } from "../editing/editing";
import { counted, plain } from "../messages";

async function pickFolder(purpose: string): Promise<vscode.WorkspaceFolder | undefined> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 0) return void vscode.window.showInformationMessage(`Open a folder ${purpose}.`);
  return folders.length === 1
    ? folders[0]
    : vscode.window.showWorkspaceFolderPick({ placeHolder: `Pick a folder ${purpose}` });
}

export async function untangle(client: LanguageClient): Promise<void> {
  const folder = await pickFolder("to untangle its imports");
  if (!folder) return;
  const admitted = vscode.workspace.getConfiguration("seamwright", folder).get<string[]>("untangle.with", []);
  const uri = client.code2ProtocolConverter.asUri(folder.uri);
  await perform(client, { type: "untangle", uri, with: admitted }, "Untangle imports");
}

export async function writeBaseline(client: LanguageClient): Promise<void> {
  const folder = await pickFolder("to accept its cycles");
  if (!folder) return;
  const written = await client.sendRequest(writeBaselineRequest, {
    uri: client.code2ProtocolConverter.asUri(folder.uri),
  });
  const uri = client.protocol2CodeConverter.asUri(written.uri);
  const crashes = written.crashes > 0 ? `, with ${counted(written.crashes, "read")} that can crash on load` : "";
  const message = `${vscode.workspace.asRelativePath(uri)} now accepts ${counted(written.cycles, "cycle")}${crashes}.`;
  vscode.window
    .showInformationMessage(plain(message), "Open")
    .then((picked) => picked && vscode.window.showTextDocument(uri));
}
