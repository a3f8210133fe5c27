// Modules that import each other.
import type { Dice } from "../../seeded";
import { main, type Draft, type Scene, type Site, type Subject } from "../draft";

const sitesAt = (file: string, text: string, ...edits: string[]): Site[] =>
  [...edits, "untangle"].map((edit) => ({ edit, file, text }));

const account = (body: string): string => `export class Account {
  constructor(readonly owner: string) {}
  describe(): string {
    return this.owner + ${body};
  }
}`;

function accountIn(from: string, user: string): Subject {
  return { from, name: "Account", given: `"ada"`, method: "describe", user: { from: user, name: "audit" } };
}

/** Two modules that call each other. */
export function pair(draft: Draft, dice: Dice): Scene {
  const fee = dice.pick([
    `export function fee(): number {\n  return 2;\n}`,
    `const table = new Map([["fee", 2]]);\nexport const fee = (): number => table.get("fee") ?? 0;`,
    `export let charged = 0;\nexport function fee(): number {\n  return ++charged;\n}`,
  ]);
  draft.module("src/rates.ts", `export function rate(): number {\n  return 3;\n}`);
  draft.module(
    "src/bank.ts",
    `import { interest } from "./ledger.js";

export const currency = "EUR";
${fee}
${account("currency + fee()")}
export async function audit(account: Account): Promise<string> {
  return account.describe() + interest(10);
}`,
  );
  draft.module(
    "src/ledger.ts",
    `import { fee } from "./bank.js";
import { rate } from "./rates.js";

export function interest(amount: number): number {
  return amount * rate() - fee();
}`,
  );
  return {
    subjects: [accountIn("src/bank.ts", "src/bank.ts")],
    collaborators: [
      { from: "src/rates.ts", name: "rate" },
      { from: "src/bank.ts", name: "fee" },
    ],
    sites: [
      ...sitesAt("src/ledger.ts", "import { fee", "move-declaration", "invert-dependency", "merge-modules"),
      ...sitesAt("src/bank.ts", "import { interest", "move-declaration", "merge-modules", "defer-import"),
    ],
  };
}

/** An import of a class for its type alone, which the compiler is told to keep. */
export function typed(draft: Draft): Scene {
  draft.options.verbatimModuleSyntax = true;
  draft.module("src/rates.ts", `export function rate(): number {\n  return 3;\n}`);
  draft.module(
    "src/bank.ts",
    `import { stamp } from "./ledger.js";\nimport { rate } from "./rates.js";\n\n${account("stamp() + rate()")}`,
  );
  draft.module(
    "src/ledger.ts",
    `import { Account } from "./bank.js";

export const stamp = (): number => 7;
export function audit(account: Account): string {
  return account.describe();
}`,
  );
  draft.print("src/report.ts", "stamp", `${draft.use("src/report.ts", { from: "src/ledger.ts", name: "stamp" })}()`);
  return {
    subjects: [accountIn("src/bank.ts", "src/ledger.ts")],
    collaborators: [{ from: "src/rates.ts", name: "rate" }],
    sites: sitesAt("src/ledger.ts", "import { Account", "use-type-import"),
  };
}

function folder(draft: Draft, feesFrom: string): Omit<Scene, "sites"> {
  draft.module("src/bank/fees.ts", `export function fee(): number {\n  return 2;\n}`);
  draft.module("src/bank/terms.ts", `export const terms = { days: (): number => 30 };`);
  draft.module("src/bank/account.ts", `import { fee } from "./${feesFrom}.js";\n\n${account("fee()")}`);
  draft.module(
    "src/audit.ts",
    `import { terms } from "./bank/terms.js";
import type { Account } from "./bank/account.js";

export function audit(account: Account): string {
  return account.describe() + terms.days();
}`,
  );
  draft.print("src/report.ts", "fee", `${draft.use("src/report.ts", { from: "src/bank/fees.ts", name: "fee" })}()`);
  return {
    subjects: [accountIn("src/bank/account.ts", "src/audit.ts")],
    collaborators: [
      { from: "src/bank/fees.ts", name: "fee" },
      { from: "src/bank/terms.ts", name: "terms", method: "days" },
    ],
  };
}

/** A folder that outsiders reach into. */
export function openFolder(draft: Draft): Scene {
  return {
    ...folder(draft, "fees"),
    sites: [{ edit: "introduce-facade", file: "src/audit.ts", text: "import { terms" }],
  };
}

/** A file that imports its own barrel. */
export function barrel(draft: Draft, dice: Dice): Scene {
  const scene = folder(draft, "index");
  const lines = [
    dice.pick([`export * from "./fees.js";`, `export { fee } from "./fees.js";`]),
    `export * from "./account.js";`,
    `export * from "./terms.js";`,
  ];
  draft.module("src/bank/index.ts", (dice.chance(0.5) ? lines : lines.toReversed()).join("\n"));
  return { ...scene, sites: sitesAt("src/bank/account.ts", "import { fee", "import-directly") };
}

/** A hub that lists its parts, which call it back. */
export function hub(draft: Draft, dice: Dice): Scene {
  const [list, all] = dice.pick([
    ["const rules: Rule[] = [double, square];", "rules"],
    ["const rules: Record<string, Rule> = { double, square };", "Object.values(rules)"],
  ]);
  draft.module(
    "src/hub.ts",
    `import { double } from "./double.js";
import { square } from "./square.js";

export type Rule = (amount: number) => number;
${list}
export function base(): number {
  return ${all}.length;
}
export const applyAll = (amount: number): number => ${all}.reduce((sum, rule) => rule(sum), amount);`,
  );
  for (const [name, factor] of [
    ["double", "2"],
    ["square", "amount"],
  ]) {
    const rule = `export const ${name}: Rule = (amount) => amount * ${factor} + base();`;
    draft.module(`src/${name}.ts`, `import { base, type Rule } from "./hub.js";\n\n${rule}`);
  }
  draft.module(
    "src/bank.ts",
    `import { applyAll } from "./hub.js";

${account("applyAll(3)")}
export function audit(account: Account): string {
  return account.describe();
}`,
  );
  draft.print(main, "rules", `${draft.use(main, { from: "src/hub.ts", name: "base" })}()`);
  return {
    subjects: [accountIn("src/bank.ts", "src/bank.ts")],
    collaborators: [{ from: "src/hub.ts", name: "base" }],
    sites: sitesAt("src/hub.ts", "import { double", "register-at-startup"),
  };
}
