import type { Connection } from "vscode-languageserver";
import { ConfigFault } from "../../engine";
import { statusNotification, type CycleGraph, type Status } from "../../protocol";
import { describeBug } from "../bugs";
import type { Settings } from "../settings";
import type { Project } from "../workspace/project";
import type { Workspace } from "../workspace/workspace";
import { cycleGraphOf } from "./cycle-graph";
import { diagnosticsOf } from "./diagnostics";
import { findingsOf, type Findings } from "./findings";
import type { Publisher } from "./publisher";

export const debounceMs = 150;

function failureMessages({ snapshot, failures }: Findings): string[] {
  return failures.map((failure) =>
    failure instanceof ConfigFault ? failure.describedAs(snapshot.shown(failure.file)) : failure.message,
  );
}

/** Keeps the cycles and breaches of every project published. */
export class Problems {
  private findings: readonly Findings[] = [];
  private failures: readonly string[] = [];
  private isStale = false;
  private timer: NodeJS.Timeout | undefined;
  private refreshing: Promise<void> = Promise.resolve();

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly publisher: Publisher,
    private readonly settings: () => Settings,
    private readonly onFailure: (message: string) => void,
  ) {}

  /** Something has changed. The findings follow once changes pause. */
  schedule(): void {
    this.isStale = true;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(), debounceMs);
  }

  stop(): void {
    this.isStale = false;
    clearTimeout(this.timer);
  }

  /** Resolves once all changes so far are published. */
  refresh(): Promise<void> {
    clearTimeout(this.timer);
    return (this.refreshing = this.refreshing.then(async () => {
      while (this.isStale) await this.recompute();
    }));
  }

  async graphs(): Promise<CycleGraph[]> {
    await this.refresh();
    return this.findings.flatMap(({ snapshot, cycles }) => {
      const locate = this.workspace.locator(snapshot);
      return cycles.map((cycle) => cycleGraphOf(cycle, snapshot.root, locate));
    });
  }

  /** The files that this one imports within a cycle that has a diagnostic, and so is neither accepted nor turned off. */
  async cyclicImportsOf(file: string): Promise<string[]> {
    await this.refresh();
    const { severities } = this.settings();
    const shown = this.findings
      .flatMap(({ cycles }) => cycles)
      .filter(
        ({ isAccepted, crashes }) => (!isAccepted && severities.cycle) || (crashes[0] && severities["load-crash"]),
      );
    return [...new Set(shown.flatMap(({ edges }) => edges.filter(({ from }) => from === file).map(({ to }) => to)))];
  }

  private async recompute(): Promise<void> {
    this.isStale = false;
    const findings: Findings[] = [];
    const failures = [...this.workspace.failures];
    for (const project of this.workspace.projects) {
      try {
        findings.push(await this.findIn(project));
      } catch (error) {
        failures.push(describeBug(error, this.connection));
      }
    }
    if (this.isStale) return;
    this.findings = findings;
    this.publisher.set(
      "findings",
      findings.flatMap((found) =>
        diagnosticsOf(found, this.workspace.locator(found.snapshot), this.workspace.naming, this.settings()),
      ),
    );
    this.report([...failures, ...findings.flatMap(failureMessages)]);
  }

  private async findIn(project: Project): Promise<Findings> {
    const { workspace } = this;
    const start = performance.now();
    const earlier = this.findings.find(({ snapshot }) => snapshot.root === project.root);
    // What lies in no project has been reached through a link, or a config's `include`.
    const isOfInterest = (file: string): boolean =>
      workspace.ownerOf(file) === undefined || (workspace.ownerOf(file) === project && workspace.shows(file));
    const found = await findingsOf(project.snapshot, isOfInterest);
    for (const warning of found.warnings)
      if (!earlier?.warnings.includes(warning)) this.connection.console.warn(warning);
    if (!earlier && found.failures.length === 0) {
      const time = Math.round(performance.now() - start);
      this.connection.console.info(`Read ${found.snapshot.sourceFiles.length} files in ${project.root} in ${time} ms.`);
      for (const { specifier, place } of found.coverage.unresolved)
        this.connection.console.warn(`${place.file}:${place.line}: could not resolve "${specifier}".`);
    }
    return found;
  }

  private report(failures: readonly string[]): void {
    for (const failure of failures) if (!this.failures.includes(failure)) this.onFailure(failure);
    this.failures = failures;
    const cycles = this.findings.flatMap((found) => found.cycles);
    const status: Status = {
      cycles: cycles.length,
      crashing: cycles.filter(({ crashes }) => crashes.length > 0).length,
      breaches: this.findings.flatMap((found) => found.breaches).length,
      accepted: this.findings.reduce((sum, { accepted }) => sum + accepted, 0),
      skipped: this.findings.reduce((sum, { coverage }) => sum + coverage.skipped.length, 0),
      unresolved: this.findings.reduce((sum, { coverage }) => sum + coverage.unresolved.length, 0),
      failures,
    };
    void this.connection.sendNotification(statusNotification, status);
  }
}
