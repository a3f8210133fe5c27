// Classes and functions with hard-wired dependencies.
import type { Dice } from "../../seeded";
import type { Draft, Scene, Site } from "../draft";

function probed(edit: string, name: string, value: string, draft: Draft, dice: Dice): Site {
  const uses = [
    `console.log(stock.count("tea"), stock.count("tea", 2), stock.label);`,
    // A fake keeps what is assigned to it, and so the real object never calls this.
    `stock.onChange = listener;\nconsole.log(stock.onChange === listener);${edit === "generate-fake" ? "\nstock.onChange = undefined;" : ""}`,
    `try {\n  stock.count("");\n} catch (error) {\n  console.log(String(error));\n}`,
    `void Promise.resolve(stock).then((same) => console.log(same === stock));`,
    `console.log(["tea", "jam"].map((item) => stock.count(item)), stock.onChange);`,
  ].filter((_, index) => index === 0 || dice.chance(0.4));
  const text = (imports: string, stock: string): string =>
    `${imports}import { Shelf, type Stock } from "./stock.js";
const listener = (item: string) => console.log("changed", item);
const stock: Stock = ${stock};
${uses.join("\n")}\n`;
  const file = "src/generated.ts";
  const imports = `import { ${name} } from "${draft.specifier("src/probe.ts", file)}";\n`;
  const probe = { before: text("", "new Shelf()"), after: text(imports, value) };
  return { edit, file: "src/stock.ts", text: "Stock {", options: { name, file }, probe };
}

export function shop(draft: Draft, dice: Dice): Scene {
  draft.module(
    "src/stock.ts",
    `export interface Stock {
  readonly label: string;
  onChange?: (item: string) => void;
  count(item: string, times?: number): number;
}
export class Shelf implements Stock {
  label = "shelf";
  onChange?: (item: string) => void;
  count(item: string, times = 1): number {
    if (item === "") throw new RangeError("no item");
    this.onChange?.(item);
    return item.length * times + this.label.length;
  }
  describe(): string {
    return this.label;
  }
}
export function report(shelf: Shelf): string {
  return shelf.describe() + shelf.count("tea");
}`,
  );
  draft.module(
    "src/settings.ts",
    `export const settings = {
  secret: "hunter2",
  base: 3,
  fee(): number {
    return this.base;
  },
};`,
  );
  draft.module("src/rates.ts", `export function rate(): number {\n  return 2;\n}`);
  const constructor = dice.pick([
    `  constructor(readonly item: string, readonly amount = 1) {}`,
    `  item: string;
  amount: number;
  constructor(item: string, amount?: number) {
    this.item = item;
    this.amount = amount ?? 1;
  }`,
  ]);
  draft.module(
    "src/order.ts",
    `import { rate } from "./rates.js";
import { settings } from "./settings.js";
import { Shelf } from "./stock.js";

export class Order {
  private readonly shelf = new Shelf();
${constructor}
  tax(): number {
    return this.amount * 10;
  }
  summary(): string {
    const era = Date.now() > 1e12 ? "now" : "then";
    return [this.shelf.count(this.item), rate(), settings.fee(), this.tax(), era].join();
  }
}
export function quote(order: Order): string {
  return order.summary() + ":" + settings.fee() * rate() + (Date.now() > 1e12);
}`,
  );
  const inOrder = (edit: string, text: string, options = {}): Site => ({ edit, file: "src/order.ts", text, options });
  const injected = ["new Shelf()", "rate(), ", "settings.fee(), ", "fee(), ", "now() > 1e12 ?", "tax(), "];
  return {
    subjects: [
      {
        from: "src/order.ts",
        name: "Order",
        given: `"tea", 2`,
        method: "summary",
        user: { from: "src/order.ts", name: "quote" },
      },
    ],
    collaborators: [
      { from: "src/rates.ts", name: "rate" },
      { from: "src/settings.ts", name: "settings", method: "fee" },
    ],
    sites: [
      ...[...injected, "settings.fee() *", "rate() +", "now() > 1e12)"].map((text) =>
        inOrder("inject-dependency", text),
      ),
      ...["order: Order", "shelf = new", "Order {"].map((text) => inOrder("extract-interface", text)),
      inOrder("convert-to-factory", "Order {"),
      inOrder("convert-to-factory", "Order {", {
        interface: "Purchase",
        hide: String(dice.chance(0.6)),
        style: "function",
      }),
      // The generated programs have no test runner.
      ...["Order {", "quote("].map((text) => inOrder("make-testable", text, { test: "false" })),
      inOrder("convert-to-builder", "Order {"),
      probed("generate-fake", "fakeStock", "fakeStock({}, new Shelf())", draft, dice),
      probed("generate-delegate", "StockDelegate", "new StockDelegate(new Shelf())", draft, dice),
    ],
  };
}
