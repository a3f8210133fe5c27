import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { isWritten, type Call } from "../syntax";
import { shapeOfGiven } from "./arguments";
import { overloadsFor } from "./calls";
import { Demand } from "./demand";
import { Follower } from "./follow";
import type { Reading, ShapeOptions } from "./reading";
import { cut, cutMember, isIgnored } from "./results";
import { asIs, type CallShape, type MemberShape, type Shape } from "./shape";
import { wholeShape } from "./whole";

export type { ShapeOptions };

/** Where the project gets hold of a value: an expression, a name in a pattern, or a type that the value has to meet. */
export type Holding = ts.Expression | ts.BindingElement | { readonly expected: ts.Type };

function readingOf(follower: Follower, options: ShapeOptions): Reading {
  const reading: Reading = {
    ...options,
    project: follower.project,
    checker: follower.checker,
    follower,
    cut: (type, demands) => cut(reading, type, demands),
    overloads: (callee, demands) => overloadsFor(reading, callee, demands),
    keeping(types) {
      const named = types.filter((type) => !(type.flags & ts.TypeFlags.Any));
      return readingOf(follower, { ...options, keeps: (type) => named.includes(type) || !!options.keeps?.(type) });
    },
  };
  return reading;
}

/** Reads how the project uses values. shape.ts has an example. */
export class ShapeReader {
  private readonly reading: Reading;

  constructor(project: TypedProject, options: ShapeOptions) {
    this.reading = readingOf(new Follower(project), options);
  }

  /** What the project needs of a value of this type, which it gets in these places. `void` if it ignores the value. */
  ofValue(type: ts.Type, holdings: readonly Holding[]): Shape {
    const demand = this.demandOf(holdings);
    const isDropped = isIgnored([demand]) && !type.getProperty("then");
    return isDropped ? asIs(this.reading.checker.getVoidType()) : cut(this.reading, type, [demand]);
  }

  /** What the project needs of a member. The holdings are its accesses, such as the `users.find` of `users.find(7)`. */
  ofMember(member: ts.Symbol, holdings: readonly Holding[]): MemberShape {
    return cutMember(this.reading, member, [this.demandOf(holdings)]);
  }

  /** The overloads that serve these calls of a function. Undefined where the function would not fit them. */
  ofCalls(callee: ts.Type, calls: readonly Call[]): CallShape[] | undefined {
    return overloadsFor(this.reading, callee, [this.demandOf(calls.map((call) => call.expression))]);
  }

  /** A shape that takes each of these arguments. */
  ofArguments(values: readonly ts.Expression[]): Shape {
    return shapeOfGiven(this.reading, values, "apart");
  }

  /** All of a type, written out where it has no name. */
  ofWhole(type: ts.Type): Shape {
    return wholeShape(this.reading, type);
  }

  private demandOf(holdings: readonly Holding[]): Demand {
    const { follower } = this.reading;
    const demand = new Demand();
    for (const holding of holdings) {
      if ("expected" in holding) demand.expect(holding.expected);
      else if (ts.isBindingElement(holding)) follower.bind(holding, demand);
      else if (isWritten(holding)) demand.mark("written");
      else follower.follow(holding, demand);
    }
    return demand;
  }
}
