// What the cursor asks to wrap.
import { ts } from "ts-morph";
import { Unavailable } from "../../analysis/refusal";
import { declaredName } from "../../analysis/symbols";
import { isLookup } from "../../analysis/syntax";
import { bindingsIn, bindingsOf, specifierOf, type Binding } from "../../edit/imports/bindings";
import { originFinder } from "../../modules/package-exports";
import { isJavaScript } from "../../workspace/paths";
import type { PlanContext, Site } from "../action";
import { hasBehaviour, isFunctionType, passesThrough } from "../../analysis/types/kinds";
import { isTypeSymbol, isWholeModule, mentionAt, mentionsIn, type Mention } from "./survey/mentions";

export interface Target {
  readonly kind: "type" | "function-type" | "module";
  readonly mention: Mention;
  /** The type of its objects, for a class or an interface. */
  readonly type?: ts.Type;
}

interface ImportUse {
  readonly binding: Binding;
  readonly use: ts.Node;
  readonly specifier: string;
}

function firstNameOf(node: ts.Node): ts.Node {
  if (ts.isQualifiedName(node)) return firstNameOf(node.left);
  const isHeaded = ts.isPropertyAccessExpression(node) || ts.isNewExpression(node);
  return isHeaded ? firstNameOf(node.expression) : node;
}

function bindingAt({ source, node }: Site): Omit<ImportUse, "specifier"> | undefined {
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
function destructuredFrom({ source, node }: Site): ts.Node | undefined {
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
export function importUseAt(site: Site): ImportUse | undefined {
  if (site.source.isDeclarationFile || isJavaScript(site.source.fileName)) return undefined;
  const direct = bindingAt(site);
  const whole = direct ? undefined : destructuredFrom(site);
  const found = whole ? bindingAt({ ...site, node: whole }) : direct;
  const origin = found && originFinder(site.snapshot, found.binding)?.(found.use);
  return origin && { ...found, specifier: origin.specifier };
}

/** A namespace of which the file uses only types and classes stands for the first of them that has behaviour. */
function onlyTypeOf({ project, source }: PlanContext, namespace: Mention): Mention | undefined {
  const { checker } = project;
  if (!isWholeModule(namespace) || isTypeSymbol(namespace.symbol)) return undefined;
  const all = mentionsIn(project, source).filter(
    ({ binding }) => binding?.identifier === namespace.binding?.identifier,
  );
  const uses = all.filter(({ node }) => !all.some(({ element }) => element?.parent.parent === node.parent));
  const isObject = ({ symbol }: Mention): boolean => {
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    return Boolean(type.flags & ts.TypeFlags.Object) && hasBehaviour(checker, type) && !passesThrough(checker, type);
  };
  return uses.every(({ symbol }) => isTypeSymbol(symbol)) ? uses.find(isObject) : undefined;
}

export function targetOf(context: PlanContext): Target {
  const { project, source, node } = context;
  const { checker } = project;
  const found = importUseAt(context);
  const name = firstNameOf(node).getText();
  const element = mentionsIn(project, source).find((next) => next.element?.name.getText() === name);
  const named = element ?? (found && mentionAt(project, found.binding, found.use));
  const mention = named && (onlyTypeOf(context, named) ?? named);
  if (!mention) throw new Unavailable(`The types of ${found?.specifier ?? "that package"} are not installed.`);
  const { symbol } = mention;
  const [made] =
    isTypeSymbol(symbol) || isWholeModule(mention) ? [] : checker.getTypeOfSymbol(symbol).getConstructSignatures();
  if (made && !(symbol.flags & ts.SymbolFlags.Function)) return { kind: "type", mention, type: made.getReturnType() };
  if (!isTypeSymbol(symbol) || (symbol.flags & ts.SymbolFlags.Function && symbol.flags & ts.SymbolFlags.Type)) {
    return { kind: "module", mention };
  }
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  if (isFunctionType(type)) return { kind: "function-type", mention };
  const isObject = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection);
  if (isObject && (symbol.flags & ts.SymbolFlags.Class || hasBehaviour(checker, type)))
    return { kind: "type", mention, type };
  throw new Unavailable(
    `\`${declaredName(symbol)}\` is plain data, which needs no wrapper. Choose a class or function.`,
  );
}
