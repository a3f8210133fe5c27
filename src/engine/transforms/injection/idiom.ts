// An idiom is the way in which a function or class is handed a dependency: a last parameter, a component's prop,
// or a container's token. For `Date.now` those are `now = () => Date.now()`, `{ now = … }` and `inject(NOW)`.
import type { ts } from "ts-morph";
import type { Addition } from "../add-parameter/add-parameter";

export interface Injected extends Omit<Addition, "fallback"> {
  /** What a token for it is named after, where `name` says too little outside the host. */
  readonly title?: string;
  /** The code that the real thing is made from. */
  readonly source: ts.Expression;
  /** The real thing, given `source` as it reads at the place. */
  real(source: string): string;
  /** The real thing, where the new name is in scope and may hide what `source` starts with. */
  defaultValue(): string;
  /** Whether one value serves a call and all that it leads to. */
  readonly isShared: boolean;
  /** The real thing is made of functions that read `source` only when they are called. */
  readonly isLazy?: boolean;
}

export interface Idiom {
  /** The code also runs on a server, where a browser's globals do not exist. */
  readonly runsOnServers?: boolean;
  /** It goes straight into a field, whose name hides nothing. */
  readonly hidesNothing?: boolean;
  /** One parameter may hold several dependencies. */
  readonly takesObject?: boolean;
  /** It goes into such a parameter's object. */
  readonly isMember?: boolean;
  /** Whether a construction or call can be the injected value, and not a function that makes it. */
  takesResult(node: ts.Expression): boolean;
  /** What keeps a name from being used, besides the names in the function or class. */
  holderOf?(name: string): ts.Node | undefined;
  add(injected: Injected): void;
}
