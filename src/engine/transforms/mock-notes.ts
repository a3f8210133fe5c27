// The compiler cannot see what a test's mock of a module lacks, or no longer reaches.
import { moduleMocksIn } from "../ecosystem/test-runners";
import type { Draft } from "../edit/draft";
import { resolveModule } from "../program/resolve";
import { placeAt } from "../workspace/lines";
import { sketchOf } from "../graph/sketch/sketch";

/** Each FILE:LINE that mocks a module. */
function mocksOf({ project: { snapshot } }: Draft, module: string): string[] {
  return [...sketchOf(snapshot).files].flatMap(([file, { text }]) =>
    typeof text === "string"
      ? moduleMocksIn(text)
          .filter(({ specifier }) => resolveModule(snapshot, specifier, file) === module)
          .map(({ offset }) => `${snapshot.shown(file)}:${placeAt(file, text, offset).line}`)
      : [],
  );
}

function noteMocks(draft: Draft, module: string, consequence: string): void {
  const places = mocksOf(draft, module);
  if (places.length > 0)
    draft.note(`${draft.project.snapshot.shown(module)} is mocked at ${places.join(", ")}. ${consequence}`);
}

/** Code has stopped taking something from this module. */
export function noteBypassedMocks(draft: Draft, module: string): void {
  noteMocks(draft, module, "Code that no longer imports from it gets the real thing.");
}

/** Code now needs something new of this module, such as its `factory`. */
export function noteIncompleteMocks(draft: Draft, module: string, addition: string): void {
  noteMocks(draft, module, `That mock now has to give the ${addition} too.`);
}
