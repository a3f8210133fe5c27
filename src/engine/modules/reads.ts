import { ts } from "ts-morph";
import { deferralAround, type Deferral } from "../ecosystem/deferrals";
import { isAmbient } from "../program/nodes";
import { runsLater } from "./load-moments";

/** One way in which a file uses a variable that an import declares. */
export interface Read {
  readonly name: string;
  /** The members that an `import a = name.b.c` alias passes through before it is read. */
  readonly through?: readonly string[];
  /** The member that is read of it. */
  readonly member?: string;
  /** `enum-value` is the whole initializer of an enum member. `alias` is an `export import`. */
  readonly role: "value" | "enum-value" | "export" | "alias" | "metadata" | "jsx";
  /** Whether it stands outside every function, and so happens while the file loads. */
  readonly isAtLoad?: boolean;
  /** The idiom by which a framework puts it off. */
  readonly deferral?: Deferral;
}

export function dottedNamesOf(name: ts.EntityName): string[] {
  return ts.isIdentifier(name) ? [name.text] : [...dottedNamesOf(name.left), name.right.text];
}

function blockAround(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(
    node.parent,
    (outer) =>
      ("statements" in outer && !ts.isCaseClause(outer) && !ts.isDefaultClause(outer)) ||
      ts.isCaseBlock(outer) ||
      ts.isIterationStatement(outer, false),
  );
}

/** Where `name` declares a value: the node inside which it hides an import of that name. */
export function scopeDeclaredBy(name: ts.Identifier): ts.Node | undefined {
  const { parent } = name;
  if (!("name" in parent) || parent.name !== name) return undefined;
  if (ts.isFunctionExpression(parent) || ts.isClassExpression(parent)) return parent;
  if (ts.isEnumMember(parent)) return parent.parent;
  if (ts.isFunctionDeclaration(parent) || ts.isClassDeclaration(parent) || ts.isEnumDeclaration(parent))
    return blockAround(parent);
  if (ts.isModuleDeclaration(parent)) return ts.isSourceFile(parent.parent) ? undefined : parent.parent;
  const declaration = ts.isBindingElement(parent) ? ts.walkUpBindingElementsAndPatterns(parent) : parent;
  if (ts.isParameter(declaration)) return declaration.parent;
  if (!ts.isVariableDeclaration(declaration)) return undefined;
  if (ts.isCatchClause(declaration.parent)) return declaration.parent;
  if (declaration.parent.flags & ts.NodeFlags.BlockScoped) return blockAround(declaration);
  const isBody = (outer: ts.Node): boolean =>
    ts.isSourceFile(outer) ||
    ts.isModuleBlock(outer) ||
    (ts.isBlock(outer) && (ts.isFunctionLike(outer.parent) || ts.isClassStaticBlockDeclaration(outer.parent)));
  return ts.findAncestor(declaration, isBody);
}

export function isHidden(use: ts.Node, scopes: ReadonlySet<ts.Node>): boolean {
  for (let inner = use; inner.parent; inner = inner.parent) {
    // A decorator or a computed name runs outside the function that it belongs to.
    if (ts.isDecorator(inner) || ts.isComputedPropertyName(inner)) {
      const owner = ts.isParameter(inner.parent) ? inner.parent.parent : inner.parent;
      if (ts.isFunctionLike(owner)) inner = owner;
    }
    if (scopes.has(inner.parent)) return true;
  }
  return false;
}

function isExpression(name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  const slots: Partial<Record<"name" | "propertyName" | "label" | "namespace", unknown>> & ts.Node = parent;
  if (slots.name === name || slots.propertyName === name || slots.label === name || slots.namespace === name)
    return false;
  if (ts.isQualifiedName(parent) || ts.isImportEqualsDeclaration(parent)) return false;
  if ("tagName" in parent && parent.tagName === name) return !/^[a-z]/.test(name.text);
  const { parent: user } = ts.findAncestor(name, (outer) => !ts.isPropertyAccessExpression(outer.parent)) ?? name;
  if (!ts.isExpressionWithTypeArguments(user)) return !ts.isTypeNode(user);
  const clause = user.parent;
  return (
    !ts.isHeritageClause(clause) || (clause.token === ts.SyntaxKind.ExtendsKeyword && ts.isClassLike(clause.parent))
  );
}

/** How this mention of a name reads it at run time, if it does. */
export function readAt(identifier: ts.Identifier): Read | undefined {
  const { parent, text: name } = identifier;
  if (ts.isExportSpecifier(parent)) {
    const statement = parent.parent.parent;
    const isLocal = !statement.moduleSpecifier && (parent.propertyName ?? parent.name) === identifier;
    return isLocal && !parent.isTypeOnly && !statement.isTypeOnly && !isAmbient(statement)
      ? { name, role: "export" }
      : undefined;
  }
  // The decorator of a `declare` field still runs.
  if (!isExpression(identifier) || (isAmbient(identifier) && !ts.findAncestor(identifier, ts.isDecorator)))
    return undefined;
  const isAtLoad = !runsLater(identifier);
  const deferral = isAtLoad ? undefined : deferralAround(identifier);
  if (!ts.isPropertyAccessExpression(parent))
    return { name, isAtLoad, deferral, role: ts.isExportAssignment(parent) ? "export" : "value" };
  const role = ts.isEnumMember(parent.parent)
    ? "enum-value"
    : ts.isExportAssignment(parent.parent)
      ? "export"
      : "value";
  return { name, member: parent.name.text, isAtLoad, deferral, role };
}
