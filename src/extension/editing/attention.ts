import * as vscode from "vscode";
import { plain } from "../messages";
import { quietMs } from "./progress";

/** No API tells where the keyboard is, but "Change All Occurrences" selects a word only in an editor that has it. */
async function hasKeyboard(editor: vscode.TextEditor): Promise<boolean> {
  const { document, selections, selection } = editor;
  const firstWord = (): vscode.Position => document.positionAt(document.getText().search(/\w/));
  const word = document.getWordRangeAtPosition(selection.active) ?? document.getWordRangeAtPosition(firstWord());
  if (!word) return true;
  editor.selection = new vscode.Selection(word.start, word.start);
  await vscode.commands.executeCommand("editor.action.changeAll");
  const wasSelected = !editor.selection.isEmpty;
  editor.selections = selections;
  return wasSelected;
}

/** Where the user was when they asked for something. Only while they are still there may it take the keyboard. */
export class Attention {
  private readonly document = vscode.window.activeTextEditor?.document;
  private readonly version = this.document?.version;
  private readonly selection = vscode.window.activeTextEditor?.selection;
  private readonly since = Date.now();

  /** `isInEditor` is false where they asked from a panel or a message, which then has the keyboard. */
  constructor(private readonly isInEditor: boolean) {}

  async isHeld(): Promise<boolean> {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document !== this.document) return false;
    if (!editor || !this.selection) return true;
    if (editor.document.version !== this.version || !editor.selection.isEqual(this.selection)) return false;
    return !this.isInEditor || Date.now() - this.since < quietMs || hasKeyboard(editor);
  }
}

/** Tells a user who has moved on that their work can go on, and waits. False if they decline. */
export async function waitForReturn(message: string, button: string): Promise<boolean> {
  return (await vscode.window.showInformationMessage(plain(message), button)) === button;
}
