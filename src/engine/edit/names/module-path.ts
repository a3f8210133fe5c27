// The path of a new module: free, and spelled in the way that its neighbours are.
import { childOf, folderOf, nameOf } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { camelCase, pascalCase } from "./words";

type Words = readonly string[];

export interface ModuleName {
  /** Lower-case words, with the best choice first. The last gets a number if all are taken. */
  readonly choices: readonly Words[];
  readonly extension: string;
  /** What it holds is named like a class, and so may the file be. */
  readonly isCapitalized?: boolean;
}

const casings = [
  { shows: /[a-z]-[a-z]/, separator: "-" },
  { shows: /[a-z]_[a-z]/, separator: "_" },
  { shows: /^[a-z].*[A-Z]|^[A-Z][a-z]/, separator: "" },
];

export const stemOf = (file: string): string => nameOf(file).replace(/\..*/, "");
export const looksCapitalized = (name: string): boolean => /^[A-Z].*[a-z]/.test(name);

/** What most files of the folder, or else of the model's project, have between their words. */
function separatorIn(snapshot: Snapshot, folder: string, model: string): string {
  const files = snapshot.filesOf(snapshot.configOf(model));
  for (const voters of [files.filter((file) => folderOf(file) === folder), files]) {
    const votes = casings.map(({ shows }) => voters.filter((file) => shows.test(stemOf(file))).length);
    if (Math.max(...votes) > 0) return casings[votes.indexOf(Math.max(...votes))]?.separator ?? "-";
  }
  return "-";
}

/** A path in `folder` that no file or folder has, whatever its extension or case. */
export function freeModulePath(snapshot: Snapshot, folder: string, model: string, name: ModuleName): string {
  const stems = [...snapshot.list(folder).keys()].map(stemOf);
  const separator = separatorIn(snapshot, folder, model);
  const cased = name.isCapitalized && stems.some(looksCapitalized) ? pascalCase : camelCase;
  const join = (words: Words): string => (separator ? words.join(separator) : cased(words.join("-")));
  const taken = new Set(["", "index", ...stems.map((stem) => stem.toLowerCase())]);
  const isFree = (stem: string): boolean => !taken.has(stem.toLowerCase());
  let stem = name.choices.map(join).find(isFree);
  for (let number = 2; stem === undefined || !isFree(stem); number++)
    stem = join([...(name.choices.at(-1) ?? []), String(number)]);
  return childOf(folder, stem + name.extension);
}
