// The built-ins that are known to be safe: those that keep, compare or pass on a value and never look into it, those
// that only read its fields, and those that change nothing.
// Whatever is missing here is taken to do anything, so an incomplete list costs precision and nothing else.

/** `owner` is the global interface or namespace that declares `member`. The member `()` is its call or its `new`. */
export interface BuiltIn {
  readonly owner: string;
  readonly member: string;
}

export interface SafeBuiltIn {
  /** What becomes of an argument: it goes into the receiver, into the result, or nowhere. */
  readonly argument: "stored" | "returned" | "dropped";
  /** It goes by the identity of what it gets or holds. */
  readonly compares?: boolean;
  /** It reads the fields of its argument, so it is safe only for what those fields hold. */
  readonly opens?: boolean;
  /** With no argument it turns the items into text. */
  readonly needsArgument?: boolean;
}

const lists = ["Array", "ReadonlyArray"];
const keyed = ["Set", "ReadonlySet", "WeakSet", "Map", "ReadonlyMap", "WeakMap"];
const promises = ["Promise", "PromiseLike"];
const iterators = [
  ...["Iterable", "Iterator", "IterableIterator", "IteratorObject", "Generator"].flatMap((name) => [
    name,
    `Async${name}`,
  ]),
  "ArrayIterator",
  "MapIterator",
  "SetIterator",
];

const containers = new Set([...lists, ...keyed, ...promises, ...iterators, "ArrayLike", "WeakRef"]);

/** Whether a global type of this name holds items of its type arguments. */
export const isContainerName = (name: string): boolean => containers.has(name);

const table: readonly (readonly [owners: readonly string[], members: string, conduct: SafeBuiltIn])[] = [
  [lists, "push unshift splice fill", { argument: "stored" }],
  [lists, "includes indexOf lastIndexOf", { argument: "dropped", compares: true }],
  [lists, "sort toSorted", { argument: "dropped", needsArgument: true }],
  [lists, "at pop shift slice concat flat reverse toReversed toSpliced with", { argument: "returned" }],
  [lists, "findIndex findLast findLastIndex reduceRight", { argument: "returned" }],
  [[...lists, ...iterators], "map flatMap filter find some every reduce", { argument: "returned" }],
  [[...lists, ...keyed, ...iterators], "forEach keys values entries clear", { argument: "dropped" }],
  [iterators, "take drop toArray", { argument: "dropped" }],
  [keyed, "add set", { argument: "stored", compares: true }],
  [keyed, "get has delete", { argument: "dropped", compares: true }],
  [promises, "then catch finally", { argument: "returned" }],
  [["WeakRef"], "deref", { argument: "dropped" }],
  [["WeakRefConstructor"], "()", { argument: "returned" }],
  [keyed.map((name) => `${name}Constructor`), "()", { argument: "returned", compares: true }],
  [["PromiseConstructor"], "resolve all race any", { argument: "returned" }],
  [["ArrayConstructor"], "from of", { argument: "returned" }],
  [["ArrayConstructor"], "isArray", { argument: "dropped" }],
  [["BooleanConstructor"], "()", { argument: "dropped" }],
  [["ObjectConstructor"], "is", { argument: "dropped", compares: true }],
  [["ObjectConstructor"], "keys hasOwn", { argument: "dropped", opens: true }],
  [["ObjectConstructor"], "values entries fromEntries freeze", { argument: "returned", opens: true }],
];

const safe = new Map(
  table.flatMap(([owners, members, conduct]) =>
    owners.flatMap((owner) => members.split(" ").map((member) => [`${owner}.${member}`, conduct] as const)),
  ),
);

export function safeBuiltIn(owner: string, member: string): SafeBuiltIn | undefined {
  return safe.get(`${owner}.${member}`);
}

const readers: readonly (readonly [owner: string, members: string, sees: "enumerable" | "own"])[] = [
  ["JSON", "stringify", "enumerable"],
  ["globalThis", "structuredClone", "enumerable"],
  ["ObjectConstructor", "getOwnPropertyNames getOwnPropertyDescriptors", "own"],
  ["Reflect", "ownKeys", "own"],
];

export const ownKeyListers = readers.flatMap(([, members, sees]) => (sees === "own" ? members.split(" ") : []));

/** The fields that a built-in sees, if it prints, copies or lists those of its argument and does nothing else to it. */
export function fieldsSeenBy({ owner, member }: BuiltIn): "enumerable" | "own" | undefined {
  return readers.find(([name, members]) => name === owner && members.split(" ").includes(member))?.[2];
}

/** The words are those of analysis/effects. */
export type BuiltInEffect = "none" | "reads-changing" | "throws" | "outside" | "changes";

const primitives = ["String", "Number", "Boolean", "BigInt", "Symbol"];
const listReaders = `at concat entries every filter find findIndex findLast findLastIndex flat flatMap forEach includes
  indexOf join keys lastIndexOf map reduce reduceRight slice some subarray to\\w+ values with`;

/** The first row that fits counts. Owners and members are patterns. */
const harmless: readonly (readonly [owners: readonly string[], members: string, effect: BuiltInEffect])[] = [
  [["Math"], "random", "outside"],
  [["DateConstructor", "PromiseLike", "Promise"], ".*", "outside"],
  [["PromiseConstructor"], "resolve reject all allSettled race any", "outside"],
  [["RegExpConstructor", "BigIntConstructor"], "\\(\\)", "throws"],
  [["globalThis"], "decodeURI decodeURIComponent", "throws"],
  [["JSON"], "parse", "throws"],
  [["\\w+Constructor"], "\\(\\)", "none"],
  [["globalThis"], "\\(\\) parseInt parseFloat isNaN isFinite encodeURI encodeURIComponent", "none"],
  [["Math", ...primitives, ...primitives.map((name) => `${name}Constructor`)], ".*", "none"],
  [["\\w*Array"], listReaders, "reads-changing"],
  [["\\w*ArrayConstructor"], "from of isArray", "reads-changing"],
  [keyed, "get has keys values entries forEach", "reads-changing"],
  [["Date", "Object"], "get\\w+ to\\w+ valueOf hasOwnProperty", "reads-changing"],
  [["ObjectConstructor"], "keys values entries fromEntries hasOwn is is\\w+ get\\w+ create freeze", "reads-changing"],
  [["Reflect"], "get\\w* has ownKeys", "reads-changing"],
  [["JSON"], "stringify", "reads-changing"],
  [["\\w*Function"], "bind", "reads-changing"],
  [["\\w+Format", "Collator"], "format\\w* compare", "reads-changing"],
];

const oneOf = (patterns: readonly string[]): string => `(?:${patterns.join("|")})`;
const effects = harmless.map(
  ([owners, members, effect]) => [new RegExp(`^${oneOf(owners)}\\.${oneOf(members.split(/\s+/))}$`), effect] as const,
);

/** What a function of the language does, apart from calling those that it is given. */
export function effectOfBuiltIn({ owner, member }: BuiltIn): BuiltInEffect {
  return effects.find(([pattern]) => pattern.test(`${owner}.${member}`))?.[1] ?? "changes";
}

/** The methods of an array that change it. */
export const arrayMutators: ReadonlySet<string> = new Set(
  "push pop shift unshift splice sort reverse fill copyWithin".split(" "),
);
