// The parts of the language and of Node that only compute, so that no test has a reason to stand in for them.

const words = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

const pureGlobals = words(`
  AbortController Array ArrayBuffer BigInt BigInt64Array BigUint64Array Blob Boolean Buffer CustomEvent DataView Date
  DOMException Event Float32Array Float64Array FormData Function Headers Int16Array Int32Array Int8Array Intl JSON Map
  Math Number Object Promise Proxy Reflect RegExp Request Response Set String Symbol TextDecoder TextEncoder Uint16Array
  Uint32Array Uint8Array Uint8ClampedArray URL URLSearchParams WeakMap WeakRef WeakSet atob btoa decodeURI
  decodeURIComponent encodeURI encodeURIComponent escape isFinite isNaN parseFloat parseInt structuredClone unescape
`);
const pureModules = words("assert buffer events path querystring stream string_decoder url util");

export const isPureGlobal = (name: string): boolean => pureGlobals.has(name) || name.endsWith("Error");
export const isPureModule = (specifier: string): boolean => pureModules.has(specifier.replace(/^node:|\/.*/g, ""));

/** The members of those globals whose answer differs from one call to the next. */
export const isChanceOrClock = (path: string): boolean => path === "Math.random" || path === "Date.now";

const prototypes = [String, Number, Array, RegExp, Function, Map, Set, Promise, Date].map((type) => type.prototype);

/** Whether a member of this name may be one of a string, a list or another of the language's own values. */
export const isBuiltInMemberName = (name: string): boolean => prototypes.some((prototype) => name in prototype);
