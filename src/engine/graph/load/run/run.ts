import type { ts } from "ts-morph";
import type { Prerequisite } from "../modules/linker";
import type { Module, LoadStep } from "../modules/module";
import type { Value } from "./values";

/**
 * Mutable state: all that one step made and declared, or what lies outside the project, such as `process.env`. The
 * page's styles are the part of that which a stylesheet changes.
 */
export type State = LoadStep | "outside" | "styles";

/** A read of a name that some load order could bring too early. */
export interface LoadTimeRead {
  readonly node: ts.Node;
  readonly name: string;
  /** The step during which it is read. */
  readonly step: LoadStep;
  readonly needs: readonly Prerequisite[];
  /** The module whose code reads it, and those through which the name leads. */
  readonly through: readonly string[];
  /** It runs whenever its step does, and nothing catches its error. */
  readonly isCertain: boolean;
  /** What is done with the value that `undefined` would not bear. `empty` bears a dereference, but no call. */
  readonly use?: "dereference" | "call";
}

/** What one step does, whichever files have loaded before it. */
export interface Run {
  readonly step: LoadStep;
  /** Of the names that it declares. An export without a local name starts with a dot. */
  readonly values: Map<string, Value>;
  readonly reads: LoadTimeRead[];
  /** Its first load effect, in its own text. */
  effect?: ts.Node;
  /** It does more than change the project's own state. */
  reachesOutside: boolean;
  /** What it does may depend on the environment, or on a package. */
  readsOutside: boolean;
  /** By package: the first call that makes a value with it. */
  readonly makes: Map<string, ts.Node>;
  /** One of those values may depend on how its package has been set up. */
  heedsSetUp: boolean;
  /** The packages whose objects it reads, or with which it makes a value. */
  readonly consults: Set<string>;
  /** The packages that it calls for an effect, or whose objects it changes. */
  readonly setsUp: Set<string>;
  /** The state of other steps that it looks into, and that it changes. */
  readonly inspects: Set<State>;
  readonly changes: Set<State>;
  /** The files that it is certain to `require`, or to read the namespace of. */
  readonly requires: Set<string>;
  /** It may end the process, or load files that the import graph does not show. */
  derails: boolean;
  /** It holds for as long as these modules and runs do. */
  readonly basis: { readonly modules: Set<Module>; readonly runs: Set<Run>; isComplete: boolean };
}

export function emptyRun(step: LoadStep): Run {
  return {
    step,
    values: new Map(),
    reads: [],
    reachesOutside: false,
    readsOutside: false,
    makes: new Map(),
    heedsSetUp: false,
    consults: new Set(),
    setsUp: new Set(),
    inspects: new Set(),
    changes: new Set(),
    requires: new Set(),
    derails: false,
    basis: { modules: new Set(), runs: new Set(), isComplete: true },
  };
}
