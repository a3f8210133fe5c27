import { expect, test } from "vitest";
import { offersAt } from "../../../src/engine/refactoring/offers";
import { testFixtures } from "../../support/fixtures";
import { TestProject } from "../../support/project";

testFixtures("gateway");

test("the lightbulb offers a gateway on clients, and not on what they are given or give", () => {
  const project = new TestProject({
    "src/data/index.ts": `export * from "./connection.js";`,
    "src/data/connection.ts": `import { connect, table } from "orm";
      export const books = table("books");
      export const library = connect();`,
    "src/shop.ts": `import { is } from "orm";
      import { Till, type Reply } from "till";
      import { books, library } from "./data/index.js";
      import { Basket } from "./basket.js";
      export class Shop {
        constructor(private readonly till: Till, private readonly basket: Basket) {}
        async sell(res: Reply) {
          const found = await library.select(books).where(is("sold", false));
          await this.till.ring(found.map(String));
          await this.basket.empty();
          return res.send(await found.next());
        }
      }`,
    "src/basket.ts": `export class Basket { async empty() {} }`,
  });
  const snapshot = project.snapshot();
  const clientAt = (text: string) =>
    offersAt(snapshot, project.path("src/shop.ts"), project.offsetOf("src/shop.ts", text))
      .find(({ options }) => options?.style === "gateway")
      ?.title.match(/'(.*)'/)?.[1];
  expect(["till: Till", "till.ring", "Till, type", "library }", "library.select"].map(clientAt)).toEqual([
    "till",
    "till",
    "till",
    "library",
    "library",
  ]);
  for (const text of ["is }", "books, library", "found =", "res: Reply", "basket: Basket"])
    expect(clientAt(text), text).toBeUndefined();
});
