// Which annotations have to change if one value gets a narrower type, and which members does that type need?
//
//   function report(db: Db) {                  // 1
//     const all = [db];                        // 2
//     all.forEach((each) => each.count());     // 3
//     audit(db);                               // 4
//     const sink: Sink = { take(db: Db) {} };  // 5
//     sink.take(db);
//   }
//   function audit(db: Db) { db.log(); }       // 6, in another file
//
// - `Db` is the *provider*: the wide type. Each file gets one *seam*, the interface that it will declare for it.
// - The annotations at 1, 5 and 6 are *slots*: the places where `Db` gives way to a seam's interface.
// - `Db[]` at 2 is a *shell*: a type that holds the provider, and stays around the interface.
// - The `T` of `Array<T>` is a *carrier*: the type parameter through which the value reaches `each` at 3.
// - At 4 the value *lands* in a *destination*, whose type has to accept it. That type's *origin* is the slot at 6.
// - At 5 an object *meets* the type `Sink`, so that what is passed to `Sink.take` also reaches the object's `take`.
//
// The seam of the first file then needs `count`, and *feeds* the second, so it needs `log` too.
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { Refusal } from "../refusal";
import { isAccess } from "../syntax";
import { memberOf } from "../types/parts";
import { changeAnnotation } from "./annotations";
import { useExpression } from "./expression-uses";
import { Flow, type PendingChange } from "./flow";
import { changeDeclaration, changeResult } from "./holders";
import { admitLiterals } from "./literals";
import type { Reach } from "./meetings";
import { isService, providersIn } from "./providers";
import { memberUsesOf, type Seam, type MemberUse } from "./seam";
import { dependsOn, thisCarrier } from "./type-parameters";
import { admitStrangers } from "./weak-types";

export interface Trace {
  /** The seam that the trace started from. */
  readonly root: Seam;
  readonly flow: Flow;
  /** Why each declined choice was left as it is. */
  readonly obstacles: ReadonlyMap<ts.Node, Refusal>;
}

export interface TraceOptions {
  /** Follows the objects that the value's members give, too. */
  readonly deep?: boolean;
  readonly reach?: Reach;
}

/**
 * Follows a value from wherever `start` puts it, and finds what each file needs of it and which annotations have to
 * change. Throws a refusal where the class is needed.
 */
export function trace(
  project: TypedProject,
  start: (flow: Flow) => Seam,
  { deep = false, reach = "everything" }: TraceOptions = {},
): Trace {
  const obstacles = new Map<ts.Node, Refusal>();
  for (;;) {
    const flow = new Flow(project, new Set(obstacles.keys()), reach);
    try {
      const root = start(flow);
      do flow.run((step) => take(flow, step));
      while (annotateCircularResults(flow) || (deep && followResults(flow)) || admitLiterals(flow));
      if (reach === "everything") admitStrangers(flow);
      return { root, flow, obstacles };
    } catch (error) {
      if (!(error instanceof Refusal) || !flow.choice) throw error;
      obstacles.set(flow.choice, error);
    }
  }
}

function take(flow: Flow, { change, seam }: PendingChange): void {
  switch (change.kind) {
    case "expression":
      return useExpression(flow, seam, change.node);
    case "annotation":
      return changeAnnotation(flow, seam, change.node);
    case "declaration":
      return changeDeclaration(flow, seam, change.node);
    case "result":
      return changeResult(flow, seam, change.node);
  }
}

/** A provider's method cannot infer a result from an interface that has this very method. Says whether there is one. */
function annotateCircularResults(flow: Flow): boolean {
  for (const seam of flow.seams.slice()) {
    const keys = [...new Set(memberUsesOf(seam).map((use) => use.key))];
    const members = seam.types.flatMap((type) => keys.flatMap((key) => memberOf(type, key)?.declarations ?? []));
    for (const method of members.filter(ts.isMethodDeclaration).filter(({ type }) => !type)) {
      for (const giver of flow.seamsAt(method, "result"))
        giver.feeds.add(flow.retype({ inferred: method, types: giver.types }));
    }
  }
  return flow.hasWork();
}

/** Starts on the objects that the used members give. Says whether there are any that are new. */
function followResults(flow: Flow): boolean {
  for (const seam of flow.seams.slice()) {
    const uses = memberUsesOf(seam);
    for (const key of new Set(uses.map((use) => use.key))) {
      narrowResult(
        flow,
        seam,
        key,
        uses.filter((use) => use.key === key),
      );
    }
  }
  return flow.hasWork();
}

function narrowResult(flow: Flow, seam: Seam, key: string, uses: readonly MemberUse[]): void {
  const { checker } = flow;
  const [provider, ...others] = seam.types;
  const declaration = provider && memberOf(provider, key)?.declarations?.[0];
  const results = uses.map(resultOf).filter((result) => result !== undefined);
  if (!declaration || others.length > 0 || results.length < uses.length) return;
  if (dependsOn(checker, declaration, thisCarrier)) return;
  flow.extras.add(declaration);
  flow.optionally(declaration, () => {
    for (const result of results) {
      const [type, ...more] = providersIn(checker, checker.getTypeAtLocation(result));
      if (!type || more.length > 0 || !isService(type)) continue;
      const inner = flow.seamFor(seam.source, [type]);
      seam.results.set(key, new Set(seam.results.get(key)).add(inner));
      flow.add(
        ts.isBindingElement(result) ? { kind: "declaration", node: result } : { kind: "expression", node: result },
        inner,
      );
    }
  });
}

/** What a use takes from a member, unless it writes the member or hands it on whole. */
function resultOf({ at, call, isWritten }: MemberUse): ts.Expression | ts.BindingElement | undefined {
  if (call) return ts.isCallExpression(call) ? call : undefined;
  const isRead = isAccess(at) || ts.isBindingElement(at);
  return isRead && !isWritten ? at : undefined;
}
