import { createRequire } from "node:module";
import type * as Oxc from "oxc-transform";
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

let native: { oxc?: typeof Oxc } | undefined;

function loadOxc(): typeof Oxc | undefined {
  if (process.env.SEAMWRIGHT_NO_NATIVE) return undefined;
  try {
    native ??= { oxc: createRequire(import.meta.url)("oxc-transform") };
  } catch {
    // No binary for this platform: the compiler decides these files, to the same result.
    native = {};
  }
  return native.oxc;
}

const asModule = { jsx: "preserve", sourceType: "module" } as const;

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

/** What oxc is to turn into JavaScript. Undefined where that could lack an import that the compiler keeps. */
function textToErase(snapshot: Snapshot, file: string): string | undefined {
  const [text, options] = [snapshot.read(file) ?? "", snapshot.configOf(file).compilerOptions];
  if (isDeclarationFile(file) || isComponent(file)) return undefined;
  if (keepsAllImports(options, file) || options.preserveValueImports) return undefined;
  if ((options.emitDecoratorMetadata && text.includes("@")) || mayInjectByClass(text)) return undefined;
  if (!loadOxc() || mayNestDeeply(text)) return undefined;
  const clauses = text.match(/\bimport\b(?:[^"'/]|\/\/.*|\/\*[^]*?\*\/){0,5000}/g)?.join(" ") ?? "";
  const imported = new Set(clauses.split(/[^\p{ID_Continue}$]+/u));
  const reads = hiddenReads(text, file, options).filter((name) => imported.has(name));
  return `${text}\n;[${reads.join()}];`;
}

/** oxc warns of a top-level `await` where the target has none, but not of a `for await`. */
function mayAwaitAtTopLevel(text: string, file: string): boolean {
  const oxc = loadOxc();
  if (!oxc || isComponent(file) || mayNestDeeply(text) || /\bfor\s+await\b/.test(text)) return true;
  return oxc.transformSync(file, text, { ...asModule, target: "es2021" }).errors.length > 0;
}

function mentionsLeftBy(snapshot: Snapshot, file: string, erased: Oxc.TransformResult | undefined): Mention[] {
  if (isDeclarationFile(file)) return [];
  const isSound = erased?.errors.every(({ severity }) => severity !== "Error");
  const options = snapshot.configOf(file).compilerOptions;
  const left = erased && isSound ? mentionsIn(erased.code, file, options).filter(mayLoad) : undefined;
  // The mentions of the file itself are kept, since a piece of the erased text would hold all of it in memory.
  const written = sketchOf(snapshot).files.get(file)?.mentions.filter(mayLoad) ?? [];
  const kept = written.filter(({ specifier }) => left?.some((mention) => mention.specifier === specifier) ?? true);
  const isLazy = kept.some(({ mayBeAwaited }) => mayBeAwaited) && !mayAwaitAtTopLevel(snapshot.read(file) ?? "", file);
  return isLazy ? kept.filter(({ mayBeAwaited }) => !mayBeAwaited) : kept;
}

const erasureOf = perText((): { surviving?: readonly Mention[] } => ({}));

function survivingMentions(snapshot: Snapshot, file: string): readonly Mention[] {
  const erasure = erasureOf(snapshot, file);
  if (erasure.surviving) return erasure.surviving;
  const text = textToErase(snapshot, file);
  const erased = text === undefined ? undefined : loadOxc()?.transformSync(file, text, asModule);
  return (erasure.surviving = mentionsLeftBy(snapshot, file, erased));
}

/** Has oxc's threads do for these files what `targetsAfterErasing` would wait for. */
export async function eraseAhead(snapshot: Snapshot, files: readonly string[]): Promise<void> {
  const erase = async (file: string): Promise<void> => {
    const erasure = erasureOf(snapshot, file);
    if (erasure.surviving) return;
    const text = textToErase(snapshot, file);
    const erased = text === undefined ? undefined : await loadOxc()?.transform(file, text, asModule);
    erasure.surviving ??= mentionsLeftBy(snapshot, file, erased);
  };
  await Promise.all(files.map(erase));
}

/** A superset of the files that this one loads, without nearly all that it imports only for their types. */
export function targetsAfterErasing(snapshot: Snapshot, file: string): (string | undefined)[] {
  const written = survivingMentions(snapshot, file).map(({ specifier, syntax }) =>
    targetOf(snapshot, file, specifier, syntax),
  );
  return [...written, ...(sketchOf(snapshot).files.get(file)?.implied ?? [])];
}
