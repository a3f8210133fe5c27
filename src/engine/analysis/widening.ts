import { ts } from "ts-morph";

/** `number` for a constant's `10` or `1 | 3`, unless that type has a name or a mention needs the very value. */
export function widened(checker: ts.TypeChecker, type: ts.Type, mentions: readonly ts.Expression[]): ts.Type {
  const base = checker.getBaseTypeOfLiteralType(type);
  const takesBase = (mention: ts.Expression): boolean => {
    const { parent } = mention;
    if (ts.isElementAccessExpression(parent) && parent.argumentExpression === mention) {
      const owner = checker.getTypeAtLocation(parent.expression);
      return checker.getIndexInfosOfType(owner).length > 0 && !checker.isTupleType(owner);
    }
    const isCompared = ts.isComputedPropertyName(parent) || ts.isCaseClause(parent) || ts.isSwitchStatement(parent);
    const expected = checker.getContextualType(mention);
    return !isCompared && (!expected || checker.isTypeAssignableTo(base, expected));
  };
  return !type.aliasSymbol && mentions.every(takesBase) ? base : type;
}
