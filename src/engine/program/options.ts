import fs from "node:fs";
import path from "node:path";
import { ts } from "ts-morph";
import { isJavaScript } from "../workspace/paths";
import type { ProjectConfig, Snapshot } from "../workspace/snapshot";
import { internals } from "./internals";

const converted = new WeakMap<ProjectConfig, ts.CompilerOptions>();

function usesOlderCompiler(folder: string): boolean {
  const manifest = path.join(folder, "node_modules/typescript/package.json");
  if (fs.existsSync(manifest)) return /"version":\s*"[1-5]\./.test(fs.readFileSync(manifest, "utf8"));
  return path.dirname(folder) !== folder && usesOlderCompiler(path.dirname(folder));
}

/** A config's options as our compiler takes them. Those that it does not know are left out. */
export function optionsOf(config: ProjectConfig): ts.CompilerOptions {
  const known = converted.get(config);
  if (known) return known;
  const given = ts.convertCompilerOptionsFromJson(config.compilerOptions, config.folder, config.file).options;
  const options: ts.CompilerOptions = {
    // TypeScript 6 turned `strict` on and stopped loading all of @types. The user's compiler may be older.
    ...(usesOlderCompiler(config.folder) && { strict: false }),
    types: ["*"],
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
    configFilePath: config.file ?? `${config.folder}/tsconfig.json`,
    pathsBasePath: config.pathsBase ?? config.folder,
    noCheck: false,
    libReplacement: false,
  };
  converted.set(config, options);
  return options;
}

export function optionsAt(snapshot: Snapshot, file: string): ts.CompilerOptions {
  return optionsOf(snapshot.configOf(file));
}

/** Whether specifiers resolve by Node's rules, where an ES module must name the file's extension. */
export function resolvesAsNode(options: ts.CompilerOptions): boolean {
  const kind = internals.getEmitModuleResolutionKind(options);
  return kind === ts.ModuleResolutionKind.Node16 || kind === ts.ModuleResolutionKind.NodeNext;
}

/** The format that a file's extension or package gives it, where the compiler goes by these. */
export function impliedFormatOf(snapshot: Snapshot, file: string): ts.ResolutionMode {
  if (/\.m[jt]s$/.test(file)) return ts.ModuleKind.ESNext;
  if (/\.c[jt]s$/.test(file)) return ts.ModuleKind.CommonJS;
  if (!resolvesAsNode(optionsAt(snapshot, file))) return undefined;
  return snapshot.packageOf(file)?.manifest.type === "module" ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
}

/** What the compiler turns a file's `import` and `export` statements into. */
export function moduleFormatOf(snapshot: Snapshot, file: string): "esm" | "commonjs" {
  const kind = impliedFormatOf(snapshot, file) ?? internals.getEmitModuleKind(optionsAt(snapshot, file));
  return kind >= ts.ModuleKind.ES2015 ? "esm" : "commonjs";
}

/** Whether an import stays in the output even where nothing uses it as a value. */
export function keepsUnusedImports(options: ts.CompilerOptions, file: string): boolean {
  const { verbatimModuleSyntax, preserveValueImports, importsNotUsedAsValues } = options;
  return Boolean(verbatimModuleSyntax || preserveValueImports || importsNotUsedAsValues) || isJavaScript(file);
}
