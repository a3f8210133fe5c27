// What moved declarations are about, which gives their new module its name.
import { ts } from "ts-morph";
import { descendants, unwrapped } from "../../analysis/syntax";
import { isRune } from "../../ecosystem/components/runes";
import { isHookName } from "../../ecosystem/view-frameworks";
import { freeModulePath, looksCapitalized, stemOf } from "../../edit/names/module-path";
import { wordsOf } from "../../edit/names/words";
import { isJsxTag } from "../../program/nodes";
import { languageEndingOf } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { sizeOf, type Unit } from "../modules/outline";
import type { Cargo } from "./cargo";
import type { Needs } from "./needs";

const vagueWords = new Set("get set is has to from of for with create make default new all index use".split(" "));
const mostSubjects = 3;

const lowerWords = (name: string): string[] =>
  wordsOf(name.replace(/^k(?=[A-Z][a-z])/, "")).map((word) => word.toLowerCase());

function isConstant({ nodes }: Unit): boolean {
  const isData = (node: ts.Node): boolean =>
    ts.isVariableDeclaration(node) && node.initializer !== undefined && !ts.isFunctionLike(unwrapped(node.initializer));
  return nodes.some((node) => ts.isEnumDeclaration(node) || (isData(node) && node.parent.flags & ts.NodeFlags.Const));
}

function wordsFor({ names: [name = "default"], outline }: Unit): string[] {
  return lowerWords(name === "default" ? stemOf(outline.file) : name);
}

function sharedWords([first, ...others]: readonly Unit[]): string[] {
  const isShared = (word: string): boolean =>
    !vagueWords.has(word) && others.every((unit) => wordsFor(unit).includes(word));
  return first ? wordsFor(first).filter(isShared) : [];
}

/** Parts declarations that have nothing to do with each other, since no one name would fit them. A great many stay together. */
export function subjectsAmong(needs: Needs, seeds: readonly Unit[]): (readonly Unit[])[] {
  const areRelated = (a: Unit, b: Unit): boolean =>
    sharedWords([a, b]).length > 0 || [...needs.closure([a])].some((unit) => needs.closure([b]).has(unit));
  let subjects: Unit[][] = [];
  for (const seed of seeds) {
    const related = subjects.filter((subject) => subject.some((other) => areRelated(seed, other)));
    subjects = [...subjects.filter((subject) => !related.includes(subject)), [...related.flat(), seed]];
  }
  // A constant needs no module of its own, and goes with the last.
  const named = subjects.filter((subject) => !subject.every(isConstant));
  if (named.length < 2 || named.length > mostSubjects) return [seeds];
  const apart = named.slice(0, -1);
  return [...apart, seeds.filter((seed) => !apart.flat().includes(seed))];
}

/** A word for several declarations whose names share none. */
function kindOf(seeds: readonly Unit[]): string | undefined {
  const code = seeds.filter((seed) => !isConstant(seed));
  if (code.length === 0) return "constants";
  if (code.length > 1 && code.every(({ names }) => names.every(isHookName))) return "hooks";
  return code.length > mostSubjects ? "helpers" : undefined;
}

/** The words for what moves: the name of the declaration that uses the others, or else what they have in common. */
function subjectOf({ from, seeds }: Cargo, main: Unit): string[] {
  const others = seeds.length > 1 ? seeds.filter((seed) => seed !== main) : [];
  if (others.every(({ names }) => main.mentions.some(({ at }) => names.includes(at.text)))) return wordsFor(main);
  const shared = sharedWords([main, ...others]);
  if (shared.length > 0) return shared;
  const kind = kindOf(seeds);
  return kind ? [...lowerWords(stemOf(from.file)).filter((word) => word !== "index"), kind] : wordsFor(main);
}

/** The largest of what was asked for. A name such as `ns` says too little, and gives way to what it uses. */
function mainOf({ seeds, units }: Cargo): Unit {
  const largest = (some: readonly Unit[]): Unit => some.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a));
  const seed = largest(seeds);
  const used = [...units].filter(({ names }) => seed.mentions.some(({ at }) => names.includes(at.text)));
  return wordsFor(seed).join("").length > 2 ? seed : largest([seed, ...used]);
}

export function extensionFor({ from, units }: Cargo): string {
  const extension = languageEndingOf(from.file);
  if ([...units].some(({ nodes }) => nodes.some((node) => descendants(node, isRune).length > 0)))
    return `.svelte${extension}`;
  const hasJsx = (): boolean =>
    [...units].some(({ nodes }) => nodes.some((node) => descendants(node, isJsxTag).length > 0));
  return extension.endsWith("x") && !hasJsx() ? extension.slice(0, -1) : extension;
}

export function newModulePath(snapshot: Snapshot, cargo: Cargo, folder: string): string {
  const main = mainOf(cargo);
  const words = subjectOf(cargo, main);
  // A module is named after a thing: `setRetryLimit` goes into `retry-limit`.
  const subject = words.length > 2 && /^(get|set)$/.test(words[0] ?? "") ? words.slice(1) : words;
  const origin = lowerWords(stemOf(cargo.from.file));
  const apart =
    subject.join() === origin.join()
      ? [...subject, main.nodes.some(ts.isClassDeclaration) ? "base" : "core"]
      : [...origin, ...subject.filter((word) => !origin.includes(word))];
  return freeModulePath(snapshot, folder, cargo.from.file, {
    choices: [subject, apart],
    extension: extensionFor(cargo),
    isCapitalized: looksCapitalized(main.names[0] ?? ""),
  });
}
