import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { flowOfWhole, flowsInside, walkFlows } from "../../../src/engine/analysis/types/flows";
import { mayHoldAny, mostOpened, storedParts, typeFinder } from "../../../src/engine/analysis/types/holds";
import { asOperand, hasName, squeezedSignature } from "../../../src/engine/edit/speller/type-text";
import { withProject } from "../../../src/engine/refactoring/projects";
import { TestProject } from "../../support/project";

const chain = (name, length, last) =>
  Array.from({ length }, (_, n) => `interface ${name}${n} { next: ${n + 1 < length ? name + (n + 1) : last} }`).join(
    "\n",
  );

const code = `export interface Pool { query(): void }
interface Closable { query(): void; close?(): void }
interface App { jobs: Map<string, { db: Pool | undefined }[]>; name: string }
interface Growing<T> { value: T; more: Growing<T[]>; pair: Growing<[T, T]> }
interface Wider<T> { value: T; more: Wider<T[]>; pair: Wider<[T, T]> }
type Numbers = Growing<number>;
type WiderNumbers = Wider<number>;
interface Disk { load(): Pool; save(all: Closable[]): void }
interface Store { load(): Closable; save(all: Pool[]): void }
${chain("Deep", 12, "Pool")}
${chain("DeepView", 12, "Closable")}
${chain("Huge", mostOpened + 10, "Pool")}
${chain("HugeView", mostOpened + 10, "Closable")}
`;

function withTypes(check) {
  const disk = new TestProject({ "src/types.ts": code });
  withProject(disk.snapshot(), disk.path("src/types.ts"), (project) => {
    const { statements } = project.sourceOf(disk.path("src/types.ts"));
    const declared = (name) => statements.find((node) => ts.getNameOfDeclaration(node).text === name);
    check(project, (name) => project.checker.getTypeAtLocation(declared(name)));
  });
}

test("a type is searched to any depth, and one that is too large is unknown", () => {
  withTypes((project, type) => {
    const pool = type("Pool");
    const poolsIn = typeFinder(project.checker, {
      matches: (part) => part === pool,
      partsOf: (part) => storedParts(project, part),
    });
    const pathsIn = (name) => poolsIn(type(name)).found.map(({ path }) => path.join("."));
    expect(pathsIn("App")).toEqual(["jobs.[].db"]);
    expect(pathsIn("Deep0")).toEqual([Array(12).fill("next").join(".")]);
    expect(poolsIn(type("Numbers"))).toEqual({ found: [], isComplete: true });
    expect(poolsIn(type("Huge0"))).toEqual({ found: [], isComplete: false });
    expect(mayHoldAny(poolsIn(type("Huge0")))).toBe(true);
  });
});

test("a search for the first match does not open a type again that it has answered for", () => {
  withTypes((project, type) => {
    const opened = [];
    const poolIn = typeFinder(project.checker, {
      matches: (part) => part === type("Pool"),
      partsOf: (part) => (opened.push(part), storedParts(project, part)),
      stopsAtFirst: true,
    });
    poolIn(type("Huge1"));
    poolIn(type("Deep1"));
    opened.length = 0;
    expect(poolIn(type("Huge0")).isComplete).toBe(false);
    expect(poolIn(type("Deep0")).found.map(({ path }) => path.length)).toEqual([12]);
    expect(opened.length).toBe(2);
  });
});

test("results flow out and arguments in, to any depth, and too many flows are unknown", () => {
  withTypes(({ checker }, type) => {
    const walk = (from, to) => {
      const pools = [];
      const answer = walkFlows([flowOfWhole(type(from), type(to))], (flow) => {
        const inner = flowsInside(checker, flow);
        pools.push(...inner.filter((next) => next.from.type === type("Pool")).map(({ through }) => through));
        return inner;
      });
      return [answer, ...pools];
    };
    expect(walk("Disk", "Store")).toEqual(["complete", "result", "item"]);
    expect(walk("Deep0", "DeepView0")).toEqual(["complete", "property"]);
    expect(walk("Numbers", "WiderNumbers")).toEqual(["complete"]);
    expect(walk("Huge0", "HugeView0")).toEqual(["unknown"]);
  });
});

test("spelled code is read by its tokens, and not by its letters", () => {
  const texts = ["...T[]", "`a${T}`", "sdk.T", "'a T b'", "/** T */ number", "`T ${U}`"];
  expect(texts.filter((text) => hasName(text, "T"))).toEqual(["...T[]", "`a${T}`"]);
  expect(["A<B> | C<D>", '"a|b"', "Map<A | B, C>"].map(asOperand)).toEqual(["(A<B> | C<D>)", '"a|b"', "Map<A | B, C>"]);
  expect(squeezedSignature("(a: Book) => void")).toBe(squeezedSignature("(b: Book) => void"));
  expect(squeezedSignature("(a: { id: Book }) => void")).not.toBe(squeezedSignature("(a: { key: Book }) => void"));
});
