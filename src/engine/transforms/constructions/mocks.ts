import { ts } from "ts-morph";
import { descendants } from "../../analysis/syntax";
import { resolveModule } from "../../program/resolve";
import { shownPlace } from "./kept";
import type { Subject } from "./subject";

/** Warns of each test that replaces the class's module, since the compiler cannot see what its mock lacks. */
export function noteMocks({ project, draft, file, name }: Subject, product: string): void {
  const mocksModule = (call: ts.CallExpression): boolean => {
    const [specifier] = call.arguments;
    return (
      /^(vi|jest)\.(mock|doMock)$/.test(call.expression.getText()) &&
      specifier !== undefined &&
      ts.isStringLiteralLike(specifier) &&
      resolveModule(project.snapshot, specifier.text, call.getSourceFile().fileName) === file.path
    );
  };
  const places = project.sources
    .filter(({ text }) => /\.(mock|doMock)\(/.test(text))
    .flatMap((source) => descendants(source, ts.isCallExpression).filter(mocksModule))
    .map((call) => shownPlace(draft, call));
  if (places.length === 0) return;
  draft.note(`The module of ${name} is mocked at ${places.join(", ")}. That mock now has to give the ${product} too.`);
}
