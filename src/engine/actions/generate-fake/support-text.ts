// The helpers that a project gets with its first fake that is not flat. They have to compile under any options, from
// TypeScript 4.9 on.

/** `exported` is `export `, or nothing in a script. */
export const supportText = (exported: string): string => `/** A "chain" is a method that may return its own object. */
type Kind = "method" | "chain" | "value";

/** An object may be optional, callable, or open to any key. */
type Traits = { "?"?: true; "()"?: true; "[key]"?: true };

type Named<Key> = string extends Key ? never : Key;

/** With "?", a member that was not given is absent. */
type Member<T> = Kind | \`\${Kind}?\` | Members<NonNullable<T>>;

/** A fake stops compiling when its interface gains a member. */
type Table<T> = {
  [Key in keyof T as Named<Key>]-?: Member<T[Key]>;
};

type Members<T> = Table<T> | (Table<T> & Traits);

type Call<T> = T extends (...args: infer A) => infer R ? (...args: A) => R : never;

type At<T, Key> = Key extends keyof T ? T[Key] : [];

type Override<T, Calls> = Calls extends unknown[] ? T : Overrides<NonNullable<T>, Calls>;

type Some<T, Calls> = {
  [Key in keyof T]?: Override<T[Key], At<Calls, Key>>;
};

/** Any part of a \`T\`, at each level that records calls. */
${exported}type Overrides<T, Calls> = Some<T, Calls> | Call<T>;

/** The fake, or an object that a path leads to from it. */
interface Level {
  readonly path: string;
  readonly members: object;
  readonly calls: Record<PropertyKey, object>;
  readonly parent?: Level;
  overrides(): unknown;
  real(): unknown;
}

${exported}function createFake<T, Fake>(name: string, overrides: unknown, real: T | undefined, members: Members<T>): Fake;
${exported}function createFake(name: string, overrides: unknown, real: unknown, members: object): object {
  const calls = {};
  const fake = build({
    path: name,
    members,
    calls,
    overrides: () => overrides ?? {},
    real: () => real,
  });
  const key = "calls" in members ? "recordedCalls" : "calls";
  return Object.defineProperty(fake, freeKey(members, key), {
    value: calls,
    enumerable: !("[key]" in members),
  });
}

function build(level: Level): object {
  const { members } = level;
  const fake = "()" in members ? callable(level) : {};
  for (const key of Reflect.ownKeys(members)) {
    const member = read(members, key);
    if (member && typeof member === "object") {
      addObject(fake, level, key, member);
    } else if (member === "value" || member === "value?") {
      addValue(fake, level, key, member === "value?");
    } else if (typeof member === "string") {
      addMethod(fake, level, key, member);
    }
  }
  if (!("[key]" in members)) return fake;
  for (const source of [level.real(), level.overrides()]) {
    for (const key of Reflect.ownKeys(Object(source))) {
      if (!(key in fake)) addValue(fake, level, key, true);
    }
  }
  return fake;
}

function addMethod(fake: object, level: Level, key: PropertyKey, kind: string): void {
  level.calls[key] = [];
  if (kind.endsWith("?") && !find(level, key)) return;
  hold(fake, key, (...args: unknown[]) => {
    record(level, key, args);
    const source = find(level, key) ? sourceOf(level, key) : level.real();
    const method = read(source, key);
    if (typeof method !== "function") throw missing(level, key);
    const result: unknown = Reflect.apply(method, source, args);
    const isChained = kind.startsWith("chain") && result === source;
    return isChained ? fake : result;
  });
}

function addValue(fake: object, level: Level, key: PropertyKey, isOptional: boolean): void {
  const source = sourceOf(level, key);
  if (source) expose(fake, level, key, () => find(level, key));
  if (source || isOptional) return;
  // A test runner that prints the fake would trip over a getter.
  const inherited = Object.create(Object.getPrototypeOf(fake));
  const trap = new Proxy(inherited, {
    get(target, name, self): unknown {
      if (name !== key) return Reflect.get(target, name, self);
      if (!sourceOf(level, key)) throw missing(level, key);
      return find(level, key);
    },
  });
  Object.setPrototypeOf(fake, trap);
}

function addObject(fake: object, level: Level, key: PropertyKey, members: object): void {
  const calls = {};
  level.calls[key] = calls;
  const inner = build({
    path: \`\${level.path}.\${String(key)}\`,
    members,
    calls,
    parent: level,
    overrides: () => read(level.overrides(), key) ?? {},
    real: () => read(level.real(), key),
  });
  if ("?" in members && !find(level, key)) return;
  expose(fake, level, key, () => inner);
}

function callable(level: Level): object {
  const key = freeKey(level.members, "invoke");
  level.calls[key] = [];
  function invoke(...args: unknown[]): unknown {
    record(level, key, args);
    const isGiven = typeof level.overrides() === "function";
    const side = isGiven ? "overrides" : "real";
    const source = level[side]();
    if (typeof source !== "function") throw missing(level);
    if (new.target) return Reflect.construct(source, args);
    return Reflect.apply(source, level.parent?.[side](), args);
  }
  // A bound function has no fixed member of its own.
  return invoke.bind(undefined);
}

/** Reads live. A write reaches \`real\`, but never \`overrides\`. */
function expose(fake: object, level: Level, key: PropertyKey, get: () => unknown): void {
  const isHeld = key in Object(sourceOf(level, key));
  Object.defineProperty(fake, key, {
    get,
    set(value: unknown) {
      const real = level.real();
      if (real && sourceOf(level, key) === real) {
        Object.assign(real, { [key]: value });
      } else {
        hold(fake, key, value);
      }
    },
    enumerable: isHeld || key in level.calls,
    configurable: true,
  });
}

function hold(fake: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(fake, key, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}

function record(level: Level, key: PropertyKey, args: unknown[]): void {
  const calls = level.calls[key];
  if (Array.isArray(calls)) calls.push(args);
}

function sourceOf(level: Level, key: PropertyKey): unknown {
  const overrides = level.overrides();
  if (!(key in Object(overrides))) return level.real();
  // Every object seems to give \`toString\` and its kin.
  const isBuiltIn = key in {} && read(overrides, key) === read({}, key);
  return isBuiltIn ? level.real() : overrides;
}

function find(level: Level, key: PropertyKey): unknown {
  return read(sourceOf(level, key), key);
}

function read(source: unknown, key: PropertyKey): unknown {
  return source ? Reflect.get(Object(source), key) : undefined;
}

function freeKey(members: object, wanted: string): string {
  let key = wanted;
  for (let n = 2; key in members; n++) key = wanted + n;
  return key;
}

function missing({ path }: Level, key?: PropertyKey): Error {
  const name = key === undefined ? "()" : \`.\${String(key)}\`;
  return new Error(\`\${path}\${name} was not given to the fake\`);
}`;
