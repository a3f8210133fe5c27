// Finds the helpers that a project's fakes share, or writes them.
import { ts } from "ts-morph";
import type { Draft } from "../../edit/draft";
import type { FileDraft } from "../../edit/file-draft";
import { parseFile } from "../../program/parse";
import { isModule } from "../../transforms/named-type";
import { childOf, commonFolder, folderOf, foldersUpFrom, isInside, relativePath } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { flatSupportText } from "./flat-support-text";
import { isFlat, type FakeObject } from "./members";
import { supportText } from "./support-text";

/** A file's name for the function that makes fakes, or for the type of nested overrides. */
export type Support = (name: "maker" | "Overrides") => string;

type Maker = "createFake" | "createFlatFake";

/** The helpers' file is known by what it declares, so that its owner may move and edit it. */
function makerIn(source: ts.SourceFile): Maker | undefined {
  const names = source.statements.map(
    (statement) =>
      (ts.isFunctionDeclaration(statement) || ts.isTypeAliasDeclaration(statement)) && statement.name?.text,
  );
  if (["createFake", "Members", "Overrides"].every((name) => names.includes(name))) return "createFake";
  return names.includes("createFlatFake") ? "createFlatFake" : undefined;
}

function extensionOf(file: string): string {
  return /\.[cm]ts$/.exec(file)?.[0] ?? ".ts";
}

/** Helpers that the fake can import without drawing a file into a package or a build that lacks it. */
function existingSupport(snapshot: Snapshot, fake: string, usual: string): string | undefined {
  const isBuiltWithFake = (file: string): boolean =>
    snapshot.configs.every((config) => {
      const files = snapshot.filesOf(config);
      // The fake is not there yet, so the files beside it tell which configs will hold it.
      return files.includes(file) || !files.some((other) => folderOf(other) === folderOf(fake));
    });
  const found = [...new Set([usual, ...snapshot.sourceFiles])].filter(
    (file) =>
      extensionOf(file) === extensionOf(fake) &&
      snapshot.packageOf(file) === snapshot.packageOf(fake) &&
      /fake|support/i.test(relativePath(snapshot.root, file)) &&
      makerIn(parseFile(snapshot, file)),
  );
  const top = topFolderOf(snapshot, fake);
  return found.find((file) => isInside(top, file)) ?? found.find(isBuiltWithFake);
}

/** The folder of the sources around a file, such as `src`. */
function topFolderOf(snapshot: Snapshot, file: string): string {
  const home = snapshot.packageOf(file)?.folder ?? snapshot.root;
  const below = foldersUpFrom(folderOf(file)).findLast((folder) => folder !== home && isInside(home, folder));
  const siblings = snapshot.filesOf(snapshot.configOf(file)).filter((other) => below && isInside(below, other));
  return commonFolder([file, ...siblings]) ?? folderOf(file);
}

/** Several fakes may be written in one draft. */
const written = new WeakMap<FileDraft, Maker>();

/** Gives a file the helpers that a fake needs, unless it has some that will do. */
function provideIn(file: FileDraft, wanted: Maker, exported: string): Maker {
  const present = written.get(file) ?? makerIn(file.source);
  if (present === wanted || present === "createFake") return present;
  file.append((wanted === "createFake" ? supportText : flatSupportText)(exported));
  written.set(file, wanted);
  return wanted;
}

/** `isPlaced` tells that the fake does not lie beside its interface. New helpers then go beside the fake. */
export function supportFor(draft: Draft, file: FileDraft, fake: FakeObject, isPlaced: boolean): Support {
  const { snapshot } = draft.project;
  const wanted = isFlat(fake) ? "createFlatFake" : "createFake";
  // An import would turn a script into a module, and take its globals away.
  if (makerIn(file.source) || !isModule(file)) {
    const maker = provideIn(file, wanted, isModule(file) ? "export " : "");
    return (name) => (name === "Overrides" ? name : maker);
  }
  const folder = isPlaced ? folderOf(file.path) : topFolderOf(snapshot, file.path);
  const pathOf = (number: number): string =>
    childOf(folder, `support${number > 1 ? number : ""}.fake${extensionOf(file.path)}`);
  let number = 1;
  while (snapshot.exists(pathOf(number)) || pathOf(number) === file.path) number++;
  const path = existingSupport(snapshot, file.path, pathOf(1)) ?? pathOf(number);
  const maker = provideIn(draft.open(path, file.model), wanted, "export ");
  return (name) =>
    file.imports.named(path, name === "Overrides" ? name : maker, { isType: name === "Overrides", isForNewCode: true });
}
