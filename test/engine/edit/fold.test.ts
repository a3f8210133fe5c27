import { format } from "prettier";
import { expect, test } from "vitest";
import { supportText } from "../../../src/engine/actions/generate-fake/support-text";
import { EditedText } from "../../../src/engine/edit/edited-text";
import { restyle } from "../../../src/engine/edit/style/restyle";

const members = (...lines: string[]) => `interface Sample {\n${lines.map((line) => `  ${line}\n`).join("")}}`;
const body = (...lines: string[]) => `function sample() {\n${lines.map((line) => `  ${line}\n`).join("")}}`;

const samples = {
  "nested paths": members(
    "readonly rest: { readonly issues: { get(params: { owner: string; repo: string; issue_number: number }): Promise<{ data: { title: string; user: { login: string } | null } }> } };",
  ),
  "results of several kinds": members(
    "list(owner: string, page: number): Promise<{ data: { title: string; draft?: boolean; labels: string[] }[]; status: number }>;",
    "all(): Promise<{ identifier: number; title: string; createdAt: Date; finishedAt: Date | null; position: number }[]>;",
    "first(identifier: string): Promise<{ identifier: number; title: string; createdAt: Date; position: number } | undefined>;",
    "stream(): Promise<AsyncIterable<{ choices: { delta: { content?: string | null; refusal?: string | null } }[] }>>;",
    "table(): Map<string, { identifier: number; title: string; createdAt: Date; finishedAt: Date | null; rank: number }>;",
  ),
  "a chain of steps": members(
    "select(fields: { id: Column; title: Column }): { from(table: Table): { where(test: Condition | undefined): { limit(most: number): PromiseLike<{ id: number }[]> } } };",
  ),
  "lists around a type of several lines": members(
    "run(work: (step: {\n    // Goes back.\n    undo(): void;\n  }) => Promise<void>): Promise<void>;",
    "rows(table: string, most: number): Promise<{\n    id: number;\n  }[]>;",
    "row(key: {\n    // Unique.\n    id: number;\n  }): Promise<{\n    id: number;\n  } | null>;",
  ),
  unions: members(
    'state: "waiting-for-payment" | "waiting-for-shipment" | "shipped" | "delivered" | "returned" | "lost-in-transit";',
    'on: ([event: "put", listener: (item: Item) => void] | [event: string, listener: (...args: unknown[]) => void, extra?: unknown])[];',
    'send(message: { role: "system"; content: string; name?: string } | { role: "user"; content: string; parts: string[] }): void;',
  ),
  "type parameters and function types": members(
    "pluck<Row extends Record<string, unknown>, Name extends keyof Row & string>(table: string, name: Name): Row[Name][];",
    "onChange: (listener: (previous: Snapshot | undefined, current: Snapshot) => void, options?: ListenOptions) => () => void;",
  ),
  calls: body(
    'register(createHandler("orders", overrides, real, { checkout: { open: "method", expire: "method" }, owner: "value" }));',
    "const wrapped = items.map((item) => wrapSubscription(item.subscription, item.options, defaultSubscriptionOptions));",
    "const adapter = { receive: (handler, options) => real.receive(wrapHandler(handler, defaultOptions), options, signal) };",
    "if (typeof candidate.subscription !== 'function') throw new TypeError(describeMissing(candidate, 'subscription'));",
    "return isSubscription(candidate) && candidate.options.retries > defaultOptions.retries && !seenCandidates.has(candidate);",
  ).replaceAll("'", '"'),
  "the helpers of fakes": supportText("export "),
};

const style = { lineEnd: "\n", quote: '"', semicolons: true, trailingCommas: true, braceSpacing: true } as const;
const layouts = [
  ...[64, 80, 100, 120].map((width) => ({ ...style, width, indent: "  " })),
  { ...style, width: 80, indent: "    ", semicolons: false, trailingCommas: false },
  { ...style, width: 64, indent: "\t" },
];

test.each(Object.entries(samples))("%s: new code is laid out as Prettier does it", async (_name, code) => {
  for (const layout of layouts) {
    const written = new EditedText("").write([{ start: 0, end: 0, text: `${code}\n` }]);
    const { text } = restyle("sample.ts", written, { ...layout, typeImports: "inline" });
    const expected = await format(code, {
      parser: "typescript",
      printWidth: layout.width,
      useTabs: layout.indent === "\t",
      tabWidth: Math.max(2, layout.indent.length),
      semi: layout.semicolons,
      trailingComma: layout.trailingCommas ? "all" : "none",
    });
    expect.soft(text, JSON.stringify(layout)).toBe(expected);
  }
});

test("a list opens up if an edit inside it made its line too long, and only then", () => {
  const edit = (before: string) => {
    const start = before.indexOf("pay,");
    const written = new EditedText(before).write([{ start, end: start + 3, text: "(cents) => pay(cents)" }]);
    return restyle("sample.ts", written, { ...style, width: 50, indent: "  ", typeImports: "inline" }).text;
  };
  expect(edit("const routes = { buy: pay, undo: refund };\n")).toBe(
    "const routes = {\n  buy: (cents) => pay(cents),\n  undo: refund,\n};\n",
  );
  expect(edit("const shop = new Shop(pay, refund, stock);\n")).toBe(
    "const shop = new Shop(\n  (cents) => pay(cents),\n  refund,\n  stock,\n);\n",
  );
  expect(edit("const routes = { buy: pay, undo: refundAllThatWasPaidBefore };\n")).toContain("{ buy: (cents) =>");
});
