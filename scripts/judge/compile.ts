// Compiles a folder with the `typescript` package, which shares no code or state with the engine.
import path from "node:path";
import ts from "typescript";

const trees = new Map<string, ts.SourceFile>();

/** Parsing is a pure function of these, so trees can be kept while each program gets a checker of its own. */
function rememberingHost(options: ts.CompilerOptions): ts.CompilerHost {
  const host = ts.createCompilerHost(options, true);
  return {
    ...host,
    getSourceFile(file, how) {
      const text = host.readFile(file);
      if (text === undefined) return undefined;
      const key = `${file} ${typeof how === "object" ? how.impliedNodeFormat : ""}`;
      const known = trees.get(key);
      const tree = known?.text === text ? known : ts.createSourceFile(file, text, how, true);
      trees.set(key, tree);
      return tree;
    },
  };
}

export function forgetTrees(folder: string): void {
  for (const key of trees.keys()) if (key.startsWith(folder)) trees.delete(key);
}

export interface Compiled {
  readonly folder: string;
  readonly program: ts.Program;
  /** The folder's own source files. */
  readonly sources: readonly ts.SourceFile[];
}

export function compile(folder: string, configName = "tsconfig.json", overrides: ts.CompilerOptions = {}): Compiled {
  const config = ts.getParsedCommandLineOfConfigFile(path.join(folder, configName), overrides, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic({ messageText }) {
      throw new Error(ts.flattenDiagnosticMessageText(messageText, " "));
    },
  });
  if (!config) throw new Error(`Cannot read ${configName} in ${folder}.`);
  const program = ts.createProgram(config.fileNames, config.options, rememberingHost(config.options));
  const isOwn = ({ fileName }: ts.SourceFile): boolean => !/^\.\.|node_modules/.test(path.relative(folder, fileName));
  return { folder, program, sources: program.getSourceFiles().filter(isOwn) };
}

export function errorsOf({ folder, program, sources }: Compiled): string[] {
  return sources
    .flatMap((source) => [
      ...program.getSyntacticDiagnostics(source),
      ...program.getSemanticDiagnostics(source),
      ...(program.getCompilerOptions().declaration ? program.getDeclarationDiagnostics(source) : []),
    ])
    .map(({ file, code, messageText }) => {
      const message = ts.flattenDiagnosticMessageText(messageText, " ").slice(0, 300);
      return `${path.relative(folder, file?.fileName ?? folder)} TS${code}: ${message}`;
    });
}
