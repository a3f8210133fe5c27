// What a test does to the code that it runs. An ES project tests with Vitest, and a CommonJS one with Jest.
import { testFile, used, type Draft, type Hazard, type Scene } from "../draft";

/** A stand-in for the runners' own objects. Mocking a module is the loader's work. */
const standIn = (name: string): string => `const undo: (() => void)[] = [];
function replace(owner: object, key: PropertyKey, value: unknown): void {
  const old: unknown = Reflect.get(owner, key);
  Object.assign(owner, { [key]: value });
  undo.unshift(() => Object.assign(owner, { [key]: old }));
}
export const ${name} = {
  mock(_path: string, _factory: () => object): void {},
  spyOn<T extends object>(owner: T, key: keyof T): { mockReturnValue(value: unknown): void } {
    return { mockReturnValue: (value: unknown): void => replace(owner, key, () => value) };
  },
  useFakeTimers({ now }: { now: number }): void {
    replace(globalThis, "Date", class extends Date { static override now = (): number => now; });
  },
  restoreAllMocks(): void {
    for (const step of undo.splice(0)) step();
  },
};`;

function runner(draft: Draft): string {
  const [from, name] = draft.format === "esm" ? ["vitest", "vi"] : ["@jest/globals", "jest"];
  const file = `node_modules/${from}/index.ts`;
  if (draft.textOf(file) === "") draft.append(file, standIn(name));
  return draft.use(testFile, { from, name });
}

/** Runs each subject with a stub in place, which is set before or after the subject is made. */
function stubbed(draft: Draft, { subjects }: Scene, label: string, stub: string, isLate: boolean): void {
  for (const subject of subjects) {
    const making = `const value = new ${draft.use(testFile, subject)}(${subject.given});`;
    const statements = [`${runner(draft)}.restoreAllMocks();`, ...(isLate ? [making, stub] : [stub, making])];
    draft.print(testFile, label, used(draft, testFile, subject, "value"), statements);
  }
}

export const testHazards: Record<string, Hazard> = {
  "mock-module"(draft, scene, dice) {
    const needed = new Set(scene.subjects.flatMap(({ from, user }) => [from, user.from]));
    const mockable = scene.collaborators.filter(({ from }) => !needed.has(from) && from !== "src/hub.ts");
    if (mockable.length === 0) return;
    const { from, name, method } = dice.pick(mockable);
    const stub = method ? `{ ${method}: () => 99 }` : "() => 99";
    draft.append(
      testFile,
      `${runner(draft)}.mock("${draft.specifier(testFile, from)}", () => ({ ${name}: ${stub} }));`,
    );
    for (const subject of scene.subjects) draft.print(testFile, "mock", used(draft, testFile, subject));
  },
  "spy-on-collaborator"(draft, scene, dice) {
    // Node does not let the exports of an ES module be replaced.
    const reachable = scene.collaborators.filter(({ method }) => method ?? draft.format === "commonjs");
    if (reachable.length === 0) return;
    const collaborator = dice.pick(reachable);
    const { from, name, method } = collaborator;
    if (!method) draft.import(testFile, from, "* as spied");
    const target = method ? `${draft.use(testFile, collaborator)}, "${method}"` : `spied, "${name}"`;
    stubbed(draft, scene, "spy", `${runner(draft)}.spyOn(${target}).mockReturnValue(77);`, dice.chance(0.5));
  },
  "spy-on-method"(draft, scene, dice) {
    const subject = dice.pick(scene.subjects);
    const owner = dice.pick(["value", `${subject.name}.prototype`]);
    const stub = `${runner(draft)}.spyOn(${owner}, "${subject.method}").mockReturnValue("spied");`;
    stubbed(draft, { ...scene, subjects: [subject] }, "method", stub, true);
  },
  "fake-timers"(draft, scene, dice) {
    stubbed(draft, scene, "timers", `${runner(draft)}.useFakeTimers({ now: 5 });`, dice.chance(0.5));
  },
};
