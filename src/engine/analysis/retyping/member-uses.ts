import { ts } from "ts-morph";
import { isPublic } from "../members";
import { refuse } from "../refusal";
import { isWritten } from "../syntax";
import { alternativesOf, memberOf } from "../types/parts";
import { callOnShell, flowOutOf } from "./calls";
import type { Flow } from "./flow";
import { isProvider } from "./provider-types";
import { INDEX, type Seam } from "./seam";
import { anyCarrier, dependsOn, thisCarrier } from "./type-parameters";

/** A member is read, written or called on the value, or on a shell with it. */
export function accessMember(flow: Flow, seam: Seam, access: ts.AccessExpression): void {
  const owner = flow.checker.getTypeAtLocation(access.expression);
  const name = ts.isPropertyAccessExpression(access) ? access.name : access.argumentExpression;
  const keys = escapedKeysOf(flow.checker, name, ts.isElementAccessExpression(access));
  const call = uncastCallOf(access);
  if (isShell(flow, seam, owner)) {
    if (call) callOnShell(flow, seam, call);
    else if (flow.carriesAt(access, seam) && isFilledIn(flow, owner, keys)) flow.follow(access, seam);
    return;
  }
  for (const member of useMembers(flow, seam, keys, { at: access, call, isWritten: isWritten(access) })) {
    const isAboutThis = member.declarations?.some((each) => dependsOn(flow.checker, each, thisCarrier));
    if (call && member.flags & ts.SymbolFlags.Method) flowOutOf(flow, seam, call, thisCarrier);
    else if (call && isAboutThis) callOnShell(flow, seam, call);
    else if (isAboutThis && flow.carriesAt(access, seam)) flow.follow(access, seam);
  }
}

/** Follows the value into the names of a declaration: its own, or those that its pattern takes apart. */
export function bind(flow: Flow, seam: Seam, pattern: ts.BindingPattern): void {
  const owner = flow.checker.getTypeAtLocation(pattern);
  const elements = [...pattern.elements].filter(ts.isBindingElement);
  const keysIn = (element: ts.BindingElement): string[] | undefined =>
    ts.isArrayBindingPattern(pattern) || element.dotDotDotToken
      ? undefined
      : escapedKeysOf(flow.checker, element.propertyName ?? element.name, false);
  if (isShell(flow, seam, owner)) {
    for (const element of elements) {
      const isCarried = flow.carriesAt(element.name, seam) && isFilledIn(flow, owner, keysIn(element));
      if (isCarried) flow.add({ kind: "declaration", node: element }, seam);
    }
  } else if (ts.isArrayBindingPattern(pattern)) useWellKnown(flow, seam, ["iterator"], pattern);
  else {
    for (const element of elements) {
      if (element.dotDotDotToken) useAllData(flow, seam, element);
      else useMembers(flow, seam, keysIn(element), { at: element });
    }
  }
}

/** Uses the first of the members `[Symbol.NAME]` that the provider has. */
export function useWellKnown(flow: Flow, seam: Seam, names: readonly string[], at: ts.Node): void {
  const keys = seam.types.flatMap((type) => type.getProperties().map((member) => member.escapedName as string));
  const [key] = names.flatMap((name) => keys.filter((each) => each.startsWith(`__@${name}@`)));
  if (key) useMembers(flow, seam, [key], { at });
}

/** A spread copies the properties, and leaves the methods and accessors of a class behind. */
export function useAllData(flow: Flow, seam: Seam, at: ts.Node): void {
  const isCopied = (member: ts.Symbol): boolean =>
    isPublic(member) &&
    ((member.flags & ts.SymbolFlags.Property) !== 0 ||
      !member.declarations?.some((each) => ts.isClassLike(each.parent)));
  const keys = seam.types.flatMap((type) => type.getProperties().filter(isCopied));
  useMembers(
    flow,
    seam,
    keys.map((member) => member.escapedName as string),
    { at },
  );
}

/** Records the use of each key, or of the index signature where the key is not known. Gives the members. */
export function useMembers(
  flow: Flow,
  seam: Seam,
  keys: readonly string[] | undefined,
  use: { at: ts.Node; call?: ts.CallLikeExpression; isWritten?: boolean },
): ts.Symbol[] {
  const hasIndex = seam.types.some((type) => flow.checker.getIndexInfosOfType(type).length > 0);
  if (!keys && hasIndex) seam.uses.push({ ...use, key: INDEX });
  return (keys ?? []).flatMap((key) => {
    const member = seam.types.map((type) => memberOf(type, key)).find((each) => each !== undefined);
    if (key.startsWith("#") || (member && !isPublic(member))) {
      throw refuse(
        "private-member",
        use.at,
        `This uses \`${member?.name ?? key}\`, a private or protected member of \`${flow.nameOf(seam)}\`, which no interface can declare.`,
        "Make that member public, or reach it through a public method, and try again.",
      );
    }
    if (member || hasIndex) seam.uses.push({ ...use, key: member ? key : INDEX });
    return member ?? [];
  });
}

/** The escaped names that a property name or a key expression can stand for, where they are known. */
export function escapedKeysOf(checker: ts.TypeChecker, name: ts.Node, isComputed: boolean): string[] | undefined {
  if (ts.isComputedPropertyName(name)) return escapedKeysOf(checker, name.expression, true);
  if (!isComputed && (ts.isMemberName(name) || ts.isLiteralExpression(name))) {
    return [ts.escapeLeadingUnderscores(name.text) as string];
  }
  const type = checker.getTypeAtLocation(name);
  const keys = alternativesOf(checker.getBaseConstraintOfType(type) ?? type).map((each) => {
    if (each.isStringLiteral() || each.isNumberLiteral()) return ts.escapeLeadingUnderscores(`${each.value}`) as string;
    return each.flags & ts.TypeFlags.UniqueESSymbol
      ? ((each as ts.UniqueESSymbolType).escapedName as string)
      : undefined;
  });
  return keys.every((key) => key !== undefined) ? keys : undefined;
}

export function isShell(flow: Flow, seam: Seam, type: ts.Type): boolean {
  return !isProvider(type, seam.types) && flow.carries(type, seam);
}

/** Whether a shell's member has its type from the shell's type arguments. An element always has. */
function isFilledIn(flow: Flow, shell: ts.Type, keys: readonly string[] | undefined): boolean {
  const declarations = (keys ?? []).flatMap((key) => memberOf(shell.getNonNullableType(), key)?.declarations ?? []);
  return declarations.length === 0 || declarations.some((each) => dependsOn(flow.checker, each, anyCarrier));
}

/** After a cast, it is another type that is called. */
function uncastCallOf(callee: ts.Expression): ts.CallExpression | undefined {
  const { parent } = callee;
  if (ts.isNonNullExpression(parent) || ts.isParenthesizedExpression(parent)) return uncastCallOf(parent);
  return ts.isCallExpression(parent) && parent.expression === callee ? parent : undefined;
}
