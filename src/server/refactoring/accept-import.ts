import { CodeActionKind, type CodeAction, type Diagnostic } from "vscode-languageserver";
import { isComponent } from "../../engine";
import type { ProjectFile, Workspace } from "../workspace/workspace";

/** In a component, an auto-import can stand in a template, where `//` would be text. */
function commentAbove(file: string, code: string): string | undefined {
  if (!isComponent(file) || /^(?:import|export)\b/.test(code)) return "// seamwright-ignore";
  return /^<(?!script|template)\w/.test(code) ? "<!-- seamwright-ignore -->" : undefined;
}

/** For each import that the diagnostics mark, a fix that writes the comment which accepts it. */
export function acceptingFixes(
  workspace: Workspace,
  { project, file }: ProjectFile,
  diagnostics: readonly Diagnostic[],
): CodeAction[] {
  const onImports = diagnostics.filter(({ code }) => code === "cycle" || code === "layer");
  const text = project.snapshot.read(file) ?? "";
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? "\n";
  return [...new Set(onImports.map(({ range }) => range.start.line))].flatMap((line) => {
    const positions = workspace.positionsIn(file, text);
    const start = positions.offsetAt({ line, character: 0 });
    const indentation = /^[ \t]*/.exec(text.slice(start))?.[0] ?? "";
    const comment = commentAbove(file, text.slice(start + indentation.length));
    if (!comment) return [];
    const edit = {
      range: positions.rangeOf({ start, end: start }),
      newText: `${indentation}${comment}${lineEnd}`,
    };
    return {
      title: `Accept this import with ${comment}`,
      kind: CodeActionKind.QuickFix,
      diagnostics: onImports.filter(({ range }) => range.start.line === line),
      edit: { changes: { [workspace.uriOf(file)]: [edit] } },
    };
  });
}
