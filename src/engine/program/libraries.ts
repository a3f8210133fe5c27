// The `lib.*.d.ts` files of the project's TypeScript, or ours where it has none installed.
import { getLibFiles } from "@ts-morph/common";
import { ts } from "ts-morph";
import { cached } from "../workspace/cached";
import type { ProjectConfig, Snapshot } from "../workspace/snapshot";
import { internals } from "./internals";
import { ownLibraryFolder } from "./types-versions";

/** Whoever's they are, they appear to lie in this folder. */
export const libraryFolder = "/node_modules/typescript/lib";

/** Our checker takes these for missing unless they have three type parameters, as they do from 5.6 on. */
function withIterationParameters(text: string): string {
  return text.replace(/^(interface (?:Async)?Iterable(?:Iterator)?<T)>/gm, "$1, TReturn = any, TNext = any>");
}

const fileNameOf = (library: string): string => `lib.${library}.d.ts`;

export class Libraries {
  readonly #texts = new Map<string, string | undefined>();

  constructor(private readonly read: (name: string) => string | undefined) {}

  textOf(file: string): string | undefined {
    return this.#text(this.#standingFor(file.slice(libraryFolder.length + 1)));
  }

  /** The `lib` option that has our compiler load these files, and those that they refer to by names that it lacks. */
  toLoad(files: readonly string[]): string[] {
    const roots = new Set<string>();
    const seen = new Set<string>();
    const visit = (library: string, isRoot: boolean): void => {
      const file = this.#fileFor(library);
      if (isRoot || file !== internals.libMap.get(library)) roots.add(file);
      if (seen.has(file)) return;
      seen.add(file);
      const references = this.#text(this.#standingFor(file))?.matchAll(/^\/\/\/ <reference lib="(.+?)"/gm) ?? [];
      for (const [, name = ""] of references) visit(name, false);
    };
    for (const file of files) {
      if (/^lib(?:\.es6)?\.d\.ts$/.test(file)) roots.add(file);
      else visit(file.slice("lib.".length, -".d.ts".length), true);
    }
    return [...roots];
  }

  #text(name: string): string | undefined {
    return cached(this.#texts, name, () => this.read(name));
  }

  /** What is `es2025.float16` to our compiler was `esnext.float16` before. */
  #standingFor(name: string): string {
    if (this.#text(name) !== undefined) return name;
    const earlier = [...internals.libMap].filter(([, file]) => file === name).map(([library]) => fileNameOf(library));
    return earlier.find((file) => this.#text(file) !== undefined) ?? name;
  }

  #fileFor(library: string): string {
    const [own, known] = [fileNameOf(library), internals.libMap.get(library)];
    const exists = (file: string): boolean => this.#text(this.#standingFor(file)) !== undefined;
    if (known && (this.#standingFor(known) === own || (!exists(own) && exists(known)))) return known;
    if (exists(own) || !library.startsWith("es")) return own;
    return fileNameOf(library.endsWith(".full") ? "esnext.full" : "esnext");
  }
}

let bundledTexts: Map<string, string> | undefined;
const bundled = new Libraries((name) =>
  (bundledTexts ??= new Map(getLibFiles().map(({ fileName, text }) => [fileName, text]))).get(name),
);
const installed = new WeakMap<object, Map<string, Libraries>>();

export function librariesOf(snapshot: Snapshot, config: ProjectConfig): Libraries {
  const folder = ownLibraryFolder(config);
  if (folder === undefined) return bundled;
  const read = (name: string): string | undefined => {
    const text = snapshot.read(`${folder}/${name}`);
    return text !== undefined && name.includes("iterable") ? withIterationParameters(text) : text;
  };
  const known = cached(installed, snapshot.layout, () => new Map());
  return cached(known, folder, () => new Libraries(read));
}

/** The library files that these options ask for. */
export function libraryFilesOf(options: ts.CompilerOptions): string[] {
  return options.lib ?? [ts.getDefaultLibFileName(options)];
}
