import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { normalize, Snapshot } from "../../../src/engine";
import { plan } from "../../../src/engine/refactoring";
import { writeJson } from "../../corpora";
import type { Benchmark, Row } from "../benchmark";
import { tsc } from "../compiler-peer";
import { duration, race, ratio, type Script } from "../measure";

const [levels, valuesPerClass, calls] = [3, 20, 10];
const allowedShare = 1.15;

/** `Part0` holds a `Part1`, and so on down. Every class has 20 required values, which is the hardest case. */
function classes(): string {
  const declarations = Array.from({ length: levels + 1 }, (_, level) => {
    const parameters = Array.from({ length: valuesPerClass }, (__, index) => {
      const type = index === 0 && level < levels ? `Part${level + 1}` : index % 2 ? "number" : "string";
      return `readonly value${index}: ${type}`;
    });
    return `export class Part${level} {\n  constructor(${parameters.join(", ")}) {}\n}\n`;
  });
  return declarations.join("\n");
}

function construction(level: number): string {
  const values = Array.from({ length: valuesPerClass }, (_, index) =>
    index === 0 && level < levels ? construction(level + 1) : index % 2 ? `${index}` : `"text"`,
  );
  return `new Part${level}(${values.join(", ")})`;
}

function layOut(folder: string): void {
  const compilerOptions = { target: "es2022", module: "preserve", strict: true, types: [], skipLibCheck: true };
  const names = Array.from({ length: levels + 1 }, (_, level) => `Part${level}`);
  const uses = Array.from({ length: calls }, (_, index) => `export const part${index} = ${construction(0)};\n`);
  writeJson(`${folder}/tsconfig.json`, { compilerOptions });
  fs.writeFileSync(`${folder}/parts.ts`, classes());
  fs.writeFileSync(`${folder}/uses.ts`, `import { ${names.join(", ")} } from "./parts";\n\n${uses.join("")}`);
}

function convert(folder: string, order: string): void {
  const request = { action: "convert-to-builder", file: `${folder}/parts.ts`, offset: classes().indexOf("Part0") };
  const outcome = plan(Snapshot.open(folder), { ...request, options: { nested: "true", order } });
  assert(outcome.status === "planned", JSON.stringify(outcome));
  for (const { file, after = "" } of outcome.changes) fs.writeFileSync(file, after);
  const steps = fs.readFileSync(`${folder}/uses.ts`, "utf8").match(/\.withValue/g);
  assert.equal(steps?.length, calls * valuesPerClass * (levels + 1));
}

export const benchmark: Benchmark = async () => {
  const home = normalize(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "seamwright-builder-"))));
  const project = (name: string, order?: string): Script => {
    const folder = `${home}/${name}`;
    fs.mkdirSync(folder);
    layOut(folder);
    if (order) convert(folder, order);
    return { ...tsc(folder), exitCodes: [0] };
  };
  try {
    const times = race({ plain: project("plain"), any: project("any", "any"), staged: project("staged", "staged") }, 9);
    return (["any", "staged"] as const).map((order): Row => ({
      work: `\`tsc --noEmit\` on ${calls} calls of a builder of ${valuesPerClass} values with ${levels} nested levels as large, \`order=${order}\``,
      seamwright: duration(times[order].ms),
      peer: `the same calls with \`new\` ${duration(times.plain.ms)}`,
      target: `at most ${allowedShare}× its time: ${ratio(times[order].ms, times.plain.ms)}`,
      holds: times[order].ms <= allowedShare * times.plain.ms,
    }));
  } finally {
    fs.rmSync(home, { recursive: true, force: true });
  }
};
