import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { cyclesRequest, type CycleGraph, type Status } from "../../protocol";
import type { Destination, FromView, ToView } from "../../webview/messages";
import { plain, showFailure } from "../messages";
import { gapsOf } from "../status-item";

/** The page holds nothing of the user's. Names reach it as messages, and are only ever set as text. */
function pageOf(webview: vscode.Webview, home: vscode.Uri): string {
  const asset = (path: string): string =>
    encodeURI(webview.asWebviewUri(vscode.Uri.joinPath(home, path)).toString(true));
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src ${webview.cspSource}">
    <title>Import Cycles</title>
    <link rel="stylesheet" href="${asset("media/graph.css")}">
  </head>
  <body><script src="${asset("dist/graph-view.js")}"></script></body>
</html>`;
}

export class GraphPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private reveal: string | undefined;
  private isReady = false;
  private status: Status | undefined;

  constructor(
    private readonly client: LanguageClient,
    private readonly home: vscode.Uri,
  ) {}

  /** Opens the view on the group of this file, if it is in one. */
  show(file?: vscode.Uri): void {
    this.reveal = file && this.client.code2ProtocolConverter.asUri(file);
    if (this.panel) this.panel.reveal();
    else this.panel = this.createPanel();
    this.refresh();
  }

  update(status: Status): void {
    this.status = status;
    this.refresh();
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private refresh(): void {
    if (this.panel?.visible && this.isReady) this.send().catch(showFailure);
  }

  /** Where several folders are open, a path starts with the name of its own. */
  private withFolderNames(graph: CycleGraph): CycleGraph {
    const { asUri } = this.client.protocol2CodeConverter;
    const isInFolders = graph.files.every(({ uri }) => vscode.workspace.getWorkspaceFolder(asUri(uri)));
    if (!isInFolders || vscode.workspace.workspaceFolders?.length === 1) return graph;
    const pathOf = (uri: string): string => vscode.workspace.asRelativePath(asUri(uri), true);
    return { ...graph, files: graph.files.map(({ uri }) => ({ uri, path: pathOf(uri) })) };
  }

  private createPanel(): vscode.WebviewPanel {
    const column = vscode.window.activeTextEditor ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
    const panel = vscode.window.createWebviewPanel("seamwright.cycleGraph", "Import Cycles", column, {
      enableScripts: true,
      retainContextWhenHidden: true,
      localResourceRoots: ["media", "dist"].map((folder) => vscode.Uri.joinPath(this.home, folder)),
    });
    panel.iconPath = vscode.Uri.joinPath(this.home, "media/icon.png");
    panel.webview.html = pageOf(panel.webview, this.home);
    panel.webview.onDidReceiveMessage((message: FromView) => {
      if (message.type === "open") return this.open(message.destinations).catch(showFailure);
      this.isReady = true;
      return this.refresh();
    });
    panel.onDidChangeViewState(() => this.refresh());
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.isReady = false;
    });
    return panel;
  }

  private async send(): Promise<void> {
    const graphs = (await this.client.sendRequest(cyclesRequest)).map((graph) => this.withFolderNames(graph));
    const { accepted = 0, failures = [] } = this.status ?? {};
    const gaps = this.status ? gapsOf(this.status) : [];
    const message: ToView = { graphs, accepted, gaps, failures, reveal: this.reveal };
    this.reveal = undefined;
    await this.panel?.webview.postMessage(message);
  }

  private async open(destinations: readonly Destination[]): Promise<void> {
    const items = destinations.map((destination) => ({ ...destination, label: plain(destination.label) }));
    const picked =
      items.length === 1 ? items[0] : await vscode.window.showQuickPick(items, { title: "Go to an import" });
    if (!picked) return;
    const { asUri, asRange } = this.client.protocol2CodeConverter;
    // The picture stays in sight, beside the code.
    const viewColumn = this.panel?.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
    await vscode.window.showTextDocument(asUri(picked.uri), { selection: asRange(picked.range), viewColumn });
  }
}
