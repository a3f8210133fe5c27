// Where does a value come from? From its class's constructor, unless it got its type somewhere with no check:
//
//   const events: Event[] = JSON.parse(text);      unseen: each item may be a plain lookalike
//   const first = new Created(1);                  made by the class
//
// The compiler vouches for every other step. So this finds the steps that it does not vouch for, and follows each value
// from there (uses.ts).
import { ts } from "ts-morph";
import { fieldsSeenBy } from "../../ecosystem/built-ins";
import { passesOwnRows } from "../../ecosystem/test-runners";
import { dependentsOf } from "../../graph/imports";
import { isAmbient } from "../../program/nodes";
import type { TypedProject } from "../../program/typed-project";
import { cached } from "../../workspace/cached";
import { isBuiltIn } from "../effects/code-run";
import { referencesTo } from "../references";
import { isWithin, type Region } from "../region/region";
import { symbolAt, unionParts } from "../symbols";
import { decoratorsOf, descendants, isLookup, unwrapped } from "../syntax";
import { storedParts, typeFinder, type Holdings } from "../types/holds";
import { isLoose } from "../types/kinds";
import { builtInAt, isPrinting } from "./calls";
import type { Use } from "./direct";
import type { Path } from "./paths";
import { isGathering } from "./takers";
import { usesOf } from "./uses";

/** A value that is taken for `type` with no check. `start` holds it, and `at` is the code to show for it. */
interface Claim {
  readonly at: ts.Node;
  readonly start: ts.Node;
  readonly type: ts.Type;
}

const isEmpty = (node: ts.Node): boolean =>
  /^(\{\s*\}|\[\s*\]|null|undefined|Object\.create\(null\)|new (Weak)?(Map|Set)\(\)|(new )?Array\([^,]*\)(\.fill\(\w*\))?)$/.test(
    node.getText(),
  );

class Claims {
  readonly holdingsOf: (type: ts.Type) => Holdings;
  private readonly checker: ts.TypeChecker;
  private readonly anyIn: (type: ts.Type) => Holdings;
  private readonly parametersIn: (type: ts.Type) => Holdings;

  constructor(
    private readonly project: TypedProject,
    matches: (type: ts.Type) => boolean,
    private readonly forged = new Map<ts.Type, boolean>(),
  ) {
    const finder = (test: (type: ts.Type) => boolean): ((type: ts.Type) => Holdings) =>
      typeFinder(project.checker, { matches: test, partsOf: (type) => storedParts(project, type) });
    this.checker = project.checker;
    this.holdingsOf = finder(matches);
    this.anyIn = finder(({ flags }) => Boolean(flags & ts.TypeFlags.Any));
    this.parametersIn = finder((type) => type.isTypeParameter());
  }

  within(root: ts.Node): Claim[] {
    return descendants(root, (node) => !ts.isPartOfTypeNode(node)).flatMap((node) => {
      if (ts.isParameter(node)) return decoratorsOf(node).length > 0 ? this.filledByFramework(node) : [];
      if (ts.isBindingElement(node)) return this.takenApart(node);
      if (ts.isSpreadElement(node) || ts.isLiteralExpression(node)) return [];
      const isValue = ts.isIdentifier(node) ? isLookup(node) : ts.isExpression(node);
      if (!isValue || !ts.isExpression(node)) return [];
      const type = this.checker.getTypeAtLocation(node);
      const claimed = this.claimedFor(node, type);
      const own = claimed && this.holds(claimed) ? [{ at: node, start: node, type: claimed }] : [];
      return [...own, ...this.givenToCallback(node, type), ...this.vouchedByGuard(node)];
    });
  }

  private holds(type: ts.Type): boolean {
    return this.holdingsOf(type).found.length > 0;
  }

  private isUnseen(declaration: ts.Node): boolean {
    const { project } = this;
    if (isBuiltIn(project, declaration)) return false;
    return !project.isOwn(declaration) || declaration.getSourceFile().isDeclarationFile || isAmbient(declaration);
  }

  /** Whether generic code takes some value for its type parameter with no check, as `read<T>(text): T` must. */
  private isForged(parameter: ts.Type): boolean {
    const declaration = parameter.symbol?.declarations?.[0];
    if (!declaration || !ts.isTypeParameterDeclaration(declaration) || !this.project.isOwn(declaration)) return false;
    const owner = declaration.parent;
    // A signature with no body can only be kept by making its result up, unless it is given one.
    if (ts.isFunctionLike(owner) && !("body" in owner && owner.body))
      return !owner.parameters.some(({ type }) => type && type.getText().includes(parameter.symbol.name));
    return cached(this.forged, parameter, () => {
      const inner = new Claims(this.project, (type) => type === parameter, this.forged.set(parameter, false));
      return inner.within(owner).length > 0 || this.parametersOfImplementers(owner).some((next) => this.isForged(next));
    });
  }

  /** The type parameters of the classes that extend or implement a generic type, and of the functions that return it. */
  private parametersOfImplementers(owner: ts.Node): ts.Type[] {
    const isNamedType = ts.isInterfaceDeclaration(owner) || ts.isTypeAliasDeclaration(owner) || ts.isClassLike(owner);
    const symbol = isNamedType && owner.name ? symbolAt(this.checker, owner.name) : undefined;
    return (symbol ? referencesTo(this.project, symbol) : []).flatMap(({ parent: type }) => {
      const holder = ts.isHeritageClause(type.parent) ? type.parent.parent : type.parent;
      const parameters = ts.isClassLike(holder) || ts.isFunctionLike(holder) ? holder.typeParameters : undefined;
      return parameters?.map((parameter) => this.checker.getTypeAtLocation(parameter)) ?? [];
    });
  }

  /** Whether the function or member that a declaration stands for may give anything. */
  private givesUnchecked(declaration: ts.Declaration | undefined): boolean {
    if (!declaration) return false;
    if (this.isUnseen(declaration)) return true;
    const declared = ts.isFunctionLike(declaration)
      ? this.checker.getSignatureFromDeclaration(declaration)?.getReturnType()
      : this.checker.getTypeAtLocation(declaration);
    return !!declared && this.parametersIn(declared).found.some(({ type }) => this.isForged(type));
  }

  private claimedFor(node: ts.Expression, type: ts.Type): ts.Type | undefined {
    const { checker } = this;
    if (ts.isAssertionExpression(node)) {
      const inner = unwrapped(node);
      const isHarmless = ts.isConstTypeReference(node.type) || this.holds(checker.getTypeAtLocation(inner));
      const isWild = type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never) && !ts.isAssertionExpression(node.parent);
      const isBare = this.holdingsOf(type).found.some(({ path }) => path.length === 0) && inner.getText() === "{}";
      return isHarmless || (isEmpty(inner) && !isBare) ? undefined : isWild ? checker.getContextualType(node) : type;
    }
    // A spread keeps the type of a generic value, and drops its prototype.
    if (ts.isObjectLiteralExpression(node))
      return this.holdingsOf(type).found.some(({ path }) => path.length === 0) ? type : undefined;
    if (!this.holds(type)) {
      const isOpen = !isGathering(node) && !ts.isAssertionExpression(node.parent) && this.anyIn(type).found.length > 0;
      return isOpen && !isEmpty(node) ? checker.getContextualType(node) : undefined;
    }
    if (ts.isPropertyAccessExpression(node))
      return this.givesUnchecked(symbolAt(checker, node.name)?.valueDeclaration) ? type : undefined;
    if (!ts.isCallExpression(node)) return undefined;
    const [target] = node.arguments;
    const isCopy = node.expression.getText() === "Object.assign" && target && ts.isObjectLiteralExpression(target);
    return isCopy || this.givesUnchecked(checker.getResolvedSignature(node)?.declaration) ? type : undefined;
  }

  private takenApart(element: ts.BindingElement): Claim[] {
    const type = this.checker.getTypeAtLocation(element.name);
    if (!ts.isObjectBindingPattern(element.parent) || !this.holds(type)) return [];
    const key = (element.propertyName ?? element.name).getText();
    const member = this.checker.getTypeAtLocation(element.parent).getProperty(key);
    return this.givesUnchecked(member?.valueDeclaration) ? [{ at: element, start: element, type }] : [];
  }

  /** A container passes what it has constructed. A router passes what it has parsed. */
  private filledByFramework(parameter: ts.ParameterDeclaration): Claim[] {
    const type = this.checker.getTypeAtLocation(parameter);
    const isParsed = !ts.isConstructorDeclaration(parameter.parent) && this.holds(type);
    return isParsed ? [{ at: parameter, start: parameter, type }] : [];
  }

  /** The parameters of a function that is handed to code which may call it with anything. */
  private givenToCallback(node: ts.Expression, type: ts.Type): Claim[] {
    const { checker } = this;
    const taking = (type.getCallSignatures()[0]?.parameters ?? []).flatMap((symbol, index) => {
      const [start, own] = [symbol.valueDeclaration, checker.getTypeOfSymbol(symbol)];
      return start && this.project.isOwn(start) && this.holds(own) ? [{ at: node, start, type: own, index }] : [];
    });
    const expected = taking.length > 0 ? checker.getContextualType(node) : undefined;
    if (!expected || (ts.isCallExpression(node.parent) && passesOwnRows(node.parent.expression.getText()))) return [];
    const [signature] = unionParts(expected).flatMap((part) => part.getCallSignatures());
    if (!signature) return isLoose(expected) || expected.symbol?.name === "Function" ? taking : [];
    const { declaration } = signature;
    if (declaration && this.isUnseen(declaration)) return taking;
    return taking.filter(({ index }) => {
      const given = signature.getTypeParameterAtPosition(index);
      const written = signature.parameters[index]?.valueDeclaration;
      return this.holds(given) ? this.givesUnchecked(written) : isLoose(given) || this.anyIn(given).found.length > 0;
    });
  }

  /** A type guard that looks at fields says nothing of the class. */
  private vouchedByGuard(node: ts.Expression): Claim[] {
    const { checker } = this;
    const signature = ts.isCallExpression(node) ? checker.getResolvedSignature(node) : undefined;
    const predicate = signature && checker.getTypePredicateOfSignature(signature);
    if (!predicate?.type || !ts.isCallExpression(node) || !this.holds(predicate.type)) return [];
    const argument = node.arguments[predicate.parameterIndex ?? -1];
    if (!argument || this.holds(checker.getTypeAtLocation(argument))) return [];
    const start = symbolAt(checker, argument)?.valueDeclaration ?? argument;
    return signature?.declaration?.getText().includes("instanceof") ? [] : [{ at: node, start, type: predicate.type }];
  }
}

/** Whether a value may come back from where it was lost sight of. */
function mayComeBack(checker: ts.TypeChecker, use: Use): boolean {
  if (use.kind !== "unseen" || use.isExported) return false;
  const builtIn = use.call && builtInAt(checker, use.call);
  return !(use.call && isPrinting(use.call)) && !(builtIn && fieldsSeenBy(builtIn));
}

/**
 * The place where a value that `code` uses may have got one of these types with no check, so that it is unseen what
 * made it. Undefined where the project's own code has made each one.
 */
export function unseenOriginOf(project: TypedProject, types: readonly ts.Type[], code: Region): ts.Node | undefined {
  const symbols = new Set(types.map(({ symbol }) => symbol));
  const isInstance = (type: ts.Type): boolean => symbols.has(type.symbol) && type.getConstructSignatures().length === 0;
  const claims = new Claims(project, isInstance);
  const homes = types.flatMap(({ symbol }) => symbol.declarations ?? []).map((node) => node.getSourceFile());
  const users = new Set(
    dependentsOf(
      project.snapshot,
      homes.map(({ fileName }) => fileName),
    ),
  );
  const arrives = (start: ts.Node, type: ts.Type, path: Path): boolean =>
    usesOf(project, start, { path, type }).some((use) => isWithin(use.at, code) || mayComeBack(project.checker, use));
  const hasGlobals = homes.some((source) => !ts.isExternalModule(source));
  for (const source of project.sources.filter(({ fileName }) => hasGlobals || users.has(fileName)))
    for (const { at, start, type } of claims.within(source))
      if (claims.holdingsOf(type).found.some((held) => arrives(start, held.type, held.path))) return at;
  return undefined;
}
