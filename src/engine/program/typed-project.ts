import { ts } from "ts-morph";
import { isJavaScript } from "../workspace/paths";
import type { ProjectConfig, Snapshot } from "../workspace/snapshot";
import { createProgram } from "./create-program";
import { libraryFilesOf } from "./libraries";
import { optionsOf } from "./options";
import { resolutionHostOf } from "./resolve";
import { withTypesFor } from "./types-versions";

/** Thrown where a search would miss files. The plan starts again on a project that holds them. */
export class NeedsWiderProject extends Error {
  override readonly name = "NeedsWiderProject";

  constructor(readonly files: readonly string[]) {
    super("The plan needs a wider project.");
  }
}

/** The given files, and all that import them, however indirectly. */
export type Dependents = (files: readonly string[]) => readonly string[];

function globalTypeFiles(snapshot: Snapshot, config: ProjectConfig): string[] {
  const options = optionsOf(config);
  const host = withTypesFor(options, resolutionHostOf(snapshot));
  return ts.getAutomaticTypeDirectiveNames(options, host).flatMap((name) => {
    const found = ts.resolveTypeReferenceDirective(name, `${config.folder}/types.ts`, options, host);
    return found.resolvedTypeReferenceDirective?.resolvedFileName ?? [];
  });
}

/** One program for a config and for the configs that own `files`, so that a symbol is the same in all of them. */
function spanningProgram(snapshot: Snapshot, config: ProjectConfig, files: readonly string[]): ts.Program {
  const own = snapshot.filesOf(config);
  const others = [...new Set(files.map((file) => snapshot.configOf(file)))].filter((other) => other !== config);
  const configured = others.filter((other) => other.file !== undefined);
  const more = configured.flatMap((other) => [...snapshot.filesOf(other), ...globalTypeFiles(snapshot, other)]);
  const roots = [...new Set([...own, ...more, ...files])];
  if (others.length === 0) return createProgram(snapshot, config, roots);
  const all = [config, ...others].map(optionsOf);
  const overrides: ts.CompilerOptions = {
    lib: [...new Set([config, ...configured].map(optionsOf).flatMap(libraryFilesOf))],
    jsx: all.find((options) => options.jsx)?.jsx,
    allowJs: all.some((options) => options.allowJs) || files.some(isJavaScript),
  };
  return createProgram(snapshot, config, roots, overrides);
}

/** The code that an edit works on, under one type checker. It may span several configs. */
export class TypedProject {
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly options: ts.CompilerOptions;
  /** The workspace's files in the program. */
  readonly sources: readonly ts.SourceFile[];
  private readonly own: ReadonlySet<ts.SourceFile>;
  private readonly covered = new Set<string>();

  constructor(
    readonly snapshot: Snapshot,
    readonly config: ProjectConfig,
    files: readonly string[],
    private readonly dependentsOf: Dependents,
  ) {
    this.program = spanningProgram(snapshot, config, files);
    this.checker = this.program.getTypeChecker();
    this.options = optionsOf(config);
    this.sources = this.program
      .getSourceFiles()
      .filter((source) => !this.program.isSourceFileDefaultLibrary(source) && snapshot.isEditable(source.fileName))
      .filter((source) => !source.fileName.endsWith(".json"));
    this.own = new Set(this.sources);
  }

  sourceOf(file: string): ts.SourceFile | undefined {
    return this.program.getSourceFile(file);
  }

  /** Whether a node is the workspace's own code, rather than a package's or the compiler's. */
  isOwn(node: ts.Node): boolean {
    return this.own.has(node.getSourceFile());
  }

  /** Makes sure that these files and all their importers are in the project, or has the plan start again with them. */
  cover(files: readonly string[]): void {
    const fresh = files.filter((file) => !this.covered.has(file));
    if (fresh.length === 0) return;
    const missing = this.dependentsOf(fresh).filter((file) => !this.sourceOf(file));
    if (missing.length > 0) throw new NeedsWiderProject(missing);
    for (const file of fresh) this.covered.add(file);
  }
}
