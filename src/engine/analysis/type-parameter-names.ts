// A value of type `Box<T>` has a `T`, which the class `Box<Item>` and its heirs each know by a name of their own.
import { ts } from "ts-morph";
import { classOfType, instanceTypeOf } from "./class-family";
import { isTypeReference, unionParts } from "./symbols";

export type TypeParameterNames = ReadonlyMap<ts.Symbol, string>;

/** What a class or interface calls the type parameters that a value's type gives it. */
export function typeParameterNamesIn(
  checker: ts.TypeChecker,
  value: ts.Type,
  declaration: ts.ClassLikeDeclaration | ts.InterfaceDeclaration,
): TypeParameterNames {
  const argumentsOf = (type: ts.Type): readonly ts.Type[] =>
    isTypeReference(type) ? checker.getTypeArguments(type) : [];
  const own = ts.isClassLike(declaration)
    ? instanceTypeOf(checker, declaration)
    : checker.getTypeAtLocation(declaration);
  const given = unionParts(value).find((part) => part.symbol === own.symbol);
  const pairs = (outer: readonly ts.Type[], inner: readonly ts.Type[]): [ts.Symbol, string][] =>
    outer.flatMap((type, index) => {
      const parameter = inner[index];
      return type.isTypeParameter() && parameter?.isTypeParameter() && index < (declaration.typeParameters?.length ?? 0)
        ? [[type.symbol, parameter.symbol.name]]
        : [];
    });
  if (given) return new Map(pairs(argumentsOf(given), argumentsOf(own)));
  const inherited = (declaration.heritageClauses ?? [])
    .flatMap(({ types }) => types)
    .flatMap((clause) => {
      const type = checker.getTypeAtLocation(clause);
      const base = classOfType(type) ?? type.getSymbol()?.declarations?.find(ts.isInterfaceDeclaration);
      return [...(base ? typeParameterNamesIn(checker, value, base) : [])].flatMap(
        ([symbol, name]): [ts.Symbol, string][] => {
          const argument = argumentsOf(type)[base?.typeParameters?.findIndex((each) => each.name.text === name) ?? -1];
          return argument?.isTypeParameter() ? [[symbol, argument.symbol.name]] : [];
        },
      );
    });
  return new Map(inherited);
}
