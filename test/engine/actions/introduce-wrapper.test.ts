import { expect, test } from "vitest";
import { offersAt } from "../../../src/engine/refactoring/offers";
import { testFixtures } from "../../support/fixtures";
import { TestProject } from "../../support/project";

testFixtures("introduce-wrapper");

test("the lightbulb offers a wrapper on what has behaviour, and not on errors, data, constants, a base class or a hook", () => {
  const names = ["Client", "Link", "connect", "TimeoutError", "Row", "MAX_SIZE", "version", "Base", "useRows"];
  const disk = new TestProject({
    "src/a.ts": `import { ${names.join(", ")} } from "sdk";
import { memo } from "react";
export const List = memo(() => useRows());
class Mine extends Base {}
export class Shop {
  constructor(private readonly link: Link) {}
  run(row: Row) {
    this.link.orders.send(new Client(), connect(), new Base(), row.id, MAX_SIZE, version);
    throw new TimeoutError();
  }
}
`,
  });
  const isOffered = (name) =>
    offersAt(disk.snapshot(), disk.path("src/a.ts"), disk.offsetOf("src/a.ts", name)).some(
      ({ action, options }) => action === "introduce-wrapper" && !options?.style,
    );
  expect([...names, "memo"].filter(isOffered)).toEqual(["Client", "Link", "connect"]);
});
