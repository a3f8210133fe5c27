import { CodeActionKind, type Diagnostic, type Position } from "vscode-languageserver";
import { loadRefactoring, nameOf, type Merit } from "../../engine";
import type { FixPlaces } from "../problems/diagnostics";
import { wideDependencyCode } from "../problems/hints";
import type { ProjectFile, Workspace } from "../workspace/workspace";
import { offeredAt, type OfferedTask } from "./offers";

export interface Entry extends OfferedTask {
  readonly title: string;
  readonly kind: string;
  readonly diagnostics: Diagnostic[];
}

/** More would bury the menu. */
const mostOtherImports = 2;

export const isQuickFix = ({ kind }: { kind: string }): boolean => kind === CodeActionKind.QuickFix;

/** The fixes at the other imports that a diagnostic names. */
async function fixesElsewhere(workspace: Workspace, file: string, diagnostic: Diagnostic): Promise<Entry[]> {
  const places: Partial<FixPlaces> | undefined = diagnostic.data;
  const entries: Entry[] = [];
  for (const { uri, range } of places?.imports?.slice(0, mostOtherImports) ?? []) {
    const located = workspace.locate(uri);
    if (!located) continue;
    const where = located.file === file ? "" : ` (in ${nameOf(located.file)})`;
    for (const offered of await offeredAt(workspace, located, range.start, "useful")) {
      const { title, kind } = offered.offer;
      if (isQuickFix({ kind })) entries.push({ ...offered, title: title + where, kind, diagnostics: [diagnostic] });
    }
  }
  return entries;
}

async function hintFixes(workspace: Workspace, located: ProjectFile, diagnostic: Diagnostic): Promise<Entry[]> {
  const offered = await offeredAt(workspace, located, diagnostic.range.start, "pointless");
  const fix = offered.find(({ offer }) => offer.action === "extract-interface");
  return fix ? [{ ...fix, title: fix.offer.title, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic] }] : [];
}

/** What applies at a position, and what fixes Seamwright's diagnostics there, in the order of the engine's list. */
export async function menuEntriesAt(
  workspace: Workspace,
  located: ProjectFile,
  position: Position,
  diagnostics: readonly Diagnostic[],
  least: Merit,
): Promise<Entry[]> {
  const { actions } = await loadRefactoring();
  const rank = ({ offer }: Entry): number => actions.findIndex(({ id }) => id === offer.action);
  const onImports = diagnostics.filter(({ code }) => code === "cycle" || code === "layer");
  const entries = (await offeredAt(workspace, located, position, least)).map((offered): Entry => {
    const { title, kind } = offered.offer;
    return { ...offered, title, kind, diagnostics: isQuickFix({ kind }) ? onImports : [] };
  });
  // A fix elsewhere is worth listing only if none here is less invasive.
  const mildest = Math.min(...entries.filter(isQuickFix).map(rank));
  for (const diagnostic of diagnostics) {
    if (diagnostic.code === wideDependencyCode) entries.push(...(await hintFixes(workspace, located, diagnostic)));
    else
      entries.push(
        ...(await fixesElsewhere(workspace, located.file, diagnostic)).filter((fix) => rank(fix) <= mildest),
      );
  }
  return entries.sort((a, b) => rank(a) - rank(b));
}
