import * as vscode from "vscode";

/** Notifications turn `[a](b)` into a link, and lists turn `$(a)` into an icon. Names from the user's code must not. */
export function plain(text: string): string {
  return text.replaceAll("](", "]\u200b(").replaceAll("$(", "$\u200b(");
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

export function shownLocation({ uri, range }: vscode.Location): string {
  return `${vscode.workspace.asRelativePath(uri)}:${range.start.line + 1}`;
}

/** Shows a failure that has no remedy but the log. Cancelling is none. */
export async function showFailure(error: unknown): Promise<void> {
  if (error instanceof vscode.CancellationError) return;
  const message = error instanceof Error ? error.message : String(error);
  if (await vscode.window.showErrorMessage(plain(message), "Show Log")) {
    await vscode.commands.executeCommand("seamwright.showLog");
  }
}
