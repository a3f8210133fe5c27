// The short helper, which is all that most fakes need. It behaves as `createFake` does, and compiles where that does.

/** `exported` is `export `, or nothing in a script. */
export const flatSupportText = (
  exported: string,
): string => `/** Records the calls of each method, and takes each member from \`overrides\`, or else from \`real\`. */
${exported}function createFlatFake<T, Fake>(
  name: string,
  overrides: Partial<T>,
  real: T | undefined,
  members: Record<keyof T, "method" | "value">,
): Fake;
${exported}function createFlatFake(name: string, overrides: object, real: unknown, members: Record<string, string>): object {
  const calls: Record<string, unknown[][]> = {};
  const missing = (key: string) => new Error(\`\${name}.\${key} was not given to the fake\`);
  // A test runner that prints the fake would trip over a getter that throws.
  const notGiven: ProxyHandler<object> = {
    get(target, key): unknown {
      if (members[String(key)] === "value") throw missing(String(key));
      return Reflect.get(target, key);
    },
  };
  const fake = { calls };
  Object.setPrototypeOf(fake, new Proxy({}, notGiven));
  for (const key of Object.keys(members)) {
    const read = (source: unknown): unknown => Reflect.get(Object(source), key);
    if (members[key] === "method") {
      calls[key] = [];
      Reflect.set(fake, key, (...args: unknown[]): unknown => {
        calls[key]?.push(args);
        const source = read(overrides) ? overrides : real;
        const method = read(source);
        if (typeof method !== "function") throw missing(key);
        return Reflect.apply(method, source, args);
      });
    } else if (key in overrides || real) {
      const get = () => read(key in overrides ? overrides : real);
      const set = (value: unknown) => {
        if (key in overrides) Object.defineProperty(fake, key, { value, writable: true });
        else Reflect.set(Object(real), key, value);
      };
      Object.defineProperty(fake, key, { get, set, enumerable: true, configurable: true });
    }
  }
  return fake;
}`;
