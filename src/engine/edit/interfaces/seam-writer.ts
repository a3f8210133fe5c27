import { ts } from "ts-morph";
import { changeOf } from "../../analysis/retyping/flow";
import { needsOf, type Need } from "../../analysis/retyping/needs";
import { isAmong } from "../../analysis/retyping/provider-types";
import { nodeOfSlot, type Seam } from "../../analysis/retyping/seam";
import type { Trace } from "../../analysis/retyping/trace";
import { annotationOf, dependsOn, thisCarrier } from "../../analysis/retyping/type-parameters";
import { isTypeReference, symbolAt, unionParts } from "../../analysis/symbols";
import { descendants } from "../../analysis/syntax";
import { contains } from "../../analysis/types/holds";
import { contentsOf, memberOf } from "../../analysis/types/parts";
import { unionOf } from "../../program/internals";
import { textOf } from "../code-text";
import type { Draft } from "../draft";
import type { FileDraft } from "../file-draft";
import { shapeModeOf } from "../shapes/shapes";
import type { Substitute } from "../speller/scoped-writer";
import { fittingInterface } from "./fitting";
import { bodyOf, placeInterface, type InterfaceBody } from "./interface-text";
import { MemberLines } from "./member-lines";
import { claimInterfaceName } from "./naming";
import { UsedMembers } from "./used-members";

export interface SeamOptions {
  /** What the root's value is called, to name the interface after where its type has no name. */
  readonly valueName?: string;
  /** The name of the root's interface. */
  readonly name?: string;
  /** The file to declare the root's interface in, instead of the receiver's. */
  readonly file?: string;
  /** The code that the root's interface is for, where it has no slot. */
  readonly user?: ts.Node;
  /** The option `shape`. */
  readonly shape?: string;
}

/** A seam's interface, as far as it is worked out. */
interface Plan {
  readonly seam: Seam;
  readonly file: FileDraft;
  /** The type whose members are copied: the provider as declared where the interface has to be generic. */
  readonly owner: ts.Type;
  readonly needs: readonly Need[];
  readonly user: ts.Node | undefined;
  readonly valueName: string | undefined;
  name: string;
  body: InterfaceBody;
  isNew: boolean;
}

type Spell = (part: ts.TypeNode | ts.Type) => string;

/** Names and spells the interfaces of a trace, which may mention each other. */
export class SeamWriter {
  private readonly plans = new Map<Seam, Plan>();
  private readonly checker: ts.TypeChecker;
  private readonly used: UsedMembers;
  private readonly mentioned = new Set<Seam>();

  constructor(
    private readonly draft: Draft,
    private readonly trace: Trace,
    options: SeamOptions,
  ) {
    this.checker = draft.project.checker;
    this.used = new UsedMembers(draft, trace.flow, shapeModeOf(options.shape));
    for (const seam of new Set([trace.root, ...trace.flow.seams])) {
      this.plans.set(seam, this.planFor(seam, seam === trace.root ? options : {}));
    }
    this.spellAll();
    for (const plan of this.plans.values()) this.name(plan, plan.seam === trace.root ? options.name : undefined);
    this.spellAll();
  }

  /** Puts the interfaces into their files. */
  declare(): void {
    const root = this.planOf(this.trace.root);
    if (root.isNew) this.draft.introduce(root.file, root.name);
    for (const { seam, file, name, body, isNew, user, needs, owner } of this.plans.values()) {
      const isUsed = seam === root.seam || seam.slots.length > 0 || this.mentioned.has(seam);
      this.used.editCalls(seam);
      if (!isNew || !isUsed) continue;
      placeInterface(file, name, body, user ?? (file === root.file ? root.user : this.firstUserIn(file)));
      const given = needs
        .filter(({ isOnlyGiven }) => isOnlyGiven)
        .map(({ key }) => `\`${memberOf(owner, key)?.name}\``);
      if (given.length > 0)
        this.draft.note(
          `${name} has ${given.join(", ")} as optional: a value that it has to accept gives that, and nothing uses it.`,
        );
    }
  }

  nameOf(seam: Seam): string {
    return this.planOf(seam).name;
  }

  /** The type parameters that the seam's interface declares. */
  parametersOf(seam: Seam): readonly ts.TypeParameterDeclaration[] {
    return this.planOf(seam).body.parameters;
  }

  /** All that the new interfaces say. */
  get text(): string {
    return [...this.plans.values()].flatMap(({ body }) => [body.parametersText, ...body.members]).join("\n");
  }

  /** A value's type as it has to be written at `at`, with the seam's interface in the provider's place. */
  typeAt(seam: Seam, type: ts.Type, at: ts.Node): string {
    const file = this.draft.file(at);
    const speller = file.speller(at, { substitute: this.standingIn([seam], file) });
    const parts = unionParts(type);
    if (!parts.some((part) => isAmong(part, seam.types))) return speller.type(type);
    const texts = parts.map((part) =>
      isAmong(part, seam.types) ? this.reference(seam, file, part, undefined, this.spellerAt(at)) : speller.type(part),
    );
    // The checker lists `undefined` and `null` first, and people last.
    const isNullish = (text: string): number => Number(text === "undefined" || text === "null");
    return [...new Set(texts)].sort((one, other) => isNullish(one) - isNullish(other)).join(" | ");
  }

  /** The alternatives that take a slot's mention's place. */
  inPlaceOf(seam: Seam, mention: ts.TypeNode): string[] {
    return this.replacing(seam, this.draft.file(mention), mention, this.spellerAt(mention));
  }

  private spellerAt(at: ts.Node): Spell {
    return (part) => ("kind" in part ? textOf(part) : this.draft.file(at).speller(at).type(part));
  }

  /** How `file` names the seam's interface in place of `instance`, which `node` mentions if it is written out. */
  private reference(
    seam: Seam,
    file: FileDraft,
    instance: ts.Type | undefined,
    node: ts.TypeNode | undefined,
    spell: Spell,
  ): string {
    const { name, body, owner, needs, file: home } = this.planOf(seam);
    if (needs.length === 0) return "object";
    const declared = isTypeReference(owner) && owner === owner.target ? (owner.target.typeParameters ?? []) : [];
    const isDirect =
      node && ts.isTypeReferenceNode(node) && (!instance || symbolAt(this.checker, node.typeName) === owner.symbol);
    const given = body.parameters.map((parameter) => {
      const index = declared.findIndex((each) => each.symbol.declarations?.includes(parameter));
      const part =
        (isDirect ? node.typeArguments?.[index] : undefined) ?? (instance && contentsOf(this.checker, instance)[index]);
      return part ? spell(part) : parameter.name.text;
    });
    const local = home === file ? name : file.imports.named(home.path, name, { isType: true });
    return given.length > 0 ? `${local}<${given.join(", ")}>` : local;
  }

  /** The alternatives that replace a mention: the interface, and the `null` or `undefined` that an alias holds. */
  private replacing(seam: Seam, file: FileDraft, mention: ts.TypeNode, spell: Spell): string[] {
    const parts = unionParts(this.checker.getTypeFromTypeNode(mention));
    const instance = parts.find((part) => isAmong(part, seam.types));
    const nullish = parts.filter((part) => !isAmong(part, seam.types)).map((part) => this.checker.typeToString(part));
    return [this.reference(seam, file, instance, mention, spell), ...nullish];
  }

  /** For the speller: puts a seam's interface where the checker has written its provider. */
  private standingIn(seams: readonly Seam[], file: FileDraft): Substitute {
    return (node, symbol, spell) => {
      const seam = symbol && seams.find((each) => this.names(symbol, each));
      if (!seam) return undefined;
      this.mentioned.add(seam);
      return node.pos < 0
        ? [this.reference(seam, file, undefined, node, spell)]
        : this.replacing(seam, file, node, spell);
    };
  }

  /** Whether a symbol is one of the providers, or an alias of just their union. */
  private names(symbol: ts.Symbol, { types }: Seam): boolean {
    const aliased = symbol.flags & ts.SymbolFlags.TypeAlias && this.checker.getDeclaredTypeOfSymbol(symbol);
    return (
      types.some((type) => type.getSymbol() === symbol) ||
      (types.length > 1 &&
        !!aliased &&
        unionParts(aliased).length === types.length &&
        unionParts(aliased).every((part) => types.includes(part)))
    );
  }

  private planOf(seam: Seam): Plan {
    const plan = this.plans.get(seam);
    if (!plan) throw new Error("The seam belongs to another trace.");
    return plan;
  }

  private firstUserIn(file: FileDraft): ts.Node | undefined {
    return [...this.plans.values()].find((plan) => plan.file === file && plan.user)?.user;
  }

  private planFor(seam: Seam, options: SeamOptions): Plan {
    const { checker, draft } = this;
    const provider = unionOf(checker, seam.types);
    const isOpen = contains(checker, provider, (part) => part !== provider && part.isTypeParameter());
    const owner = isTypeReference(provider) && (isOpen || seam.instances.length > 1) ? provider.target : provider;
    const [first] = seam.slots.map(nodeOfSlot).sort((one, other) => one.pos - other.pos);
    return {
      seam,
      file: options.file ? draft.open(options.file, seam.source) : draft.file(seam.source),
      owner,
      needs: needsOf(checker, seam),
      user: options.user && (!first || options.user.pos < first.pos) ? options.user : first,
      valueName: options.valueName,
      name: "Unnamed",
      body: { parameters: [], parametersText: "", members: [] },
      isNew: false,
    };
  }

  private name(plan: Plan, wanted: string | undefined): void {
    const { file, seam, needs, body, owner } = plan;
    if (needs.length === 0) return;
    const isPlain = body.parameters.length === 0 && seam.results.size === 0;
    const fitting = isPlain ? fittingInterface(file, owner, needs, body.members, !this.used.hasAny(seam)) : undefined;
    const isRetyped = (each: Seam): boolean =>
      each.slots.some((slot) => ts.findAncestor(nodeOfSlot(slot), (node) => node === fitting));
    if (fitting && (wanted ?? fitting.name.text) === fitting.name.text && !this.trace.flow.seams.some(isRetyped)) {
      plan.name = fitting.name.text;
      if (file.source !== seam.source) file.export(fitting);
      return;
    }
    plan.isNew = true;
    const others = [...this.plans.values()].map(({ name }) => name);
    plan.name = wanted
      ? file.requireName(wanted)
      : claimInterfaceName(
          file,
          seam.types,
          needs.filter(({ isOnlyGiven }) => !isOnlyGiven),
          plan.user,
          others,
          plan.valueName,
        );
  }

  /** An interface that mentions another needs that one's type parameters, so this goes on until none is added. */
  private spellAll(): void {
    const count = (): number => [...this.plans.values()].reduce((sum, plan) => sum + plan.body.parameters.length, 0);
    for (let before = -1; before < count();) {
      before = count();
      for (const plan of this.plans.values()) plan.body = this.spell(plan);
    }
  }

  private spell(plan: Plan): InterfaceBody {
    let substitute: Substitute | undefined;
    const speller = plan.file.speller(undefined, { substitute: (...given) => substitute?.(...given) });
    const lines = new MemberLines(plan.file, speller, plan.owner);
    const members = plan.needs.map((need) => {
      substitute = undefined;
      const asUsed = this.used.textOf(plan.seam, need, plan.file, speller);
      if (asUsed !== undefined) return asUsed;
      substitute = this.substituteIn(plan, need.key);
      return lines.of(need);
    });
    substitute = undefined;
    return bodyOf(speller, members);
  }

  /** A copied member has to read as the provider's will after the edit, and to give narrow objects where asked. */
  private substituteIn({ seam, file, owner }: Plan, key: string): Substitute {
    const { flow } = this.trace;
    const declarations = memberOf(owner, key)?.declarations ?? [];
    const inferred = declarations
      .filter((each) => !annotationOf(each))
      .flatMap((each) => flow.ownerOf(each) ?? flow.seamsAt(each, changeOf(each).kind));
    // Of a union's member, one declaration may be retyped while the text is taken from another.
    const retyped = (declarations.length > 1 ? declarations : [])
      .flatMap((each) => annotationOf(each) ?? [])
      .flatMap((annotation) => descendants(annotation, ts.isTypeNode).flatMap((node) => flow.ownerOf(node) ?? []));
    const results = [...(seam.results.get(key) ?? [])];
    const isAboutThis = declarations.some((each) => dependsOn(this.checker, each, thisCarrier));
    return (node, symbol, spell) => {
      const slotOwner = flow.ownerOf(node);
      if (slotOwner) return this.replacing(slotOwner, file, node, spell);
      const isFromChecker = node.pos < 0;
      if (
        isFromChecker &&
        isAboutThis &&
        inferred.length === 0 &&
        seam.types.some((type) => symbol && type.getSymbol() === symbol)
      ) {
        return ["this"];
      }
      const isResult =
        isFromChecker || !ts.findAncestor(node, (each) => ts.isParameter(each) && !declarations.includes(each));
      return isResult
        ? this.standingIn([...(isFromChecker ? inferred : []), ...retyped, ...results], file)(node, symbol, spell)
        : undefined;
    };
  }
}
