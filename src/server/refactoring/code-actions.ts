import {
  CodeActionKind,
  CodeActionTriggerKind,
  type CancellationToken,
  type CodeAction,
  type CodeActionParams,
  type Diagnostic,
} from "vscode-languageserver";
import { loadRefactoring, nameOf, relativePath } from "../../engine";
import { fixAllKind, type Task } from "../../protocol";
import { source, type CrashData } from "../problems/diagnostics";
import { wideDependencyCode } from "../problems/hints";
import type { ProjectFile, Workspace } from "../workspace/workspace";
import { acceptingFixes } from "./accept-import";
import { obstaclesOf, type Obstacle } from "./obstacles";
import { isInKnownProject, offeredAt, type OfferedTask } from "./offers";
import type { Planner } from "./planner";

interface Entry extends OfferedTask {
  readonly title: string;
  readonly kind: string;
  readonly diagnostics: Diagnostic[];
}

/** How long a menu that the user opened waits for the type checker to say what would be refused. */
const refactorMenuBudgetMs = 15_000;
const quickFixBudgetMs = 3000;

const isKindOf = (kind: string, base: string): boolean => base === "" || `${kind}.`.startsWith(`${base}.`);
const isQuickFix = ({ kind }: Entry): boolean => isKindOf(kind, CodeActionKind.QuickFix);

/** Answers the lightbulb. Edits are left for later: each code action carries its task as `data`. */
export class CodeActions {
  constructor(
    private readonly workspace: Workspace,
    private readonly planner: Planner,
  ) {}

  async at(params: CodeActionParams, token: CancellationToken): Promise<CodeAction[]> {
    const { only, triggerKind, diagnostics } = params.context;
    const located = this.workspace.locate(params.textDocument.uri);
    if (!located || !(only || isInKnownProject(this.workspace, located))) return [];
    const isWanted = (kind: string): boolean => !only || only.some((base) => isKindOf(kind, base));
    const fixAll = only && isWanted(fixAllKind) ? await this.fixAll(located) : [];
    if (only?.every((base) => isKindOf(base, CodeActionKind.Source))) return fixAll;

    const own = diagnostics.filter((diagnostic) => diagnostic.source === source);
    const entries = (await this.entriesAt(located, params, own)).filter(({ kind }) => isWanted(kind));
    const isMenu = only
      ? triggerKind !== CodeActionTriggerKind.Automatic
      : triggerKind === CodeActionTriggerKind.Invoked;
    const isRefactorMenu = only?.some((base) => isKindOf(base, CodeActionKind.Refactor)) ?? false;
    const tried = !isMenu || this.planner.isBusy ? [] : isRefactorMenu ? entries : entries.filter(isQuickFix);
    const budget = isRefactorMenu ? refactorMenuBudgetMs : quickFixBudgetMs;
    const obstacles = await obstaclesOf(this.planner, tried, budget, token);

    const shown = entries.filter((entry) => !isQuickFix(entry) || obstacles.get(entry)?.status !== "unavailable");
    const preferred = shown.find((entry) => isQuickFix(entry) && !obstacles.has(entry));
    return [
      ...shown.map((entry) => codeActionOf(entry, entry === preferred, obstacles.get(entry))),
      ...(isWanted(CodeActionKind.QuickFix) ? acceptingFixes(this.workspace, located, own) : []),
      ...fixAll,
    ];
  }

  /** This is asked on every save, which must not wait for the worker where the file is in no cycle. */
  private async fixAll({ project: { snapshot }, file }: ProjectFile): Promise<CodeAction[]> {
    const { offersFixAll } = await loadRefactoring();
    if (!snapshot.hasSource(file) || !offersFixAll(snapshot, file)) return [];
    const version = this.workspace.documents.find(file)?.content.version ?? null;
    const data: Task = { type: "fix-all", uri: this.workspace.uriOf(file), version };
    return [{ title: "Fix this file's import cycles", kind: fixAllKind, data }];
  }

  private async entriesAt(located: ProjectFile, params: CodeActionParams, own: Diagnostic[]): Promise<Entry[]> {
    const onImports = own.filter(({ code }) => code === "cycle" || code === "layer");
    const entries = (await offeredAt(this.workspace, located, params.range.start)).map((offered): Entry => {
      const { title, kind } = offered.offer;
      return { ...offered, title, kind, diagnostics: kind === CodeActionKind.QuickFix ? onImports : [] };
    });
    for (const diagnostic of own) {
      if (diagnostic.code === "load-crash") entries.push(...(await this.crashFixes(located.file, diagnostic)));
      if (diagnostic.code === wideDependencyCode) entries.push(...(await this.hintFixes(located, diagnostic)));
    }
    return entries;
  }

  /** A crash is marked at a read, and fixed at one of the imports that lead to it. */
  private async crashFixes(file: string, diagnostic: Diagnostic): Promise<Entry[]> {
    const data: Partial<CrashData> | undefined = diagnostic.data;
    const entries: Entry[] = [];
    for (const { uri, range } of data?.imports?.slice(0, 2) ?? []) {
      const located = this.workspace.locate(uri);
      for (const offered of located ? await offeredAt(this.workspace, located, range.start) : []) {
        const { title, kind } = offered.offer;
        if (kind !== CodeActionKind.QuickFix) continue;
        const where = offered.located.file === file ? "" : ` (in ${nameOf(offered.located.file)})`;
        entries.push({ ...offered, title: title + where, kind, diagnostics: [diagnostic] });
      }
    }
    const { actions } = await loadRefactoring();
    const rank = ({ offer }: Entry): number => actions.findIndex(({ id }) => id === offer.action);
    return entries.sort((a, b) => rank(a) - rank(b));
  }

  private async hintFixes(located: ProjectFile, diagnostic: Diagnostic): Promise<Entry[]> {
    const offered = await offeredAt(this.workspace, located, diagnostic.range.start);
    const fix = offered.find(({ offer }) => offer.action === "extract-interface");
    return fix ? [{ ...fix, title: fix.offer.title, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic] }] : [];
  }
}

function codeActionOf(entry: Entry, isPreferred: boolean, obstacle: Obstacle | undefined): CodeAction {
  const { title, kind, diagnostics, task, located } = entry;
  const place = obstacle?.status === "refused" ? obstacle.place : undefined;
  const where = place ? `${relativePath(located.project.root, place.file)}:${place.line}: ` : "";
  return {
    title,
    kind,
    data: task,
    ...(diagnostics.length > 0 && { diagnostics }),
    ...(isPreferred && { isPreferred }),
    ...(obstacle && { disabled: { reason: where + obstacle.reason } }),
  };
}
