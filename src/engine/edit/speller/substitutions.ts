import { ts } from "ts-morph";
import { isTypeReference } from "../../analysis/symbols";
import { ScopedWriter, type SpellingTarget, type SpellingScope } from "./scoped-writer";
import { firstSpellable, type Spelled } from "./spelled";

/** The scope in which a type's members were written: what its type parameters, and those of its bases, stand for. */
export function spellingScopeOf(destination: SpellingTarget, owner: ts.Type | undefined): SpellingScope {
  const { checker } = destination.project;
  const substitutions = new Map<ts.Symbol, () => Spelled>();
  const reserved = new Set<string>();
  const seen = new Set<ts.Type>();

  const visit = (type: ts.Type, outer: SpellingScope, written?: readonly ts.TypeNode[]): void => {
    if (type.isIntersection()) return type.types.forEach((part) => visit(part, outer));
    const target = isTypeReference(type) ? type.target : type;
    if (!target.isClassOrInterface() || seen.has(target)) return;
    seen.add(target);
    const given = isTypeReference(type) ? checker.getTypeArguments(type) : [];
    target.typeParameters?.forEach((parameter, index) => {
      const argument = given[index];
      if (!argument) return;
      const writer = new ScopedWriter(destination, outer);
      const text = target.outerTypeParameters ? undefined : written?.[index];
      substitutions.set(parameter.symbol, () =>
        firstSpellable(
          () => text && writer.write(text),
          () => writer.type(argument),
        ),
      );
      if (outer.isClosed) return;
      for (const name of checker.typeToString(argument, undefined, ts.TypeFormatFlags.NoTruncation).match(/[\w$]+/g) ??
        [])
        reserved.add(name);
    });
    const heritage = (target.symbol.declarations ?? [])
      .filter((node) => ts.isClassLike(node) || ts.isInterfaceDeclaration(node))
      .flatMap((node) => node.heritageClauses?.flatMap((clause) => clause.types) ?? []);
    for (const base of checker.getBaseTypes(target)) {
      const clause = heritage.find((node) => checker.getTypeAtLocation(node) === base);
      const namesIt = clause && checker.getTypeAtLocation(clause.expression).symbol === base.symbol;
      visit(base, { substitutions, isClosed: true }, namesIt ? clause.typeArguments : undefined);
    }
  };

  if (owner) visit(owner.isTypeParameter() ? (checker.getBaseConstraintOfType(owner) ?? owner) : owner, {});
  return { substitutions, reserved, isClosed: true };
}
