// The fakes that a test needs: those that the project has, and `generate-fake` for the rest.
import { ts } from "ts-morph";
import type { PlanContext } from "../../actions/action";
import { generateFake } from "../../actions/generate-fake/generate-fake";
import { fakeObjectOf, isFlat } from "../../actions/generate-fake/members";
import { Refusal, Unavailable } from "../../analysis/refusal";
import { Draft } from "../../edit/draft";
import { capitalized, freeName } from "../../edit/names/words";
import { importsOf } from "../../graph/imports";
import { parseFile } from "../../program/parse";
import type { NamedType } from "../../transforms/named-type";
import { fakePathFor } from "../../transforms/tests/places";
import { testRunnerFor } from "../../transforms/tests/runner";
import { childOf, folderOf, nameOf } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { testInputsOf, namesReadEarly } from "./inputs";
import { sampleOf, type SampleSource } from "./samples";
import type { Tested } from "./subject";

export interface KnownFake {
  readonly file: string;
  readonly function: string;
  readonly type: string;
}

function referenceName(type: ts.TypeNode | undefined): string | undefined {
  return type && ts.isTypeReferenceNode(type) ? type.typeName.getText() : undefined;
}

/** A fake is known by its last parameter, `real`, whose type its file imports from that of the interface. */
export function knownFakeOf(snapshot: Snapshot, { name }: NamedType): KnownFake | undefined {
  const home = name.getSourceFile().fileName;
  const files = snapshot.sourceFiles.filter(
    (file) => /fake/i.test(nameOf(file)) && snapshot.readIfAble(file)?.includes(name.text),
  );
  for (const file of files) {
    if (!importsOf(snapshot, file).some(({ target }) => target === home)) continue;
    for (const each of parseFile(snapshot, file).statements.filter(ts.isFunctionDeclaration)) {
      const [, real] = each.parameters;
      const type = referenceName(each.type);
      const isOfIt = real?.name.getText() === "real" && referenceName(real.type) === name.text;
      if (isOfIt && type && each.name) return { file, function: each.name.text, type };
    }
  }
  return undefined;
}

/** The interfaces that `setUp` would fake, and of which the project has no fake yet. */
export function unfakedFor({ project, snapshot, source }: PlanContext, tested: Tested, count: number): NamedType[] {
  const wanted = new Set<NamedType>();
  const samples: SampleSource = {
    file: new Draft(project).open(childOf(folderOf(source.fileName), "trial.test.ts"), source),
    readEarly: namesReadEarly(project, tested),
    fakeOf(declaration) {
      if (snapshot.packageOf(declaration.getSourceFile().fileName) !== snapshot.packageOf(source.fileName))
        return undefined;
      wanted.add(declaration);
      return "fake";
    },
    placeholder: () => "placeholder()",
    isCautious: false,
  };
  for (const { type, name, role } of testInputsOf(project, tested, count))
    if (role === "given") sampleOf(samples, type, name);
  return [...wanted].filter((declaration) => !knownFakeOf(snapshot, declaration));
}

/** Writes them all in one draft, which spares a new type checker for each. */
export function writeFakes(context: PlanContext, interfaces: readonly NamedType[]): void {
  const { snapshot, draft, project } = context;
  const named = new Set<string>();
  // Once the project has the full helpers, the flat fakes use them too.
  const rank = ({ name }: NamedType): number =>
    Number(isFlat(fakeObjectOf(project, project.checker.getTypeAtLocation(name))));
  for (const { name: node } of interfaces.toSorted((a, b) => rank(a) - rank(b))) {
    const source = node.getSourceFile();
    const path = fakePathFor(snapshot, source.fileName, testRunnerFor(snapshot, source.fileName) === "jest");
    const isTaken = (name: string): boolean =>
      named.has(`${path} ${name}`) || (snapshot.readIfAble(path)?.includes(`function ${name}(`) ?? false);
    const name = freeName(`fake${capitalized(node.text)}`, isTaken);
    named.add(`${path} ${name}`);
    try {
      generateFake.plan({ ...context, source, node, offset: node.getStart(), options: { ...context.options, name } });
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof Unavailable)) throw error;
      draft.note(`\`${node.text}\` has no fake. ${error.message}`);
    }
  }
}
