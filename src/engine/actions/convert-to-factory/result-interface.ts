// The interface that a factory returns, and the annotations and constructions that can do with it.
import { ts } from "ts-morph";
import { symbolOfClass } from "../../analysis/constructions";
import { refuse } from "../../analysis/refusal";
import { declarePublicInterface, type DeclaredInterface } from "../../edit/interfaces/public-interface";
import { annotateCircular } from "../../transforms/circular-inference";
import { Companion } from "../../transforms/constructions/companion";
import { aroundClass } from "../../transforms/constructions/free-names";
import type { ConstructedClass } from "../../transforms/constructions/subject";
import { decideRetyping, inferredMembersOf } from "./retyping";

export interface ResultInterface {
  /** As the factory returns it, with its type arguments. */
  readonly type: string;
  readonly companion: Companion;
  /** The names of the class that now name the interface. */
  readonly retyped: ReadonlySet<ts.Node>;
  /** What the class's public members call a type from now on. */
  readonly rename: (symbol: ts.Symbol) => string | undefined;
}

export function introduceInterface(subject: ConstructedClass, name: string): ResultInterface {
  const { draft, declaration } = subject;
  if (!ts.isSourceFile(declaration.parent)) {
    const cause = `${subject.name} is declared inside other code, and its interface would stand at the top level.`;
    throw refuse("local-class", declaration.name, cause, "Move the class to the top level, or leave out `interface`.");
  }
  const { annotations, ownSignatures } = decideRetyping(subject);
  const symbol = symbolOfClass(subject.project.checker, declaration);
  const rename = (other: ts.Symbol): string | undefined => (ownSignatures && other === symbol ? name : undefined);
  const declared = declarePublicInterface(draft, declaration, { name, rename, around: aroundClass(subject) });
  const companion = new Companion(subject, name, true);
  const retyped = [...annotations].filter((node) => retype(subject, node, companion, declared));
  return { type: name + declared.typeArguments, companion, rename, retyped: new Set(retyped.map(lastNameOf)) };
}

function lastNameOf({ typeName }: ts.TypeReferenceNode): ts.Node {
  return ts.isQualifiedName(typeName) ? typeName.right : typeName;
}

function retype(
  { draft, declaration }: ConstructedClass,
  node: ts.TypeReferenceNode,
  companion: Companion,
  { parameters }: DeclaredInterface,
): boolean {
  const name = companion.nameAt(node.typeName);
  if (name === undefined) return false;
  const file = draft.file(node);
  // The interface has only the type parameters that its members mention.
  const given = node.typeArguments ?? ([] as readonly ts.TypeNode[]);
  const dropped = given.filter((_, index) => !parameters.some((kept) => kept === declaration.typeParameters?.[index]));
  if (dropped.length > 0 && dropped.length === given.length) file.replace(node, name);
  else {
    file.replace(node.typeName, name);
    for (const argument of dropped) file.removeListItem(argument);
  }
  return true;
}

/** This is the plan's last step. */
export function settleInferredMembers(subject: ConstructedClass, { rename }: ResultInterface): void {
  if (inferredMembersOf(subject).length === 0) return;
  annotateCircular(subject.draft, rename);
}
