import {
  CancellationTokenSource,
  DiagnosticSeverity,
  type CancellationToken,
  type Connection,
} from "vscode-languageserver";
import { Cancelled, InputError } from "../../engine";
import { describeBug } from "../bugs";
import type { Planner } from "../refactoring/planner";
import type { Settings } from "../settings";
import type { OpenDocument } from "../workspace/documents";
import type { Workspace } from "../workspace/workspace";
import { source, type PlacedDiagnostic } from "./diagnostics";
import type { Publisher } from "./publisher";

export const wideDependencyCode = "wide-dependency";

/** Hints need the type checker, so they wait for a longer pause in typing than cycles do. */
const debounceMs = 600;

/** Marks, in open files, what uses a small part of a large class. */
export class Hints {
  private readonly byDocument = new Map<OpenDocument, readonly PlacedDiagnostic[]>();
  private round = new CancellationTokenSource();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly planner: Planner,
    private readonly publisher: Publisher,
    private readonly settings: () => Settings,
  ) {}

  stop(): void {
    clearTimeout(this.timer);
    this.round.cancel();
  }

  schedule(): void {
    this.stop();
    const wanted = this.settings().hintsWideDependencies ? this.workspace.documents.all : [];
    const unwanted = [...this.byDocument.keys()].filter((document) => !wanted.includes(document));
    for (const document of unwanted) this.byDocument.delete(document);
    if (unwanted.length > 0) this.publish();
    if (wanted.length === 0) return;
    const { token } = (this.round = new CancellationTokenSource());
    this.timer = setTimeout(() => void this.refresh(wanted.toReversed(), token), debounceMs);
  }

  private async refresh(documents: readonly OpenDocument[], token: CancellationToken): Promise<void> {
    for (const document of documents) {
      try {
        const hints = await this.hintsIn(document, token);
        if (token.isCancellationRequested) return;
        this.byDocument.set(document, hints);
      } catch (error) {
        if (error instanceof Cancelled) return token.isCancellationRequested ? undefined : this.schedule();
        if (!(error instanceof InputError)) describeBug(error, this.connection);
        this.byDocument.delete(document);
      }
      this.publish();
    }
  }

  private async hintsIn({ file, text, content }: OpenDocument, token: CancellationToken): Promise<PlacedDiagnostic[]> {
    const project = this.workspace.ownerOf(file);
    if (!project?.snapshot.hasSource(file)) return [];
    const hints = await this.planner.run(project, { name: "hints", input: { file } }, { token, isBackground: true });
    const positions = this.workspace.positionsIn(file, text);
    const severity = DiagnosticSeverity.Hint;
    return hints.map(({ span, message }) => ({
      uri: content.uri,
      diagnostic: { range: positions.rangeOf(span), message, severity, source, code: wideDependencyCode },
    }));
  }

  private publish(): void {
    this.publisher.set("hints", [...this.byDocument.values()].flat());
  }
}
