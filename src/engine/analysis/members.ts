import { ts } from "ts-morph";

/** Whether code outside its class can use a member. */
export function isPublic(member: ts.Symbol): boolean {
  const hidden = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;
  const isHidden = (declaration: ts.Declaration): boolean => {
    const name = ts.getNameOfDeclaration(declaration);
    return Boolean(ts.getCombinedModifierFlags(declaration) & hidden || (name && ts.isPrivateIdentifier(name)));
  };
  // A setter may be less visible than its getter.
  return !member.declarations?.length || !member.declarations.every(isHidden);
}

/** A type's public members, inherited ones too, with its own first and each in the order declared. */
export function publicMembers(checker: ts.TypeChecker, type: ts.Type): ts.Symbol[] {
  return checker.getPropertiesOfType(checker.getApparentType(type)).filter(isPublic);
}

export function isOptionalMember(member: ts.Symbol): boolean {
  return Boolean(member.flags & ts.SymbolFlags.Optional);
}

/** Whether code outside its class can assign a member. */
export function isWritable(member: ts.Symbol): boolean {
  const declarations = member.declarations ?? [];
  const flagsOf = ts.getCombinedModifierFlags;
  if (member.flags & ts.SymbolFlags.Accessor) {
    return declarations.some(
      (node) => ts.isSetAccessor(node) && !(flagsOf(node) & ts.ModifierFlags.NonPublicAccessibilityModifier),
    );
  }
  return !declarations.some((node) => flagsOf(node) & ts.ModifierFlags.Readonly);
}

/** The ways to call a member, with the overloads in order. Empty for plain data. */
export function signaturesOf(checker: ts.TypeChecker, member: ts.Symbol): readonly ts.Signature[] {
  return checker.getNonNullableType(checker.getTypeOfSymbol(member)).getCallSignatures();
}

/** The type that an accessor's setter takes, where that is not the one that its getter gives. */
export function widerSetterType(checker: ts.TypeChecker, member: ts.Symbol): ts.TypeNode | undefined {
  const getter = member.declarations?.find(ts.isGetAccessor);
  const taken = member.declarations?.find(ts.isSetAccessor)?.parameters[0]?.type;
  return getter && taken && checker.getTypeFromTypeNode(taken) !== checker.getTypeAtLocation(getter)
    ? taken
    : undefined;
}

/** Whether a member is there to be called, rather than a slot that happens to hold a function. */
export function isOperation(member: ts.Symbol): boolean {
  const declaration = member.valueDeclaration;
  if (!declaration || (!ts.isClassLike(declaration.parent.parent) && !ts.isClassLike(declaration.parent))) return true;
  const value = ts.isPropertyDeclaration(declaration) ? declaration.initializer : declaration;
  return value !== undefined && ts.isFunctionLike(value);
}

/** Methods with such keys are no members to the compiler. It makes an index signature of them. */
export function computedKeysOf(checker: ts.TypeChecker, type: ts.Type): ts.Expression[] {
  const declarations = checker.getIndexInfosOfType(type).flatMap((info) => info.components ?? []);
  return [...new Set(declarations)].filter((node) => ts.isMethodDeclaration(node)).map(({ name }) => name.expression);
}

/** Whether callers take a function out of `owner`, and call it on an object of their own. */
export function asksForOtherThis(
  checker: ts.TypeChecker,
  owner: ts.Type,
  { thisParameter, typeParameters }: ts.Signature,
): boolean {
  const self = thisParameter && !typeParameters ? checker.getTypeOfSymbol(thisParameter) : undefined;
  return self !== undefined && !(self.flags & ts.TypeFlags.Void) && !checker.isTypeAssignableTo(owner, self);
}

/** The declarations in a class's base and interfaces that its member overrides or implements. */
export function overriddenBy(checker: ts.TypeChecker, member: ts.Node): ts.Declaration[] {
  if (!ts.isClassElement(member) || !member.name || !ts.isClassLike(member.parent)) return [];
  const name = member.name.getText();
  const bases = (member.parent.heritageClauses ?? []).flatMap(({ types }) => types);
  return bases.flatMap((base) => checker.getTypeAtLocation(base).getProperty(name)?.declarations ?? []);
}

/** A type's public member. `[Symbol.iterator]` is called `__@iterator`. */
export function publicMemberOf(type: ts.Type, name: string): ts.Symbol | undefined {
  const isNamed = (next: ts.Symbol): boolean =>
    next.name === name || (name.startsWith("__@") && next.name.startsWith(`${name}@`));
  const symbol = type.getProperties().find(isNamed);
  return symbol && isPublic(symbol) ? symbol : undefined;
}
