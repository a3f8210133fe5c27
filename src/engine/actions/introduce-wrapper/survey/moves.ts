// Decides what each mention of a package becomes.
import { ts } from "ts-morph";
import { overriddenBy, signaturesOf } from "../../../analysis/members";
import { declaredName, resolved } from "../../../analysis/symbols";
import { outermost } from "../../../analysis/syntax";
import { hasBehaviour, isFunctionType } from "../../../analysis/types/kinds";
import { callAt } from "../../../analysis/types/overloads";
import { isPlain, marksOf } from "../../../analysis/types/tree";
import { accessOn, invocationOf, isExtended, isTestedFor, keysOf } from "../../../analysis/uses/direct";
import { keysAskedOf, takesAnything, valuesPassedIn } from "../../../analysis/uses/takers";
import {
  defaultInstanceAt,
  isNamespace,
  isTypeSymbol,
  isWholeModule,
  namesType,
  type PackageMention,
} from "../../../edit/imports/package-mentions";
import { isSameModule } from "../../../modules/package-exports";
import { isInjectedByClass } from "../../../transforms/containers/frameworks";
import { converts } from "../../../transforms/convert-value/limits";
import { cached } from "../../../workspace/cached";
import { callKey, newModule, type Boundary, type Tree, type WrappedModule, type WrappedType } from "./boundary";
import { isMethod, parameterTree } from "./declared";
import { useDestructured, useMember, type PackageMember } from "./member-uses";
import { classAsValue, injectionToken, leavesScope, subclassed, testedByClass } from "./obstacles";
import type { Findings } from "./survey";

export type MentionChange =
  /** `whole` is replaced where the interface stands for more than the name, as for `Page<Book>`. */
  | { readonly kind: "type"; readonly wrapped: WrappedType; readonly whole: ts.Node | undefined }
  /** `class`: the class itself, which the adapter passes on under the name of its interface. */
  | { readonly kind: "new" | "static" | "class"; readonly wrapped: WrappedType }
  | { readonly kind: "alias" | "data" }
  | { readonly kind: "function"; readonly name: string }
  /** With `isRenamed`, the path does not end as the project wrote it. */
  | { readonly kind: "module"; readonly path: readonly string[]; readonly isRenamed?: boolean };

/** Whether a type is what a class's member gives, where an interface or base in a file that stays promises the real thing. */
function isPromisedOutside(boundary: Boundary, node: ts.Node): boolean {
  const { checker, project, scope } = boundary;
  const member = ts.findAncestor(node, (next) => !ts.isTypeNode(next.parent))?.parent;
  const givesWrapped = (promised: ts.Node): boolean => {
    const type = checker.getTypeAtLocation(promised);
    return boundary.wrappedIn(type.getCallSignatures()[0]?.getReturnType() ?? type).length > 0;
  };
  return (
    member !== undefined &&
    overriddenBy(checker, member).some(
      (promised) => project.isOwn(promised) && !scope.includes(promised) && givesWrapped(promised),
    )
  );
}

/** `class Room extends (Emitter as new () => Typed)` */
function isCastBase(boundary: Boundary, node: ts.Node, wrapped: WrappedType): boolean {
  const heir = ts.findAncestor(node, (outer) => !ts.isSourceFile(outer) && isExtended(outer))?.parent.parent.parent;
  return !!heir && ts.isClassLike(heir) && boundary.extendsType(boundary.checker.getTypeAtLocation(heir), wrapped);
}

function typeMove({ boundary, obstacles }: Findings, mention: PackageMention): MentionChange | undefined {
  const { node, symbol } = mention;
  const reference = ts.isImportTypeNode(node) ? node : node.parent;
  const exact = ts.isTypeNode(reference)
    ? boundary.wrappedAs(boundary.checker.getTypeFromTypeNode(reference))
    : undefined;
  const wrapped = exact?.symbol === symbol ? exact : boundary.named(symbol);
  if (!wrapped || (wrapped.isInstance && wrapped !== exact)) return undefined;
  if (symbol.flags & ts.SymbolFlags.Value && isInjectedByClass(node, boundary.project.options)) {
    boundary.needClass(wrapped, mention);
    obstacles.push(injectionToken(node, wrapped));
  }
  if (isPromisedOutside(boundary, reference)) obstacles.push(leavesScope(node, wrapped));
  if (isCastBase(boundary, node, wrapped)) obstacles.push(subclassed(node, wrapped));
  return { kind: "type", wrapped, whole: wrapped.isInstance ? reference : undefined };
}

function classMove(findings: Findings, mention: PackageMention, named: WrappedType): MentionChange | undefined {
  const { boundary, obstacles } = findings;
  const { checker } = boundary;
  const { node, symbol } = mention;
  const [invocation, access, type] = [invocationOf(node), accessOn(node), checker.getTypeAtLocation(node)];
  if (invocation && ts.isNewExpression(invocation)) {
    const wrapped = boundary.wrappedAs(checker.getTypeAtLocation(invocation)) ?? named;
    const member = (wrapped.construction ??= boundary.member(new Map(), "new", {
      symbol,
      type,
      at: node,
      origin: mention,
    }));
    boundary.addCall(member, callAt(checker, invocation));
    findings.served.set(invocation, { owner: wrapped, member });
    return { kind: "new", wrapped };
  }
  const instance = ts.isTypeQueryNode(node.parent) ? node.parent.parent : undefined;
  if (instance && ts.isTypeReferenceNode(instance) && instance.typeName.getText() === "InstanceType")
    return { kind: "type", wrapped: named, whole: instance };
  if (isTestedFor(node)) return void obstacles.push(testedByClass(node, named));
  const [key] = (access && keysOf(checker, access)) ?? [];
  const property = key && key !== "prototype" && !named.classOrigin ? type.getProperty(key) : undefined;
  if (!access || !property) {
    boundary.needClass(named, mention);
    obstacles.push(classAsValue(node, named));
    return { kind: "class", wrapped: named };
  }
  const owner = (named.statics ??= newModule(`${named.name}Statics`, named.existing?.statics));
  const origin = { specifier: mention.specifier, route: [...mention.route, property.name] };
  const name = useMember(findings, owner, property.name, { symbol: property, at: access, origin }, access);
  if (name !== property.name) findings.renames.set(access, name);
  return { kind: "static", wrapped: named };
}

function namespaceAt(root: WrappedModule, path: readonly string[]): WrappedModule {
  return path.reduce(
    (outer, name) =>
      cached(outer.namespaces, name, () => newModule(`${outer.name} ${name}`, outer.existing?.namespaces?.get(name))),
    root,
  );
}

function isUsedAsNamespace({ checker, scope }: Boundary, mention: PackageMention): boolean {
  const isWhole = scope.target.object ? scope.pathTo(mention)?.length === 0 : isWholeModule(mention);
  const isCalled = invocationOf(mention.node) && signaturesOf(checker, mention.symbol).length > 0;
  return (isWhole && !isCalled) || isNamespace(mention.symbol);
}

/** Whether code takes a module as a whole, as a spy does. The adapter reads each member anew, so that can stay. */
export function takesWholeModule(boundary: Boundary, mention: PackageMention): boolean {
  const { node } = mention;
  const isValue = !namesType(node) && !ts.findAncestor(node, ts.isTypeQueryNode) && !ts.isExportSpecifier(node.parent);
  const isWrapped = boundary.module && boundary.scope.pathTo(mention) && !boundary.named(mention.symbol);
  return !!isWrapped && isValue && isUsedAsNamespace(boundary, mention) && !keysAskedOf(boundary.project, node);
}

function namespaceMove(
  findings: Findings,
  mention: PackageMention,
  root: WrappedModule,
  path: readonly string[],
): MentionChange | undefined {
  const { boundary } = findings;
  const { checker, scope } = boundary;
  const { node, route, specifier } = mention;
  const givesClass = [...scope.mentions.values()].some(({ element }) => element?.parent.parent === node.parent);
  const keys = givesClass || ts.isTypeQueryNode(node.parent) ? undefined : keysAskedOf(boundary.project, node);
  if (!keys) return undefined;
  const owner = namespaceAt(root, path);
  for (const [key, at] of keys) {
    const found = checker.getTypeAtLocation(node).getProperty(key);
    const source = found && { symbol: resolved(checker, found), at, origin: { specifier, route: [...route, key] } };
    if (source && ts.isBindingElement(at)) useDestructured(findings, owner, source, at);
    else if (source && at !== node) useMember(findings, owner, key, source, at);
    else if (source) boundary.add(boundary.member(owner.members, key, source).handlings, "taken");
  }
  return { kind: "module", path };
}

function useFunction(findings: Findings, owner: WrappedModule, name: string, mention: PackageMention): string {
  const { boundary } = findings;
  const source: PackageMember = { symbol: mention.symbol, at: mention.node, origin: mention };
  const key = useMember(findings, owner, name, source, mention.node);
  const member = owner.members.get(key);
  if (member?.handlings.has("taken") && isMethod(boundary, owner, member))
    findings.forwardedFunctions.add(member.type.symbol);
  return key;
}

function moduleMove(
  findings: Findings,
  mention: PackageMention,
  root: WrappedModule,
  path: readonly string[],
): MentionChange | undefined {
  if (isUsedAsNamespace(findings.boundary, mention)) return namespaceMove(findings, mention, root, path);
  const outer = path.slice(0, -1);
  const key = useFunction(findings, namespaceAt(root, outer), path.at(-1) ?? callKey, mention);
  return { kind: "module", path: key === callKey ? [] : [...outer, key], isRenamed: key !== (path.at(-1) ?? callKey) };
}

/** A function that takes or gives a wrapped type belongs in the adapter too, even one of another package. */
function functionMove(findings: Findings, mention: PackageMention, isOfModule: boolean): MentionChange | undefined {
  const { boundary } = findings;
  const { checker, functions } = boundary;
  const { node, symbol, route, binding } = mention;
  if (!(symbol.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Variable)) || boundary.types.length === 0)
    return undefined;
  const name = route.findLast((step) => step !== "default") ?? binding?.name ?? declaredName(symbol);
  const known = functions.members.get(name);
  const [invocation, type] = [invocationOf(node), checker.getTypeOfSymbol(symbol)];
  if (known && known.symbol !== symbol) return undefined;
  if (ts.isTypeQueryNode(node.parent)) return known && { kind: "function", name };
  const isValue = !invocation && !accessOn(node) && isFunctionType(type) && type.getCallSignatures().length === 1;
  if (!isValue && !(invocation && ts.isCallExpression(invocation))) return undefined;
  const given = invocation && ts.isCallExpression(invocation) ? invocation.arguments : [];
  const isWrapped = (value: ts.Expression): boolean =>
    boundary.wrappedAmong(checker.getTypeAtLocation(value)).length > 0;
  // The types of other packages can be vast, so they are read only where one of ours is passed.
  if (!isOfModule && !known && !given.flatMap(valuesPassedIn).some(isWrapped)) return undefined;
  const call = invocation && callAt(checker, invocation);
  const takes = given.some((argument, index) => {
    const [signature, passed] = [call?.signature, checker.getTypeAtLocation(argument)];
    const parameter = signature?.parameters[index]?.valueDeclaration;
    if (!signature) return false;
    const tree = (): Tree => parameterTree(boundary, signature.getTypeParameterAtPosition(index), [passed]);
    if (isOfModule) return converts(boundary, tree(), "in");
    // Another package that would take any object is handed the real one as it is.
    const isAskedFor = (value: ts.Expression): boolean =>
      isWrapped(value) && parameter !== undefined && !takesAnything(checker, parameter, value);
    return valuesPassedIn(argument).some(isAskedFor) && marksOf(tree()).length > 0;
  });
  const gives = isOfModule && !isPlain(boundary.treeOf(call?.signature?.getReturnType() ?? type, "out"));
  // A generic function of the package's other objects would have to spell those out. Its result is wrapped in place.
  const isOtherObject = (next: ts.Type): boolean => boundary.scope.isObject(next) && !boundary.wrappedAs(next);
  const isIntricate = call?.signature?.declaration?.typeParameters && call.arguments.some(isOtherObject);
  if (!takes && !known && (!gives || isIntricate)) return undefined;
  return { kind: "function", name: useFunction(findings, functions, name, mention) };
}

function unwrappedTypeMove({ boundary }: Findings, mention: PackageMention): MentionChange | undefined {
  const { checker, scope } = boundary;
  const { symbol } = mention;
  if (!isTypeSymbol(symbol) || symbol.flags & ts.SymbolFlags.Value) return undefined;
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const isData = !(type.flags & ts.TypeFlags.Object) || !hasBehaviour(checker, type);
  // Where the project keeps the real objects, the package's own types still hold.
  const holdsWrapper = (next: ts.Type | undefined): boolean =>
    next !== undefined && marksOf(boundary.treeOf(next, "in")).some((wrapped) => !boundary.isKept(wrapped));
  const isBare = (use: PackageMention): boolean =>
    use.symbol !== symbol || defaultInstanceAt(checker, use) !== undefined;
  const instance = [...scope.mentions.values()].every(isBare) ? defaultInstanceAt(checker, mention) : undefined;
  const held = isData ? [type, instance].find(holdsWrapper) : undefined;
  if (held) boundary.addAlias(symbol, held);
  return boundary.aliases.has(symbol) ? { kind: "alias" } : isData ? { kind: "data" } : undefined;
}

/** With a module, the classes that the project makes of it are wrapped too. */
function wrapConstructed(boundary: Boundary, { node, symbol }: PackageMention): WrappedType | undefined {
  const { scope, choices } = boundary;
  const isMade = ts.isNewExpression(outermost(node).parent) && invocationOf(node) && !choices.left.has(symbol);
  return isMade && scope.isObject(scope.instanceTypeOf(symbol)) ? boundary.wrap(symbol) : undefined;
}

function moveOf(findings: Findings, mention: PackageMention): MentionChange | undefined {
  const { boundary } = findings;
  const { scope, checker, module } = boundary;
  const { node, symbol } = mention;
  const isOfModule = isSameModule(mention.specifier, scope.specifier);
  const path = scope.pathTo(mention);
  if (ts.isExportSpecifier(node.parent) || ts.isExportAssignment(node.parent)) return undefined;
  const wrapped = boundary.named(symbol) ?? (module && path ? wrapConstructed(boundary, mention) : undefined);
  const declared = isExtended(node) && isTypeSymbol(symbol) ? checker.getDeclaredTypeOfSymbol(symbol) : undefined;
  const base = declared && (wrapped ?? boundary.types.find((next) => boundary.extendsType(declared, next)));
  const isOfClass = isExtended(node) && ts.isClassLike(node.parent.parent.parent);
  if (base && (isOfClass || !wrapped)) return void findings.obstacles.push(subclassed(node, base));
  if (symbol.flags & ts.SymbolFlags.RegularEnum)
    return isOfModule && mention.route[0] !== "default" ? { kind: "data" } : undefined;
  if (namesType(node) && !ts.findAncestor(node, ts.isTypeQueryNode)) {
    if (!scope.declares(symbol) && !isOfModule) return undefined;
    const move = typeMove(findings, mention) ?? unwrappedTypeMove(findings, mention);
    return isOfModule || move?.kind !== "data" ? move : undefined;
  }
  const isFunction = symbol.flags & ts.SymbolFlags.Function;
  if (wrapped && !isFunction) return classMove(findings, mention, wrapped);
  const isClass = checker.getTypeOfSymbol(symbol).getConstructSignatures().length > 0 && !isWholeModule(mention);
  if ((isClass || symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Enum)) && !isFunction) return undefined;
  return module && path ? moduleMove(findings, mention, module, path) : functionMove(findings, mention, isOfModule);
}

export function movesOf(findings: Findings): void {
  const { boundary } = findings;
  const { mentions, mocking } = boundary.scope;
  const staying = new Set(
    [...mentions.values()].filter((next) => takesWholeModule(boundary, next)).map(({ binding }) => binding?.identifier),
  );
  for (const mention of mentions.values()) {
    const stays =
      mocking.has(mention.node.getSourceFile()) || (mention.binding && staying.has(mention.binding.identifier));
    const move = stays ? undefined : moveOf(findings, mention);
    if (move) findings.moves.set(mention.node, move);
  }
}
