import { createRequire } from "node:module";
import type { transformSync } from "oxc-transform";
import { mayInjectByClass } from "../../ecosystem/angular/package";
import { jsxRulesOf, keepsAllImports } from "../../modules/emit-rules";
import { targetOf } from "../../program/targets";
import type { JsonObject } from "../../workspace/json";
import { isComponent, isDeclarationFile } from "../../workspace/paths";
import { perText } from "../../workspace/per-text";
import type { Snapshot } from "../../workspace/snapshot";
import { mayLoad, mentionsIn, type Mention } from "./mentions";
import { mayNestDeeply } from "./nesting";
import { sketchOf } from "./sketch";

let native: { transform?: typeof transformSync } | undefined;

function nativeTransform(): typeof transformSync | undefined {
  if (process.env.SEAMWRIGHT_NO_NATIVE) return undefined;
  try {
    native ??= { transform: createRequire(import.meta.url)("oxc-transform").transformSync };
  } catch {
    // No binary for this platform: the compiler decides these files, to the same result.
    native = {};
  }
  return native.transform;
}

/** Variables that the compiler counts as read and oxc does not: computed keys in types, and JSX factories. */
function hiddenReads(text: string, file: string, options: JsonObject): string[] {
  const keys = Array.from(
    text.matchAll(
      /(?<![\w$)\]](?<!readonly|[gs]et))\[\s*([\p{ID_Start}_$][\p{ID_Continue}$]*)(?:[.\s][\p{ID_Continue}$.\s]*)?\]/gu,
    ),
    (key) => key[1],
  );
  const jsx = file.endsWith("x") ? jsxRulesOf(options, text) : undefined;
  return [...new Set([...keys, jsx?.factory, jsx?.fragmentFactory])].filter((name) => name !== undefined);
}

/** The file as JavaScript. Undefined where that could lack an import that the compiler keeps. */
function withoutTypes(text: string, file: string, options: JsonObject): string | undefined {
  if (isComponent(file) || keepsAllImports(options, file) || options.preserveValueImports) return undefined;
  if ((options.emitDecoratorMetadata && text.includes("@")) || mayInjectByClass(text)) return undefined;
  const transform = nativeTransform();
  if (!transform || mayNestDeeply(text)) return undefined;
  const clauses = text.match(/\bimport\b(?:[^"'/]|\/\/.*|\/\*[^]*?\*\/){0,5000}/g)?.join(" ") ?? "";
  const imported = new Set(clauses.split(/[^\p{ID_Continue}$]+/u));
  const reads = hiddenReads(text, file, options).filter((name) => imported.has(name));
  const { code, errors } = transform(file, `${text}\n;[${reads.join()}];`, { jsx: "preserve", sourceType: "module" });
  return errors.some(({ severity }) => severity === "Error") ? undefined : code;
}

/** oxc warns of a top-level `await` where the target has none, but not of a `for await`. */
function mayAwaitAtTopLevel(text: string, file: string): boolean {
  const transform = nativeTransform();
  if (!transform || isComponent(file) || mayNestDeeply(text) || /\bfor\s+await\b/.test(text)) return true;
  return transform(file, text, { jsx: "preserve", sourceType: "module", target: "es2021" }).errors.length > 0;
}

const survivingMentions = perText((snapshot, file, text): readonly Mention[] => {
  if (isDeclarationFile(file)) return [];
  const options = snapshot.configOf(file).compilerOptions;
  const erased = withoutTypes(text, file, options);
  const left = erased === undefined ? undefined : mentionsIn(erased, file, options).filter(mayLoad);
  // The mentions of the file itself are kept, since a piece of the erased text would hold all of it in memory.
  const written = sketchOf(snapshot).files.get(file)?.mentions.filter(mayLoad) ?? [];
  const kept = written.filter(({ specifier }) => left?.some((mention) => mention.specifier === specifier) ?? true);
  const isLazy = kept.some(({ mayBeAwaited }) => mayBeAwaited) && !mayAwaitAtTopLevel(text, file);
  return isLazy ? kept.filter(({ mayBeAwaited }) => !mayBeAwaited) : kept;
});

/** A superset of the files that this one loads, without nearly all that it imports only for their types. */
export function targetsAfterErasing(snapshot: Snapshot, file: string): (string | undefined)[] {
  const written = survivingMentions(snapshot, file).map(({ specifier, syntax }) =>
    targetOf(snapshot, file, specifier, syntax),
  );
  return [...written, ...(sketchOf(snapshot).files.get(file)?.implied ?? [])];
}
