// The interface that a factory returns, and the annotations and constructions that can do with it.
import { ts } from "ts-morph";
import { symbolOfClass } from "../../analysis/constructions";
import type { Flow } from "../../analysis/flow/flow";
import type { Seam } from "../../analysis/flow/seam";
import { trace } from "../../analysis/flow/trace";
import { isPublic } from "../../analysis/members";
import { Refusal, refuse } from "../../analysis/refusal";
import { symbolAt } from "../../analysis/symbols";
import { hasModifier } from "../../analysis/syntax";
import { declarePublicInterface, type DeclaredInterface } from "../../edit/interfaces/public-interface";
import { refuseIfTakenNearby } from "../construction/free-names";
import type { Subject } from "../construction/subject";
import { Companion } from "./companion";

export interface ResultInterface {
  /** As the factory returns it, with its type arguments. */
  readonly type: string;
  readonly companion: Companion;
  /** The names of the class that now name the interface. */
  readonly retyped: ReadonlySet<ts.Node>;
}

export function introduceInterface(subject: Subject, name: string): ResultInterface {
  const { draft, declaration } = subject;
  if (!ts.isSourceFile(declaration.parent)) {
    const cause = `${subject.name} is declared inside other code, and its interface would stand at the top level.`;
    throw refuse("local-class", declaration.name, cause, "Move the class to the top level, or leave out `interface`.");
  }
  refuseIfTakenNearby(subject, name);
  const { annotations, ownSignatures } = new Retyping(subject).decide();
  const symbol = symbolOfClass(subject.project.checker, declaration);
  const rename = (other: ts.Symbol): string | undefined => (ownSignatures && other === symbol ? name : undefined);
  const declared = declarePublicInterface(draft, declaration, { name, rename });
  const companion = new Companion(subject, name, true);
  const retyped = [...annotations].filter((node) => retype(subject, node, companion, declared));
  return { type: name + declared.typeArguments, companion, retyped: new Set(retyped.map(lastNameOf)) };
}

function lastNameOf({ typeName }: ts.TypeReferenceNode): ts.Node {
  return ts.isQualifiedName(typeName) ? typeName.right : typeName;
}

function retype(
  { draft, declaration }: Subject,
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

interface Decision {
  readonly annotations: ReadonlySet<ts.TypeReferenceNode>;
  /** Whether the class's public members take and give the interface, so that the interface need not name the class. */
  readonly ownSignatures: boolean;
}

/** Follows each annotation and each `new` to see whether anything downstream needs the class itself. */
class Retyping {
  private readonly candidates: Set<ts.TypeReferenceNode>;

  constructor(private readonly subject: Subject) {
    const references = subject.uses.references.map(({ parent }) =>
      ts.isQualifiedName(parent) ? parent.parent : parent,
    );
    this.candidates = new Set(references.filter(ts.isTypeReferenceNode).filter((node) => this.isAnnotation(node)));
  }

  decide(): Decision {
    const { subject } = this;
    const own = subject.uses.references.filter((name) => this.isInPublicSignature(name));
    const reachedFrom = (node: ts.Node): ts.TypeReferenceNode[] | undefined =>
      ts.isTypeReferenceNode(node) && this.candidates.has(node) ? this.retypedBy(node) : undefined;
    // The interface spells these all alike, so either all of them change or none.
    const ownSignatures = own.every(({ parent }) => reachedFrom(parent));
    if (!ownSignatures)
      for (const { parent } of own) if (ts.isTypeReferenceNode(parent)) this.candidates.delete(parent);
    const annotations = new Set<ts.TypeReferenceNode>();
    for (const node of this.candidates) {
      for (const reached of annotations.has(node) ? [] : (reachedFrom(node) ?? [])) annotations.add(reached);
    }
    for (const node of subject.movable) {
      const reached = this.retypedBy(node);
      if (!reached)
        subject.kept.add(node, "the code that gets its result needs the class, and the interface will not do");
      for (const each of reached ?? []) annotations.add(each);
    }
    return { annotations, ownSignatures };
  }

  /** A decorator framework may inject by the type that is written. */
  private isAnnotation(node: ts.TypeReferenceNode): boolean {
    const member = ts.findAncestor(node, (around) => ts.isClassElement(around) || ts.isBlock(around));
    const holders: ts.Node[] =
      member && ts.isClassElement(member) ? [member, ...(ts.isFunctionLike(member) ? member.parameters : [])] : [];
    if (member && ts.isConstructorDeclaration(member)) holders.push(member.parent);
    const isDecorated = holders.some((holder) => ts.canHaveDecorators(holder) && ts.getDecorators(holder));
    return !isDecorated && !node.getSourceFile().isDeclarationFile;
  }

  private isInPublicSignature(name: ts.Node): boolean {
    const { project, declaration } = this.subject;
    const part = ts.findAncestor(
      name,
      (node) => ts.isBlock(node) || ts.isClassElement(node) || ts.isParameterPropertyDeclaration(node, node.parent),
    );
    const isOwn = part && !ts.isBlock(part) && ts.findAncestor(part, ts.isClassLike) === declaration;
    const key =
      isOwn && !hasModifier(part, ts.SyntaxKind.StaticKeyword) && ts.getNameOfDeclaration(part as ts.Declaration);
    const member = key ? symbolAt(project.checker, key) : undefined;
    return member !== undefined && isPublic(member) && ts.isTypeReferenceNode(name.parent);
  }

  /** The annotations that have to change with this one, or with this `new`. Undefined where one cannot. */
  private retypedBy(start: ts.TypeReferenceNode | ts.NewExpression): ts.TypeReferenceNode[] | undefined {
    const { project, movable } = this.subject;
    const types = [project.checker.getTypeAtLocation(start)];
    const begin = (flow: Flow): Seam => {
      if (ts.isTypeReferenceNode(start)) return flow.retype({ mentions: [start], types });
      const seam = flow.seamFor(start.getSourceFile(), types);
      flow.follow(start, seam);
      return seam;
    };
    try {
      const slots = trace(project, begin).flow.seams.flatMap((seam) => seam.slots);
      // A variable that starts with a `new` gets the interface from the factory.
      const nodes = slots.flatMap((slot): readonly ts.Node[] =>
        "mentions" in slot
          ? slot.mentions
          : movable.some((node) => node.parent === slot.inferred && !ts.isFunctionLike(slot.inferred))
            ? []
            : [slot.inferred],
      );
      const references = nodes.filter(ts.isTypeReferenceNode).filter((node) => this.candidates.has(node));
      return references.length === nodes.length ? references : undefined;
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  }
}
