import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { targetsRequest, type ActionInfo, type Target } from "../../protocol";
import { plain } from "../messages";

/** The target at the position, else one that the user picks from those in the file. Its range starts at the cursor to use. */
export async function pickTarget(
  client: LanguageClient,
  action: ActionInfo,
  editor: vscode.TextEditor,
  cursor: vscode.Position,
): Promise<Target | undefined> {
  const uri = client.code2ProtocolConverter.asUri(editor.document.uri);
  const position = client.code2ProtocolConverter.asPosition(cursor);
  const { targets, areAtPosition } = await client.sendRequest(targetsRequest, { action: action.id, uri, position });
  // The other forms of one target differ in their options, which the prompts ask for.
  const distinct = [
    ...new Map(targets.toReversed().map((target) => [JSON.stringify(target.range), target])).values(),
  ].reverse();
  if (targets.length === 0) {
    void vscode.window.showInformationMessage(
      `"${action.title}" has nothing to work on in this file. ${action.summary}`,
    );
    return undefined;
  }
  const under = distinct.filter(({ range }) => client.protocol2CodeConverter.asRange(range).contains(cursor));
  const [only, second] = under.length > 0 ? under : distinct;
  if (areAtPosition && only && !second) return { ...only, range: { start: position, end: position } };

  const items = distinct.map((target) => {
    const range = client.protocol2CodeConverter.asRange(target.range);
    const [code = ""] = editor.document.getText(range).split(/\r?\n/);
    const detail = plain(editor.document.lineAt(range.start).text.trim());
    return { label: plain(code), description: `line ${range.start.line + 1}`, detail, range, target };
  });
  const { selections } = editor;
  const show = (range: vscode.Range): void => {
    editor.selection = new vscode.Selection(range.end, range.start);
    editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  };
  const picked = await vscode.window.showQuickPick(
    items.toSorted((a, b) => a.range.start.compareTo(b.range.start)),
    {
      title: action.title,
      placeHolder: "Pick what to work on",
      matchOnDetail: true,
      onDidSelectItem: (item: (typeof items)[number]) => show(item.range),
    },
  );
  if (!picked) {
    editor.selections = selections;
    editor.revealRange(editor.selection);
  }
  return picked?.target;
}
