// What programs do with an instance, and what its class may hold.
import type { Dice } from "../../seeded";
import { made, main, used, type Draft, type Hazard, type Subject } from "../draft";
import { tool } from "./toolkit";

interface Handling {
  readonly draft: Draft;
  readonly dice: Dice;
  readonly subject: Subject;
  /** Runs the edited code on a value. */
  use(value: string): string;
  /** The name of a package's function. */
  unseen(name: string): string;
}

/** Prints the expression that `observe` writes about `value`, an instance. */
function handling(label: string, observe: (handling: Handling) => string): Hazard {
  return (draft, { subjects }, dice) => {
    const subject = dice.pick(subjects);
    const use = (value: string): string => used(draft, main, subject, value);
    const printed = observe({ draft, dice, subject, use, unseen: (name) => tool(draft, main, name) });
    draft.print(main, label, printed, [`const value = ${made(draft, main, subject)};`]);
  };
}

/** Adds a member to a class of the project, and prints the expression that `add` returns. */
function member(label: string, text: (subject: Subject) => string, observe: (handling: Handling) => string): Hazard {
  return (draft, scene, dice) => {
    const subject = dice.pick(scene.subjects.filter(({ from }) => from.startsWith("src/")));
    const body = new RegExp(`(class ${subject.name} [^]*?\\n)\\}`);
    draft.change(subject.from, body, `$1  ${text(subject)}\n}`);
    handling(label, observe)(draft, { ...scene, subjects: [subject] }, dice);
  };
}

export const objectHazards: Record<string, Hazard> = {
  serialise: handling("serialise", ({ dice, unseen }) =>
    dice.pick([() => "JSON.stringify(value)", () => `${unseen("send")}({ value })`, () => "value"])(),
  ),
  spread: handling("spread", ({ dice }) =>
    dice.pick(["Object.keys({ ...value })", "Object.keys(value)", "Object.entries(Object.assign({}, value)).length"]),
  ),
  clone: handling("clone", ({ dice, unseen, use }) =>
    dice.pick([
      () => use(`${unseen("copy")}(value)`),
      () => `Object.keys(${unseen("transfer")}(value))`,
      () => use("Object.assign(Object.create(Object.getPrototypeOf(value)), value)"),
      () => use("Object.create(value)"),
    ])(),
  ),
  proxy: handling("proxy", ({ dice, unseen, use }) =>
    use(dice.chance(0.5) ? `${unseen("observe")}(value)` : "new Proxy(value, {})"),
  ),
  freeze: handling("freeze", ({ use }) => use("(Object.freeze(value), value)")),
  parse: handling("parse", ({ dice, unseen, use, subject: { name } }) =>
    use(
      dice.pick([
        () => "JSON.parse(JSON.stringify(value))",
        () => `JSON.parse(JSON.stringify(value)) as ${name}`,
        () => `${unseen("load")}<${name}>(JSON.stringify(value))`,
      ])(),
    ),
  ),
  cast: handling("cast", ({ dice, use, subject: { name, method } }) =>
    dice.pick([
      () => use(`{ ...value, ${method}: () => "cast" } as unknown as ${name}`),
      () => use(`{ kind: "other" } as unknown as ${name}`),
      () => `(value as unknown as Record<string, () => string>)["${method}"]()`,
    ])(),
  ),
  assign: handling("assign", ({ use }) =>
    use(`Object.assign(value, JSON.parse('{ "cost": 1, "settings": 2, "rate": 3 }'))`),
  ),
  callback: handling("callback", ({ draft, dice, unseen, subject }) => {
    const user = draft.use(main, subject.user);
    return dice.chance(0.5) ? `await Promise.all([value].map(${user}))` : `await ${unseen("dispatch")}(${user}, value)`;
  }),
  container: handling("container", ({ unseen, use, subject }) =>
    use(`${unseen("construct")}(${subject.name}, ${subject.given})`),
  ),
  identity: handling("identity", ({ dice, subject: { name } }) =>
    dice.pick([`value instanceof ${name}`, "value.constructor.name"]),
  ),
  subclass(draft, { subjects }, dice) {
    const subject = dice.pick(subjects);
    const { method, given } = subject;
    const override = `  override ${method}(): string {\n    return "special " + super.${method}();\n  }`;
    draft.append(main, `class Special extends ${draft.use(main, subject)} {\n${override}\n}`);
    draft.print(main, "subclass", used(draft, main, subject, `new Special(${given})`));
  },
  getter: member(
    "getter",
    ({ method }) => `get shown(): string {\n    console.log("read");\n    return this.${method}();\n  }`,
    ({ use }) => `value.shown, ${use("value")}`,
  ),
  "getter-argument"(draft, { subjects }, dice) {
    const subject = dice.pick(subjects);
    const given = subject.given.split(", ");
    const getters = given.map((value, index) => `get at${index}() { console.log("read ${index}"); return ${value}; }`);
    const value = made(draft, main, { ...subject, given: given.map((_, index) => `source.at${index}`).join(", ") });
    draft.print(main, "arguments", used(draft, main, subject, value), [`const source = { ${getters.join(", ")} };`]);
  },
  "to-json": member(
    "to-json",
    () => `toJSON(): object {\n    return { ...this };\n  }`,
    () => "JSON.stringify(value)",
  ),
  "static-instance": member(
    "static-instance",
    ({ name, given }) => `static sample = (): ${name} => new this(${given});`,
    ({ use, subject }) => use(`${subject.name}.sample()`),
  ),
};
