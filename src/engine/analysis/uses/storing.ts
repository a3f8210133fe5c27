// Follows a value that is put into an object which exists already, and which others may hold too.
import { ts } from "ts-morph";
import { referencesTo } from "../references";
import { symbolAt } from "../symbols";
import { isAccess, unwrapped } from "../syntax";
import { invocationOf, keysOf } from "./direct";
import { inItem, isContainer, SOME_FIELD, type Path } from "./paths";
import type { Trail } from "./trail";

const isFresh = (node: ts.Node): boolean =>
  ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node) || ts.isNewExpression(node);

/** What each caller passes for a parameter. Undefined where not all callers are known. */
function argumentsFor(trail: Trail, parameter: ts.ParameterDeclaration): ts.Expression[] | undefined {
  const owner = parameter.parent;
  const symbol = ts.isFunctionDeclaration(owner) && owner.name ? symbolAt(trail.checker, owner.name) : undefined;
  const calls = symbol && referencesTo(trail.project, symbol).map(invocationOf);
  if (!calls?.every((call) => call && ts.isCallExpression(call))) return undefined;
  return calls.flatMap(
    (call) => (call && ts.isCallExpression(call) && call.arguments[owner.parameters.indexOf(parameter)]) || [],
  );
}

/** The expressions whose objects a variable or parameter may hold. Undefined where they are not known. */
function sourcesOf(trail: Trail, symbol: ts.Symbol): ts.Expression[] | undefined {
  const declaration = symbol.valueDeclaration;
  if (declaration && ts.isParameter(declaration)) return argumentsFor(trail, declaration);
  const isConstant =
    declaration && ts.isVariableDeclaration(declaration) && declaration.parent.flags & ts.NodeFlags.Const;
  return isConstant && declaration.initializer ? [declaration.initializer] : undefined;
}

/** The value is assigned to a variable, a field or an element. */
export function followAssignment(trail: Trail, target: ts.Expression, path: Path): void {
  const { checker } = trail;
  const node = unwrapped(target);
  if (ts.isIdentifier(node)) return trail.read(symbolAt(checker, node), node, path);
  if (!isAccess(node)) return trail.lose(node);
  if (isContainer(checker, checker.getTypeAtLocation(node.expression)))
    return storeInto(trail, node.expression, inItem(path));
  const field = ts.isPropertyAccessExpression(node) ? symbolAt(checker, node.name)?.valueDeclaration : undefined;
  if (field && !trail.project.isOwn(field)) return trail.lose(node);
  if (field && ts.isSetAccessor(field) && field.parameters[0]) return trail.bind(field.parameters[0].name, path);
  if (field && (ts.isPropertyDeclaration(field) || ts.isParameter(field))) return trail.bind(field.name, path);
  for (const key of keysOf(checker, node) ?? [SOME_FIELD]) storeInto(trail, node.expression, [key, ...path]);
}

/** The object that `holder` gives now holds the value at `path`. */
export function storeInto(trail: Trail, holder: ts.Expression, path: Path): void {
  const { checker } = trail;
  const node = unwrapped(holder);
  if (isFresh(node) || trail.watches(checker.getTypeAtLocation(node)) || !trail.isNew(node, ["stored", ...path]))
    return;
  if (isAccess(node)) return followAssignment(trail, node, path);
  const symbol = ts.isIdentifier(node) ? symbolAt(checker, node) : undefined;
  const sources = symbol && sourcesOf(trail, symbol);
  if (!sources) return trail.lose(node);
  trail.read(symbol, node, path);
  for (const source of sources) storeInto(trail, source, path);
}
