// Which of a package's types become wrapped types, as the members that give them are read.
import type { ts } from "ts-morph";
import { declaredName, isTypeReference } from "../../../analysis/symbols";
import { mayHoldAny } from "../../../analysis/types/holds";
import { nameSymbolOf, passesThrough, typeArgumentsOf } from "../../../analysis/types/kinds";
import { isThenable } from "../../../analysis/types/parts";
import { treeOf, type Marks, type TreeReading } from "../../../analysis/types/read-tree";
import { marksOf } from "../../../analysis/types/tree";
import { routeTo } from "../../../edit/imports/routes";
import type { Boundary, WrappedType } from "./boundary";

/** Makes a wrapped type of one that comes out of the package, if the project meets it and the adapter can name it. */
function discover(
  boundary: Boundary,
  type: ts.Type,
  symbol: ts.Symbol,
  reading: TreeReading<WrappedType>,
): WrappedType | undefined {
  const { scope, choices } = boundary;
  const isImplemented = [...scope.implementations.values()].includes(symbol);
  if (choices.left.has(symbol) || isImplemented || isThenable(type) || !scope.isMet(symbol)) return undefined;
  const isByInstance = boundary.named(symbol)?.written !== undefined;
  if (isByInstance || !routeTo(boundary.project, symbol, scope.source)) return undefined;
  const inner = typeArgumentsOf(boundary.checker, type).flatMap((part) => marksOf(treeOf(part, reading)));
  const name = [...new Set(inner.map((wrapped) => wrapped.name)), declaredName(symbol)].join("");
  return boundary.wrap(symbol, inner.length > 0 ? { name, instance: type } : {});
}

export function wrappedTypeMarks(boundary: Boundary): Marks<WrappedType> {
  const { checker, scope } = boundary;
  const candidateOf = (type: ts.Type, { discovers, direction }: TreeReading<WrappedType>): ts.Symbol | undefined => {
    const symbol = nameSymbolOf(type);
    return discovers && direction === "out" && scope.declares(symbol) ? symbol : undefined;
  };
  return {
    checker,
    known: new Map(),
    isClosed: (type) => scope.isObject(type),
    mayHold: (type, { discovers = false }) =>
      (discovers || boundary.types.length > 0) && mayHoldAny(scope.packageTypesIn(type)),
    markOf(type, reading) {
      const [known, symbol] = [boundary.wrappedAs(type), candidateOf(type, reading)];
      const isNewInstance = isTypeReference(type) && type !== type.target && known?.isInstance === false;
      const isFresh = symbol && (!known || isNewInstance) && scope.isObject(type);
      return (isFresh ? discover(boundary, type, symbol, reading) : undefined) ?? known;
    },
    markOfData(type, reading, holdsMarks) {
      const symbol = candidateOf(type, reading);
      const isNear =
        symbol && !passesThrough(checker, type) && scope.isMet(symbol) && (reading.outer?.length ?? 0) <= 3;
      return isNear && holdsMarks() ? discover(boundary, type, symbol, reading) : undefined;
    },
    treeOfThis(owner) {
      const mark = boundary.named(owner);
      return mark && { kind: "marked", type: mark.type, mark };
    },
  };
}
