import * as vscode from "vscode";
import { plain } from "../messages";

export const quietMs = 500;

type Work<Result> = (token: vscode.CancellationToken, report: (message: string) => void) => Promise<Result>;

/** Runs work, with progress and a Cancel button once it has taken half a second. Undefined if it was cancelled. */
export async function withLateProgress<Result>(
  title: string,
  work: Work<Result>,
  outer?: vscode.CancellationToken,
): Promise<Result | undefined> {
  const source = new vscode.CancellationTokenSource();
  const link = outer?.onCancellationRequested(() => source.cancel());
  let shown: vscode.Progress<{ message?: string }> | undefined;
  let message: string | undefined;
  const cancelled = new Promise<undefined>((resolve) => source.token.onCancellationRequested(() => resolve(undefined)));
  const report = (latest: string): void => {
    message = plain(latest);
    shown?.report({ message });
  };
  // The compiler looks for a cancellation only now and then.
  const running = Promise.race([work(source.token, report), cancelled]);
  const timer = setTimeout(() => {
    const options = { location: vscode.ProgressLocation.Notification, title: plain(title), cancellable: true };
    void vscode.window.withProgress(options, (progress, token) => {
      (shown = progress).report({ message });
      token.onCancellationRequested(() => source.cancel());
      return running.catch(() => undefined);
    });
  }, quietMs);
  try {
    const result = await running;
    return source.token.isCancellationRequested ? undefined : result;
  } catch (error) {
    if (source.token.isCancellationRequested) return undefined;
    throw error;
  } finally {
    clearTimeout(timer);
    link?.dispose();
    source.dispose();
  }
}
