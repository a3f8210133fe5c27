import { ts } from "ts-morph";
import { angularNameOf } from "./decorators";

const holders =
  /^(?:(?:Writable|Input|Model)?Signal|InputSignalWithTransform|OutputEmitterRef|EventEmitter|Observable)$/;

/** The type of the values that a signal, an output or an observable gives. A template reads those, and not the holder. */
export function heldBySignal(checker: ts.TypeChecker, type: ts.Type): ts.Type | undefined {
  const symbol = type.aliasSymbol ?? type.getSymbol();
  const home = symbol && holders.test(symbol.name) ? symbol.declarations?.[0]?.getSourceFile().fileName : undefined;
  if (!home || !/\/node_modules\/(?:@angular\/core|rxjs)\//.test(home)) return undefined;
  return (type.aliasTypeArguments ?? checker.getTypeArguments(type as ts.TypeReference))[0];
}

/** The `T` of `signal<T>()`, `input.required<T>()`, `new EventEmitter<T>()` and their like. */
export function signalTypeIn(value: ts.Expression | undefined): ts.TypeNode | undefined {
  if (!value || !ts.isCallOrNewExpression(value)) return undefined;
  const name = angularNameOf(value.expression) ?? "";
  return /^(?:signal|computed|input|model|output|EventEmitter)$/.test(name) ? value.typeArguments?.[0] : undefined;
}
