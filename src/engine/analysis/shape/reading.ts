import type { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import type { Call } from "../syntax";
import type { Demand } from "./demand";
import type { Follower } from "./follow";
import type { CallShape, Shape } from "./shape";

export interface ShapeOptions {
  /** New code passes the values on to the package, so one that is handed back has to keep its type. */
  readonly isForwarded?: boolean;
  /** Whether the file that gets the shape can write this type in a few plain words. */
  readonly canName: (type: ts.Type) => boolean;
  /** Types that stay as they are, since the caller has interfaces of its own for them. */
  readonly keeps?: (type: ts.Type) => boolean;
  /** Whether a call gives back the object that it is made on, so that its result is `this`. */
  readonly givesItself?: (call: Call) => boolean;
}

/** What the parts of the analysis share. They are mutually recursive, and reach each other through this. */
export interface Reading extends ShapeOptions {
  readonly project: TypedProject;
  readonly checker: ts.TypeChecker;
  readonly follower: Follower;
  /** A type, cut down to what is asked of it. */
  cut(type: ts.Type, demands: readonly Demand[]): Shape;
  /** The overloads for the calls among some demands of a function. Undefined where no overloads would serve. */
  overloads(callee: ts.Type, demands: readonly Demand[]): CallShape[] | undefined;
  /** The same reading, in which more types stay as they are. */
  keeping(types: readonly ts.Type[]): Reading;
}
