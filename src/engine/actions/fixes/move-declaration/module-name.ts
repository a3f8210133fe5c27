// A new module's path: named for what it holds, in the way that its neighbours are.
import { ts } from "ts-morph";
import { descendants, unwrapped } from "../../../analysis/syntax";
import { camelCase, pascalCase, wordsOf } from "../../../edit/names";
import { childOf, folderOf, nameOf } from "../../../workspace/paths";
import type { Snapshot } from "../../../workspace/snapshot";
import { sizeOf, type Unit } from "../modules/outline";
import type { Cargo } from "./cargo";

const vagueWords = new Set("get set is has to from of for with create make default new all index".split(" "));
const casings = [
  { shows: /[a-z]-[a-z]/, join: (words: readonly string[]) => words.join("-") },
  { shows: /[a-z]_[a-z]/, join: (words: readonly string[]) => words.join("_") },
  { shows: /^[a-z].*[A-Z]|^[A-Z][a-z]/, join: undefined },
];

const stemOf = (file: string): string => nameOf(file).replace(/\..*/, "");
const lowerWords = (name: string): string[] =>
  wordsOf(name.replace(/^k(?=[A-Z][a-z])/, "")).map((word) => word.toLowerCase());

function isConstant({ nodes }: Unit): boolean {
  const isData = (node: ts.Node): boolean =>
    ts.isVariableDeclaration(node) && node.initializer !== undefined && !ts.isFunctionLike(unwrapped(node.initializer));
  return nodes.some((node) => ts.isEnumDeclaration(node) || (isData(node) && node.parent.flags & ts.NodeFlags.Const));
}

/** The words for what moves: the name of the declaration that uses the others, or else what they have in common. */
function subjectOf({ from, seeds }: Cargo, main: Unit): string[] {
  const wordsFor = ({ names: [name = "default"] }: Unit): string[] =>
    lowerWords(name === "default" ? stemOf(from.file) : name);
  const others = seeds.filter((seed) => seed !== main);
  if (others.every(({ names }) => main.mentions.some(({ at }) => names.includes(at.text)))) return wordsFor(main);
  const shared = wordsFor(main).filter(
    (word) => !vagueWords.has(word) && others.every((seed) => wordsFor(seed).includes(word)),
  );
  if (shared.length > 0) return shared;
  return seeds.every(isConstant)
    ? [...lowerWords(stemOf(from.file)).filter((word) => word !== "index"), "constants"]
    : wordsFor(main);
}

function joinerFor(
  snapshot: Snapshot,
  model: string,
  folder: string,
): ((words: readonly string[]) => string) | undefined {
  const files = snapshot.filesOf(snapshot.configOf(model));
  for (const voters of [files.filter((file) => folderOf(file) === folder), files]) {
    const votes = casings.map(({ shows }) => voters.filter((file) => shows.test(stemOf(file))).length);
    if (Math.max(...votes) > 0) return casings[votes.indexOf(Math.max(...votes))]?.join;
  }
  return casings[0]?.join;
}

function extensionFor({ from, units }: Cargo): string {
  const extension = /\.\w+$/.exec(from.file)?.[0] ?? ".ts";
  const isJsx = (node: ts.Node): boolean => ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node);
  const hasJsx = (): boolean =>
    [...units].some(({ nodes }) => nodes.some((node) => descendants(node, isJsx).length > 0));
  return extension.endsWith("x") && !hasJsx() ? extension.slice(0, -1) : extension;
}

/** A path in `folder` that no file or folder has, whatever its extension or case. */
export function newModulePath(snapshot: Snapshot, cargo: Cargo, folder: string): string {
  const main = cargo.seeds.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a));
  const subject = subjectOf(cargo, main);
  const origin = lowerWords(stemOf(cargo.from.file));
  const isCapitalized = /^[A-Z].*[a-z]/.test(main.names[0] ?? "") && cargo.seeds.length === 1;
  const join =
    joinerFor(snapshot, cargo.from.file, folder) ??
    ((words: readonly string[]): string => (isCapitalized ? pascalCase : camelCase)(words.join("-")));
  const taken = new Set(["", "index", ...[...snapshot.list(folder).keys()].map((name) => stemOf(name).toLowerCase())]);
  const apart =
    subject.join() === origin.join()
      ? [...subject, main.nodes.some(ts.isClassDeclaration) ? "base" : "core"]
      : [...origin, ...subject.filter((word) => !origin.includes(word))];
  let stem = [subject, apart].map(join).find((name) => !taken.has(name.toLowerCase()));
  for (let number = 2; stem === undefined; number++) {
    const numbered = join([...apart, String(number)]);
    if (!taken.has(numbered.toLowerCase())) stem = numbered;
  }
  return childOf(folder, stem + extensionFor(cargo));
}
