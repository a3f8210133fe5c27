// Writes `fakeX(overrides, real)`: an object of the interface's type that records its calls. No existing code changes,
// so the hazards are those of the fake:
// - It must not seem to have a member that the interface lacks: with a `then`, awaiting it would hang.
// - What it adds, such as `calls`, may be the name of a member.
// - An import would turn a script into a module, and shared helpers must not be drawn into another build.
import { ts } from "ts-morph";
import { isPublic } from "../../analysis/members";
import { refuse, Unavailable } from "../../analysis/refusal";
import { spanOf } from "../../analysis/syntax";
import { capitalized } from "../../edit/names/words";
import { namedTypeAt, subjectIn, type SpelledType } from "../../transforms/named-type";
import { fakePathFor } from "../../transforms/tests/places";
import { testRunnerFor } from "../../transforms/tests/runner";
import { meritOfStandIn } from "../../transforms/written-members";
import { folderOf } from "../../workspace/paths";
import type { Action } from "../action";
import { fakeText, recordName } from "./fake-text";
import { fakeObjectOf } from "./members";
import { mockNamesIn } from "./mocks";
import { supportFor } from "./support";

function checkImplementable({ type, declaration }: SpelledType): void {
  const { name } = declaration;
  const hidden = type.getProperties().find((member) => !isPublic(member));
  if (hidden) {
    const cause = `\`${name.text}\` inherits the non-public member \`${hidden.name}\` from a class, so only a subclass can have that type.`;
    throw refuse("private-member", name, cause, "Extract a receiver-side interface where it is used, and fake that.");
  }
}

export const generateFake: Action = {
  id: "generate-fake",
  title: "Generate Fake",
  kind: "refactor.rewrite.fake",
  summary: "Writes a typed fake of an interface, which records its calls.",
  options: [
    { name: "name", type: "identifier", description: "The function's name; by default fakeX" },
    {
      name: "file",
      type: "path",
      isStandalone: true,
      description: "Where it goes; by default <file>.fake.ts beside the interface, or where the build leaves it out",
    },
    {
      name: "style",
      type: "choice",
      choices: ["plain", "mock"],
      default: "plain",
      description:
        "Record calls with no test framework (plain), or make each method a mock of the project's runner (mock)",
    },
  ],

  offer(site) {
    const declaration = namedTypeAt(site);
    if (!declaration || ts.isClassDeclaration(declaration)) return [];
    return [{ title: `Generate fake of '${declaration.name.text}'`, span: spanOf(declaration.name) }];
  },

  merit: (site) => meritOfStandIn(namedTypeAt(site)),

  plan(context) {
    const { draft, options, project, snapshot, source } = context;
    const runner = testRunnerFor(snapshot, source.fileName);
    const file = draft.open(options.file ?? fakePathFor(snapshot, source.fileName, runner === "jest"), source);
    const subject = subjectIn(file, context);
    checkImplementable(subject);
    const fake = fakeObjectOf(project, subject.type);
    if (fake.members.length + fake.signatures.length === 0 && !fake.isIndexed) {
      throw new Unavailable(`\`${subject.declaration.name.text}\` has no members to fake.`);
    }
    const stem = capitalized(subject.declaration.name.text);
    const name = file.requireName(options.name ?? `fake${stem}`);
    const names = { function: name, type: file.claimName(`Fake${stem}`) };
    const record = recordName(fake);
    const mocks = options.style === "mock" ? mockNamesIn(file, runner) : undefined;
    if (record !== "calls" && !mocks) {
      draft.note(`The interface has a member \`calls\`, so the fake records its calls in \`${record}\`.`);
    }
    const isPlaced = options.file !== undefined || folderOf(file.path) !== folderOf(source.fileName);
    file.append(fakeText(file, subject, fake, names, supportFor(draft, file, fake, isPlaced), mocks));
    draft.introduce(file, name);
  },
};
