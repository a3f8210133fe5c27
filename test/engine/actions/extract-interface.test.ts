import ts from "typescript";
import { describe, expect, test } from "vitest";
import { errorsOf } from "../../../scripts/judge/compile";
import { offersAt, wideDependencies } from "../../../src/engine/refactoring";
import { fixturesIn, readFixture } from "../../support/fixture-file";
import { projectOf, testFixtures } from "../../support/fixtures";
import { TestProject } from "../../support/project";

testFixtures("extract-interface");

/** The files of a fixture's result, which the tests above hold to be the action's. */
function resultFiles(result: string) {
  const [, ...parts] = result.split(/^--- (.+)\n/m);
  return parts.flatMap((file, index) => (index % 2 === 0 ? [{ file, text: parts[index + 1] }] : []));
}

describe("taking any member out of an extracted interface breaks compilation", () => {
  // A class's own interface has its public members, used or not.
  const fixtures = fixturesIn("extract-interface").filter((name) => !/class-side|refusals/.test(name));
  test.each(fixtures)("%s", (name) => {
    const fixture = readFixture(name);
    const project = projectOf(fixture);
    const edited = resultFiles(fixture.result);
    const old = errorsOf(project.compile());
    for (const { file, text } of edited) project.write(file, text);
    expect(errorsOf(project.compile())).toEqual(old);
    let tried = 0;
    for (const { file, text } of edited) {
      const isNew = (node: ts.Node) =>
        ts.isInterfaceDeclaration(node) && !fixture.files[file]?.includes(`interface ${node.name.text}`);
      const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
      for (const member of source.statements.filter(isNew).flatMap((node) => node.members)) {
        // A setter alone can be read, so a getter goes with its setter.
        if (ts.isGetAccessor(member)) continue;
        project.write(file, text.slice(0, member.pos) + text.slice(member.end));
        // An import or a type parameter that is left unused would not count.
        const errors = errorsOf(project.compile()).filter((error) => !/ TS6\d{3}:/.test(error));
        expect(errors, `${member.getText()} in ${file}`).not.toEqual(old);
        tried++;
      }
      project.write(file, text);
    }
    expect(tried).toBeGreaterThan(0);
  });
});

const store = `export class Store {
  private secret = 0;
  ${[..."abcdefgh"].map((name) => `${name}() { return this.secret; }`).join("\n")}
}`;

test("a hint marks what uses a small part of a large class, where the refactoring would work", () => {
  const text = `import type { Store } from "./store.js";
    export const narrow = (few: Store) => few.a() + few.b();
    export const broad = (many: Store) => many.a() + many.b() + many.c();
    export const nosy = (hidden: Store) => hidden.a() + hidden["secret"];
    export const dated = (when: Date) => when.getDay();
    export class Shop { constructor(private kept: Store) {} open() { return this.kept.h(); } }`;
  const project = new TestProject({ "src/store.ts": store, "src/use.ts": text });
  const hints = wideDependencies(project.snapshot(), project.path("src/use.ts"));
  expect(hints.map(({ span, message }) => `${text.slice(span.start, span.end)} ${message}`)).toEqual([
    "few uses 2 of 8 members of Store",
    "kept uses 1 of 8 members of Store",
  ]);
});

test("it is offered on declarations that may hold an object, and nowhere else", () => {
  const text = `import { Store } from "./store.js";
    export function open(typed: Store, count: number, done: () => Store) {
      const made = new Store(), label = "text", unread = done();
      return [typed.a(), made, label.length, unread, count];
    }`;
  const project = new TestProject({ "src/store.ts": store, "src/use.ts": text });
  const isOffered = (place: string) =>
    offersAt(project.snapshot(), project.path("src/use.ts"), text.indexOf(place), "pointless").some(
      ({ action }) => action === "extract-interface",
    );
  const places = ["typed:", "Store, count", "made =", "count:", "done:", "label =", "unread =", "new Store", "typed.a"];
  expect(places.filter(isOffered)).toEqual(["typed:", "Store, count", "made ="]);
});
