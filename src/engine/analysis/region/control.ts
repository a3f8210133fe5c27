// Some code chooses one of several alternatives, and each is to become a function. This says what they do to the code
// around them, and so what the one call in their place has to do: return, await or yield.
import { ts } from "ts-morph";
import { evaluatedWith, isSuspension, runnerOf } from "../effects/evaluation";
import { hasModifier } from "../syntax";
import { canComplete, endedBy, jumpsOutOf, targetOfJump } from "./exits";
import { statementsAround, type Hindrance, type Region } from "./region";

/** Code that runs in one go: the statements of a block or clause, or one arm of a `?:`. */
export interface CodeRun {
  readonly owner: ts.Node;
  readonly code: readonly (ts.Statement | ts.Expression)[];
}

/** All that one of the functions runs. */
export interface Alternative {
  /** Without a last `break` or `continue`, which the function's end stands for. */
  readonly runs: readonly CodeRun[];
  readonly code: Region;
  /** The jumps that become a `return`. */
  readonly exits: readonly ts.BreakOrContinueStatement[];
  readonly completes: boolean;
}

export interface Control<Key = unknown> {
  readonly bodies: ReadonlyMap<Key, Alternative>;
  /** All that the call replaces. */
  readonly replaced: readonly [ts.Node, ...ts.Node[]];
  /** The statements after the choosing code that go into the functions too, or that none reaches. */
  readonly absorbed: readonly ts.Statement[];
  /** `value`: the code is an expression. `return`: its function ends with the call. */
  readonly ending: "value" | "return" | "statement";
  readonly returned: readonly ts.Expression[];
  readonly suspension: "await" | "yield" | undefined;
}

/** `jump`: a call cannot make it. `some-wait`: others do not. `async-yield`: a second generator would delay values. */
export type ControlHindrance = Hindrance<"jump" | "some-wait" | "async-yield">;

/** More statements than this are not copied into several functions. */
const longestRepeatedTail = 3;

export function codeOfRuns(runs: readonly CodeRun[]): ts.Node[] {
  return runs.flatMap(({ code }) => code);
}

/** Whether the code after an alternative can be reached from it. */
export function goesOn({ completes, exits }: Alternative): boolean {
  return completes || exits.length > 0;
}

function withoutLast(runs: readonly CodeRun[], test: (node: ts.Node) => boolean): readonly CodeRun[] {
  const final = codeOfRuns(runs).at(-1);
  if (!final || !test(final)) return runs;
  return runs.map(({ owner, code }) => ({ owner, code: code.filter((node) => node !== final) }));
}

/** `nodes` is the choosing code. The result has its bodies by the keys of `alternatives`. */
export function controlOf<Key extends { readonly runs: readonly CodeRun[] }>(
  checker: ts.TypeChecker,
  nodes: Control["replaced"],
  alternatives: readonly Key[],
): Control<Key> | ControlHindrance {
  const [first] = nodes;
  const last = nodes.at(-1) ?? first;
  const isOwnBreak = (jump: ts.Node): boolean => ts.isBreakStatement(jump) && targetOfJump(jump) === first;
  const own = new Map(alternatives.map((key) => [key, withoutLast(key.runs, isOwnBreak)]));
  const leaving = jumpsOutOf([...own.values()].flatMap(codeOfRuns)).find((jump) => !isOwnBreak(jump));
  const following = statementsAround(last).filter((next) => next.pos >= last.end && !ts.isFunctionDeclaration(next));
  const absorbed = leaving && !ts.isCaseOrDefaultClause(last.parent) ? following : [];
  const goingOn = alternatives.filter((key) => canComplete(codeOfRuns(own.get(key) ?? []), { checker }));
  if (leaving && goingOn.length > 1 && absorbed.length > longestRepeatedTail) return { why: "jump", at: leaving };

  const ended = endedBy(absorbed.at(-1) ?? last);
  const isContinue = (jump: ts.Node): boolean => ts.isContinueStatement(jump) && targetOfJump(jump) === ended;
  const bodyOf = (key: Key): Alternative => {
    const tail = absorbed.length > 0 && goingOn.includes(key) ? [{ owner: last.parent, code: absorbed }] : [];
    const runs = withoutLast([...(own.get(key) ?? []), ...tail], isContinue);
    const code = codeOfRuns(runs);
    const exits = jumpsOutOf(code).filter(ts.isBreakOrContinueStatement);
    return { runs, code, exits, completes: !ts.isExpression(first) && canComplete(code, { checker }) };
  };
  const bodies = new Map(alternatives.map((key) => [key, bodyOf(key)]));
  const all = [...bodies.values()];
  const returns = all.flatMap(({ code }) => jumpsOutOf(code)).filter(ts.isReturnStatement);
  const stray =
    all.flatMap(({ exits }) => exits).find((jump) => !isContinue(jump) && !(isOwnBreak(jump) && !absorbed[0])) ??
    (all.some(goesOn) && ended !== runnerOf(first) ? returns[0] : undefined);
  if (stray) return { why: "jump", at: stray };
  const ending = ts.isExpression(first) ? "value" : returns.length > 0 ? "return" : "statement";
  const returned = returns.flatMap(({ expression }) => expression ?? []);
  return withSuspension(checker, { bodies, replaced: [...nodes, ...absorbed], absorbed, ending, returned });
}

function withSuspension<Key>(
  checker: ts.TypeChecker,
  control: Omit<Control<Key>, "suspension">,
): Control<Key> | ControlHindrance {
  const { bodies, replaced, ending, returned } = control;
  const waits = [...bodies.values()].map(({ code }) => code.flatMap(evaluatedWith).filter(isSuspension));
  const [first] = waits.flat();
  const runner = runnerOf(replaced[0]);
  const isAsync = hasModifier(runner, ts.SyntaxKind.AsyncKeyword);
  const isPromise = (node: ts.Node): boolean =>
    checker.getAwaitedType(checker.getTypeAtLocation(node)) !== checker.getTypeAtLocation(node);
  if (!first) return { ...control, suspension: isAsync && returned.some(isPromise) ? "await" : undefined };
  const yielded = waits.flat().find(ts.isYieldExpression);
  if (yielded) return isAsync ? { why: "async-yield", at: yielded } : { ...control, suspension: "yield" };
  const isLast = ending === "return" || endedBy(replaced.at(-1) ?? runner) === runner;
  const isEven = isLast || waits.every((each) => each.length > 0);
  return isEven ? { ...control, suspension: "await" } : { why: "some-wait", at: first };
}
