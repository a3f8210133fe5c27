// What code a choice takes into its factory, and what stands in its place.
import { ts } from "ts-morph";
import { evaluatedWith } from "../../../analysis/effects/evaluation";
import { refuse } from "../../../analysis/refusal";
import { writesToWhatIsRead } from "../../../analysis/region/copies";
import { endingByTypes, ends, isLastOnItsPath } from "../../../analysis/region/exits";
import { isPath } from "../../../analysis/region/inputs";
import { declarationAbove } from "../../../analysis/region/outputs";
import { spanOf } from "../../../analysis/syntax";
import { textOf } from "../../../edit/code-text";
import type { TextEdit } from "../../../edit/text-edit";
import type { TypedProject } from "../../../program/typed-project";
import { deadBreakEdits, returnEdits } from "../../../transforms/extract-function/body";
import type { Span } from "../../../workspace/place";
import type { AssignChoice, ClassChoice, ReturnChoice } from "./find-choice";

export interface Lifted {
  /** The expression or the statements that move, and the edits that make a factory's body of them. */
  readonly nodes: readonly ts.Node[];
  readonly span: Span;
  readonly edits: readonly TextEdit[];
  /** The body's text around the moved code. */
  readonly body: (moved: string) => string[];
  /** The text around the factory's call. */
  readonly replacement: (call: string) => string;
  /** Whether a path chooses nothing. */
  readonly mayBeUndefined: boolean;
  /** A `let` above the choice that goes, since the call's statement declares the variable. */
  readonly merged?: ts.VariableStatement;
}

export function liftedOf(project: TypedProject, choice: ClassChoice): Lifted {
  if (choice.kind === "return") return liftedReturns(project.checker, choice);
  if (choice.kind === "assign") return liftedAssignments(project, choice);
  const span = spanOf(choice.head);
  const body = (moved: string): string[] => [`return ${moved};`];
  return { nodes: [choice.head], span, edits: [], body, replacement: (call) => call, mayBeUndefined: false };
}

function liftedReturns(checker: ts.TypeChecker, { head, statements }: ReturnChoice): Lifted {
  const isWhole = statements.some((statement) => ends(statement, endingByTypes(checker)));
  if (!isWhole && !(ts.isBlock(head.parent) && ts.isFunctionLike(head.parent.parent))) {
    const cause = "Some paths of this choice return an object and others go on, which one call cannot stand for.";
    throw refuse("open-choice", head, cause, "Give it an `else` or a `default` that returns or throws.");
  }
  const hasBareReturn = statements
    .flatMap((each) => evaluatedWith(each).filter(ts.isReturnStatement))
    .some((each) => !each.expression);
  return {
    nodes: statements,
    span: { start: head.getStart(), end: (statements.at(-1) ?? head).end },
    edits: [],
    body: (moved) => (isWhole ? [moved] : [moved, "return undefined;"]),
    replacement: (call) => `return ${call};`,
    mayBeUndefined: !isWhole || hasBareReturn,
  };
}

function liftedAssignments(project: TypedProject, choice: AssignChoice): Lifted {
  const { head, target, assignments } = choice;
  const [exit] = evaluatedWith(head).filter(ts.isReturnStatement);
  if (exit) {
    const cause = "This `return` leaves the function from inside the choice, which a factory cannot do for it.";
    throw refuse("leaves-choice", exit, cause, "Move that case above the choice.");
  }
  const statements: ts.Node[] = assignments.map(({ parent }) => parent);
  const ending = endingByTypes(project.checker, (statement) => statements.includes(statement));
  const isWhole = ends(head, ending);
  const declared = declarationAbove(project, head, target);
  const unfinished = assignments.find(({ parent }) => ts.isStatement(parent) && !isLastOnItsPath(parent, head));
  const hasStart = declared?.declarationList.declarations[0]?.initializer !== undefined;
  if (!isWhole || unfinished || hasStart)
    return liftedVariable(project, choice, declared, isWhole || hasStart, unfinished);
  const isOnlyFilledHere = declared && writesToWhatIsRead(project, target).length === assignments.length;
  const merged = isOnlyFilledHere ? declared : undefined;
  return {
    nodes: [head],
    span: spanOf(head),
    edits: [...returnEdits(assignments), ...deadBreakEdits(head, ending)],
    body: (moved) => [moved],
    replacement: (call) => `${merged ? "const " : ""}${plainTarget(choice)} = ${call};`,
    mayBeUndefined: false,
    merged,
  };
}

/** A target that is evaluated before the choice instead of inside it has to be a plain name. */
function plainTarget({ target }: AssignChoice): string {
  if (isPath(target)) return target.getText();
  const cause = "The place that this choice fills is computed, and would be computed before the choice.";
  throw refuse("computed-target", target, cause, "Assign to a variable in the branches, and store that afterwards.");
}

/** Where the branches do more than assign, the variable moves into the factory, which returns it at the end. */
function liftedVariable(
  project: TypedProject,
  { head, target }: AssignChoice,
  declared: ts.VariableStatement | undefined,
  isWhole: boolean,
  unfinished: ts.Node | undefined,
): Lifted {
  const name = target.getText();
  if (!declared) {
    const cause = unfinished
      ? `A branch goes on after it has set \`${name}\`.`
      : `Some paths of this choice leave \`${name}\` as it was.`;
    const advice = "End each branch with that assignment, or use a variable that is declared in the same block.";
    throw refuse("open-choice", unfinished ?? head, cause, advice);
  }
  const isWrittenLater = writesToWhatIsRead(project, target).some(
    (write) => write.pos >= head.end || write.end <= head.pos,
  );
  const annotation = declared.declarationList.declarations[0]?.type?.getText();
  const binding = isWrittenLater ? `let ${name}${annotation ? `: ${annotation}` : ""}` : `const ${name}`;
  const isApart = declared.end !== head.pos;
  return {
    nodes: isApart ? [head] : [declared, head],
    span: { start: (isApart ? head : declared).getStart(), end: head.end },
    edits: [],
    merged: isApart ? declared : undefined,
    body: (moved) => [...(isApart ? [textOf(declared)] : []), moved, `return ${name};`],
    replacement: (call) => `${binding} = ${call};`,
    mayBeUndefined: !isWhole,
  };
}
