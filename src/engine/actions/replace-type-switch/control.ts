// What the branches do to the code around them, and so what the one call has to do: return, assign, await or yield.
import { ts } from "ts-morph";
import { evaluatedWith, isSuspension, runnerOf } from "../../analysis/effects/evaluation";
import { refuse } from "../../analysis/refusal";
import { canComplete, endedBy, jumpsOutOf, targetOfJump, type Jump } from "../../analysis/region/exits";
import { hasModifier } from "../../analysis/syntax";
import { statementsAround, type Branch, type Chain, type Piece } from "./chain";

/** All that one class runs in the chain's place. */
export interface Body {
  readonly branch: Branch;
  /** Without a last `break` or `continue`, which the method's end stands for. */
  readonly pieces: readonly Piece[];
  readonly code: readonly ts.Node[];
  /** The jumps that become a `return`. */
  readonly exits: readonly ts.BreakOrContinueStatement[];
  readonly completes: boolean;
}

export interface Control {
  readonly bodies: ReadonlyMap<Branch, Body>;
  /** The statements after the chain that go into the methods, or that no class reaches. */
  readonly absorbed: readonly ts.Statement[];
  /** `value`: the chain is a `?:`. `return`: the function ends with the call. */
  readonly ending: "value" | "return" | "statement";
  readonly returned: readonly ts.Expression[];
  readonly suspension: "await" | "yield" | undefined;
}

const longestRepeatedTail = 3;

export function codeOf(pieces: readonly Piece[]): ts.Node[] {
  return pieces.flatMap(({ code }) => code);
}

function refuseJump(jump: Jump): never {
  const word = jump.getFirstToken()?.getText();
  const cause = `This \`${word}\` decides where the code around the chain goes on, and a method cannot do that for its caller.`;
  throw refuse(
    "jump",
    jump,
    cause,
    "Move the chain and what follows it into a function of its own, with `return` in every branch.",
  );
}

function suspensionOf(
  checker: ts.TypeChecker,
  chain: Chain,
  bodies: readonly Body[],
  control: Pick<Control, "ending" | "returned">,
): Control["suspension"] {
  const waits = bodies.map(({ code }) => code.flatMap(evaluatedWith).filter(isSuspension));
  const [first] = waits.flat();
  const runner = runnerOf(chain.nodes[0]);
  const isAsync = hasModifier(runner, ts.SyntaxKind.AsyncKeyword);
  if (!first) {
    const isPromise = (node: ts.Node): boolean =>
      checker.getAwaitedType(checker.getTypeAtLocation(node)) !== checker.getTypeAtLocation(node);
    return isAsync && control.ending === "return" && control.returned.some(isPromise) ? "await" : undefined;
  }
  const yielded = waits.flat().find(ts.isYieldExpression);
  if (yielded && !isAsync) return "yield";
  const prompt = bodies.find((_, index) => waits[index]?.length === 0);
  const isLast = control.ending === "return" || endedBy(chain.nodes.at(-1) ?? runner) === runner;
  if (!yielded && (!prompt || isLast)) return "await";
  const cause = yielded
    ? "This branch yields in an async generator, and a second generator would change when each value arrives."
    : "This branch waits and another does not. One awaited call would make the code after the chain wait for both.";
  throw refuse("timing", yielded ?? first, cause, "Move the waiting out of the branches, or make every branch wait.");
}

/** `branches` are those that some class takes. */
export function controlOf(checker: ts.TypeChecker, chain: Chain, branches: readonly Branch[]): Control {
  const [first] = chain.nodes;
  const last = chain.nodes.at(-1) ?? first;
  const isOwnBreak = (jump: ts.Node): boolean => ts.isBreakStatement(jump) && targetOfJump(jump) === first;
  const withoutLast = (pieces: readonly Piece[], test: (node: ts.Node) => boolean): readonly Piece[] => {
    const final = codeOf(pieces).at(-1);
    return final && test(final)
      ? pieces.map(({ owner, code }) => ({ owner, code: code.filter((node) => node !== final) }))
      : pieces;
  };
  const own = new Map(branches.map((branch) => [branch, withoutLast(branch.pieces, isOwnBreak)]));
  const leaving = jumpsOutOf([...own.values()].flatMap(codeOf)).filter((jump) => !isOwnBreak(jump));
  const following = statementsAround(last).filter((next) => next.pos >= last.end && !ts.isFunctionDeclaration(next));
  const absorbed = leaving.length > 0 && !ts.isCaseOrDefaultClause(last.parent) ? following : [];
  const goingOn = branches.filter((branch) => canComplete(codeOf(own.get(branch) ?? []), { checker }));
  const ended = endedBy(absorbed.at(-1) ?? last);
  const isContinue = (jump: ts.Node): boolean => ts.isContinueStatement(jump) && targetOfJump(jump) === ended;
  const isRepeated = goingOn.length > 1 && absorbed.length > longestRepeatedTail;
  if (leaving[0] && isRepeated) refuseJump(leaving[0]);

  const bodies = branches.map((branch): Body => {
    const tail = absorbed.length > 0 && goingOn.includes(branch) ? [{ owner: last.parent, code: absorbed }] : [];
    const pieces = withoutLast([...(own.get(branch) ?? []), ...tail], isContinue);
    const code = codeOf(pieces);
    const exits = jumpsOutOf(code).filter(ts.isBreakOrContinueStatement);
    const stray = exits.find((jump) => !isContinue(jump) && !(isOwnBreak(jump) && absorbed.length === 0));
    if (stray) refuseJump(stray);
    return { branch, pieces, code, exits, completes: !ts.isExpression(first) && canComplete(code, { checker }) };
  });
  const returns = bodies.flatMap(({ code }) => jumpsOutOf(code)).filter(ts.isReturnStatement);
  const runsOn = bodies.some(({ completes, exits }) => completes || exits.length > 0);
  if (returns[0] && runsOn && ended !== runnerOf(first)) refuseJump(returns[0]);
  const ending = ts.isExpression(first) ? "value" : returns.length > 0 ? "return" : "statement";
  const returned = returns.flatMap(({ expression }) => expression ?? []);
  const suspension = suspensionOf(checker, chain, bodies, { ending, returned });
  return { bodies: new Map(bodies.map((body) => [body.branch, body])), absorbed, ending, returned, suspension };
}
