// What the cursor asks to wrap.
import { ts } from "ts-morph";
import { Unavailable } from "../../analysis/refusal";
import { isPrimitive } from "../../analysis/shape/effort";
import { declaredName, symbolAt } from "../../analysis/symbols";
import { hasBehaviour, isFunctionType, nameSymbolOf, passesThrough } from "../../analysis/types/kinds";
import { firstNameOf, importUseAt } from "../../edit/imports/package-at-cursor";
import {
  isTypeSymbol,
  isWholeModule,
  mentionAt,
  packageMentionsIn,
  type PackageMention,
} from "../../edit/imports/package-mentions";
import type { PlanContext } from "../action";

export interface Target {
  readonly kind: "type" | "function-type" | "module";
  readonly mention: PackageMention;
  /** The type of its objects, for a class or an interface. */
  readonly type?: ts.Type;
  /** The export that is wrapped in the module's stead, as Electron's `shell` is, with its class or interface. */
  readonly object?: { readonly name: string; readonly type: ts.Symbol | undefined };
}

/** The export that a mention starts from, if that is imported by its name and has methods. */
function objectOf(checker: ts.TypeChecker, { node, namespaces, route }: PackageMention): Target["object"] {
  const [name] = route;
  const symbol = route.length - namespaces.length === 1 ? symbolAt(checker, namespaces[0] ?? node) : undefined;
  if (!symbol || !name || name === "default" || symbol.flags & ts.SymbolFlags.Function) return undefined;
  const type = checker.getTypeOfSymbol(symbol);
  return !isPrimitive(type) && hasBehaviour(checker, type) ? { name, type: nameSymbolOf(type) } : undefined;
}

/** A namespace of which the file uses only types and classes stands for the first of them that has behaviour. */
function onlyTypeOf({ project, source }: PlanContext, namespace: PackageMention): PackageMention | undefined {
  const { checker } = project;
  if (!isWholeModule(namespace) || isTypeSymbol(namespace.symbol)) return undefined;
  const all = packageMentionsIn(project, source).filter(
    ({ binding }) => binding?.identifier === namespace.binding?.identifier,
  );
  const uses = all.filter(({ node }) => !all.some(({ element }) => element?.parent.parent === node.parent));
  const isObject = ({ symbol }: PackageMention): boolean => {
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    return Boolean(type.flags & ts.TypeFlags.Object) && hasBehaviour(checker, type) && !passesThrough(checker, type);
  };
  return uses.every(({ symbol }) => isTypeSymbol(symbol)) ? uses.find(isObject) : undefined;
}

export function wrapTargetOf(context: PlanContext): Target {
  const { project, source, node } = context;
  const { checker } = project;
  const found = importUseAt(context);
  const name = firstNameOf(node).getText();
  const element = packageMentionsIn(project, source).find((next) => next.element?.name.getText() === name);
  const named = element ?? (found && mentionAt(project, found.binding, found.use));
  const mention = named && (onlyTypeOf(context, named) ?? named);
  if (!mention) {
    const cause = `The types of ${found?.specifier ?? "that package"} are not installed.`;
    throw new Unavailable(`${cause} Install the package, or its @types package if it ships none.`);
  }
  const { symbol } = mention;
  const [made] =
    isTypeSymbol(symbol) || isWholeModule(mention) ? [] : checker.getTypeOfSymbol(symbol).getConstructSignatures();
  if (made && !(symbol.flags & ts.SymbolFlags.Function)) return { kind: "type", mention, type: made.getReturnType() };
  if (!isTypeSymbol(symbol) || (symbol.flags & ts.SymbolFlags.Function && symbol.flags & ts.SymbolFlags.Type)) {
    return { kind: "module", mention, object: objectOf(checker, mention) };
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
