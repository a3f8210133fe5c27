// The idioms by which a framework lets two modules name each other: a function that it calls once both have loaded.
import { ts } from "ts-morph";

export interface Deferral {
  /** Goes on from "deferred on purpose by". */
  readonly idiom: string;
  readonly advice: string;
}

const deferrals: readonly (Deferral & { readonly callee: RegExp })[] = [
  {
    callee: /^(?:forwardRef|delay|LazyServiceIdentifi?er)$/,
    idiom: "a forward reference",
    advice:
      "The container copes, but neither side can be made or tested alone. To be rid of it, move what both need into a third provider, or let one side emit an event.",
  },
  {
    callee:
      /^(?:(?:One|Many)To(?:One|Many)|[Hh]as(?:One|Many)|[Bb]elongsTo(?:Many)?|manyToMany|ForeignKey|Embedded|references)$/,
    idiom: "an ORM's `() => Entity`",
    advice:
      "A relation with two sides needs both imports, so accept them with a baseline or `// seamwright-ignore`, or drop the side that no query uses.",
  },
  {
    callee: /^(?:Field|Type|ApiProperty(?:Optional)?|lazy|suspend)$/,
    idiom: "a schema's `() => Type`",
    advice:
      "Types that contain each other need both imports, so accept them with a baseline or `// seamwright-ignore`, or declare them in one file.",
  },
];

/** What to do where decorator metadata reads a class that the idiom was meant to leave alone. */
export const metadataAdvice: string =
  "Decorator metadata still reads the class early: annotate with an alias such as TypeORM's `Relation<T>`, which is recorded as `Object`.";

/** The idiom in which this mention is all that an arrow function gives: `forwardRef(() => Name)`, `{ entity: () => [Name] }`. */
export function deferralAround(mention: ts.Node): Deferral | undefined {
  let body = mention;
  while (ts.isPropertyAccessExpression(body.parent) || ts.isArrayLiteralExpression(body.parent)) body = body.parent;
  if (!ts.isArrowFunction(body.parent)) return undefined;
  const holder = body.parent.parent;
  const call = ts.isPropertyAssignment(holder) ? holder.parent.parent : holder;
  if (!ts.isCallExpression(call) && !ts.isNewExpression(call)) return undefined;
  const callee = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression;
  return ts.isIdentifier(callee) ? deferrals.find((deferral) => deferral.callee.test(callee.text)) : undefined;
}
