// Decides what each mention of the package becomes.
import { ts } from "ts-morph";
import { signaturesOf } from "../../../analysis/members";
import { refuse } from "../../../analysis/refusal";
import { declaredName, resolved, symbolAt } from "../../../analysis/symbols";
import { outermost } from "../../../analysis/syntax";
import { cached } from "../../../workspace/cached";
import { isSameModule } from "../origin";
import { newModule, type Boundary, type Member, type WrappedModule, type WrappedType } from "./boundary";
import type { Findings, Move } from "./findings";
import { hasBehaviour, isLoose, passesThrough } from "../../../analysis/types/kinds";
import { accessOn, callAt, invocationOf, keysOf, useDestructured, useMember } from "./member-uses";
import { isInType, isNamespace, isTypeSymbol, isWholeModule, type Mention } from "./mentions";
import {
  calledByPackage,
  classAsValue,
  injectionToken,
  leavesScope,
  moduleSeenWhole,
  subclassed,
  testedByClass,
} from "./obstacles";
import { isPlain, shapeOf } from "./shape";

const isBase = ({ parent }: ts.Node): boolean =>
  ts.isExpressionWithTypeArguments(parent) &&
  ts.isHeritageClause(parent.parent) &&
  parent.parent.token === ts.SyntaxKind.ExtendsKeyword;

const isClassTest = (node: ts.Node): boolean =>
  ts.isBinaryExpression(node.parent) &&
  node.parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword &&
  node.parent.right === node;

/** Whether a framework finds what to pass by the class of this parameter or field. */
function isInjected({ parent: reference }: ts.Node, options: ts.CompilerOptions): boolean {
  const holder = reference.parent;
  const isDecorated = (node: ts.Node): boolean => ts.canHaveDecorators(node) && ts.getDecorators(node) !== undefined;
  if (ts.isPropertyDeclaration(holder)) return Boolean(options.emitDecoratorMetadata) && isDecorated(holder);
  if (!ts.isParameter(holder) || !ts.isConstructorDeclaration(holder.parent)) return false;
  const namesToken = (decorator: ts.Decorator): boolean =>
    ts.isCallExpression(decorator.expression) && decorator.expression.arguments.length > 0;
  return isDecorated(holder.parent.parent) && !ts.getDecorators(holder)?.some(namesToken);
}

/** Whether a type stands in the signature of a method that overrides one of a package's class. */
function isInOverride({ checker, project }: Boundary, node: ts.Node): boolean {
  const method = ts.findAncestor(node, (next) => ts.isBlock(next) || ts.isMethodDeclaration(next));
  if (!method || !ts.isMethodDeclaration(method) || !ts.isClassLike(method.parent)) return false;
  const bases =
    method.parent.heritageClauses
      ?.filter(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
      .flatMap(({ types }) => types) ?? [];
  return bases.some((base) =>
    checker
      .getTypeAtLocation(base)
      .getProperty(method.name.getText())
      ?.declarations?.some((next) => !project.isOwn(next)),
  );
}

/** Whether a type is what a class's member gives, where an interface or base in a file that stays promises the real thing. */
function isPromisedOutside({ boundary, isInScope }: Findings, node: ts.Node): boolean {
  const member = ts.findAncestor(node, (next) => !ts.isTypeNode(next.parent))?.parent;
  if (!member || !ts.isClassElement(member) || !member.name || !ts.isClassLike(member.parent)) return false;
  const name = member.name.getText();
  const givesWrapped = (promised: ts.Node): boolean => {
    const type = boundary.checker.getTypeAtLocation(promised);
    return boundary.wrappedIn(type.getCallSignatures()[0]?.getReturnType() ?? type).length > 0;
  };
  return (member.parent.heritageClauses ?? [])
    .flatMap(({ types }) => types)
    .flatMap((base) => boundary.checker.getTypeAtLocation(base).getProperty(name)?.declarations ?? [])
    .some((promised) => boundary.project.isOwn(promised) && !isInScope(promised) && givesWrapped(promised));
}

/** Whether a type is the argument of a generic type that stays as it is, and asks for the real thing there. */
function isBoundOutside({ boundary, isInScope }: Findings, argument: ts.Node): boolean {
  const { parent } = argument;
  if (!ts.isTypeReferenceNode(parent)) return false;
  const generic = symbolAt(boundary.checker, parent.typeName)?.declarations?.[0];
  if (!generic || isInScope(generic) || !boundary.project.isOwn(generic)) return false;
  const index = parent.typeArguments?.findIndex((each) => each === argument) ?? -1;
  const constraint = ts.getEffectiveTypeParameterDeclarations(generic as ts.DeclarationWithTypeParameters)[index]
    ?.constraint;
  return !!constraint && boundary.wrappedIn(boundary.checker.getTypeFromTypeNode(constraint)).length > 0;
}

/** `class Room extends (Emitter as new () => Typed)` */
function isCastBase(boundary: Boundary, node: ts.Node, wrapped: WrappedType): boolean {
  const heir = ts.findAncestor(node, (outer) => !ts.isSourceFile(outer) && isBase(outer))?.parent.parent.parent;
  return !!heir && ts.isClassLike(heir) && boundary.extendsType(boundary.checker.getTypeAtLocation(heir), wrapped);
}

function typeMove(findings: Findings, { node, symbol }: Mention): Move | undefined {
  const { boundary, obstacles } = findings;
  const reference = ts.isImportTypeNode(node) ? node : node.parent;
  const exact = ts.isTypeNode(reference)
    ? boundary.wrappedAs(boundary.checker.getTypeFromTypeNode(reference))
    : undefined;
  const wrapped = exact?.symbol === symbol ? exact : boundary.named(symbol);
  if (!wrapped) return undefined;
  if (symbol.flags & ts.SymbolFlags.Class && isInjected(node, boundary.project.options))
    obstacles.push(injectionToken(node, wrapped));
  if (boundary.forwards && isInOverride(boundary, node)) obstacles.push(calledByPackage(node, wrapped));
  if (isBoundOutside(findings, reference) || isPromisedOutside(findings, reference))
    obstacles.push(leavesScope(node, wrapped));
  if (isCastBase(boundary, node, wrapped)) obstacles.push(subclassed(node, wrapped));
  return { kind: "type", wrapped, whole: wrapped.isInstance ? reference : undefined };
}

function classMove(findings: Findings, mention: Mention, wrapped: WrappedType): Move | undefined {
  const { boundary, obstacles } = findings;
  const { node, symbol } = mention;
  const [invocation, access] = [invocationOf(node), accessOn(node)];
  if (invocation && ts.isNewExpression(invocation)) {
    const member = (wrapped.construction ??= boundary.member(new Map(), "new", symbol, node, mention));
    boundary.addCall(member, callAt(boundary.checker, invocation));
    findings.served.set(invocation, { owner: wrapped, member });
    return { kind: "new", wrapped };
  }
  const [key] = (access && keysOf(boundary.checker, access)) ?? [];
  const property = key && key !== "prototype" ? boundary.checker.getTypeOfSymbol(symbol).getProperty(key) : undefined;
  if (access && property) {
    const owner = (wrapped.statics ??= newModule(`${wrapped.name}Statics`));
    const origin = { specifier: mention.specifier, route: [...mention.route, property.name] };
    useMember(findings, owner, boundary.member(owner.members, property.name, property, access, origin), access);
    return { kind: "static", wrapped };
  }
  const instance = ts.isTypeQueryNode(node.parent) ? node.parent.parent : undefined;
  if (instance && ts.isTypeReferenceNode(instance) && instance.typeName.getText() === "InstanceType")
    return { kind: "type", wrapped, whole: instance };
  const isToken = ts.findAncestor(node, ts.isDecorator) !== undefined || /^provide\b/.test(node.parent.getText());
  obstacles.push((isClassTest(node) ? testedByClass : isToken ? injectionToken : classAsValue)(node, wrapped));
  return undefined;
}

function namespaceAt(root: WrappedModule, path: readonly string[]): WrappedModule {
  return path.reduce((outer, name) => cached(outer.namespaces, name, () => newModule(`${outer.name} ${name}`)), root);
}

const withoutDefault = (route: readonly string[]): readonly string[] =>
  route[0] === "default" ? route.slice(1) : route;

/** A namespace that is indexed, taken apart, or passed where only some of its members are asked for. */
function namespaceMove(findings: Findings, mention: Mention, root: WrappedModule): Move | undefined {
  const { boundary, obstacles } = findings;
  const { checker } = boundary;
  const { node, route, specifier } = mention;
  const { parent } = node;
  const pattern = ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name) ? parent.name : undefined;
  const givesClass = [...findings.mentions.values()].some(({ element }) => element && element.parent === pattern);
  if (givesClass || ts.isTypeQueryNode(parent) || !ts.isExpression(node)) return undefined;
  const path = withoutDefault(route);
  const owner = namespaceAt(root, path);
  const membersAt = (keys: readonly string[] | undefined, at: ts.Node): Member[] => {
    if (!keys) obstacles.push(moduleSeenWhole(at, { name: node.getText() }));
    return (keys ?? [])
      .flatMap((key) => checker.getTypeAtLocation(node).getProperty(key) ?? [])
      .map((found) =>
        boundary.member(owner.members, found.name, resolved(checker, found), at, {
          specifier,
          route: [...route, found.name],
        }),
      );
  };
  const access = accessOn(node);
  if (access) {
    for (const member of membersAt(keysOf(checker, access), access)) useMember(findings, owner, member, access);
  } else if (pattern) {
    for (const element of pattern.elements) {
      const keys = element.dotDotDotToken ? undefined : keysOf(checker, element);
      for (const member of membersAt(keys, element)) useDestructured(findings, owner, member, element);
    }
  } else if (!isReceiverArgument(node)) {
    const expected = checker.getNonNullableType(checker.getContextualType(node) ?? checker.getUnknownType());
    const isOwn = !isLoose(expected) && expected.symbol?.declarations?.some((next) => boundary.project.isOwn(next));
    const keys = isOwn ? expected.getProperties().map(({ name }) => name) : undefined;
    for (const member of membersAt(keys, node)) boundary.add(member.uses, "taken");
  }
  return { kind: "module", path };
}

/** The `db` of `db.query.bind(db)`. */
export function isReceiverArgument(node: ts.Node): boolean {
  const { parent } = node;
  if (!ts.isCallExpression(parent) || parent.arguments[0] !== node) return false;
  const callee = parent.expression;
  if (!ts.isPropertyAccessExpression(callee) || !/^(bind|call|apply)$/.test(callee.name.text)) return false;
  return ts.isPropertyAccessExpression(callee.expression) && callee.expression.expression.getText() === node.getText();
}

function moduleMove(findings: Findings, mention: Mention, root: WrappedModule): Move | undefined {
  const { boundary } = findings;
  const { node, symbol, route, binding } = mention;
  const isCallable = signaturesOf(boundary.checker, symbol).length > 0;
  if ((isWholeModule(mention) && !isCallable) || isNamespace(symbol)) return namespaceMove(findings, mention, root);
  const path = withoutDefault(route);
  const owner = namespaceAt(root, path.slice(0, -1));
  // A default export has no name of its own.
  const name =
    path.at(-1) ?? [...owner.members].find(([, known]) => known.symbol === symbol)?.[0] ?? binding?.name ?? "default";
  useMember(findings, owner, boundary.member(owner.members, name, symbol, node, mention), node);
  return { kind: "module", path: [...path.slice(0, -1), name] };
}

/** A function that takes or gives a wrapped type belongs in the adapter too. */
function functionMove(findings: Findings, mention: Mention): Move | undefined {
  const { boundary } = findings;
  const { checker } = boundary;
  const { node, symbol, route, binding } = mention;
  const invocation = invocationOf(node);
  if (!(symbol.flags & ts.SymbolFlags.Function)) return undefined;
  const name = withoutDefault(route).at(-1) ?? binding?.name ?? declaredName(symbol);
  if (ts.isTypeQueryNode(node.parent))
    return boundary.functions.members.has(name) ? { kind: "function", name } : undefined;
  if (!invocation || !ts.isCallExpression(invocation)) return undefined;
  const call = callAt(checker, invocation);
  const crosses = (type: ts.Type | undefined, given?: ts.Type): boolean =>
    type !== undefined &&
    !isPlain(shapeOf(type, { boundary, discovers: false, direction: given ? "in" : "out", given: given && [given] }));
  const gives = crosses(call.signature?.getReturnType());
  const takes = call.arguments.some((given, index) =>
    crosses(call.signature?.getTypeParameterAtPosition(index), given),
  );
  // With no forwarding, there is nothing to convert an argument with.
  if (takes ? !boundary.forwards : !gives && !boundary.functions.members.has(name)) return undefined;
  const member = boundary.member(boundary.functions.members, name, symbol, node, mention);
  if (member.symbol !== symbol) return undefined;
  useMember(findings, boundary.functions, member, node);
  return { kind: "function", name };
}

/** The type that a mention with no type arguments stands for. */
export function defaultInstanceAt({ checker }: Boundary, { node: { parent } }: Mention): ts.Type | undefined {
  return ts.isTypeReferenceNode(parent) && !parent.typeArguments ? checker.getTypeFromTypeNode(parent) : undefined;
}

function unwrappedTypeMove({ boundary, obstacles, mentions }: Findings, mention: Mention): Move | undefined {
  const { node, symbol } = mention;
  if (!isTypeSymbol(symbol) || symbol.flags & ts.SymbolFlags.Value) return undefined;
  const { checker } = boundary;
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const isData = !(type.flags & ts.TypeFlags.Object) || !hasBehaviour(checker, type);
  const argument =
    ts.isTypeReferenceNode(node.parent) &&
    node.parent.typeArguments?.flatMap((next) => boundary.wrappedAmong(checker.getTypeFromTypeNode(next)))[0];
  if (argument && !isData && boundary.forwards) {
    const cause = `\`${node.getText()}\` is not wrapped, so it would hold the real \`${argument.name}\`.`;
    obstacles.push(refuse("unwrapped-source", node, cause, "Wrap the type that yields it instead."));
  }
  const holdsWrapped = (next: ts.Type | undefined): boolean =>
    next !== undefined && !isPlain(shapeOf(next, { boundary, direction: "in", discovers: false }));
  const uses = [...mentions.values()].filter((next) => next.symbol === symbol);
  const instance = uses.every((use) => defaultInstanceAt(boundary, use))
    ? defaultInstanceAt(boundary, mention)
    : undefined;
  const held = isData ? [type, instance].find(holdsWrapped) : undefined;
  if (held) boundary.addAlias(symbol, held);
  return boundary.aliases.has(symbol) ? { kind: "alias" } : isData ? { kind: "data" } : undefined;
}

/** With a module, the classes that the project makes of it are wrapped too, unless it needs them as classes. */
function wrapConstructed({ boundary, mentions }: Findings, { node, symbol }: Mention): WrappedType | undefined {
  if (!(symbol.flags & ts.SymbolFlags.Class) || !ts.isNewExpression(outermost(node).parent)) return undefined;
  const type = boundary.checker.getDeclaredTypeOfSymbol(symbol);
  const isNeeded = [...mentions.values()].some(
    (next) => next.symbol === symbol && (isBase(next.node) || isClassTest(next.node)),
  );
  const isObject = hasBehaviour(boundary.checker, type) && !passesThrough(boundary.checker, type);
  return isObject && !isNeeded ? boundary.wrap(symbol) : undefined;
}

export function moveOf(findings: Findings, mention: Mention): Move | undefined {
  const { boundary } = findings;
  const { node, symbol } = mention;
  const isOfModule = isSameModule(mention.specifier, boundary.specifier);
  if (ts.isExportSpecifier(node.parent) || ts.isExportAssignment(node.parent)) return undefined;
  const wrapped =
    boundary.named(symbol) ?? (boundary.module && isOfModule ? wrapConstructed(findings, mention) : undefined);
  const declared = isBase(node) && isTypeSymbol(symbol) ? boundary.checker.getDeclaredTypeOfSymbol(symbol) : undefined;
  const base = declared && (wrapped ?? boundary.types.find((next) => boundary.extendsType(declared, next)));
  if (base) findings.obstacles.push(subclassed(node, base));
  if (symbol.flags & ts.SymbolFlags.RegularEnum)
    return isOfModule && mention.route[0] !== "default" ? { kind: "data" } : undefined;
  if (isInType(node) && !ts.findAncestor(node, ts.isTypeQueryNode)) {
    if (!boundary.declares(symbol) && !isOfModule) return undefined;
    const move = typeMove(findings, mention) ?? unwrappedTypeMove(findings, mention);
    return isOfModule || move?.kind !== "data" ? move : undefined;
  }
  const isFunction = symbol.flags & ts.SymbolFlags.Function;
  if (wrapped && !isFunction) return isBase(node) ? undefined : classMove(findings, mention, wrapped);
  if (!isOfModule || (isTypeSymbol(symbol) && !isFunction)) return undefined;
  return boundary.module ? moduleMove(findings, mention, boundary.module) : functionMove(findings, mention);
}
