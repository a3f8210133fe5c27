import { ts } from "ts-morph";
import { keepsEveryImport } from "../ecosystem/components/imports";
import { isStringList, type JsonObject } from "../workspace/json";
import { isComponent, isJavaScript } from "../workspace/paths";
import type { ProjectConfig, Snapshot } from "../workspace/snapshot";
import { internals } from "./internals";

const converted = new WeakMap<ProjectConfig, ts.CompilerOptions>();
const origins = new WeakMap<ts.CompilerOptions, ProjectConfig>();

/** The values that only an older or a newer compiler knows, in our compiler's terms. */
function translated({ target, lib }: JsonObject, given: ts.CompilerOptions): ts.CompilerOptions {
  const name = String(target).toLowerCase();
  const isNewer = given.target === undefined && /^es20\d\d$/.test(name);
  const listed = isStringList(lib) ? lib.map((each) => each.toLowerCase()) : undefined;
  const libraries = listed ?? (isNewer ? [`${name}.full`] : undefined);
  const byYear = (each: string): string => each.replace(/^es6$/, "es2015").replace(/^es7$/, "es2016");
  return {
    ...(name === "es3" && { target: ts.ScriptTarget.ES5 }),
    ...(libraries && { lib: libraries.map((each) => `lib.${byYear(each)}.d.ts`) }),
  };
}

/** A config's options as our compiler takes them. Those that it does not know are left out. */
export function optionsOf(config: ProjectConfig): ts.CompilerOptions {
  const known = converted.get(config);
  if (known) return known;
  const given = ts.convertCompilerOptionsFromJson(config.compilerOptions, config.folder, config.file).options;
  const options: ts.CompilerOptions = {
    // Where the project's TypeScript is not known, it may be one that loads all of @types.
    types: ["*"],
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
    ...translated(config.compilerOptions, given),
    configFilePath: config.file ?? `${config.folder}/tsconfig.json`,
    pathsBasePath: config.pathsBase ?? config.folder,
    noCheck: false,
    libReplacement: false,
  };
  converted.set(config, options);
  origins.set(options, config);
  return options;
}

/** The config for which `optionsOf` gave these options. */
export function configBehind(options: ts.CompilerOptions): ProjectConfig | undefined {
  return origins.get(options);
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
  if (/\.m[jt]s$/.test(file) || isComponent(file)) return ts.ModuleKind.ESNext;
  if (/\.c[jt]s$/.test(file)) return ts.ModuleKind.CommonJS;
  if (!resolvesAsNode(optionsAt(snapshot, file))) return undefined;
  return snapshot.packageOf(file)?.manifest.type === "module" ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
}

/** Whether this is JavaScript that no config emits, so that `module` and `target` have no say in how it runs. */
export function runsAsWritten(snapshot: Snapshot, file: string): boolean {
  const emitsNothing = ({ compilerOptions }: ProjectConfig): boolean =>
    compilerOptions.noEmit === true || compilerOptions.emitDeclarationOnly === true;
  return isJavaScript(file) && snapshot.configsHolding(file).every(emitsNothing);
}

/** What a file's `import` and `export` statements are when it runs. */
export function moduleFormatOf(snapshot: Snapshot, file: string): "esm" | "commonjs" {
  const mayBeModule = !file.endsWith(".cjs") && runsAsWritten(snapshot, file);
  if (mayBeModule && /^(?:import|export)\b(?!\s*\()/m.test(snapshot.read(file) ?? "")) return "esm";
  const kind = impliedFormatOf(snapshot, file) ?? internals.getEmitModuleKind(optionsAt(snapshot, file));
  return kind >= ts.ModuleKind.ES2015 ? "esm" : "commonjs";
}

/** Whether an import stays in the output even where nothing uses it as a value. */
export function keepsUnusedImports(options: ts.CompilerOptions, file: string): boolean {
  const { verbatimModuleSyntax, preserveValueImports, importsNotUsedAsValues } = options;
  return (
    Boolean(verbatimModuleSyntax || preserveValueImports || importsNotUsedAsValues) ||
    isJavaScript(file) ||
    keepsEveryImport(file)
  );
}
