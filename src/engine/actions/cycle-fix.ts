// What the fixes for cycles and layer breaches share: where they are offered, and that they remove the import.
import type { ts } from "ts-morph";
import { refuse, Unavailable } from "../analysis/refusal";
import { spanOf, statementAt } from "../analysis/syntax";
import type { Draft } from "../edit/draft";
import { staysInCycle } from "../graph/exact-cycles";
import { importsOf, resolvedImport, type Import } from "../graph/imports";
import { isBreach, settingsInUse } from "../graph/layers";
import { loadedImports } from "../graph/loaded-imports";
import { writtenImportAt } from "../modules/written-imports";
import { withChanges } from "../verify/settle";
import { cached } from "../workspace/cached";
import { nameOf } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import type { Action, ActionInfo, PlanContext, Site } from "./action";

/** One file's dependency on another, which a fix is to remove. */
export interface ImportEdge {
  readonly importer: string;
  readonly target: string;
  /** The import, re-export or `require` statement at the cursor. */
  readonly statement: ts.Statement;
  /** All top-level statements that make the edge, in order. One that the compiler drops counts only in a breach. */
  readonly statements: readonly ts.Statement[];
  /** If it does not lie in a cycle, it breaches a layer, and then imports of types have to go too. */
  readonly isCyclic: boolean;
  readonly isBreach: boolean;
}

export interface CycleFix extends Omit<ActionInfo, "kind">, Pick<Action, "keepsExports"> {
  /** The lightbulb's entry, or undefined where the syntax shows that the fix would leave the edge. */
  titleAt(site: Site, edge: ImportEdge): string | undefined;
  /** Writes the edit into the draft, in which the edge is marked as cut already. */
  plan(context: PlanContext, edge: ImportEdge): void;
}

function holds(statement: ts.Statement, { start }: Import): boolean {
  return statement.pos <= start && start < statement.end;
}

/** The file that a statement imports at the cursor. */
function targetAt(snapshot: Snapshot, statement: ts.Statement, offset: number): string | undefined {
  const file = statement.getSourceFile().fileName;
  const whole = writtenImportAt(statement);
  if (whole) return whole.kind === "dynamic" ? undefined : resolvedImport(snapshot, file, whole).target;
  if (!/\b(?:import|require)\b/.test(statement.getText())) return undefined;
  const here = importsOf(snapshot, file).filter((found) => found.kind !== "dynamic" && holds(statement, found));
  const atCursor = here.find(({ start, end }) => start <= offset && offset <= end);
  // An `import("…").Type` in a declaration is no reason to offer anything in the rest of it.
  return (atCursor ?? here.find(({ kind }) => kind === "static"))?.target;
}

/** The edge that the statement at the cursor makes, if it lies in a cycle or breaches a layer. */
export function edgeAt({ snapshot, source, offset }: Omit<Site, "node">): ImportEdge | undefined {
  const importer = source.fileName;
  const statement = statementAt(source, offset);
  const target = statement && targetAt(snapshot, statement, offset);
  if (!statement || target === undefined) return undefined;
  const loading = staysInCycle(snapshot, importer, target)
    ? loadedImports(snapshot, importer).filter((found) => found.target === target)
    : [];
  const isCyclic = loading.some((found) => holds(statement, found));
  const breaches = isBreach(snapshot, importer, target);
  if (!isCyclic && !breaches) return undefined;
  const written = importsOf(snapshot, importer).filter(({ kind }) => kind !== "dynamic");
  const imports = breaches ? written.filter((found) => found.target === target) : loading;
  const statements = source.statements.filter((node) => imports.some((found) => holds(node, found)));
  return { importer, target, statement, statements, isCyclic, isBreach: breaches };
}

function breachedTargets(snapshot: Snapshot, file: string): string[] {
  const targets = snapshot.exists(file) ? importsOf(snapshot, file).flatMap(({ target }) => target ?? []) : [];
  return targets.filter((target) => isBreach(snapshot, file, target));
}

function outcomeOf(draft: Draft): { changed: string[]; after: Snapshot } {
  const changes = draft.changes({ appendsValues: false, mustStayLoaded: () => false });
  return { changed: changes.map(({ file }) => file), after: withChanges(draft.project.snapshot, changes) };
}

/** Refuses an edit that adds a breach. Code that moves may take one with it, but not that of `fixedTarget`. */
export function requireLayersKept(draft: Draft, at: ts.Node, fixedTarget?: string): void {
  const before = draft.project.snapshot;
  if (settingsInUse(before).length === 0) return;
  const { changed, after } = outcomeOf(draft);
  const tolerated = changed.flatMap((file) => breachedTargets(before, file)).filter((target) => target !== fixedTarget);
  for (const file of changed) {
    const old = [...tolerated, ...breachedTargets(before, file)];
    const breached = breachedTargets(after, file).find((target) => !old.includes(target));
    if (breached === undefined) continue;
    const cause = `${nameOf(file)} would import ${nameOf(breached)}, which seamwright.config.json forbids.`;
    throw refuse("layer", at, cause, "Choose another fix or another file, or change the layers.");
  }
}

function requireRemoved(draft: Draft, { importer, target, isCyclic }: ImportEdge): void {
  const { after } = outcomeOf(draft);
  const left = after.exists(importer) ? (isCyclic ? loadedImports : importsOf)(after, importer) : [];
  if (left.some((found) => found.target === target))
    throw new Unavailable(`${nameOf(importer)} would still import ${nameOf(target)}.`);
}

/** Every fix is asked about the same site. */
const edges = new WeakMap<Site, ImportEdge | undefined>();

export function cycleFix({ titleAt, plan, ...info }: CycleFix): Action {
  return {
    ...info,
    kind: "quickfix",
    offer(site) {
      const edge = cached(edges, site, () => edgeAt(site));
      const title = edge && titleAt(site, edge);
      return edge && title ? [{ title, span: spanOf(edge.statement) }] : [];
    },
    plan(context) {
      const edge = edgeAt(context);
      if (!edge) throw new Unavailable("This is no import that lies in a cycle or breaches a layer.");
      context.draft.cutEdge(edge.importer, edge.target);
      plan(context, edge);
      requireRemoved(context.draft, edge);
      requireLayersKept(context.draft, edge.statement, edge.isCyclic ? undefined : edge.target);
    },
  };
}
