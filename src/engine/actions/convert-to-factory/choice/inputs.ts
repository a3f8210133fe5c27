// What a choice reads of the code around it, and so has to be given.
import { ts } from "ts-morph";
import { callOf, evaluatedWith, isThis, thisScopeOf } from "../../../analysis/effects/evaluation";
import { refuse } from "../../../analysis/refusal";
import { isInClosure, isSetLater, mayBeStale } from "../../../analysis/region/copies";
import { firstWaitIn, jumpsOutOf } from "../../../analysis/region/exits";
import {
  declarationFoundBy,
  hiddenMemberAt,
  isNarrowedOutside,
  originOf,
  pathText,
  symbolReadBy,
  type Origin,
} from "../../../analysis/region/inputs";
import { isWithin } from "../../../analysis/region/region";
import { descendants, isWritten } from "../../../analysis/syntax";
import type { TypedProject } from "../../../program/typed-project";
import type { Region } from "./region";

/** A variable, a field or a narrowed property that becomes a parameter. */
export interface Input {
  readonly mentions: readonly [ts.Expression, ...ts.Expression[]];
  readonly name: string;
  readonly type: ts.Type;
}

export interface Surroundings {
  readonly inputs: readonly Input[];
  /** The statement or member that the factory goes before. */
  readonly host: ts.Node;
  /** The class, where the choice needs more of it than plain fields, so that the factory has to be a method. */
  readonly owner: ts.ClassLikeDeclaration | undefined;
}

const isSuper = (node: ts.Node): boolean => node.kind === ts.SyntaxKind.SuperKeyword;

export function surroundingsOf(project: TypedProject, region: Region, head: ts.Node): Surroundings {
  return new Search(project, region, head).result();
}

class Search {
  private readonly checker: ts.TypeChecker;
  private readonly top: ts.Node;
  /** The choice, with the declaration that merges into it. */
  private readonly moved: readonly ts.Node[];
  /** Everything in the moved code, but for the targets of its assignments. */
  private readonly nodes: readonly ts.Node[];

  constructor(
    private readonly project: TypedProject,
    private readonly region: Region,
    private readonly head: ts.Node,
  ) {
    this.checker = project.checker;
    const isTop = ({ parent }: ts.Node): boolean => ts.isSourceFile(parent) || ts.isModuleBlock(parent);
    this.top = ts.findAncestor(region.nodes[0], isTop) ?? head;
    this.moved = [...region.nodes, ...(region.merged ? [region.merged] : [])];
    const isEdited = (node: ts.Node): boolean =>
      region.edits.some(({ start, end }) => start <= node.getStart() && node.end <= end);
    this.nodes = region.nodes.flatMap((root) => descendants(root, (node) => !isEdited(node)));
  }

  result(): Surroundings {
    this.refuseWhatCannotMove();
    const owner = this.ownerNeeded();
    const narrowed = this.groups(this.nodes.filter(ts.isPropertyAccessExpression)).filter(([first]) =>
      isNarrowedOutside(this.checker, this.moved, first),
    );
    const isCovered = (node: ts.Node): boolean =>
      narrowed.flat().some((path) => path !== node && path.pos <= node.pos && node.end <= path.end);
    const fields = owner
      ? []
      : this.receivers()
          .map(({ parent }) => parent)
          .filter(ts.isPropertyAccessExpression);
    const variables = this.nodes.filter(ts.isIdentifier).filter((name) => this.isOuterVariable(name));
    const mentions = [...new Set([...variables, ...fields, ...narrowed.flat()])].filter((node) => !isCovered(node));
    const inputs = this.groups(mentions.sort((a, b) => a.pos - b.pos)).map((group) => this.inputOf(group));
    return { inputs, owner, host: owner ? thisScopeOf(this.head) : this.top };
  }

  private groups<T extends ts.Expression>(nodes: readonly T[]): [T, ...T[]][] {
    const groups = new Map<string, [T, ...T[]]>();
    for (const node of nodes) {
      const known = groups.get(pathText(node));
      if (known) known.push(node);
      else groups.set(pathText(node), [node]);
    }
    return [...groups.values()];
  }

  private originOf(node: ts.Node): Origin | undefined {
    return originOf(this.checker, this.moved, node);
  }

  /** Whether the factory cannot see what a name finds. It does see the members of its own namespace. */
  private isLocal(name: ts.Identifier): boolean {
    const declaration = this.originOf(name) === "local" ? declarationFoundBy(this.checker, name) : undefined;
    const isOfTop = ts.isVariableStatement(this.top) && declaration?.parent.parent === this.top;
    return isWithin(declaration?.parent, [this.top]) && !isOfTop;
  }

  private isOuterVariable(name: ts.Identifier): boolean {
    const symbol = this.originOf(name) ? symbolReadBy(this.checker, name) : undefined;
    const declaration = symbol?.declarations?.[0];
    if (!symbol || !declaration || symbol.flags & ts.SymbolFlags.TypeParameter) return false;
    if (!this.isLocal(name)) return isNarrowedOutside(this.checker, this.moved, name);
    if (symbol.flags & ts.SymbolFlags.Type) {
      const cause = `\`${name.text}\` is declared inside the function, where a factory outside it cannot name it.`;
      throw refuse("local-type", declaration, cause, "Move it to the top level first.");
    }
    return true;
  }

  private receivers(): ts.Node[] {
    return this.nodes.filter((node) => this.originOf(node) === (isSuper(node) ? "call" : "this"));
  }

  private ownerNeeded(): ts.ClassLikeDeclaration | undefined {
    const isPlainField = (receiver: ts.Node): boolean => {
      const { parent } = receiver;
      const isAccess = !isSuper(receiver) && ts.isPropertyAccessExpression(parent);
      const field = isAccess ? symbolReadBy(this.checker, parent) : undefined;
      if (!field || !(field.flags & ts.SymbolFlags.Property) || callOf(parent)) return false;
      return !isWritten(parent) && !isInClosure(parent, this.region.nodes) && !this.mayChange(parent);
    };
    const isHidden = (node: ts.Node): boolean =>
      hiddenMemberAt(this.checker, node) !== undefined &&
      !(ts.isPropertyAccessExpression(node) && isThis(node.expression));
    const need = this.receivers().find((receiver) => !isPlainField(receiver)) ?? this.nodes.find(isHidden);
    if (!need) return undefined;
    const { parent } = thisScopeOf(this.head);
    if (parent && ts.isClassLike(parent)) return parent;
    const cause = `\`${need.getText()}\` has its meaning from the function around the choice, and a factory would lose it.`;
    throw refuse("uses-this", need, cause, "Read what the choice needs into variables above it.");
  }

  private mayChange(mention: ts.Node): boolean {
    return mayBeStale(this.project, this.region.nodes, mention);
  }

  private inputOf(mentions: Input["mentions"]): Input {
    const [first] = mentions;
    const name = ts.isPropertyAccessExpression(first) ? first.name.text.replace(/^[#_]+/, "") : first.getText();
    const declaration = ts.isIdentifier(first) && this.isLocal(first) && declarationFoundBy(this.checker, first);
    const isLate = declaration && isSetLater(declaration, [this.head]);
    const changing = isLate ? first : (mentions.find(isWritten) ?? mentions.find((mention) => this.mayChange(mention)));
    if (changing) {
      const cause = `\`${first.getText()}\` is assigned during or after the choice, and a factory would only have a copy of it.`;
      throw refuse("shared-variable", changing, cause, "Take that use out of the choice first.");
    }
    const types = mentions.map((mention) => this.checker.getTypeAtLocation(mention));
    const widest = types.reduce((wide, type) => (this.checker.isTypeAssignableTo(type, wide) ? wide : type));
    return { mentions, name, type: widest };
  }

  private refuseWhatCannotMove(): void {
    const own = this.region.nodes.flatMap(evaluatedWith);
    const wait = firstWaitIn(this.region.nodes);
    if (wait) {
      const cause = "The choice waits here, and a factory that waits would hand over its object later.";
      throw refuse("waits", wait, cause, "Put the result of that `await` or `yield` in a variable above the choice.");
    }
    const jump = jumpsOutOf(this.region.nodes).find(ts.isBreakOrContinueStatement);
    if (jump) {
      const cause = "This jump leaves the choice for a statement around it, which a factory cannot do.";
      throw refuse("leaves-choice", jump, cause, "Move that case above the choice.");
    }
    const ofCall = this.nodes.find((node) => this.originOf(node) === "call" && !isSuper(node));
    const hoisted = own.filter(ts.isVariableDeclarationList).find(({ flags }) => !(flags & ts.NodeFlags.BlockScoped));
    const bound = ofCall ?? hoisted ?? own.find((node) => ts.isCallExpression(node) && isSuper(node.expression));
    if (bound) {
      const cause = `\`${hoisted === bound ? "var" : bound.getText()}\` belongs to the function around the choice.`;
      throw refuse("bound-to-function", bound, cause, "Take it out of the choice first.");
    }
  }
}
