// Packages such as @types/node have other declarations for an older TypeScript, and only those fit its library.
import { ts } from "ts-morph";
import { isJsonObject } from "../workspace/json";
import type { ProjectConfig } from "../workspace/snapshot";
import { internals } from "./internals";
import { configBehind } from "./options";

/** The folder of the project's own library files, unless ours are the same or our checker cannot work with them. */
export function ownLibraryFolder({ typescript }: ProjectConfig): string | undefined {
  const isUsable = typescript && typescript.release >= 4.9 && typescript.release !== Number(ts.versionMajorMinor);
  return isUsable ? typescript.libraries : undefined;
}

/** A manifest in which the ranges that hold `version` hold every version, and the others none. */
function settledFor(version: string, text: string): string {
  const holds = (range: string): boolean => internals.VersionRange.tryParse(range)?.test(version) ?? false;
  const settle = (key: string, value: unknown): unknown => {
    if (!isJsonObject(value)) return value;
    const entries = Object.entries(value);
    const prefix = key === "typesVersions" ? "" : "types@";
    const settled = entries.flatMap(([name, choice], index) => {
      if (!name.startsWith(prefix)) return [[name, choice]];
      // The index keeps the keys apart.
      return holds(name.slice(prefix.length)) ? [[`${prefix}>=0.${index}`, choice]] : [];
    });
    return Object.fromEntries(settled);
  };
  try {
    return JSON.stringify(JSON.parse(text, settle));
  } catch {
    // The compiler has its own way with a broken manifest.
    return text;
  }
}

/** A host through which our compiler picks the declarations that the project's own would. */
export function withTypesFor(options: ts.CompilerOptions, host: ts.ModuleResolutionHost): ts.ModuleResolutionHost {
  const config = configBehind(options);
  const release = config && ownLibraryFolder(config) && config.typescript?.release;
  if (!release) return host;
  const readFile = (file: string): string | undefined => {
    const text = host.readFile(file);
    const isVersioned = text && file.endsWith("/package.json") && /"typesVersions"|"types@/.test(text);
    return isVersioned ? settledFor(`${release.toFixed(1)}.0`, text) : text;
  };
  return { ...host, readFile };
}
