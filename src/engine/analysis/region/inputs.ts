// What a region uses of the code around it.
import { ts } from "ts-morph";
import { unionOf } from "../../program/internals";
import { instanceTypeOf } from "../class-family";
import { isThis, thisScopeOf } from "../effects/evaluation";
import { isPublic } from "../members";
import { symbolAt } from "../symbols";
import { descendants, hasModifier, isLookup, isWritten, topStatementOf } from "../syntax";
import { isWithin, type Region } from "./region";

/**
 * Where a name or keyword in a region gets its meaning.
 * - `region`: the region declares it.
 * - `local`: a function, block or class around the region declares it.
 * - `module`: the file's top level declares it. `import`: the file imports it. `global`: neither does.
 * - `this`: the receiver of the function around the region.
 * - `call`: `arguments`, `new.target` or `super`, which no other function can be given.
 * - `file`: `import.meta` and CommonJS's like, which differ in another file.
 */
export type NameOrigin = "region" | "local" | "module" | "import" | "global" | "this" | "call" | "file";

export interface OuterUse {
  readonly node: ts.Node;
  readonly origin: Exclude<NameOrigin, "region">;
}

/** The declaration that a name finds in its scope: for an imported name, the import. */
export function declarationFoundBy(checker: ts.TypeChecker, name: ts.Identifier): ts.Declaration | undefined {
  const { parent } = name;
  const isShorthand = ts.isShorthandPropertyAssignment(parent) && parent.name === name;
  const found = isShorthand ? checker.getShorthandAssignmentValueSymbol(parent) : checker.getSymbolAtLocation(name);
  const symbol = found && checker.getExportSymbolOfSymbol(found);
  return symbol?.valueDeclaration ?? symbol?.declarations?.[0];
}

/** Whether a declaration stands at the top level of its file, outside any function, loop or block. */
export function isTopLevel(declaration: ts.Node): boolean {
  const whole = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  const statement = ts.isVariableDeclaration(whole) ? whole.parent.parent : whole;
  return ts.isSourceFile(statement.parent ?? statement) && (statement === whole || ts.isVariableStatement(statement));
}

/** Undefined for a node that looks nothing up. */
export function originOf(checker: ts.TypeChecker, region: Region, node: ts.Node): NameOrigin | undefined {
  const unlessInner = (origin: NameOrigin): NameOrigin => (isWithin(thisScopeOf(node), region) ? "region" : origin);
  if (isThis(node)) return unlessInner("this");
  if (node.kind === ts.SyntaxKind.SuperKeyword) return unlessInner("call");
  if (ts.isMetaProperty(node)) return node.name.text === "meta" ? "file" : unlessInner("call");
  if (!ts.isIdentifier(node) || !isLookup(node)) return undefined;
  if (node.text === "arguments") return unlessInner("call");
  const declaration = declarationFoundBy(checker, node);
  if (declaration?.getSourceFile() !== node.getSourceFile() || ts.isSourceFile(declaration))
    return /^(__dirname|__filename|module|exports)$/.test(node.text) ? "file" : "global";
  if (isWithin(declaration, region)) return "region";
  const top = topStatementOf(declaration);
  if (ts.isImportDeclaration(top) || ts.isImportEqualsDeclaration(top)) return "import";
  return isTopLevel(declaration) ? "module" : "local";
}

/** Every name and keyword in a region that has its meaning from outside, in source order. Names of types count. */
export function outerUsesIn(checker: ts.TypeChecker, region: Region): OuterUse[] {
  return region
    .flatMap((root) => descendants(root, () => true))
    .flatMap((node) => {
      const origin = originOf(checker, region, node);
      return origin && origin !== "region" ? [{ node, origin }] : [];
    });
}

export function isInType(node: ts.Node): boolean {
  return (
    ts.findAncestor(node, (outer) => ts.isTypeNode(outer) && !ts.isExpressionWithTypeArguments(outer)) !== undefined
  );
}

/** The variable that a name reads, or the member that an access does. */
export function symbolReadBy(checker: ts.TypeChecker, node: ts.Node): ts.Symbol | undefined {
  const isKeyed = ts.isElementAccessExpression(node) && ts.isLiteralExpression(node.argumentExpression);
  return symbolAt(checker, ts.isPropertyAccessExpression(node) ? node.name : isKeyed ? node.argumentExpression : node);
}

/** The private or protected member or constructor that a node uses, which code outside its class cannot. */
export function hiddenMemberAt(checker: ts.TypeChecker, node: ts.Node): ts.Declaration | undefined {
  if (ts.isNewExpression(node)) {
    const constructor = checker.getResolvedSignature(node)?.declaration;
    const flags = constructor ? ts.getCombinedModifierFlags(constructor) : ts.ModifierFlags.None;
    return flags & ts.ModifierFlags.NonPublicAccessibilityModifier ? constructor : undefined;
  }
  const member = ts.isPropertyAccessExpression(node) ? symbolAt(checker, node.name) : undefined;
  return member && !isPublic(member) ? member.declarations?.[0] : undefined;
}

/** The `a` of `a.b!.c`. */
export function startOfPath(node: ts.Node): ts.Node {
  return ts.isPropertyAccessExpression(node) || ts.isNonNullExpression(node) ? startOfPath(node.expression) : node;
}

/** Whether a node is `a`, `this` or `a.b.c`. */
export function isPath(node: ts.Node): boolean {
  const start = startOfPath(node);
  return (ts.isIdentifier(start) && isLookup(start)) || isThis(start);
}

/** The same for all ways to write a path, such as `a.b`, `a?.b` and `a!.b`. */
export function pathText(node: ts.Node): string {
  return node.getText().replace(/[\s?!]/g, "");
}

/** Whether a variable or property has a narrower type here than it was declared with. */
export function isNarrowed(checker: ts.TypeChecker, mention: ts.Node): boolean {
  const symbol = symbolReadBy(checker, mention);
  if (!symbol || !(symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.PropertyOrAccessor))) return false;
  if (ts.isOptionalChain(mention) || isWritten(mention)) return false;
  return !checker.isTypeAssignableTo(checker.getTypeOfSymbol(symbol), checker.getTypeAtLocation(mention));
}

/** Whether a path has a type that only the code above the region proves. Its first mention there shows that. */
export function isNarrowedOutside(checker: ts.TypeChecker, region: Region, mention: ts.Node): boolean {
  if (!isPath(mention) || originOf(checker, region, startOfPath(mention)) === "region") return false;
  const isSame = (node: ts.Node): boolean =>
    node.kind === mention.kind && (!ts.isIdentifier(node) || isLookup(node)) && pathText(node) === pathText(mention);
  const [first = mention] = region.flatMap((root) => descendants(root, isSame));
  return isNarrowed(checker, first);
}

/**
 * Something that moved code has to be given. A `value` is evaluated as the new function is called. The others are
 * functions that the moved code calls at the time when it did these things itself: to `read` what may have changed, to
 * `call` a method of `this`, or to `write` a variable.
 */
export interface Input {
  readonly kind: "value" | "read" | "call" | "write";
  /** The first one gives the argument. */
  readonly mentions: [ts.Expression, ...ts.Expression[]];
  /** It is evaluated where its statement stood, into a constant, since the call comes later. */
  readonly isKeptInPlace?: boolean;
}

/** Code that becomes a function. */
export interface MovedCode {
  readonly region: Region;
  readonly inputs: readonly Input[];
  /** The mentions of the object that the new function has without being given it. */
  readonly receivers?: readonly ts.Expression[];
}

/** Whether a node goes to the new function, rather than stay in an argument or outside the region. */
export function isMoved(node: ts.Node, { region, inputs }: MovedCode): boolean {
  return isWithin(node, region) && !inputs.some(({ kind, mentions }) => kind === "value" && isWithin(node, mentions));
}

/** The mentions, in moved code, of type parameters that are declared around it. */
export function outerTypeParametersIn(checker: ts.TypeChecker, code: MovedCode): ts.Node[] {
  return outerUsesIn(checker, code.region)
    .map(({ node }) => node)
    .filter((node) => isMoved(node, code) && (symbolAt(checker, node)?.flags ?? 0) & ts.SymbolFlags.TypeParameter);
}

/** The type that does for all mentions of a value: as narrow as the code around proves, unless one assigns it. */
export function typeAtMentions(checker: ts.TypeChecker, mentions: readonly ts.Expression[]): ts.Type {
  const [first] = mentions;
  const scope = first && isThis(first) ? thisScopeOf(first) : undefined;
  const isStatic =
    scope && (hasModifier(scope, ts.SyntaxKind.StaticKeyword) || ts.isClassStaticBlockDeclaration(scope));
  if (scope?.parent && ts.isClassLike(scope.parent) && !isStatic) return instanceTypeOf(checker, scope.parent);
  const symbol = first && symbolReadBy(checker, first);
  const declared = symbol && checker.getTypeOfSymbol(symbol);
  const types = mentions.map((mention) => {
    const { parent } = mention;
    return checker.getTypeAtLocation(isWritten(mention) && ts.isBinaryExpression(parent) ? parent.right : mention);
  });
  // A `let` with no type takes that of what it is given.
  const isAssigned = declared && !(declared.flags & ts.TypeFlags.Any) && mentions.some(isWritten);
  if (declared && (isAssigned || types.includes(declared))) return declared;
  const widest = types.find((wide) => types.every((type) => checker.isTypeAssignableTo(type, wide)));
  return widest ?? unionOf(checker, types);
}
