// The names that a framework imports by itself, and the files that may use them, at a glance.
import { isDeepStrictEqual } from "node:util";
import { asTag, defaultNameOf, nuxtScopesOf, type AutoImportScope } from "../../ecosystem/nuxt";
import { targetOf } from "../../program/targets";
import { cached } from "../../workspace/cached";
import { perText } from "../../workspace/per-text";
import type { Snapshot } from "../../workspace/snapshot";

export interface AutoImport {
  readonly target: string;
  readonly imported: string;
}

const declared =
  /^export\s+(?:async\s+|abstract\s+)?(?:function[\s*]+|(?:const\s+enum|const|let|var|class|enum)\s+)([\w$]+)/gm;
const listed = /^export\s+(?:const\s+)?[{[]([^}\]]*)[}\]]/gm;

const exportsIn = perText((_snapshot, _file, text) => ({
  names: [
    ...Array.from(text.matchAll(declared), ([, name = ""]) => name),
    ...[...text.matchAll(listed)].flatMap(([, list = ""]) =>
      list.split(",").flatMap((entry) => (/^\s*type\s/.test(entry) ? [] : (/([\w$]+)\s*$/.exec(entry)?.[1] ?? []))),
    ),
    ...(/^export\s+default\b/m.test(text) ? ["default"] : []),
  ],
  stars: Array.from(text.matchAll(/^export\s*\*\s*from\s*["'](.+?)["']/gm), ([, specifier = ""]) => specifier),
}));

function namesIn(snapshot: Snapshot, { modules }: AutoImportScope): Map<string, AutoImport> {
  const names = new Map<string, AutoImport>();
  const files = new Set(modules);
  for (const target of files) {
    if (snapshot.readIfAble(target) === undefined) continue;
    const { names: exported, stars } = exportsIn(snapshot, target);
    for (const imported of exported)
      names.set(imported === "default" ? defaultNameOf(target) : imported, { target, imported });
    for (const next of stars.flatMap((specifier) => targetOf(snapshot, target, specifier, "statement") ?? []))
      files.add(next);
  }
  return names;
}

const scopesByLayout = new WeakMap<object, readonly AutoImportScope[]>();

export class AutoImports {
  readonly #scopes: readonly AutoImportScope[];
  readonly #names: readonly ReadonlyMap<string, AutoImport>[];

  constructor(snapshot: Snapshot) {
    this.#scopes = cached(scopesByLayout, snapshot.layout, () => nuxtScopesOf(snapshot));
    this.#names = this.#scopes.map((scope) => namesIn(snapshot, scope));
  }

  /** Of another snapshot with the same layout. */
  isSameAs(other: AutoImports): boolean {
    return isDeepStrictEqual(this.#names, other.#names);
  }

  /** What a name that this file does not declare stands for. */
  named(file: string, name: string, isTag: boolean): AutoImport | undefined {
    const index = this.#scopes.findIndex(({ holds }) => holds(file));
    const component = isTag ? this.#scopes[index]?.components.get(asTag(name)) : undefined;
    const found = component ? { target: component, imported: "default" } : this.#names[index]?.get(name);
    return found?.target === file ? undefined : found;
  }

  /** A superset of the files that this text gets without an import. */
  targetsIn(file: string, text: string): string[] {
    if (!this.#scopes.some(({ holds }) => holds(file))) return [];
    const tags = new Set(file.endsWith(".vue") ? text.match(/(?<=<)[\w-]+/g) : []);
    const found = [
      ...[...new Set(text.match(/[\w$]+/g))].map((word) => this.named(file, word, false)),
      ...[...tags].map((tag) => this.named(file, tag, true)),
    ];
    return [...new Set(found.flatMap((each) => each?.target ?? []))];
  }
}
