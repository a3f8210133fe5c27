// The project's fakes of an interface that is about to grow.
import { ts } from "ts-morph";
import { descendants } from "../../../analysis/syntax";
import type { Draft } from "../../../edit/draft";
import { block } from "../../../edit/text-edit";
import type { TypedProject } from "../../../program/typed-project";
import { isOfInterface, type Home } from "../existing";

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
