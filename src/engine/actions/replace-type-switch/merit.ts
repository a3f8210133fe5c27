import { ts } from "ts-morph";
import { descendants, namesIn } from "../../analysis/syntax";
import { sourceOfName } from "../../transforms/modules/name-source";
import { writtenTypesOf } from "../../transforms/written-type";
import { isJavaScript } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import type { Merit } from "../action";
import type { Chain } from "./chain";

function namesOwnClass(snapshot: Snapshot, test: ts.Expression): boolean {
  const [name] = descendants(test, ts.isIdentifier);
  const source = name && sourceOfName(snapshot, name);
  return source?.kind === "unknown" || (source?.kind === "own" && source.declarations.some(ts.isClassDeclaration));
}

/** Most comparisons of a property are on plain data. These show a class: the subject's type, or a field of the file. */
function isTagOfClasses(snapshot: Snapshot, subject: ts.Expression, tag: ts.MemberName): boolean {
  const names = namesIn(subject.getSourceFile());
  if (names.get(tag.text)?.some(({ parent }) => ts.isPropertyDeclaration(parent))) return true;
  const name = ts.isPropertyAccessExpression(subject) ? subject.name : subject;
  const declaration = names
    .get(name.getText())
    ?.map(({ parent }) => parent)
    .filter((node) => ts.isParameter(node) || ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node))
    .findLast((node) => node.pos < subject.pos && node.name.getText() === name.getText());
  const types = declaration && writtenTypesOf(snapshot, declaration);
  return types?.some((type) => type !== "unseen" && ts.isClassDeclaration(type)) ?? false;
}

/** Only the project's own classes can get a method, and only types show that the subject is always one of them. */
export function meritOfChain(snapshot: Snapshot, { subject, tag, branches }: Chain): Merit {
  if (isJavaScript(subject.getSourceFile().fileName)) return "doubtful";
  const isOnClasses = tag
    ? isTagOfClasses(snapshot, subject, tag)
    : branches.every(({ tests }) => tests.every((test) => namesOwnClass(snapshot, test)));
  return isOnClasses ? "useful" : "doubtful";
}
