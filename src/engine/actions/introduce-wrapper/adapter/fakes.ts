// The project's fakes of an interface that is about to grow.
import { ts } from "ts-morph";
import { refuse } from "../../../analysis/refusal";
import { descendants } from "../../../analysis/syntax";
import type { Draft } from "../../../edit/draft";
import type { SpelledSignature } from "../../../edit/speller/signature";
import { block } from "../../../edit/text-edit";
import type { TypedProject } from "../../../program/typed-project";
import { squeezed } from "./adapter";
import { isOfInterface, type Home } from "./existing";

type Fake = ts.ObjectLiteralExpression | ts.ClassLikeDeclaration;

function fakesOf({ checker, sources }: TypedProject, { declaration, literal }: Home): Fake[] {
  const isOfIt = (node: ts.Node): boolean =>
    checker.getTypeAtLocation(node).symbol?.declarations?.includes(declaration) ?? false;
  const isFake = (node: ts.Node): node is Fake => {
    if (ts.isClassLike(node)) return (node.heritageClauses ?? []).some(({ types }) => types.some(isOfIt));
    if (!ts.isObjectLiteralExpression(node) || node === literal || ts.isAssertionExpression(node.parent)) return false;
    const isCopy = node.properties.some((next) => ts.isSpreadAssignment(next) && isOfIt(next.expression));
    return !isCopy && isOfInterface(checker, node, declaration);
  };
  return sources.filter(({ isDeclarationFile }) => !isDeclarationFile).flatMap((source) => descendants(source, isFake));
}

/** Each fake gets a new member as one that throws, so that it still compiles. */
export function extendFakes(draft: Draft, home: Home, key: string, isCalled: boolean): void {
  const { checker, snapshot } = draft.project;
  const text = block(`${isCalled ? "" : "get "}${key}(): never`, [
    `throw new Error(${JSON.stringify(`This fake has no ${key}.`)});`,
  ]);
  for (const fake of fakesOf(draft.project, home).filter((node) => !checker.getTypeAtLocation(node).getProperty(key))) {
    if (ts.isClassLike(fake)) draft.file(fake).addMember(fake, text);
    else draft.file(fake).addListItem(fake.properties, text);
    const file = snapshot.shown(fake.getSourceFile().fileName);
    draft.note(
      `A fake of ${home.declaration.name.text} in ${file} has gained \`${key}\`, which throws until you fill it in.`,
    );
  }
}

/** Refuses a new overload that a fake's method was not written for. */
export function checkFakesServe(
  project: TypedProject,
  home: Home,
  old: readonly ts.MethodSignature[],
  added: SpelledSignature,
): void {
  const { checker } = project;
  const name = old[0]?.name.getText() ?? "";
  const isSame = (node: ts.TypeNode | undefined, text: string | undefined): boolean =>
    squeezed(node?.getText() ?? "") === squeezed(text ?? "");
  for (const method of fakesOf(project, home).flatMap(
    (fake) => checker.getTypeAtLocation(fake).getProperty(name) ?? [],
  )) {
    const [signature] = checker.getTypeOfSymbol(method).getCallSignatures();
    if (
      !signature ||
      !method.valueDeclaration ||
      signature.getReturnType().flags & (ts.TypeFlags.Never | ts.TypeFlags.Any)
    )
      continue;
    const serves = (known: ts.MethodSignature): boolean =>
      isSame(known.type, added.returns) &&
      signature.parameters.every((_, index) => isSame(known.parameters[index]?.type, added.parameters[index]?.type));
    if (old.some(serves)) continue;
    const cause = `\`${home.declaration.name.text}.${name}\` needs another overload, which this fake of it does not serve.`;
    throw refuse(
      "fake-outgrown",
      method.valueDeclaration,
      cause,
      "Add the overload to the adapter and the fake by hand, and run this again.",
    );
  }
}
