// A choice between classes, and a switch over them.
import type { Dice } from "../../seeded";
import type { Draft, Scene, Subject } from "../draft";

const letter = `return "letter " + parcel.grams * rate();`;
const box = `return "box " + (parcel.side + extra);`;
const byClass = `if (parcel instanceof Letter) {\n    ${letter}\n  } else`;
const byTag = `switch (parcel.kind) {\n    case "letter":\n      ${letter}\n    case "box":\n      ${box}\n`;
const switches = [
  `${byClass} {\n    ${box}\n  }`,
  `${byClass} if (parcel instanceof Box) {\n    ${box}\n  }\n  return "unknown";`,
  `${byTag}  }`,
  `${byTag}    default:\n      throw new RangeError("unknown parcel");\n  }`,
];

export function parcels(draft: Draft, dice: Dice): Scene {
  const classOf = (name: string, field: string): string => `export class ${name} {
  readonly kind = "${name.toLowerCase()}";
  constructor(readonly ${field}: number) {}
  describe(): string {
    return this.kind + this.${field};
  }
}`;
  const file = "src/post.ts";
  const home = dice.pick([file, "src/parcels.ts"]);
  draft.module("src/rates.ts", `export function rate(): number {\n  return 2;\n}`);
  if (home !== file) draft.module(home, `${classOf("Letter", "grams")}\n${classOf("Box", "side")}`);
  const chosen = dice.pick(switches);
  draft.module(
    file,
    `import { rate } from "./rates.js";
${home === file ? `${classOf("Letter", "grams")}\n${classOf("Box", "side")}` : `import { Box, Letter } from "./parcels.js";`}
export function postage(parcel: Letter | Box): string {
  const extra = 4;
  ${chosen}
}
export function pack(size: number): string {
  const parcel = size > 5 ? new Box(size) : new Letter(size);
  return parcel.describe();
}`,
  );
  draft.print(
    "src/main.ts",
    "pack",
    `[1, 9].map((size) => ${draft.use("src/main.ts", { from: file, name: "pack" })}(size))`,
  );
  const user = { from: file, name: "postage" };
  const subjects = ["Letter", "Box"].map((name): Subject => ({
    from: home,
    name,
    given: "3",
    method: "describe",
    user,
  }));
  return {
    subjects,
    collaborators: [{ from: "src/rates.ts", name: "rate" }],
    sites: [
      { edit: "replace-type-switch", file, text: chosen.slice(0, 12), options: { name: "cost" } },
      { edit: "convert-to-factory", file, text: "size > 5", options: { style: "function" } },
      { edit: "convert-to-factory", file: home, text: "Letter {" },
      { edit: "convert-to-builder", file: home, text: "Box {" },
    ],
  };
}
