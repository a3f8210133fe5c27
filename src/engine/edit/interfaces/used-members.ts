// Decides which members of a receiver's interface are written as they are used, and writes those.
import { ts } from "ts-morph";
import { signaturesOf } from "../../analysis/members";
import { refuse, type Refusal } from "../../analysis/refusal";
import type { Flow } from "../../analysis/retyping/flow";
import { needsOf, type Need } from "../../analysis/retyping/needs";
import { describeTypes, isAmong, isProvider } from "../../analysis/retyping/provider-types";
import { CALL, CONSTRUCT, nodeOfSlot, memberUsesOf, type Seam, type MemberUse } from "../../analysis/retyping/seam";
import { isEasyToFake, isEasyToWrite, isOfPackage } from "../../analysis/shape/effort";
import { fits } from "../../analysis/shape/fit";
import type { Holding } from "../../analysis/shape/reader";
import { objectOf, shapesIn, typeParametersIn, type MemberShape } from "../../analysis/shape/shape";
import { isAccess, outermost, type Call } from "../../analysis/syntax";
import { memberOf } from "../../analysis/types/parts";
import { unionOf } from "../../program/internals";
import { cached } from "../../workspace/cached";
import { docOf } from "../comments";
import type { Draft } from "../draft";
import type { FileDraft } from "../file-draft";
import { ShapeWriter } from "../shapes/shape-writer";
import { canCopy, dropTypeArguments, readsWell, shapeReaderFor, type ShapeMode } from "../shapes/shapes";
import type { Speller } from "../speller/speller";
import { MemberLines } from "./member-lines";

function holdingOf({ at, expected }: MemberUse): Holding | undefined {
  if (expected) return { expected };
  return isAccess(at) || (ts.isBindingElement(at) && !at.dotDotDotToken) ? at : undefined;
}

const toGateway = "Introduce wrapper with `style=gateway` moves such calls behind an interface of your own.";

function noShape(name: string, at: ts.Node): Refusal {
  const cause = `The real \`${name}\` would not fit an interface of these calls, and its declaration is too long to copy or names types that the package keeps to itself.`;
  return refuse("no-shape", at, cause, toGateway);
}

function isNameless(key: string): boolean {
  return key === CALL || key === CONSTRUCT;
}

function ownSignatures(provider: ts.Type, key: string): readonly ts.Signature[] {
  return key === CONSTRUCT ? provider.getConstructSignatures() : provider.getCallSignatures();
}

export class UsedMembers {
  private readonly checker: ts.TypeChecker;
  private readonly shapes = new Map<Seam, Map<string, MemberShape | undefined>>();

  constructor(
    private readonly draft: Draft,
    private readonly flow: Flow,
    private readonly mode: ShapeMode,
  ) {
    this.checker = draft.project.checker;
  }

  /** Undefined for a member that is written as declared. */
  textOf(seam: Seam, need: Need, file: FileDraft, speller: Speller): string | undefined {
    const known = cached(this.shapes, seam, () => new Map<string, MemberShape | undefined>());
    if (!known.has(need.key)) {
      const isWanted = this.isWanted(seam, need);
      known.set(need.key, isWanted ? this.read(seam, need.key, file) : undefined);
      if (isWanted && !known.get(need.key)) this.fallBack(seam, need, file);
    }
    const member = known.get(need.key);
    if (!member) return undefined;
    this.requireCopies(member, file);
    const writer = new ShapeWriter(file, speller);
    const calls = isNameless(need.key) && member.shape.kind === "object" ? member.shape.calls : undefined;
    const lines = calls?.map((call) => writer.call(call)) ?? writer.member(member);
    const declaration = this.declarationsOf(seam, need.key).find((each) => this.draft.project.isOwn(each));
    return (declaration ? docOf(declaration) : "") + lines.map((line) => `${line};`).join("\n");
  }

  hasAny(seam: Seam): boolean {
    return [...(this.shapes.get(seam)?.values() ?? [])].some((member) => member !== undefined);
  }

  /** Takes the needless type arguments from the calls that go through this seam's own interface. */
  editCalls(seam: Seam): void {
    const others = new Set(memberUsesOf(seam).flatMap((use) => (seam.uses.includes(use) ? [] : use.at)));
    const own = new Set(seam.uses.map(({ at }) => at));
    const isOwn = (node: ts.Node): boolean => {
      if (own.has(node) || others.has(node)) return own.has(node);
      const isStep = isAccess(node) || ts.isCallExpression(node) || ts.isNonNullExpression(node);
      return isStep ? isOwn(node.expression) : !this.isInAnotherSeam(seam, node);
    };
    for (const member of this.shapes.get(seam)?.values() ?? [])
      if (member) dropTypeArguments(this.draft, member.shape, isOwn);
  }

  /** A member that has no shape is written as declared, unless that is out of the file's reach. */
  private fallBack(seam: Seam, need: Need, file: FileDraft): void {
    const { checker, draft } = this;
    const provider = unionOf(checker, seam.types);
    const use = memberUsesOf(seam).find(({ key }) => key === need.key);
    const name = memberOf(provider, need.key)?.name ?? describeTypes(checker, seam.types);
    if (!use?.call || !this.declarationsOf(seam, need.key).every((node) => isOfPackage(draft.project, node))) return;
    if (!canCopy(() => new MemberLines(file, file.speller(), provider).of(need))) throw noShape(name, use.at);
    draft.note(`\`${name}\` is written as its package declares it, so a fake of it may need a cast. ${toGateway}`);
  }

  /** The same for a step of a chain. */
  private requireCopies(member: MemberShape, file: FileDraft): void {
    const members = shapesIn(member.shape).flatMap((part) => (part.kind === "object" ? part.members : []));
    for (const { name, shape, misfit } of members) {
      if (misfit && !canCopy(() => new ShapeWriter(file, file.speller()).type(shape))) throw noShape(name, misfit);
    }
  }

  private isInAnotherSeam(seam: Seam, node: ts.Node): boolean {
    const source = node.getSourceFile();
    return source !== seam.source && [...seam.feeds].some((other) => other.source === source);
  }

  private declarationsOf({ types }: Seam, key: string): readonly ts.Node[] {
    const provider = unionOf(this.checker, types);
    if (isNameless(key)) return ownSignatures(provider, key).flatMap(({ declaration }) => declaration ?? []);
    return memberOf(provider, key)?.declarations ?? [];
  }

  private isWanted(seam: Seam, { key, isOnlyGiven }: Need): boolean {
    const { project } = this.draft;
    if (this.mode === "declared" || isOnlyGiven || seam.results.has(key)) return false;
    if (this.mode === "used") return true;
    if (!this.declarationsOf(seam, key).every((node) => isOfPackage(project, node))) return false;
    // One file's interface has to fit the next one's, so all of them write a member in the same way.
    return this.flow.seams
      .filter((other) => other.types.every((type) => isAmong(type, seam.types)))
      .some((other) => needsOf(this.checker, other).some((need) => need.key === key && this.isHard(other, need)));
  }

  private isHard(seam: Seam, need: Need): boolean {
    const { checker, draft } = this;
    const provider = unionOf(checker, seam.types);
    const member = memberOf(provider, need.key);
    const overloads = member ? signaturesOf(checker, member) : ownSignatures(provider, need.key);
    const declarations = need.calls?.map((call) => checker.getResolvedSignature(call)?.declaration);
    const used = overloads.filter(({ declaration }) => declarations?.includes(declaration) ?? true);
    const isEasy =
      used.length > 0
        ? used.every((signature) => isEasyToFake(draft.project, signature))
        : !member || isEasyToWrite(draft.project, checker.getTypeOfSymbol(member));
    const file = draft.file(seam.source);
    const types = used.flatMap((each) => [each.getReturnType(), ...each.parameters.map(checker.getTypeOfSymbol)]);
    const isPublicType = (type: ts.Type): boolean => file.speller().tryType(type) !== undefined;
    const isNameable = (member && used.length === 0 ? [checker.getTypeOfSymbol(member)] : types).every(isPublicType);
    return !isEasy || !isNameable || !readsWell(() => new MemberLines(file, file.speller(), provider).of(need));
  }

  private read(seam: Seam, key: string, file: FileDraft): MemberShape | undefined {
    const { checker, flow } = this;
    const provider = unionOf(checker, seam.types);
    const uses = memberUsesOf(seam).filter((use) => use.key === key);
    const calls = uses.flatMap(({ call }) => (call && ts.isCallOrNewExpression(call) ? call : []));
    const isFluent = (call: Call): boolean =>
      flow.seamsAt(call, "expression").length > 0 && isProvider(checker.getTypeAtLocation(call), seam.types);
    const isChained = calls.some((call) => isFluent(call) && !ts.isExpressionStatement(outermost(call).parent));
    const reader = shapeReaderFor(file, { givesItself: (call) => isChained && calls.includes(call) && isFluent(call) });
    const member = memberOf(provider, key);
    const holdings = uses.map(holdingOf);
    const overloads = isNameless(key) && calls.length === uses.length ? reader.ofCalls(provider, calls) : undefined;
    const read = overloads
      ? { name: key, shape: objectOf([], overloads), isOptional: false, isWritten: false }
      : member && !member.name.startsWith("__@") && holdings.every((each) => each !== undefined)
        ? reader.ofMember(member, holdings)
        : undefined;
    // A method that is needed whole reads best as its package wrote it.
    const isWhole = read?.shape.kind === "type" && read.shape.type.getCallSignatures().length > 0;
    const places = seam.slots.length > 0 ? seam.slots.map(nodeOfSlot) : seam.uses.map(({ at }) => at);
    const isInScope = ({ parent }: ts.Node): boolean =>
      places.every((place) => ts.findAncestor(place, (node) => node === parent));
    // One interface may stand for several instances of a generic type.
    const fitsInstance = (types: readonly ts.Type[]): boolean => {
      const instance = unionOf(checker, types);
      const shape = read && (overloads ? read.shape : objectOf([read]));
      return seam.instances.length === 1 || (shape !== undefined && fits(checker, instance, shape));
    };
    return read &&
      !isWhole &&
      seam.instances.every(fitsInstance) &&
      typeParametersIn(checker, read.shape).every(isInScope)
      ? read
      : undefined;
  }
}
