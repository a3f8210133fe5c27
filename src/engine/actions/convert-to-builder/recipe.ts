// The values that a class is built from, and how its constructor takes them.
import { ts } from "ts-morph";
import { classOfType } from "../../analysis/class-family";
import { constructorOf, usesOfClass } from "../../analysis/constructions";
import { isOptionalMember } from "../../analysis/members";
import { isRest, parameterNodeOf, unionParts } from "../../analysis/symbols";
import { camelCase, freeName, isIdentifier, pascalCase } from "../../edit/names/words";
import type { TypedProject } from "../../program/typed-project";
import { distinctSignatures } from "../../transforms/constructions/signatures";
import type { NamedClass } from "../../transforms/constructions/target";

/** A parameter, or a property of the options object. */
export interface BuilderValue {
  readonly symbol: ts.Symbol;
  /** Its name among the values that the builder holds. */
  readonly key: string;
  /** Its name as a parameter. */
  readonly variable: string;
  /** The builder's method. */
  readonly step: string;
  readonly isRequired: boolean;
  readonly isRest: boolean;
}

export interface OptionsObject {
  readonly type: ts.Type;
  /** What the constructor does with no object: it demands one, takes `{}`, or does something else. */
  readonly whenMissing: "error" | "empty" | "other";
}

export interface Recipe {
  readonly declaration: NamedClass;
  readonly signature: ts.Signature;
  readonly values: readonly BuilderValue[];
  readonly options?: OptionsObject;
}

/** Of several overloads it takes the one given, or else the longest. Undefined where there is no value to give. */
export function recipeOf(project: TypedProject, declaration: NamedClass, overload?: ts.Node): Recipe | undefined {
  const { checker } = project;
  const all = distinctSignatures(checker, declaration).sort((a, b) => b.parameters.length - a.parameters.length);
  const signature = all.find((each) => each.declaration === overload && each.parameters.length > 0) ?? all[0];
  if (!signature || signature.parameters.length === 0) return undefined;
  const options = optionsOf(project, declaration, signature);
  const names = new ValueNames(declaration.name.text);
  const values = options
    ? options.type.getProperties().map((symbol): BuilderValue => {
        const named = names.for(symbol.name);
        return { ...named, symbol, key: symbol.name, isRequired: !isOptionalMember(symbol), isRest: false };
      })
    : signature.parameters.map((symbol) => positionalValue(checker, symbol, names));
  return { declaration, signature, values, options };
}

class ValueNames {
  private readonly taken: Set<string>;

  constructor(className: string) {
    this.taken = new Set([className]);
  }

  /** `_size`, `size_` and `$size` all give `withSize`. */
  for(name: string): Pick<BuilderValue, "variable" | "step"> {
    const bare = name.replace(/^[_$]+|[_$]+$/g, "");
    const plain = /^\p{Ll}[\p{L}\d]*$/u.test(bare) ? bare : camelCase(bare) || "value";
    const wanted = isIdentifier(plain) || !isIdentifier(name) ? plain : name;
    return { variable: this.claim(wanted), step: this.claim(`with${pascalCase(plain)}`) };
  }

  private claim(wanted: string): string {
    const name = freeName(wanted, (candidate) => this.taken.has(candidate));
    this.taken.add(name);
    return name;
  }
}

function positionalValue(checker: ts.TypeChecker, symbol: ts.Symbol, names: ValueNames): BuilderValue {
  const node = parameterNodeOf(symbol);
  const type = checker.getTypeOfSymbol(symbol);
  const isPattern = node !== undefined && !ts.isIdentifier(node.name);
  const patternName = classOfType(type)?.name?.text ?? (checker.isArrayLikeType(type) ? "items" : "options");
  const named = names.for(isPattern ? patternName : symbol.name);
  const isOptional = isRest(symbol) ? checker.isArrayType(type) : Boolean(node?.questionToken ?? node?.initializer);
  return { ...named, symbol, key: named.variable, isRequired: !isOptional, isRest: isRest(symbol) };
}

function optionsOf(
  project: TypedProject,
  declaration: NamedClass,
  { parameters }: ts.Signature,
): OptionsObject | undefined {
  const { checker } = project;
  const [parameter] = parameters;
  const node = parameter && parameterNodeOf(parameter);
  if (!parameter || !node || parameters.length > 1 || isRest(parameter)) return undefined;
  const parts = unionParts(checker.getTypeOfSymbol(parameter)).filter(
    ({ flags }) => !(flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)),
  );
  const [type] = parts;
  if (!type || parts.length > 1 || !isRecord(checker, type)) return undefined;
  if (!isMeantAsOptions(project, declaration, node, type)) return undefined;
  if (!checker.isOptionalParameter(node)) return { type, whenMissing: "error" };
  const fallback = constructorOf(checker, declaration).implementation?.parameters[0]?.initializer;
  const isEmpty = fallback && ts.isObjectLiteralExpression(fallback) && fallback.properties.length === 0;
  return { type, whenMissing: isEmpty ? "empty" : "other" };
}

/** Tells an options object from one thing that is handed over whole, such as a `user` or a `logger`. */
function isMeantAsOptions(
  project: TypedProject,
  declaration: NamedClass,
  node: ts.ParameterDeclaration,
  type: ts.Type,
): boolean {
  const names = [node.name.getText(), (type.aliasSymbol ?? type.getSymbol())?.name ?? ""];
  const isNamedSo = names.some((name) =>
    /(opt(ion)?s|config(uration)?|settings|props|param(eter)?s|args|init)$/i.test(name),
  );
  if (isNamedSo || ts.isObjectBindingPattern(node.name) || (node.type && ts.isTypeLiteralNode(node.type))) return true;
  const given = usesOfClass(project, declaration).constructions.flatMap((call) => call.arguments?.[0] ?? []);
  if (given.length > 0) return given.some(ts.isObjectLiteralExpression);
  return !type.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Method);
}

/** Whether a type is plain data with a fixed set of keys, so that a literal can be put together key by key. */
function isRecord(checker: ts.TypeChecker, type: ts.Type): boolean {
  const parts = type.isIntersection() ? type.types : [type];
  const members = type.getProperties();
  const isPlain = (member: ts.Symbol): boolean =>
    !member.name.startsWith("__") && !member.declarations?.some(({ parent }) => ts.isClassLike(parent));
  return (
    parts.every((part) => part.flags & ts.TypeFlags.Object && !classOfType(part)) &&
    members.length > 0 &&
    members.every(isPlain) &&
    type.getCallSignatures().length + type.getConstructSignatures().length === 0 &&
    checker.getIndexInfosOfType(type).length === 0
  );
}
