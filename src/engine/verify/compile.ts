import type { ts } from "ts-morph";
import { createProgram } from "../program/create-program";
import { templateSourceOf } from "../program/template-sources";
import { cached } from "../workspace/cached";
import { Cancelled, type Monitor } from "../workspace/outcome";
import type { ProjectConfig, Snapshot } from "../workspace/snapshot";
import type { CompileError, Compiler } from "./compiler";
import { treeUnder } from "./trees";

const unusedName = 6133;

type ErrorsByFile = Map<string, readonly CompileError[]>;

/** A snapshot's programs, one for each config and made when first needed, as `tsc` would compile them. */
class Compilation {
  private readonly programs = new Map<ProjectConfig, ts.Program>();
  private readonly errors = new Map<Compiler, Map<ProjectConfig, ErrorsByFile>>();

  constructor(private readonly snapshot: Snapshot) {}

  programOf(config: ProjectConfig): ts.Program {
    return cached(this.programs, config, () =>
      createProgram(this.snapshot, config, this.snapshot.filesOf(config), {}, (snapshot, file) =>
        treeUnder(snapshot, config, file),
      ),
    );
  }

  /** The errors in those of the files that the config's program has, and in the Angular templates that use them. */
  errorsIn(compiler: Compiler, config: ProjectConfig, files: readonly string[], monitor: Monitor): CompileError[] {
    const given = new Set(files);
    const homes = new Map<string, string>();
    for (const source of this.programOf(config).getSourceFiles()) {
      const template = templateSourceOf(source);
      if (!template) continue;
      const ties = [template.home, ...[...template.imports.values()].map(({ fileName }) => fileName)];
      if (ties.some((file) => given.has(file))) homes.set(source.fileName, template.home);
    }
    return this.errorsOfSources(compiler, config, [...files, ...homes.keys()], monitor).flatMap((error) => {
      const home = homes.get(error.file);
      return home === undefined ? error : error.code === unusedName ? [] : { ...error, file: home };
    });
  }

  private errorsOfSources(
    compiler: Compiler,
    config: ProjectConfig,
    files: readonly string[],
    monitor: Monitor,
  ): CompileError[] {
    const known = this.knownErrors(compiler, config);
    const program = this.programOf(config);
    const wanted = new Set(files.filter((file) => !known.has(file)));
    // In the order of `tsc`, on which it depends where inference runs in a circle.
    const sources = program.getSourceFiles().filter(({ fileName }) => wanted.has(fileName));
    try {
      const found = sources.length > 0 ? compiler.errorsIn(program, sources, monitor) : [];
      const byFile = new Map(sources.map(({ fileName }): [string, CompileError[]] => [fileName, []]));
      for (const error of found.filter(({ isIdle }) => !isIdle)) byFile.get(error.file)?.push(error);
      for (const [file, errors] of byFile) known.set(file, errors);
    } catch (error) {
      // A checker that was stopped half-way cannot be asked again.
      if (error instanceof Cancelled) this.programs.delete(config);
      throw error;
    }
    return files.flatMap((file) => known.get(file) ?? []);
  }

  /** At least the errors around these offsets of a file. Undefined where they would cost as much as all of its errors. */
  errorsAt(
    compiler: Compiler,
    config: ProjectConfig,
    file: string,
    offsets: readonly number[],
  ): readonly CompileError[] | undefined {
    const program = this.programOf(config);
    const source = program.getSourceFile(file);
    return this.knownErrors(compiler, config).get(file) ?? (source && compiler.errorsAt?.(program, source, offsets));
  }

  private knownErrors(compiler: Compiler, config: ProjectConfig): ErrorsByFile {
    const byConfig = cached(this.errors, compiler, () => new Map());
    return cached(byConfig, config, () => new Map());
  }
}

const compilations = new WeakMap<Snapshot, Compilation>();

export function compilationOf(snapshot: Snapshot): Compilation {
  return cached(compilations, snapshot, () => new Compilation(snapshot));
}
