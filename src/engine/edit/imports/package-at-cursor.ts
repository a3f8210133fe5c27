// The import of a package that a cursor is on, by syntax alone.
import { ts } from "ts-morph";
import { isLookup } from "../../analysis/syntax";
import { bindingsIn, bindingsOf, specifierOf, type Binding } from "../../modules/bindings";
import { originFinder } from "../../modules/package-exports";
import { isJavaScript } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";

interface Cursor {
  readonly snapshot: Snapshot;
  readonly source: ts.SourceFile;
  readonly node: ts.Node;
}

interface ImportUse {
  readonly binding: Binding;
  readonly use: ts.Node;
  readonly specifier: string;
}

export function firstNameOf(node: ts.Node): ts.Node {
  if (ts.isQualifiedName(node)) return firstNameOf(node.left);
  const isHeaded = ts.isPropertyAccessExpression(node) || ts.isNewExpression(node);
  return isHeaded ? firstNameOf(node.expression) : node;
}

function bindingAt({ source, node }: Cursor): Omit<ImportUse, "specifier"> | undefined {
  const statement = ts.findAncestor(node, (next) => specifierOf(next) !== undefined);
  if (statement && (ts.isImportDeclaration(statement) || ts.isImportEqualsDeclaration(statement))) {
    const bindings = bindingsIn(statement);
    const binding = bindings.findLast((next) => next.node.pos <= node.pos && node.end <= next.node.end) ?? bindings[0];
    return binding && { binding, use: binding.identifier };
  }
  const isMemberName = ts.isIdentifier(node) && !isLookup(node);
  const use = firstNameOf(isMemberName ? node.parent : node);
  if (!ts.isIdentifier(use) || !isLookup(use)) return undefined;
  const binding = bindingsOf(source).find(({ name }) => name === use.text);
  return binding && { binding, use };
}

/** The `pg` of `const { Pool } = pg`, from a `Pool`. */
function destructuredFrom({ source, node }: Cursor): ts.Node | undefined {
  const name = firstNameOf(node);
  if (!ts.isIdentifier(name) || !/^\p{Lu}/u.test(name.text)) return undefined;
  const declarations = source.statements
    .filter(ts.isVariableStatement)
    .flatMap((next) => next.declarationList.declarations);
  const binds = (element: ts.BindingElement): boolean => element.name.getText() === name.text;
  return declarations.find((next) => ts.isObjectBindingPattern(next.name) && next.name.elements.some(binds))
    ?.initializer;
}

/** The import of a package that the cursor is on, or on a use of. */
export function importUseAt(cursor: Cursor): ImportUse | undefined {
  if (cursor.source.isDeclarationFile || isJavaScript(cursor.source.fileName)) return undefined;
  const direct = bindingAt(cursor);
  const whole = direct ? undefined : destructuredFrom(cursor);
  const found = whole ? bindingAt({ ...cursor, node: whole }) : direct;
  const origin = found && originFinder(cursor.snapshot, found.binding)?.(found.use);
  return origin && { ...found, specifier: origin.specifier };
}
