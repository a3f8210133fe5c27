import type { ts } from "ts-morph";
import { providersIn } from "../../analysis/retyping/providers";
import { memberUsesOf } from "../../analysis/retyping/seam";
import { type Trace, trace } from "../../analysis/retyping/trace";
import type { Draft } from "../draft";
import { writeSeams } from "./write-seams";

export interface NarrowedValue {
  /** The value's type so far. */
  readonly type: ts.Type;
  /** The expressions that will yield the value under its new type. */
  readonly expressions: readonly ts.Expression[];
  /** The function, class or member that gets the value. The interface is declared above its top-level statement. */
  readonly user: ts.Node;
  /** The user's choice of name. It is refused if it is taken. */
  readonly name?: string;
  /** What the value is called. */
  readonly valueName?: string;
  /** The option `shape`. */
  readonly shape?: string;
}

/** What some expressions of one file need of their value. Undefined if its type is not an object with members. */
export function traceReceiver(draft: Draft, { type, expressions, user }: NarrowedValue): Trace | undefined {
  const { project } = draft;
  const providers = providersIn(project.checker, type);
  if (providers.length === 0) return undefined;
  return trace(project, (flow) => {
    const seam = flow.seamFor(user.getSourceFile(), providers);
    for (const expression of expressions) flow.follow(expression, seam);
    return seam;
  });
}

/**
 * Declares an interface of what the expressions need, and retypes the project code that they pass the value to. Gives
 * the type to write in `user`, or undefined, with nothing written, if no member is used. Refuses where the class is
 * needed, also with nothing written.
 */
export function declareReceiverInterface(draft: Draft, receiver: NarrowedValue): string | undefined {
  const traced = traceReceiver(draft, receiver);
  if (!traced || memberUsesOf(traced.root).length === 0) return undefined;
  return writeSeams(draft, traced, receiver).typeAt(traced.root, receiver.type, receiver.user);
}
