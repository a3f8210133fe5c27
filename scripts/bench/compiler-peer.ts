import { createRequire } from "node:module";
import path from "node:path";
import ts from "typescript";
import { root } from "../paths";
import type { Script } from "./measure";

/** `tsc --noEmit` in a folder. Some published sources have errors under our options, which is exit code 2. */
export function tsc(cwd: string): Script {
  return { args: [createRequire(import.meta.url).resolve("typescript/bin/tsc"), "--noEmit"], cwd, exitCodes: [0, 2] };
}

/** The same with TypeScript 7, whose exit code for errors is 1. */
export function nativeTsc(cwd: string): Script {
  return { args: [path.join(root, "node_modules/typescript-native/bin/tsc"), "--noEmit"], cwd, exitCodes: [0, 1, 2] };
}

export function languageService(folder: string): ts.LanguageService {
  const { config } = ts.readConfigFile(`${folder}/tsconfig.json`, ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
  return ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCurrentDirectory: () => folder,
    getCompilationSettings: () => options,
    getScriptFileNames: () => fileNames,
    // Without a version of the whole, the service would look at every file before every answer.
    getProjectVersion: () => "1",
    getScriptVersion: () => "1",
    getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(ts.sys.readFile(file) ?? ""),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
}
