import { ts } from "ts-morph";
import { descendants, namesIn, topStatementOf } from "../../analysis/syntax";
import { sourceOfName } from "../../transforms/modules/name-source";
import { writtenTypesOf, type WrittenType } from "../../transforms/written-type";
import { isJavaScript } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import type { Merit } from "../action";
import type { TypeSwitch } from "./chain";

function namesOwnClass(snapshot: Snapshot, test: ts.Expression): boolean {
  const [name] = descendants(test, ts.isIdentifier);
  const source = name && sourceOfName(snapshot, name);
  return source?.kind === "unknown" || (source?.kind === "own" && source.declarations.some(ts.isClassDeclaration));
}

/** Most comparisons of a property are on plain data. A class that has the tag must be in the file, or in a type nearby. */
function isTagOfClasses(snapshot: Snapshot, subject: ts.Expression, tag: ts.MemberName): boolean {
  const isField = ({ parent }: ts.Node): boolean => ts.isPropertyDeclaration(parent);
  if (namesIn(subject.getSourceFile()).get(tag.text)?.some(isField)) return true;
  const isHolder = (node: ts.Node): node is ts.ParameterDeclaration | ts.VariableDeclaration | ts.PropertyDeclaration =>
    ts.isParameter(node) || ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node);
  const hasTag = (type: WrittenType): boolean =>
    type !== "unseen" && ts.isClassDeclaration(type) && type.members.some(({ name }) => name?.getText() === tag.text);
  return descendants(topStatementOf(subject), isHolder).some((holder) =>
    writtenTypesOf(snapshot, holder)?.some(hasTag),
  );
}

/** Only the project's own classes can get a method, and only types show that the subject is always one of them. */
export function meritOfChain(snapshot: Snapshot, { subject, tag, branches }: TypeSwitch): Merit {
  if (isJavaScript(subject.getSourceFile().fileName)) return "doubtful";
  const isOnClasses = tag
    ? isTagOfClasses(snapshot, subject, tag)
    : branches.every(({ tests }) => tests.every((test) => namesOwnClass(snapshot, test)));
  return isOnClasses ? "useful" : "doubtful";
}
