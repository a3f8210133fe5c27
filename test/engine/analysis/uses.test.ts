import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { descendants } from "../../../src/engine/analysis/syntax";
import { usesOf, usesOfInstances } from "../../../src/engine/analysis/uses/uses";
import { withProject } from "../../../src/engine/refactoring/projects";
import { TestProject } from "../../support/project";

/** Code around one `make()`, and the uses of what that gives. */
const samples = {
  "an alias": ["const a = make(); const b = a; b.run();", "member run"],
  "a pattern": ["const { run, ...rest } = make();", "member run, whole"],
  "a field of a literal": ["const box = { job: make(), n: 1 }; box.job.run(); console.log(box.n);", "member run"],
  "a literal that is printed": ["const box = { job: make() }; console.log({ ...box });", "unseen"],
  "a generic function": ["const same = <T>(x: T) => x; same(make()).run();", "member run"],
  "a generic function that serialises": ["function say<T>(x: T) { JSON.stringify([{ x }]); } say(make());", "unseen"],
  "a list": ["const all: Job[] = []; all.push(make()); all.map((job) => job.id).join();", "member id"],
  "a list that is joined": ["[make()].join();", "unseen"],
  "a list that is sorted as text": ["[make()].sort();", "unseen"],
  "a list that is sorted by a key": ["[make()].sort((a, b) => a.id - b.id);", "member id"],
  "a caller's list": [
    "function add(to: Job[]) { to.push(make()); } const all: Job[] = []; add(all); `${all}`;",
    "unseen",
  ],
  "a map's key": [
    "const m = new Map([[make(), { note: 1 }]]); for (const [job, info] of m) console.log(job.id, info);",
    "compared, member id",
  ],
  "a promise": ["async function get() { return make(); } get().then((job) => job.run());", "member run"],
  "a promise's resolve": ["(await new Promise<Job>((done) => done(make()))).run();", "member run"],
  "a generator": ["function* all() { yield make(); } for (const job of all()) job.run();", "member run"],
  "a rest parameter": ["function each(...all: object[]) { for (const x of all) 'id' in x; } each(make());", "has"],
  "a record": [
    "const by: Record<string, Job> = {}; by[`${1}` as string] = make(); Object.values(by)[0].run();",
    "member run",
  ],
  "the keys of the value": ["Object.keys(make());", "whole"],
  "a field of a class": ["class A { constructor(readonly job: unknown) {} } console.log(new A(make()));", "unseen"],
  "a hidden field": ["class A { #job = make(); go() { this.#job.run(); } } console.log(new A());", "member run"],
  "an overriding method": [
    "class A { put(_: object) {} } class B extends A { put(x: object) { console.log(x); } } new A().put(make());",
    "unseen",
  ],
  "a callback that is not known": ["function go(use: (job: Job) => void) { use(make()); }", "unseen"],
  "a closure that a package gets": ["setTimeout(() => make());", "unseen"],
  "a throw": ["try { throw make(); } catch {}", "unseen"],
  "a test of its class": ["const x: unknown = make(); if (x && x instanceof Error) {}", "class-test"],
};

const job = "export class Job { id = 1; run() {} }\nexport declare function make(): Job;\n";
const files = Object.values(samples).map(([code], index) => [
  `src/s${index}.ts`,
  `import { make, type Job } from "./job.js";\n${code}\n`,
]);
function summary(uses) {
  const words = [...uses].map((use) => (use.kind === "member" ? `member ${use.names}` : use.kind));
  return [...new Set(words)].sort().join(", ");
}

test("a value is followed wherever that is safe, and is unseen elsewhere", () => {
  const disk = new TestProject({ "src/job.ts": job, ...Object.fromEntries(files) });
  const found = withProject(disk.snapshot(), disk.path("src/job.ts"), (project) =>
    Object.keys(samples).map((name, index) => {
      const calls = descendants(project.sourceOf(disk.path(`src/s${index}.ts`)), ts.isCallExpression);
      const start = calls.find((node) => node.getText() === "make()");
      return [name, summary(usesOf(project, start))];
    }),
  );
  expect(found).toEqual(Object.entries(samples).map(([name, [, expected]]) => [name, expected]));
});

test("the objects of a class leave our sight through `this` too", () => {
  const disk = new TestProject({
    "src/own.ts": `class Quiet { n = 1; add() { return this; } }
class Loud { tell() { console.log(this); } }
export const n = new Quiet().add().n;
`,
  });
  const file = disk.path("src/own.ts");
  const found = withProject(disk.snapshot(), file, (project) =>
    descendants(project.sourceOf(file), ts.isClassDeclaration).map((owner) => summary(usesOfInstances(project, owner))),
  );
  expect(found).toEqual(["member add, member n", "unseen"]);
});
