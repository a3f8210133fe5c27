import { CodeActionKind, type CodeAction, type Diagnostic } from "vscode-languageserver";
import type { ProjectFile, Workspace } from "../workspace/workspace";

/** For each import that the diagnostics mark, a fix that writes the comment which accepts it. */
export function acceptingFixes(
  workspace: Workspace,
  { project, file }: ProjectFile,
  diagnostics: readonly Diagnostic[],
): CodeAction[] {
  const onImports = diagnostics.filter(({ code }) => code === "cycle" || code === "layer");
  const text = project.snapshot.read(file) ?? "";
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? "\n";
  return [...new Set(onImports.map(({ range }) => range.start.line))].map((line) => {
    const positions = workspace.positionsIn(file, text);
    const start = positions.offsetAt({ line, character: 0 });
    const indentation = /^[ \t]*/.exec(text.slice(start))?.[0] ?? "";
    const edit = {
      range: positions.rangeOf({ start, end: start }),
      newText: `${indentation}// seamwright-ignore${lineEnd}`,
    };
    return {
      title: "Accept this import with // seamwright-ignore",
      kind: CodeActionKind.QuickFix,
      diagnostics: onImports.filter(({ range }) => range.start.line === line),
      edit: { changes: { [workspace.uriOf(file)]: [edit] } },
    };
  });
}
