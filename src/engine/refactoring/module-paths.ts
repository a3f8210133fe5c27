// Why a path cannot be that of a module which an edit writes, as far as the path and the configs tell.
import type { OptionSpec } from "../actions/action";
import { moduleFormatOf, optionsAt } from "../program/options";
import {
  folderOf,
  foldersUpFrom,
  isDeclarationFile,
  isInside,
  isJavaScript,
  isSourceFile,
  nameOf,
  relativePath,
} from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";

function nameProblem(snapshot: Snapshot, path: string): string | undefined {
  if (snapshot.isDirectory(path)) return "is a folder. Give a file's path.";
  if (!isSourceFile(path) || isDeclarationFile(path) || /^\.[^.]*$/.test(nameOf(path)))
    return "has to name a source file, such as one that ends in .ts.";
  if (snapshot.exists(path)) return undefined;
  const folders = foldersUpFrom(folderOf(path));
  const file = folders.find((folder) => snapshot.exists(folder));
  if (file) return `lies in ${snapshot.shown(file)}, which is a file and no folder.`;
  const newPart = relativePath(folders.find((folder) => snapshot.isDirectory(folder)) ?? snapshot.root, path);
  const [odd] = /["'#?%*]|\p{Cc}/u.exec(newPart) ?? [];
  return odd && `holds ${JSON.stringify(odd)}, which an import cannot name as it is. Leave that out.`;
}

function endingProblem(snapshot: Snapshot, option: OptionSpec, path: string, origin: string): string | undefined {
  const { allowJs, jsx, verbatimModuleSyntax } = optionsAt(snapshot, origin);
  // Only code that is moved can be JavaScript. What is written for TypeScript has types.
  if (isJavaScript(path) && !isJavaScript(origin) && !(allowJs && option.name === "to"))
    return "is JavaScript, but the code is TypeScript. Give a file that ends in .ts.";
  if (snapshot.exists(path)) return undefined;
  if (path.endsWith(".tsx") && !jsx && !optionsAt(snapshot, path).jsx)
    return "ends in .tsx, but the config does not set `jsx`. Give a file that ends in .ts.";
  const isFromModule = moduleFormatOf(snapshot, origin) === "esm";
  if (path.endsWith(".cts") && isFromModule && verbatimModuleSyntax)
    return "would be CommonJS, where `verbatimModuleSyntax` allows no `export`. Give a file that ends in .ts.";
  if (path.endsWith(".mts") && !isFromModule && !option.isStandalone)
    return `would be an ES module, but ${snapshot.shown(origin)} is CommonJS. Give a file that ends in .ts.`;
  return undefined;
}

function placeProblem(snapshot: Snapshot, option: OptionSpec, path: string, origin: string): string | undefined {
  if (snapshot.exists(path)) return undefined;
  const [own, owner] = [snapshot.configOf(origin), snapshot.configOf(path)];
  // An import brings a file into the importer's compilation, unless it comes from another package or project.
  const isDrawnIn =
    !option.isStandalone &&
    snapshot.packageOf(path) === snapshot.packageOf(origin) &&
    !(owner.file && own.references.includes(owner.file));
  for (const { file, folder, compilerOptions } of isDrawnIn ? [own, owner] : [owner]) {
    const { rootDir, outDir } = compilerOptions;
    const config = snapshot.shown(file ?? folder);
    if (typeof rootDir === "string" && !isInside(rootDir, path))
      return `is outside the \`rootDir\` of ${config}. Give a path in ${snapshot.shown(rootDir) || "."}/.`;
    if (typeof outDir === "string" && isInside(outDir, path) && !isInside(outDir, origin))
      return `is in the \`outDir\` of ${config}, among built files. Give a path among the sources.`;
  }
  if (isDrawnIn && own.file && own.compilerOptions.composite && owner.file === undefined)
    return `is not among the files that ${snapshot.shown(own.file)} includes. Give a path that is.`;
  return undefined;
}

/** The rest of a sentence that starts with the option. `origin` is the file in which the action is asked for. */
export function modulePathProblem(
  snapshot: Snapshot,
  option: OptionSpec,
  path: string,
  origin?: string,
): string | undefined {
  const problem = nameProblem(snapshot, path);
  if (problem || origin === undefined) return problem;
  return endingProblem(snapshot, option, path, origin) ?? placeProblem(snapshot, option, path, origin);
}
