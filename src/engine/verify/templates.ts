// A template that cannot be read may do anything with what it names.
import { Refusal } from "../analysis/refusal";
import { withoutSpans } from "../ecosystem/components/component";
import { madeUpName } from "../ecosystem/components/frameworks";
import { sketchOf } from "../graph/sketch/sketch";
import { componentOf } from "../program/components";
import { parseFile } from "../program/parse";
import type { FileChange } from "../workspace/change";
import { placeAt } from "../workspace/lines";
import { isComponent } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";

const wordsIn = (text: string): string[] => text.match(/[\p{ID_Start}_$][\p{ID_Continue}$]*/gu) ?? [];

/** The words on the lines that an edit rewrites. A line that only moves, or that imports, changes no value. */
function rewrittenWords(changes: readonly FileChange[]): Set<string> {
  const linesOf = (side: "before" | "after"): Set<string> =>
    new Set(
      changes
        .flatMap((change) => (change[side] ?? "").replace(/^\s*(?:import|export)\b[^;=()]*?["'].*/gm, "").split("\n"))
        .map((line) => line.trim().replace(/^export /, "")),
    );
  const [before, after] = [linesOf("before"), linesOf("after")];
  return new Set([...before, ...after].filter((line) => before.has(line) !== after.has(line)).flatMap(wordsIn));
}

/** Refuses an edit that touches what an unread template names, or that leaves a template unreadable. */
export function requireTemplatesRead(before: Snapshot, after: Snapshot, changes: readonly FileChange[]): void {
  if (before.components.length === 0) return;
  const changed = changes.map(({ file }) => file);
  for (const { file, before: old = "", after: text = "" } of changes) {
    const offset = madeUpName.test(old) ? -1 : text.search(madeUpName);
    if (offset < 0) continue;
    const cause = "The edit would have to name a value here that only a component's template has.";
    throw new Refusal("template", placeAt(file, text, offset), cause, "Give it a name in the script, and try again.");
  }
  const words = rewrittenWords(changes);
  for (const file of sketchOf(before).possibleDependentsOf(changed).filter(isComponent)) {
    const source = parseFile(before, file);
    const component = componentOf(source);
    if (!component) continue;
    const { text, scripts, unread } = component;
    const broken = !unread && changed.includes(file) ? componentOf(parseFile(after, file)) : undefined;
    if (broken?.unread) {
      const advice = "Move that code into a function of the component's script, and try again.";
      const place = placeAt(file, broken.text, broken.unread.offset);
      throw new Refusal("template", place, `This template would not parse after the edit.`, advice);
    }
    if (!unread) continue;
    const inScripts = scripts.map(({ start, end }) => text.slice(start, end)).join("\n");
    const known = new Set(
      wordsIn(inScripts).filter((word) => !/^(?:class|const|for|if|else|new|from|type|in|of|as)$/.test(word)),
    );
    const template = withoutSpans(text, scripts);
    // It gets at a value by a name of its scripts, and at a member by a dot.
    const isTouched = (word: string): boolean => words.has(word) && (known.has(word) || template.includes(`.${word}`));
    const name = wordsIn(template.replace(/<\/?[\w-]+|<style\b[^]*?<\/style>/g, "")).find(isTouched);
    if (!name) continue;
    const cause = `This template cannot be read, and it names \`${name}\`, which the edit touches. ${unread.why}`;
    throw new Refusal(
      "unseen-template",
      placeAt(file, text, unread.offset),
      cause,
      "Make it a template that parses as it stands, or make this edit by hand.",
    );
  }
}
