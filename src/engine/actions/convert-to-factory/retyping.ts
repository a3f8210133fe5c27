// Decides which annotations and constructions can do with the interface, by following each to what uses it.
import { ts } from "ts-morph";
import { instanceTypeOf } from "../../analysis/class-family";
import { expressionOf } from "../../analysis/effects/evaluation";
import { isPublic, publicMembers } from "../../analysis/members";
import { Refusal } from "../../analysis/refusal";
import type { Flow } from "../../analysis/retyping/flow";
import { carries } from "../../analysis/retyping/provider-types";
import type { Seam } from "../../analysis/retyping/seam";
import { trace } from "../../analysis/retyping/trace";
import { declaredTypeOf } from "../../analysis/retyping/type-parameters";
import type { ConstructedClass } from "../../transforms/constructions/subject";

export interface Retyped {
  readonly annotations: ReadonlySet<ts.TypeReferenceNode>;
  /** Whether the class's public members take and give the interface, so that the interface need not name the class. */
  readonly ownSignatures: boolean;
}

/** A public member whose type, or whose result, the class leaves to the compiler. */
export type InferredMember = ts.MethodDeclaration | ts.GetAccessorDeclaration | ts.PropertyDeclaration;

type Start = ts.TypeReferenceNode | ts.NewExpression | InferredMember;

/** Also holds back each construction whose result has to be the class. */
export function decideRetyping(subject: ConstructedClass): Retyped {
  return new Retyping(subject).decide();
}

function publicDeclarationsOf({ project: { checker }, declaration }: ConstructedClass): ts.Declaration[] {
  return publicMembers(checker, instanceTypeOf(checker, declaration))
    .flatMap((member) => member.declarations ?? [])
    .filter((node) => ts.findAncestor(node, ts.isClassLike) === declaration);
}

export function inferredMembersOf(subject: ConstructedClass): InferredMember[] {
  return publicDeclarationsOf(subject)
    .filter(
      (node) => ts.isMethodDeclaration(node) || ts.isGetAccessorDeclaration(node) || ts.isPropertyDeclaration(node),
    )
    .filter(({ type }) => !type);
}

class Retyping {
  private readonly candidates: Set<ts.TypeReferenceNode>;
  private readonly instance: ts.Type;
  /** The members that have to go on giving the class, since the interface says that they do. */
  private fixed: readonly InferredMember[] = [];

  constructor(private readonly subject: ConstructedClass) {
    const mentions = subject.uses.references.map(({ parent }) => (ts.isQualifiedName(parent) ? parent.parent : parent));
    this.candidates = new Set(mentions.filter(ts.isTypeReferenceNode).filter(isAnnotation));
    this.instance = instanceTypeOf(subject.project.checker, subject.declaration);
  }

  decide(): Retyped {
    const { subject, candidates } = this;
    if (this.isInterchangeable()) return { annotations: candidates, ownSignatures: true };
    const { checker } = subject.project;
    const written = this.inPublicSignatures();
    const inferred = inferredMembersOf(subject).filter((member) =>
      carries(checker, declaredTypeOf(checker, member), [this.instance]),
    );
    // The interface spells these all alike, so either all of them change or none.
    const own = [...written, ...inferred].map((start) => this.retypedBy(start));
    const ownSignatures = own.every((reached) => reached !== undefined);
    const annotations = new Set(ownSignatures ? own.flat() : []);
    if (!ownSignatures) {
      for (const node of written) candidates.delete(node);
      this.fixed = inferred;
    }
    for (const start of [...candidates, ...subject.movable]) {
      const reached = ts.isTypeReferenceNode(start) && annotations.has(start) ? [] : this.retypedBy(start);
      for (const node of reached ?? []) annotations.add(node);
      if (reached || !ts.isNewExpression(start)) continue;
      subject.kept.add(start, "the code that gets its result needs the class, and the interface will not do");
    }
    return { annotations, ownSignatures };
  }

  /** With no hidden member the two types are the same to the compiler, except where `instanceof` narrows. */
  private isInterchangeable(): boolean {
    const isTested = ({ parent }: ts.Node): boolean =>
      ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
    return (
      this.instance.getProperties().every(isPublic) && !this.subject.uses.references.map(expressionOf).some(isTested)
    );
  }

  private inPublicSignatures(): ts.TypeReferenceNode[] {
    const members = new Set<ts.Node>(publicDeclarationsOf(this.subject));
    const isInOne = (node: ts.Node): boolean =>
      ts.findAncestor(node, (around) => members.has(around) || (ts.isBlock(around) && "quit")) !== undefined;
    return this.subject.uses.references
      .map(({ parent }) => parent)
      .filter(ts.isTypeReferenceNode)
      .filter(isInOne);
  }

  /** The annotations that have to change with this one, or with this value. Undefined where one cannot. */
  private retypedBy(start: Start): ts.TypeReferenceNode[] | undefined {
    const flow = this.flowFrom(start);
    const changes = (member: InferredMember): boolean =>
      !!flow && flow.seamsAt(member, ts.isPropertyDeclaration(member) ? "declaration" : "result").length > 0;
    if (!flow || this.fixed.some(changes)) return undefined;
    const nodes = flow.seams
      .flatMap((seam) => seam.slots)
      .flatMap((slot): readonly ts.Node[] => ("mentions" in slot ? slot.mentions : [slot.inferred]))
      // A variable that starts with a `new` gets the interface from the factory.
      .filter((node) => ts.isFunctionLike(node) || !this.subject.movable.some(({ parent }) => parent === node));
    const references = nodes.filter(ts.isTypeReferenceNode).filter((node) => this.candidates.has(node));
    return references.length === nodes.length ? references : undefined;
  }

  private flowFrom(start: Start): Flow | undefined {
    const { project } = this.subject;
    const types = [ts.isClassElement(start) ? this.instance : project.checker.getTypeAtLocation(start)];
    const begin = (flow: Flow): Seam => {
      if (ts.isTypeReferenceNode(start)) return flow.retype({ mentions: [start], types });
      const seam = flow.seamFor(start.getSourceFile(), types);
      if (ts.isNewExpression(start)) flow.follow(start, seam);
      else
        flow.add(
          ts.isPropertyDeclaration(start) ? { kind: "declaration", node: start } : { kind: "result", node: start },
          seam,
        );
      return seam;
    };
    try {
      return trace(project, begin).flow;
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  }
}

/** A decorator framework may inject by the type that is written. */
function isAnnotation(node: ts.TypeReferenceNode): boolean {
  const member = ts.findAncestor(node, (around) => ts.isClassElement(around) || ts.isBlock(around));
  const holders: ts.Node[] =
    member && ts.isClassElement(member) ? [member, ...(ts.isFunctionLike(member) ? member.parameters : [])] : [];
  if (member && ts.isConstructorDeclaration(member)) holders.push(member.parent);
  const isDecorated = holders.some((holder) => ts.canHaveDecorators(holder) && ts.getDecorators(holder));
  return !isDecorated && !node.getSourceFile().isDeclarationFile;
}
