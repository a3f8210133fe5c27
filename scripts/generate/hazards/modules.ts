// What loading a module does, and how modules are reached.
import { main, made, used, type Draft, type Hazard } from "../draft";
import { tool } from "./toolkit";

const worker = "src/worker.ts";

function printRegistered(draft: Draft): void {
  for (const entry of new Set([main, ...draft.entries]))
    draft.print(entry, "registered", `${tool(draft, entry, "registered")}()`);
}

/** They apply in this order, so that an entry exists before another hazard has it print. */
export const moduleHazards: Record<string, Hazard> = {
  "second-entry"(draft, _scene, dice) {
    draft.import(worker, dice.pick(draft.modules));
    draft.print(worker, "worker", "true");
  },
  "load-prints"(draft, _scene, dice) {
    const first = dice.pick(draft.modules);
    for (const file of draft.modules)
      if (file === first || dice.chance(0.4)) draft.append(file, `console.log("loading ${file}");`);
  },
  "load-registers"(draft, _scene, dice) {
    for (const file of new Set([dice.pick(draft.modules), dice.pick(draft.modules)]))
      draft.append(file, `${tool(draft, file, "register")}("${file}");`);
    printRegistered(draft);
  },
  "load-mutates"(draft, _scene, dice) {
    const trail = { from: "src/trail.ts", name: "trail" };
    draft.append(trail.from, "export const trail: string[] = [];");
    for (const file of new Set([dice.pick(draft.modules), dice.pick(draft.modules)]))
      draft.append(file, `${draft.use(file, trail)}.push("${file}");`);
    for (const entry of draft.entries) draft.print(entry, "trail", draft.use(entry, trail));
  },
  "load-configures"(draft, _scene, dice) {
    const [setter, reader] = [dice.pick(draft.modules), dice.pick(draft.modules)];
    draft.append(setter, `${tool(draft, setter, "configure")}("strict");`);
    draft.append(reader, `export const connection = ${tool(draft, reader, "connect")}();`);
    draft.print(main, "connection", draft.use(main, { from: reader, name: "connection" }));
  },
  "bare-import"(draft, _scene, dice) {
    draft.append("src/setup.ts", `console.log("setting up");\nexport {};`);
    draft.import(dice.pick(draft.modules), "src/setup.ts");
  },
  decorator(draft, { subjects }, dice) {
    if (dice.chance(0.5)) draft.options.experimentalDecorators = true;
    const { from, name } = dice.pick(subjects.filter((subject) => subject.from.startsWith("src/")));
    const other = dice.pick(draft.modules);
    if (dice.chance(0.5)) draft.append(other, `@${tool(draft, other, "controller")}\nexport class Routes {}`);
    else draft.change(from, new RegExp(`export class ${name} `), `@${tool(draft, from, "controller")}\n$&`);
    printRegistered(draft);
  },
  "top-level-await"(draft, _scene, dice) {
    // A test that mocks a module is compiled to CommonJS.
    if (draft.format === "commonjs" || draft.entries.some((entry) => draft.textOf(entry).includes(".mock("))) return;
    const file = dice.pick(draft.modules);
    draft.append(file, `export const ready = await Promise.resolve("ready");`);
    draft.append(dice.pick(draft.modules), `console.log("loaded");`);
    draft.print(main, "ready", draft.use(main, { from: file, name: "ready" }));
  },
  enumerate(draft, _scene, dice) {
    const file = dice.pick(draft.modules);
    draft.import(main, file, "* as everything");
    const keys = dice.pick([
      () => "Object.keys(everything)",
      () => "Object.values(everything).map((value) => typeof value)",
      () => `Object.keys(${tool(draft, main, "copy")}({ ...everything }))`,
    ])();
    draft.print(main, "exports", keys);
  },
  "dynamic-import"(draft, { subjects }, dice) {
    const subject = dice.pick(subjects);
    const { from, name, given, user } = subject;
    const load = (file: string): string => `await import("${draft.specifier(main, file)}")`;
    const [statement, value] = dice.pick([
      [`const { ${name}: Late } = ${load(from)};`, used(draft, main, subject, `new Late(${given})`)],
      [`const late = ${load(from)};`, used(draft, main, subject, `new late.${name}(${given})`)],
      [`const late = ${load(user.from)};`, `await late.${user.name}(${made(draft, main, subject)})`],
    ] as const);
    draft.print(main, "late", value, [statement]);
  },
};
