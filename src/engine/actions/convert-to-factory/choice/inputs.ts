// What a choice reads of the code around it, and so has to be given.
import { ts } from "ts-morph";
import { callOf, evaluatedWith, isSuspension, isThis, runnerOf, thisScopeOf } from "../../../analysis/evaluation";
import { mayRun, writesTo } from "../../../analysis/interference";
import { isPublic, isWritable } from "../../../analysis/members";
import { refuse } from "../../../analysis/refusal";
import { symbolAt } from "../../../analysis/symbols";
import { descendants, isLookup, isWritten } from "../../../analysis/syntax";
import type { TypedProject } from "../../../program/typed-project";
import { targetOfJump } from "./paths";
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
const pathOf = (node: ts.Node): string => node.getText().replace(/[\s?!]/g, "");

export function surroundingsOf(project: TypedProject, region: Region, head: ts.Node): Surroundings {
  return new Search(project, region, head).result();
}

class Search {
  private readonly checker: ts.TypeChecker;
  private readonly top: ts.Node;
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
    const isEdited = (node: ts.Node): boolean =>
      region.edits.some(({ start, end }) => start <= node.getStart() && node.end <= end);
    this.nodes = region.nodes.flatMap((root) => descendants(root, (node) => !isEdited(node)));
  }

  result(): Surroundings {
    this.refuseWhatCannotMove();
    const owner = this.ownerNeeded();
    const narrowed = this.groups(this.nodes.filter(ts.isPropertyAccessExpression)).filter(([first]) =>
      this.isNarrowedOutside(first),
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
      const known = groups.get(pathOf(node));
      if (known) known.push(node);
      else groups.set(pathOf(node), [node]);
    }
    return [...groups.values()];
  }

  private isMoved(node: ts.Node): boolean {
    if (node.parent?.parent === this.region.merged && this.region.merged) return true;
    return (
      node.getSourceFile() === this.head.getSourceFile() &&
      this.region.span.start < node.end &&
      node.end <= this.region.span.end
    );
  }

  private isLocal(declaration: ts.Node): boolean {
    const isUnderTop = ts.findAncestor(declaration.parent, (around) => around === this.top) !== undefined;
    const isTopVariable =
      ts.isVariableStatement(this.top) &&
      ts.findAncestor(declaration, ts.isStatement) === this.top &&
      runnerOf(declaration) === runnerOf(this.top);
    return isUnderTop && !isTopVariable && !this.isMoved(declaration);
  }

  private symbolOf(node: ts.Node): ts.Symbol | undefined {
    return symbolAt(this.checker, ts.isPropertyAccessExpression(node) ? node.name : node);
  }

  private isOuterVariable(name: ts.Identifier): boolean {
    const symbol = isLookup(name) ? this.symbolOf(name) : undefined;
    const declaration = symbol?.declarations?.[0];
    if (!symbol || !declaration || symbol.flags & ts.SymbolFlags.TypeParameter) return false;
    if (!this.isLocal(declaration))
      return !this.isMoved(declaration) && this.isNarrowedOutside(this.firstMention(name));
    if (symbol.flags & ts.SymbolFlags.Type) {
      const cause = `\`${name.text}\` is declared inside the function, where a factory outside it cannot name it.`;
      throw refuse("local-type", declaration, cause, "Move it to the top level first.");
    }
    return true;
  }

  private firstMention(name: ts.Identifier): ts.Node {
    return this.nodes.find((node) => ts.isIdentifier(node) && node.text === name.text && isLookup(node)) ?? name;
  }

  /** Whether the first mention of a variable or property has a type that only the code above the choice proves. */
  private isNarrowedOutside(first: ts.Node): boolean {
    const symbol = this.symbolOf(first);
    if (!symbol || !(symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Property))) return false;
    let root = first;
    while (ts.isPropertyAccessExpression(root)) root = root.expression;
    const declaration = ts.isIdentifier(root) ? this.symbolOf(root)?.valueDeclaration : undefined;
    if ((declaration ? this.isMoved(declaration) : !isThis(root)) || ts.isOptionalChain(first) || isWritten(first))
      return false;
    return !this.checker.isTypeAssignableTo(
      this.checker.getTypeOfSymbol(symbol),
      this.checker.getTypeAtLocation(first),
    );
  }

  private receivers(): ts.Node[] {
    const scope = thisScopeOf(this.head);
    return this.nodes.filter((node) => (isThis(node) || isSuper(node)) && thisScopeOf(node) === scope);
  }

  private ownerNeeded(): ts.ClassLikeDeclaration | undefined {
    const isPlainField = (receiver: ts.Node): boolean => {
      const { parent } = receiver;
      const field = isThis(receiver) && ts.isPropertyAccessExpression(parent) ? this.symbolOf(parent) : undefined;
      if (!field || !(field.flags & ts.SymbolFlags.Property) || callOf(parent)) return false;
      return !isWritten(parent) && runnerOf(parent) === runnerOf(this.head) && !this.mayChange(parent);
    };
    const isHidden = (node: ts.Node): boolean => {
      if (ts.isNewExpression(node)) {
        const constructor = this.checker.getResolvedSignature(node)?.declaration;
        return (
          !!constructor &&
          !!(ts.getCombinedModifierFlags(constructor) & ts.ModifierFlags.NonPublicAccessibilityModifier)
        );
      }
      const member = ts.isPropertyAccessExpression(node) && !isThis(node.expression) ? this.symbolOf(node) : undefined;
      return member !== undefined && !isPublic(member);
    };
    const need = this.receivers().find((receiver) => !isPlainField(receiver)) ?? this.nodes.find(isHidden);
    if (!need) return undefined;
    const { parent } = thisScopeOf(this.head);
    if (parent && ts.isClassLike(parent)) return parent;
    const cause = `\`${need.getText()}\` has its meaning from the function around the choice, and a factory would lose it.`;
    throw refuse("uses-this", need, cause, "Read what the choice needs into variables above it.");
  }

  /** Whether the choice can assign something before it reads it, or read it later from a closure. */
  private mayChange(mention: ts.Node): boolean {
    const symbol = this.symbolOf(mention);
    if (!symbol || !isWritable(symbol)) return false;
    const writes = writesTo(this.project, symbol);
    if (runnerOf(mention) !== runnerOf(this.head)) return writes.length > 0;
    const isVariable = Boolean(symbol.flags & ts.SymbolFlags.Variable);
    const reachable = writes.filter((write) => !isVariable || runnerOf(write) !== runnerOf(this.head));
    return mayRun(this.project, this.region.nodes, reachable);
  }

  private inputOf(mentions: Input["mentions"]): Input {
    const [first] = mentions;
    const name = ts.isPropertyAccessExpression(first) ? first.name.text.replace(/^[#_]+/, "") : first.getText();
    const declaration = this.symbolOf(first)?.valueDeclaration;
    const isLate =
      declaration &&
      ts.isVariableDeclaration(declaration) &&
      this.isLocal(declaration) &&
      declaration.end > this.head.pos;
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
    const wait = own.find(isSuspension);
    if (wait) {
      const cause = "The choice waits here, and a factory that waits would hand over its object later.";
      throw refuse("waits", wait, cause, "Put the result of that `await` or `yield` in a variable above the choice.");
    }
    const jump = own
      .filter(ts.isBreakOrContinueStatement)
      .find((each) => (targetOfJump(each)?.pos ?? 0) < this.head.pos);
    if (jump) {
      const cause = "This jump leaves the choice for a statement around it, which a factory cannot do.";
      throw refuse("leaves-choice", jump, cause, "Move that case above the choice.");
    }
    const scope = thisScopeOf(this.head);
    const ofCall = this.nodes.find(
      (node) =>
        /^(arguments|new\.target)$/.test(ts.isIdentifier(node) || ts.isMetaProperty(node) ? node.getText() : "") &&
        thisScopeOf(node) === scope,
    );
    const hoisted = own.filter(ts.isVariableDeclarationList).find(({ flags }) => !(flags & ts.NodeFlags.BlockScoped));
    const bound = ofCall ?? hoisted ?? own.find((node) => ts.isCallExpression(node) && isSuper(node.expression));
    if (bound) {
      const cause = `\`${hoisted === bound ? "var" : bound.getText()}\` belongs to the function around the choice.`;
      throw refuse("bound-to-function", bound, cause, "Take it out of the choice first.");
    }
  }
}
