// Picks each action from the lightbulb. The files must end up as the engine plans them, and one undo must restore them.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { loadRefactoring, placeAt, Snapshot } from "../../../src/engine";
import { sharedWindow } from "./session";

const places = {
  "make-testable": ["orders/reminders.ts", "Reminders {"],
  "extract-interface": ["customers/greeting.ts", "customers:"],
  "introduce-wrapper": ["orders/reminders.ts", "PostboxClient"],
  "convert-to-factory": ["orders/order.ts", "Order {"],
  "convert-to-builder": ["shipping/parcel.ts", "Parcel"],
  "inject-dependency": ["orders/reminders.ts", "now()"],
  "generate-fake": ["reports/reports.ts", "Report {"],
  "generate-delegate": ["reports/reports.ts", "Report {"],
  "replace-type-switch": ["shipping/delivery.ts", "if (delivery"],
  "introduce-facade": ["main.ts", `"./shipping/parcel.js"`],
  "use-type-import": ["orders/invoice.ts", "import"],
  "import-directly": ["catalog/search.ts", "import"],
  "move-declaration": ["payments/card-payment.ts", "import"],
  "invert-dependency": ["stock/stock.ts", "import"],
  "register-at-startup": ["reports/reports.ts", "import { helpReport"],
  "merge-modules": ["stock/stock.ts", "import"],
  "defer-import": ["stock/stock.ts", "import"],
};

const { actions, offersAt, plan } = await loadRefactoring();
const window = sharedWindow();

test.each(actions.map(({ id }) => id))("%s", async (action) => {
  const { workbench, project } = window;
  expect(places, "the example needs a place for each action").toHaveProperty(action);
  const [name, needle] = places[action];
  const snapshot = Snapshot.open(project);
  const file = path.join(project, "src", name);
  const offset = snapshot.read(file).indexOf(needle);
  const { title, options = {} } = offersAt(snapshot, file, offset).find((offer) => offer.action === action);
  const outcome = plan(snapshot, { action, file, offset, options });
  expect(outcome).toMatchObject({ status: "planned" });
  const { changes, newName } = outcome;
  const onDisk = (change) => (fs.existsSync(change.file) ? fs.readFileSync(change.file, "utf8") : undefined);
  // An edit to several files is saved, and so is its undo. One to a single file is left to the user.
  const isLeftUnsaved = changes.length === 1 && changes[0].before !== undefined;
  const expectSaved = async (side) => {
    if (isLeftUnsaved) await workbench.save();
    await expect.poll(() => changes.map(onDisk)).toEqual(changes.map((change) => change[side]));
  };

  await workbench.lightbulb(`src/${name}`, needle, title);
  if (changes.length > 1) await workbench.applyPreview();
  else if (newName) {
    await workbench.renameBox.waitFor();
    expect(await workbench.renameBox.inputValue()).toBe(newName.name);
    await workbench.page.keyboard.press("Escape");
  }
  if (newName) await workbench.activeTab(path.basename(newName.file)).waitFor();
  if (newName && changes.length > 1) {
    const { after } = changes.find((change) => change.file === newName.file);
    const { line, column } = placeAt(newName.file, after, newName.start);
    await workbench.waitForCursor(line, column);
  }
  await expectSaved("after");

  const edited = changes.find((change) => change.after !== undefined);
  await workbench.open(path.relative(project, edited.file));
  await workbench.undo();
  await expectSaved("before");
  await workbench.command("View: Close All Editors");
  await workbench.waitForCycles(5);
});
