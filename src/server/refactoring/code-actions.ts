import {
  CodeActionKind,
  CodeActionTriggerKind,
  type CancellationToken,
  type CodeAction,
  type CodeActionParams,
} from "vscode-languageserver";
import { loadRefactoring, relativePath } from "../../engine";
import { fixAllKind, type Task } from "../../protocol";
import { source } from "../problems/diagnostics";
import type { Problems } from "../problems/problems";
import type { ProjectFile, Workspace } from "../workspace/workspace";
import { acceptingFixes } from "./accept-import";
import { isQuickFix, menuEntriesAt, type Entry } from "./menu-entries";
import { obstaclesOf, type Obstacle } from "./obstacles";
import { isInKnownProject } from "./offers";
import type { Planner } from "./planner";

/** How long a menu that the user opened waits for the type checker to say what would be refused. */
const refactorMenuBudgetMs = 15_000;
const quickFixBudgetMs = 3000;

const isKindOf = (kind: string, base: string): boolean => base === "" || `${kind}.`.startsWith(`${base}.`);

/** Answers the lightbulb. Edits are left for later: each code action carries its task as `data`. */
export class CodeActions {
  constructor(
    private readonly workspace: Workspace,
    private readonly planner: Planner,
    private readonly problems: Problems,
  ) {}

  async at(params: CodeActionParams, token: CancellationToken): Promise<CodeAction[]> {
    const { only, triggerKind, diagnostics } = params.context;
    const located = this.workspace.locate(params.textDocument.uri);
    if (!located || !(only || isInKnownProject(this.workspace, located))) return [];
    const isWanted = (kind: string): boolean => !only || only.some((base) => isKindOf(kind, base));
    const fixAll = only && isWanted(fixAllKind) ? await this.fixAll(located) : [];
    if (only?.every((base) => isKindOf(base, CodeActionKind.Source))) return fixAll;

    const own = diagnostics.filter((diagnostic) => diagnostic.source === source);
    // A client that does not say why it asks is taken to show a menu if it narrows the question.
    const isMenu = triggerKind ? triggerKind === CodeActionTriggerKind.Invoked : only !== undefined || own.length > 0;
    const isRefactorMenu = only?.some((base) => isKindOf(base, CodeActionKind.Refactor)) ?? false;
    const least = isMenu && isRefactorMenu ? "doubtful" : "useful";
    const offered = await menuEntriesAt(this.workspace, located, params.range.start, own, least);
    const entries = offered.filter(({ kind }) => isWanted(kind));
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
  private async fixAll({ project, file }: ProjectFile): Promise<CodeAction[]> {
    const { fixableTargets } = await loadRefactoring();
    const fixable = project.snapshot.hasSource(file) ? fixableTargets(project.snapshot, file) : [];
    const shown = fixable.length > 0 ? await this.problems.cyclicImportsOf(file) : [];
    const targets = fixable.filter((target) => shown.includes(target));
    if (targets.length === 0) return [];
    const version = this.workspace.documents.find(file)?.content.version ?? null;
    const data: Task = { type: "fix-all", uri: this.workspace.uriOf(file), version, targets };
    return [{ title: "Fix this file's import cycles", kind: fixAllKind, data }];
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
