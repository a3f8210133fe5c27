import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { effectsOf } from "../../../src/engine/analysis/effects/effects";
import { canGoFirst } from "../../../src/engine/analysis/effects/interference";
import { changersOf } from "../../../src/engine/analysis/effects/steadiness";
import { withProject } from "../../../src/engine/refactoring/projects";
import { TestProject } from "../../support/project";

const prelude = `declare function outside(value?: unknown): number;
const list = [1], box = { n: 1 }, text = "a", pattern = /a/g;
const quiet = { n: 1 }, given = { n: 1 }, aliased = { n: 1 };
let count = 0;
function bump() { count++; }
function sum(to: number) { let total = 0; total += to; return total; }
function check(n: number) { if (n < 0) throw new Error("negative"); }
function show(value: { n: number }) { return value.n; }
function reset(value: { n: number }) { value.n = 0; }
const bound = bump.bind(undefined);
const lazy = { get made() { return [1]; }, get through() { return lazy.made; } };
show(quiet); outside(given); reset(aliased);
`;

/** Asks about the expressions of each sample, which are written as a list. */
function answers(samples, ask) {
  const lists = Object.keys(samples).map((code) => `void [${code}];`);
  const disk = new TestProject({ "src/a.ts": prelude + lists.join("\n") + "\nexport {};" });
  const file = disk.path("src/a.ts");
  return withProject(disk.snapshot(), file, (project) => {
    const { statements } = project.sourceOf(file);
    const found = statements.filter(({ expression }) => expression && ts.isVoidExpression(expression));
    const asked = found.map(({ expression }) => ask(project, ...expression.expression.elements));
    return Object.fromEntries(Object.keys(samples).map((code, index) => [code, asked[index]]));
  });
}

test("effects are followed into calls, and a built-in changes something unless it is listed", () => {
  const samples = {
    "sum(2), text.trim(), new Map(), () => bump()": "",
    "box.n": "reads",
    "list.includes(1)": "reads-changing",
    "list.map(bump)": "changes reads reads-changing",
    "list.push(1)": "changes",
    "pattern.compile('b')": "changes",
    "check(1)": "throws",
    "JSON.parse(text)": "throws",
    "Date.now()": "outside",
    "outside()": "unseen",
    "outside(box)": "changes unseen",
  };
  const kinds = (project, ...code) => [...new Set([...effectsOf(project, code)].map(({ kind }) => kind))];
  expect(
    answers(samples, (...given) =>
      kinds(...given)
        .sort()
        .join(" "),
    ),
  ).toEqual(samples);
});

test("code goes first only where neither side can tell", () => {
  const samples = {
    "outside(), sum(1)": true,
    "box.n, list.length": true,
    "box.n, reset(box)": false,
    "list.length, list.push(1)": false,
    "check(1), box.n": false,
    "bound(), box.n": false,
    "Date.now(), Math.random()": false,
  };
  expect(answers(samples, (project, earlier, later) => canGoFirst(project, later, [earlier]))).toEqual(samples);
});

test("a property holds still unless its object reaches code that may set it", () => {
  const samples = { "quiet.n": [], "given.n": "anything", "aliased.n": "anything", "lazy.through": "reading" };
  expect(answers(samples, changersOf)).toEqual(samples);
});
