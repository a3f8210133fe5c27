// The simplest expression of a type, for a test to start from. It needs no cast, and reaches nothing real.
import { ts } from "ts-morph";
import { isOptionalMember, isPublic } from "../../analysis/members";
import { unionParts } from "../../analysis/symbols";
import { hasBehaviour, isGlobal, isLoose, nameSymbolOf, typeArgumentsOf } from "../../analysis/types/kinds";
import type { FileDraft } from "../../edit/file-draft";
import { namedTypeAt, type NamedType } from "../../transforms/named-type";

export interface SampleSource {
  readonly file: FileDraft;
  /** The members that are read while the subject is made, which a fake therefore has to be given. */
  readonly readEarly: ReadonlySet<string>;
  /** The function that makes a fake of an interface, if there is one. */
  fakeOf(declaration: NamedType): string | undefined;
  /** An expression of any type, for a value that cannot be written. */
  placeholder(name: string): string;
  /** Whether to write no literal of an object, as where the compiler has rejected one. */
  readonly isCautious: boolean;
}

/** Data with more values than this is no longer a start that anyone would read. */
const mostValues = 80;
const deepest = 4;

const globalSamples = new Map([
  ["Date", "new Date(0)"],
  ["RegExp", "/sample/"],
  ["URL", 'new URL("https://example.test")'],
  ["Error", 'new Error("sample")'],
  ["Buffer", "Buffer.alloc(0)"],
  ["Uint8Array", "new Uint8Array()"],
  ["AbortSignal", "new AbortController().signal"],
  ...["Map", "Set", "WeakMap", "WeakSet", "Response", "Headers", "URLSearchParams", "FormData", "AbortController"].map(
    (name) => [name, `new ${name}()`] as const,
  ),
  ...["Map", "Set"].map((name) => [`Readonly${name}`, `new ${name}()`] as const),
  ...["Array", "ReadonlyArray", "Iterable", "ArrayLike"].map((name) => [name, "[]"] as const),
]);

/** The project's own interface of a type, if `generate-fake` applies to it. */
export function fakeableOf({ project }: FileDraft, type: ts.Type): NamedType | undefined {
  const declaration = nameSymbolOf(type)?.declarations?.[0] as ts.NamedDeclaration | undefined;
  const node = declaration?.name;
  if (!node || !project.isOwn(node) || !hasBehaviour(project.checker, type)) return undefined;
  const named = namedTypeAt({ snapshot: project.snapshot, source: node.getSourceFile(), node, offset: node.end });
  return named && !ts.isClassDeclaration(named) && type.getProperties().every(isPublic) ? named : undefined;
}

function primitiveSample({ file }: SampleSource, type: ts.Type, name: string): string | undefined {
  const { flags } = type;
  if (flags & ts.TypeFlags.EnumLike) {
    const member =
      type.symbol.flags & ts.SymbolFlags.EnumMember ? type.symbol : [...(type.symbol.exports?.values() ?? [])][0];
    return member && file.imports.symbol(member);
  }
  if (flags & (ts.TypeFlags.Literal | ts.TypeFlags.Null)) return file.project.checker.typeToString(type);
  if (flags & ts.TypeFlags.String) return JSON.stringify(/ur[li]|endpoint/i.test(name) ? "https://example.test" : name);
  if (flags & ts.TypeFlags.Number) return /now|random/i.test(name) ? "0" : "1";
  if (flags & ts.TypeFlags.BigInt) return "BigInt(1)";
  return flags & ts.TypeFlags.VoidLike ? "undefined" : undefined;
}

function stubOf(source: SampleSource, type: ts.Type, name: string, path: readonly ts.Type[]): string | undefined {
  const [signature, overload] = type.getCallSignatures();
  if (!signature || type.getProperties().some((member) => !isOptionalMember(member))) return undefined;
  const isOpen =
    overload || signature.typeParameters || source.file.project.checker.getTypePredicateOfSignature(signature);
  const result = signature.getReturnType();
  if (result.flags & ts.TypeFlags.Void && !overload) return "() => undefined";
  const mayBeAbsent = (each: ts.Signature): boolean =>
    unionParts(each.getReturnType()).some(({ flags }) => flags & ts.TypeFlags.Undefined);
  if (isOpen && type.getCallSignatures().every(mayBeAbsent)) return "() => undefined";
  if (result.flags & ts.TypeFlags.Never || (isOpen && !source.readEarly.has(name)))
    return `() => {\n  throw new Error(${JSON.stringify(`${name} was not given to setUp`)});\n}`;
  // What is typed as `never` fits each overload, and each choice of the caller.
  if (isOpen) return `() => ${source.placeholder(name).replace("(", "<never>(")}`;
  const value = sampleOf(source, result, name, path);
  return `() => ${value.startsWith("{") ? `(${value})` : value}`;
}

function literalOf(source: SampleSource, members: readonly ts.Symbol[], path: readonly ts.Type[]): string {
  const { file } = source;
  const entries = members.map((member) => {
    const value = sampleOf(source, file.project.checker.getTypeOfSymbol(member), member.name, path);
    return `${file.speller().memberName(member)}: ${value}`;
  });
  return entries.length > 0 ? `{ ${entries.join(", ")} }` : "{}";
}

function objectSample(source: SampleSource, type: ts.Type, name: string, path: readonly ts.Type[]): string | undefined {
  const { file, readEarly, isCautious } = source;
  const { checker } = file.project;
  const partsOf = (parts: readonly ts.Type[]): string =>
    parts.map((part) => sampleOf(source, part, name, path)).join(", ");
  if (checker.isTupleType(type)) {
    const tuple = type as ts.TupleTypeReference;
    return `[${partsOf(checker.getTypeArguments(tuple).slice(0, tuple.target.minLength))}]`;
  }
  const declaration = type.symbol?.declarations?.[0];
  const global = declaration && !file.project.isOwn(declaration) && isGlobal(declaration) ? type.symbol.name : "";
  if (/^Promise(?:Like)?$/.test(global)) {
    const values = typeArgumentsOf(checker, type).filter(({ flags }) => !(flags & ts.TypeFlags.Void));
    return `Promise.resolve(${partsOf(values)})`;
  }
  if (globalSamples.has(global)) return globalSamples.get(global);
  if (type.getConstructSignatures().length > 0) return undefined;
  if (type.getCallSignatures().length > 0) return stubOf(source, type, name, path);
  const required = type.getProperties().filter((member) => !isOptionalMember(member));
  const fakeable = fakeableOf(file, type);
  const fake = fakeable && source.fakeOf(fakeable);
  const given = required.filter((member) => readEarly.has(member.name));
  if (fake) return `${fake}(${given.length > 0 && !isCautious ? literalOf(source, given, path) : ""})`;
  const isWritable = required.every(isPublic) && !required.some((member) => member.name.startsWith("__@"));
  if (!isWritable || required.length > (isCautious ? 0 : mostValues)) return undefined;
  const literal = literalOf(source, required, path);
  return literal.split(": ").length > mostValues ? undefined : literal;
}

/** `name` is that of what holds the value. `path` has the types around it. */
export function sampleOf(source: SampleSource, type: ts.Type, name: string, path: readonly ts.Type[] = []): string {
  const parts = unionParts(type);
  const present = parts.filter(({ flags }) => !(flags & (ts.TypeFlags.VoidLike | ts.TypeFlags.Null)));
  // A dependency that may be left out is given all the same, or the real one would take its place.
  const candidates =
    path.length > 0 && present.length < parts.length ? parts.filter((part) => !present.includes(part)) : present;
  for (const part of candidates.length > 0 ? candidates : parts) {
    const sample = primitiveSample(source, part, name);
    if (sample) return sample;
  }
  if (isLoose(type) && !type.aliasSymbol && !type.getStringIndexType())
    return path.length > 0 && type.flags & ts.TypeFlags.Unknown ? "undefined" : "{}";
  for (const part of present) {
    const isObject =
      part.flags & ts.TypeFlags.Object ||
      (part.isIntersection() && part.types.every(({ flags }) => flags & ts.TypeFlags.Object));
    const sample =
      isObject && !path.includes(part) && path.length <= deepest && objectSample(source, part, name, [...path, part]);
    if (sample) return sample;
  }
  return source.placeholder(name);
}
