import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { refuse } from "../refusal";
import { isTypeReference } from "../symbols";
import type { Reach } from "./meetings";
import { carries, describeTypes, isAmong, isProvider } from "./provider-types";
import { nodeOfSlot, type Seam, type Slot } from "./seam";

/** Something whose type changes to a seam's interface, and whose consequences are still to be drawn. */
export type Change =
  | { readonly kind: "expression"; readonly node: ts.Expression }
  | { readonly kind: "annotation"; readonly node: ts.Node }
  | { readonly kind: "declaration"; readonly node: ts.NamedDeclaration }
  | { readonly kind: "result"; readonly node: ts.SignatureDeclaration };

export interface PendingChange {
  readonly change: Change;
  readonly seam: Seam;
  /** The last retyping on the way here that the edit could do without. */
  readonly choice: ts.Node | undefined;
}

/** The change of what a declaration or a function infers. */
export function changeOf(node: ts.NamedDeclaration): Change {
  return ts.isFunctionLike(node) && !ts.isAccessor(node) ? { kind: "result", node } : { kind: "declaration", node };
}

/** The state of one trace: the seams found so far, and the work that is left. */
export class Flow {
  readonly seams: Seam[] = [];
  readonly checker: ts.TypeChecker;
  /** The casts to `any` or `unknown`, behind which the value's uses cannot be seen. */
  readonly escapes = new Set<ts.Node>();
  /** The choices that are not worth an edit of a provider's own file. */
  readonly extras = new Set<ts.Node>();
  choice: ts.Node | undefined;
  private readonly steps: PendingChange[] = [];
  private readonly postponed: (() => void)[] = [];
  private readonly reached = new Map<ts.Node, PendingChange[]>();
  private readonly slotOwners = new Map<ts.Node, Seam>();

  constructor(
    readonly project: TypedProject,
    /** The choices that led to a refusal in an earlier attempt. */
    readonly declined: ReadonlySet<ts.Node>,
    /** Of the search for where a property's or a result's value goes. The compiler reports any need that it misses. */
    readonly reach: Reach,
  ) {
    this.checker = project.checker;
  }

  /** The one seam of a file for a provider. */
  seamFor(source: ts.SourceFile, types: readonly ts.Type[]): Seam {
    const isSame = (other: readonly ts.Type[]): boolean =>
      other.length === types.length && types.every((type) => other.includes(type));
    const fits = (seam: Seam): boolean =>
      seam.types.length === 1 && seam.types.every(isTypeReference)
        ? types.every((type) => isAmong(type, seam.types))
        : isSame(seam.types);
    let seam = this.seams.find((each) => each.source === source && fits(each));
    if (!seam)
      this.seams.push(
        (seam = {
          source,
          types,
          instances: [],
          slots: [],
          uses: [],
          given: new Set(),
          feeds: new Set(),
          results: new Map(),
        }),
      );
    if (!seam.instances.some(isSame)) seam.instances.push(types);
    return seam;
  }

  /** Gives the slot to its file's seam, unless it has one. */
  retype(slot: Slot): Seam {
    const node = nodeOfSlot(slot);
    const owner = this.slotOwners.get(node);
    if (owner) return owner;
    if (this.choice && this.extras.has(this.choice)) this.spareProvider(slot);
    const seam = this.seamFor(node.getSourceFile(), slot.types);
    seam.slots.push(slot);
    for (const each of "mentions" in slot ? slot.mentions : [node]) this.slotOwners.set(each, seam);
    this.add("mentions" in slot ? { kind: "annotation", node } : changeOf(slot.inferred), seam);
    return seam;
  }

  private spareProvider(slot: Slot): void {
    const node = nodeOfSlot(slot);
    const source = node.getSourceFile();
    const isHome = (type: ts.Type): boolean => type.getSymbol()?.declarations?.[0]?.getSourceFile() === source;
    if (source === this.seams[0]?.source || !slot.types.some(isHome)) return;
    const name = describeTypes(this.checker, slot.types);
    throw refuse(
      "provider-edited",
      node,
      `The \`${name}\` goes back to its own module, which would have to change.`,
      "Narrow it there, if that is wanted.",
    );
  }

  ownerOf(slotNode: ts.Node): Seam | undefined {
    return this.slotOwners.get(slotNode);
  }

  follow(node: ts.Expression, seam: Seam): void {
    this.add({ kind: "expression", node }, seam);
  }

  add(change: Change, seam: Seam): void {
    const earlier = this.reached.get(change.node) ?? [];
    if (earlier.some((step) => step.seam === seam && step.change.kind === change.kind)) return;
    const step = { change, seam, choice: this.choice };
    this.reached.set(change.node, [...earlier, step]);
    this.steps.push(step);
  }

  /** The seams whose interfaces reach a node. */
  seamsAt(node: ts.Node, kind: Change["kind"]): Seam[] {
    return (this.reached.get(node) ?? []).filter((step) => step.change.kind === kind).map((step) => step.seam);
  }

  /** Runs `decide` once no step is left, when it is known what else has changed. */
  postpone(decide: () => void): void {
    const { choice } = this;
    this.postponed.push(() => {
      this.choice = choice;
      decide();
    });
  }

  /** Does `work` as a choice that a later attempt can decline, unless that has happened. */
  optionally(choice: ts.Node, work: () => void): void {
    if (this.declined.has(choice)) return;
    const outer = this.choice;
    this.choice = choice;
    work();
    this.choice = outer;
  }

  hasWork(): boolean {
    return this.steps.length > 0 || this.postponed.length > 0;
  }

  run(take: (step: PendingChange) => void): void {
    while (this.hasWork()) {
      const step = this.steps.shift();
      if (step) {
        this.choice = step.choice;
        take(step);
      } else this.postponed.shift()?.();
    }
    this.choice = undefined;
  }

  isProviderAt(node: ts.Node, seam: Seam): boolean {
    return isProvider(this.checker.getTypeAtLocation(node), seam.types);
  }

  carries(type: ts.Type, seam: Seam): boolean {
    return carries(this.checker, type, seam.types);
  }

  carriesAt(node: ts.Node, seam: Seam): boolean {
    return this.carries(this.checker.getTypeAtLocation(node), seam);
  }

  /** The type of an expression that the value reaches, or the provider where a union with its base has absorbed it. */
  sourceTypesAt(node: ts.Node, seam: Seam): readonly ts.Type[] {
    const type = this.checker.getTypeAtLocation(node);
    return this.carries(type, seam) ? [type] : seam.types;
  }

  /** The same for a declaration's type, which may also hold the provider in a way that `carries` does not see. */
  sourceTypesOf(type: ts.Type, seam: Seam): readonly ts.Type[] {
    const isAbsorbed =
      !this.carries(type, seam) && seam.types.every((each) => this.checker.isTypeAssignableTo(each, type));
    return isAbsorbed ? seam.types : [type];
  }

  nameOf(seam: Seam): string {
    return describeTypes(this.checker, seam.types);
  }
}
