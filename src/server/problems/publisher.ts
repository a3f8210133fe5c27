import { isDeepStrictEqual } from "node:util";
import type { Connection, Diagnostic } from "vscode-languageserver";
import type { PlacedDiagnostic } from "./diagnostics";

/** Pushes the diagnostics of several producers, for the files where they have changed. */
export class Publisher {
  private readonly byProducer = new Map<string, readonly PlacedDiagnostic[]>();
  private published = new Map<string, Diagnostic[]>();

  constructor(private readonly connection: Connection) {}

  set(producer: "findings" | "hints", diagnostics: readonly PlacedDiagnostic[]): void {
    this.byProducer.set(producer, diagnostics);
    const byUri = new Map<string, Diagnostic[]>();
    for (const { uri, diagnostic } of [...this.byProducer.values()].flat()) {
      const list = byUri.get(uri) ?? [];
      list.push(diagnostic);
      byUri.set(uri, list);
    }
    // Clearing comes first, since a client may take two spellings of a URI for one file.
    for (const uri of this.published.keys()) {
      if (!byUri.has(uri)) void this.connection.sendDiagnostics({ uri, diagnostics: [] });
    }
    for (const [uri, list] of byUri) {
      if (!isDeepStrictEqual(list, this.published.get(uri)))
        void this.connection.sendDiagnostics({ uri, diagnostics: list });
    }
    this.published = byUri;
  }
}
