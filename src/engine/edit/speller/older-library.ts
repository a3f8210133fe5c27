// Where the project's library is not installed, ours stands in, and has types that an older one lacks.
import type { ts } from "ts-morph";
import { isInStandardLibrary } from "../../analysis/types/parts";
import type { TypedProject } from "../../program/typed-project";
import { since } from "../../workspace/typescript-versions";

const namedIterator =
  /^(?:(?:Array|Map|Set|String|RegExpString|FormData|Headers|URLSearchParams|MediaKeyStatusMap|StylePropertyMapReadOnly)Iterator|IteratorObject)$/;
const namedAsyncIterator = /^(?:(?:ReadableStream|FileSystemDirectoryHandle)AsyncIterator|AsyncIteratorObject)$/;

/** The name of a library type in the project's TypeScript and how many arguments it takes, where these differ. */
export function olderFormOf(project: TypedProject, symbol: ts.Symbol): { name?: string; arity: number } | undefined {
  const release = project.config.typescript?.release ?? Infinity;
  if (release >= since.genericTypedArrays || !symbol.declarations?.some(isInStandardLibrary)) return undefined;
  if (/^(?:(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array|DataView|ArrayBufferView)$/.test(symbol.name))
    return { arity: 0 };
  if (release >= since.iteratorObjects) return undefined;
  if (namedIterator.test(symbol.name)) return { name: "IterableIterator", arity: 1 };
  if (namedAsyncIterator.test(symbol.name)) return { name: "AsyncIterableIterator", arity: 1 };
  return /^(?:Async)?Iterable(?:Iterator)?$/.test(symbol.name) ? { arity: 1 } : undefined;
}
