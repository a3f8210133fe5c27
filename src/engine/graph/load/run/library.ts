import { isBuiltin } from "node:module";
import { isBuiltInMemberName } from "../../../ecosystem/pure-library";
import { splitPackageSpecifier } from "../../../workspace/packages";
import type { LibraryPath } from "./values";

const words = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

const valueGlobals = words(`
  AbortController AbortSignal AggregateError Array ArrayBuffer Atomics BigInt BigInt64Array BigUint64Array Blob Boolean
  Buffer CustomEvent DataView Date DOMException Error EvalError Event EventTarget FinalizationRegistry Float32Array
  Float64Array FormData Function Headers Infinity Int16Array Int32Array Int8Array Intl Iterator JSON Map Math NaN Number
  Object Promise Proxy RangeError ReferenceError Reflect RegExp Request Response Set SharedArrayBuffer String Symbol
  SyntaxError TextDecoder TextEncoder TypeError Uint16Array Uint32Array Uint8Array Uint8ClampedArray URIError URL
  URLSearchParams WeakMap WeakRef WeakSet __dirname __filename atob btoa crypto decodeURI decodeURIComponent encodeURI
  encodeURIComponent escape isFinite isNaN parseFloat parseInt performance require structuredClone unescape $state $derived
`);
const valueModules = words(`
  assert async_hooks buffer crypto events module os path perf_hooks querystring stream string_decoder url util zlib
`);
/** Packages whose whole purpose is to make values, under names that do not show it. */
const valuePackages = words(`
  @emotion/react @emotion/styled @sinclair/typebox arktype chalk clsx date-fns dayjs debug effect fast-check fp-ts
  graphql graphql-tag immer immutable io-ts joi lit lodash lodash-es preact ramda react rxjs styled-components
  superstruct tslib valibot vue yup zod
`);
/** By package: calls that only wrap their arguments. They call none of them, and no setting bears on them. */
const wrappers = new Map([
  ["react", words("createContext createRef forwardRef lazy memo")],
  ["jotai", words("atom")],
  ["clsx", new Set(["", "clsx"])],
]);
/** Names that say that a call does something, though its result is kept. */
const effectVerb = new RegExp(
  `^(?:${[
    ...words(`
      bootstrap config configure connect disable emit enable exec execute fetch init initialize install launch listen
      load mount open publish read register run schedule send serve set setup spawn start subscribe use watch write
    `),
  ].join("|")})(?![a-z])`,
);
/** Names of calls that throw on a value which they do not like. */
const checkVerb = /^(?:URL|BigInt|RegExp|(?:assert|check|ensure|invariant|parse|required?|validate)(?![a-z]))/;
const valueVerb =
  /^(?:[A-Z]|(?:as|build|compose|create|define|extend|format|from|get|has|is|make|memo|memoize|of|parse|to|with|wrap)(?![a-z]))/;
const processQueries = /^(?:env|argv|execArgv|versions?|platform|arch|cwd|hrtime|uptime|memoryUsage)\b/;
/** A node that is in no document yet changes nothing on the page. */
const makesDetachedNode = /^document\.create(?:Element|ElementNS|TextNode|DocumentFragment)$/;
const hostGlobals = words("devicePixelRatio global globalThis location matchMedia navigator process self window");
const inputOutputMakers = /^create(?:Connection|ReadStream|WriteStream|Interface)$/;

/** Methods that change the collection or emitter on which they are called. */
export const mutators = words(`
  add addEventListener addListener append clear copyWithin delete fill off on once pop prependListener push register
  removeAllListeners removeEventListener removeListener reverse set setMaxListeners shift sort splice unshift use
`);
/** Methods that call their callback at once. The first of them do so for every element. */
export const visitors = words("flatMap forEach map filter");
export const callers = words(`
  every find findIndex findLast findLastIndex from groupBy reduce reduceRight replace replaceAll some sort toSorted
`);
/** Methods that return something that their receiver holds, rather than a new value. */
export const getters = words("at deref find findLast get next pop shift");
export const promiseMethods = words("catch finally then");
/** Functions that change their first argument, and return it. */
export const changers = words(`
  Object.assign Object.defineProperties Object.defineProperty Object.freeze Object.preventExtensions Object.seal
  Object.setPrototypeOf Reflect.defineProperty Reflect.deleteProperty Reflect.set Reflect.setPrototypeOf inherits
  Error.captureStackTrace
`);
const schedulers =
  /^(?:setTimeout|setInterval|setImmediate|queueMicrotask|requestAnimationFrame|(?:process\.)?nextTick)$/;

const rootOf = (path: string): string => /^[^.(]*/.exec(path)?.[0] ?? "";

function nodeModuleOf({ specifier, path }: LibraryPath): string | undefined {
  if (specifier === undefined) return rootOf(path) === "process" ? "process" : undefined;
  return isBuiltin(specifier) ? specifier.replace(/^node:|\/.*/g, "") : undefined;
}

const withinProcess = ({ path }: LibraryPath): string => path.replace(/^process\.?/, "");

/** Whether other code can set it up: `process.env`, or a global of the project's own. */
export function isAmbientState(origin: LibraryPath): boolean {
  if (nodeModuleOf(origin) === "process") return withinProcess(origin).startsWith("env");
  return origin.specifier === undefined && !valueGlobals.has(rootOf(origin.path)) && origin.path !== "console";
}

/** Whether this member of it tells of the browser or the process, which no stylesheet changes. */
export function describesHost({ specifier, path }: LibraryPath, key: string | undefined): boolean {
  const isGlobalObject = /^(?:globalThis|global|window|self)$/.test(path);
  return specifier !== undefined || hostGlobals.has(isGlobalObject ? (key ?? "") : rootOf(path));
}

export const asksBrowser = ({ specifier, path }: LibraryPath): boolean => !specifier && path === "matchMedia";

export const onlyWraps = ({ specifier = "", path }: LibraryPath): boolean =>
  wrappers.get(specifier)?.has(path) ?? false;

/** One variable of the environment, which may be missing. */
export function isSetting(origin: LibraryPath): boolean {
  return nodeModuleOf(origin) === "process" && /^env\.[^.(]+$/.test(withinProcess(origin));
}

/** The package that a value comes from. Node's own modules are none. */
export function libraryOf({ specifier }: Pick<LibraryPath, "specifier">): string | undefined {
  const isPackage = specifier !== undefined && !isBuiltin(specifier) && !specifier.startsWith(".");
  return isPackage ? splitPackageSpecifier(specifier).name : undefined;
}

/** Whether it may differ from one start of the program to the next. */
export function dependsOnOutside(origin: LibraryPath): boolean {
  const nodeModule = nodeModuleOf(origin);
  if (nodeModule !== undefined) return nodeModule === "os" || !valueModules.has(nodeModule);
  if (origin.specifier === undefined) return isAmbientState(origin);
  return !valuePackages.has(libraryOf(origin) ?? "");
}

const calledName = (path: string): string => /([^.]*?)(?:\(\))*$/.exec(path)?.[1] ?? "";

export const isAssertion = (origin: LibraryPath): boolean => nodeModuleOf(origin) === "assert";
export const isCheck = ({ path }: LibraryPath): boolean => checkVerb.test(calledName(path));

export function endsProcess(origin: LibraryPath): boolean {
  return nodeModuleOf(origin) === "process" && withinProcess(origin) === "exit";
}

/** Whether the callbacks that it is given are sure not to run before it returns. */
export function callsLater(origin: LibraryPath): boolean {
  return schedulers.test(origin.path) || nodeModuleOf(origin) !== undefined || valueGlobals.has(rootOf(origin.path));
}

export type Verdict = "value" | "input-output" | "unknown";

/** What a call into the platform or a package does. A package's code is not read, so this goes by names. */
export function judgeCall(origin: LibraryPath, isNew: boolean, isResultUnused: boolean): Verdict {
  const { specifier, path } = origin;
  const name = calledName(path);
  const nodeModule = nodeModuleOf(origin);
  if (name === "emit" || name === "dispatchEvent") return "unknown";
  if (nodeModule === "process") return processQueries.test(withinProcess(origin)) ? "value" : "unknown";
  if (nodeModule !== undefined) {
    const makesValue = (isNew && name !== "Worker") || (name.startsWith("create") && !inputOutputMakers.test(name));
    return valueModules.has(nodeModule) || makesValue ? "value" : "input-output";
  }
  if (specifier === undefined) {
    if (valueGlobals.has(rootOf(path)) || makesDetachedNode.test(path) || asksBrowser(origin)) return "value";
    if (/^(?:console|fetch|document|localStorage|sessionStorage|WebSocket|Worker)$/.test(rootOf(path)))
      return "input-output";
    if (schedulers.test(path)) return "input-output";
  }
  if (isResultUnused) return "unknown";
  const isBuiltInMethod = path.includes(".") && isBuiltInMemberName(name);
  if (specifier === undefined) return isNew || isBuiltInMethod || valueVerb.test(name) ? "value" : "unknown";
  if (promiseMethods.has(name)) return "unknown";
  const isValuePackage = valuePackages.has(splitPackageSpecifier(specifier).name);
  return isNew || isValuePackage || isBuiltInMethod || !effectVerb.test(name) ? "value" : "unknown";
}
