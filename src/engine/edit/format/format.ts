// Lays out what an edit wrote, as Prettier would. A file that Prettier left as it was gets Prettier's very result.
// In any other, the lines that Prettier would have changed anyway stay as they are.
import type { FileChange } from "../../workspace/change";
import type { NewName } from "../../workspace/outcome";
import { holdsCode } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { applyEdits } from "../text-edit";
import { linesChanged, linesKept } from "./hand-laid";
import { merged } from "./merge";
import { fileFormatOf, type FileFormat } from "./options";
import { formatted, sectionsOf, type TopLevelCode } from "./sections";

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split("\n").length - 1;

/** One file of an edit. Its old text is formatted only if the new one needs any change. */
class Formatting {
  private readonly before: string;
  private readonly after: string;
  private readonly replaced: TopLevelCode[];
  private readonly written: TopLevelCode[];
  private handLaid?: ReadonlySet<number>;

  constructor(
    change: FileChange,
    private readonly layout: FileFormat,
  ) {
    [this.before, this.after] = [change.before ?? "", change.after ?? ""];
    const [old, now] = [sectionsOf(change.file, this.before), sectionsOf(change.file, this.after)];
    const without = (sections: TopLevelCode[], others: TopLevelCode[]): TopLevelCode[] => {
      const texts = new Set(others.map(({ text }) => text));
      return sections.filter(({ text }) => !texts.has(text));
    };
    [this.replaced, this.written] = [without(old, now), without(now, old)];
  }

  /** The hand-laid lines among those that the edit took out or changed, each without its indentation. */
  linesThatMayHaveMoved(): string[] {
    const lines = this.before.split("\n");
    const staying = new Set(this.after.split("\n"));
    return [...this.oldHandLaid()].flatMap((line) =>
      staying.has(lines[line] ?? "") ? [] : (lines[line]?.trim() ?? []),
    );
  }

  /** `moved` gives the hand-laid lines that the edit may have brought here. */
  result(moved: () => ReadonlySet<string>): string {
    const { options, isEnforced } = this.layout;
    const untidy = this.written
      .map((section) => ({ section, tidy: formatted(section, options) }))
      .filter(({ section, tidy }) => tidy !== section.text);
    if (untidy.length === 0) return this.after;
    const kept = linesKept(this.before, this.oldHandLaid(), this.after, options.printWidth ?? 80);
    const hasMoved = (line: string): boolean => !isEnforced && /\w/.test(line) && moved().has(line.trim());
    const edits = untidy.map(({ section, tidy }) => {
      const first = lineAt(this.after, section.start);
      const staying = section.text
        .split("\n")
        .flatMap((line, at) => (kept.has(first + at) || hasMoved(line) ? at : []));
      return { ...section, text: merged(section.filepath, section.text, tidy, new Set(staying)) };
    });
    return applyEdits(this.after, edits);
  }

  private oldHandLaid(): ReadonlySet<number> {
    this.handLaid ??= new Set(
      this.replaced.flatMap((section) => {
        const first = lineAt(this.before, section.start);
        return linesChanged(section.text, formatted(section, this.layout.options)).map((line) => first + line);
      }),
    );
    return this.handLaid;
  }
}

export function formatChanges(
  snapshot: Snapshot,
  changes: readonly FileChange[],
): { changes: FileChange[]; notes: string[] } {
  const notes = new Set<string>();
  const files = new Map(
    changes
      .filter(({ file }) => holdsCode(file))
      .map((change) => [change, new Formatting(change, fileFormatOf(snapshot, change, notes))]),
  );
  let moved: Set<string> | undefined;
  const movedLines = (): Set<string> =>
    (moved ??= new Set([...files.values()].flatMap((file) => file.linesThatMayHaveMoved())));
  return {
    changes: changes.map((change) =>
      change.after === undefined ? change : { ...change, after: files.get(change)?.result(movedLines) ?? change.after },
    ),
    notes: [...notes],
  };
}

/** Where a name stands once its text is formatted. Formatting neither adds a word nor moves one past another. */
export function movedName(name: NewName, written: string, tidy: string): NewName {
  const earlier = written.slice(0, name.start).split(name.name).length;
  const start = tidy.split(name.name, earlier).join(name.name).length;
  return { ...name, start, end: start + name.end - name.start };
}
