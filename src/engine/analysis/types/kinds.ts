// What kind of thing a type describes: an object with behaviour, data, a function, or nothing in particular.
import { ts } from "ts-morph";
import { cached } from "../../workspace/cached";
import { splitPackageSpecifier } from "../../workspace/packages";
import { isPublic, signaturesOf } from "../members";
import { isTypeReference } from "../symbols";

const packageNames = new WeakMap<ts.SourceFile, string>();

/** The package that holds a declaration. That of `@types/pg` is `pg`, and that of a built-in module is `node`. */
export function packageNameOf(declaration: ts.Node): string {
  const source = declaration.getSourceFile();
  return cached(packageNames, source, () => {
    const { name } = splitPackageSpecifier(source.fileName.split("/node_modules/").at(-1) ?? "");
    return name.startsWith("@types/") ? name.slice("@types/".length).replace(/^(.*)__/, "@$1/") : name;
  });
}

export function isGlobal(declaration: ts.Node): boolean {
  const blocks: ts.ModuleDeclaration[] = [];
  for (let node = declaration; node; node = node.parent) if (ts.isModuleDeclaration(node)) blocks.push(node);
  if (blocks.some(({ flags }) => flags & ts.NodeFlags.GlobalAugmentation)) return true;
  return !ts.isExternalModule(declaration.getSourceFile()) && !blocks.some(({ name }) => ts.isStringLiteral(name));
}

/** The class, interface or alias that gives an object type its name. */
export function nameSymbolOf(type: ts.Type): ts.Symbol | undefined {
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return undefined;
  const isInstance = type.isClassOrInterface() || (isTypeReference(type) && type.target.isClassOrInterface());
  return isInstance ? type.symbol : type.aliasSymbol;
}

export function typeArgumentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (!isTypeReference(type)) return type.aliasTypeArguments ?? [];
  return checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0);
}

export function isFunctionType(type: ts.Type): boolean {
  return type.getCallSignatures().length > 0 && type.getProperties().length === 0;
}

export function isClassInstance(type: ts.Type): boolean {
  return Boolean((nameSymbolOf(type)?.flags ?? 0) & ts.SymbolFlags.Class);
}

/** Whether a type says nothing of the members that its values have. */
export function isLoose(type: ts.Type): boolean {
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive)) return true;
  if (!(type.flags & ts.TypeFlags.Object)) return false;
  if (type.getCallSignatures().length + type.getConstructSignatures().length > 0) return false;
  return type.symbol?.name === "Object" || type.getProperties().length === 0;
}

const valueMarks = ["toJSON", "equals", "_bsontype"];

/** Errors, commands, streams and value classes. Other code knows them by their class, or looks at them whole. */
export function passesThrough(checker: ts.TypeChecker, type: ts.Type): boolean {
  const has = (name: string): boolean => type.getProperty(name) !== undefined;
  const isStream = has("pipe") || has("getReader") || (has("writable") && has("write") && has("end"));
  if ((has("stack") && has("message")) || isStream || has("BYTES_PER_ELEMENT")) return true;
  const isAsync = (member: ts.Symbol): boolean =>
    signaturesOf(checker, member).some((signature) => signature.getReturnType().symbol?.name === "Promise");
  const name = nameSymbolOf(type)?.name ?? "";
  const isCommand = has("resolveMiddleware") || (name.endsWith("Command") && name !== "Command");
  return isCommand || (valueMarks.some(has) && !has("on") && !type.getProperties().some(isAsync));
}

/** Whether a type has behaviour or hidden state, so that a test could not write one of its values as data. */
export function hasBehaviour(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (checker.isArrayLikeType(type)) return false;
  return type.getProperties().some((member) => {
    if (!isPublic(member) || member.flags & ts.SymbolFlags.Accessor) return true;
    return !(member.flags & ts.SymbolFlags.Optional) && signaturesOf(checker, member).length > 0;
  });
}

/** Without `strictNullChecks`, any value may be missing. */
export function checksNull({ strict, strictNullChecks }: ts.CompilerOptions): boolean {
  return strictNullChecks ?? strict ?? true;
}
