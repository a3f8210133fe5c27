import type { Connection } from "vscode-languageserver";

/** Logs an error that nothing expected with its trace, and returns a sentence for the user. */
export function describeBug(error: unknown, connection: Connection): string {
  connection.console.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
  return `Seamwright hit a bug of its own, and its log has the trace: ${error instanceof Error ? error.message : String(error)}`;
}
