import ts from "typescript";
import { expect, test } from "vitest";
import { readFixture, sectionsOf } from "../../support/fixture-file";
import { testFixtures } from "../../support/fixtures";
import { TestProject } from "../../support/project";

testFixtures("convert-to-builder");

/** A file as a fixture expects the action to write it. */
const written = (fixture: string, file: string) =>
  sectionsOf(readFixture(`convert-to-builder/${fixture}`).result).files[file];

const builders = {
  "src/route.ts": written("positional", "src/route.ts"),
  "src/order.ts": written("nested", "src/order.ts"),
  "src/trip.ts": written("staged", "src/trip.ts"),
};
const imports = `import { Order } from "./order.js";
  import { Route } from "./route.js";
  import { Trip } from "./trip.js";`;
const unfinished = `${imports}
  Route.builder().withStatus(200).build();
  Order.builder().withShipTo((address) => address.withStreet("1 Quay"));
  Trip.builder().withFrom("Rome").build();`;
const messages = [
  expect.stringContaining(
    "Property 'path' is missing in type '{ status: number; }' but required in type 'RouteValues'",
  ),
  expect.stringContaining("Property 'city' is missing"),
  expect.stringContaining("'TripNeedsTo'"),
];

function messagesIn(project: TestProject) {
  const { program } = project.compile();
  const errors = program.getSemanticDiagnostics(program.getSourceFile(project.path("src/use.ts")));
  return errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));
}

test("the compiler names a required value that is missing", () => {
  expect(messagesIn(new TestProject({ ...builders, "src/use.ts": unfinished }))).toEqual(messages);
});

test("it does so from the declaration files too", () => {
  const declarations = Object.entries(builders).map(([file, text]) => [
    file.replace(".ts", ".d.ts"),
    ts.transpileDeclaration(text, {}).outputText,
  ]);
  const project = new TestProject({ ...Object.fromEntries(declarations), "src/use.ts": unfinished });
  expect(messagesIn(project)).toEqual(messages);
});

test("a hover shows the required values given so far, and completion the steps", () => {
  const use = `${imports}
    Route.builder().withMethod("PUT").withStatus(200);
    Trip.builder().withFrom("Rome");`;
  const project = new TestProject({ ...builders, "src/use.ts": use });
  const { program } = project.compile();
  const checker = program.getTypeChecker();
  const shown = program
    .getSourceFile(project.path("src/use.ts"))
    ?.statements.filter(ts.isExpressionStatement)
    .map(({ expression }) => checker.getTypeAtLocation(expression))
    .map((type) => [
      checker.typeToString(type),
      ...type
        .getProperties()
        .map(({ name }) => name)
        .filter((name) => name !== "given"),
    ]);
  expect(shown).toEqual([
    ["RouteBuilder<object & { status: number; }>", "withPath", "withStatus", "withMethod", "build"],
    ["TripNeedsTo", "withTo"],
  ]);
});
