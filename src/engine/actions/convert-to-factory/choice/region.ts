// What code a choice takes into its factory, and what stands in its place.
import { ts } from "ts-morph";
import { evaluatedWith } from "../../../analysis/effects/evaluation";
import { writesTo } from "../../../analysis/effects/interference";
import { referencesTo } from "../../../analysis/references";
import { refuse } from "../../../analysis/refusal";
import { ends, followsEnd, targetOfJump, type Ending } from "../../../analysis/region/exits";
import { siblingsOf } from "../../../analysis/region/region";
import { symbolAt, unionParts } from "../../../analysis/symbols";
import { hasModifier, spanOf } from "../../../analysis/syntax";
import { textOf } from "../../../edit/code-text";
import { removalSpan } from "../../../edit/removal";
import { lineEnd, type TextEdit } from "../../../edit/text-edit";
import type { TypedProject } from "../../../program/typed-project";
import type { Span } from "../../../workspace/place";
import type { AssignChoice, Choice, ReturnChoice } from "./find-choice";

export interface Region {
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

export function regionOf(project: TypedProject, choice: Choice): Region {
  if (choice.kind === "return") return returnRegion(project.checker, choice);
  if (choice.kind === "assign") return assignRegion(project, choice);
  const span = spanOf(choice.head);
  const body = (moved: string): string[] => [`return ${moved};`];
  return { nodes: [choice.head], span, edits: [], body, replacement: (call) => call, mayBeUndefined: false };
}

function endingByTypes(checker: ts.TypeChecker, isExit?: Ending["isExit"]): Ending {
  const neverReturns = (statement: ts.Statement): boolean =>
    ts.isExpressionStatement(statement) &&
    Boolean(checker.getTypeAtLocation(statement.expression).flags & ts.TypeFlags.Never);
  const isExhaustive = ({ expression, caseBlock }: ts.SwitchStatement): boolean => {
    const cases = caseBlock.clauses
      .filter(ts.isCaseClause)
      .map((clause) => checker.getTypeAtLocation(clause.expression));
    const isListed = (part: ts.Type): boolean =>
      Boolean(part.flags & ts.TypeFlags.Unit) && cases.some((each) => checker.isTypeAssignableTo(part, each));
    const type = checker.getTypeAtLocation(expression);
    return unionParts(checker.getBaseConstraintOfType(type) ?? type).every(isListed);
  };
  return { isExhaustive, isExit: (statement) => neverReturns(statement) || (isExit?.(statement) ?? false) };
}

function returnRegion(checker: ts.TypeChecker, { head, statements }: ReturnChoice): Region {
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

function assignRegion(project: TypedProject, choice: AssignChoice): Region {
  const { head, target, assignments } = choice;
  const [exit] = evaluatedWith(head).filter(ts.isReturnStatement);
  if (exit) {
    const cause = "This `return` leaves the function from inside the choice, which a factory cannot do for it.";
    throw refuse("leaves-choice", exit, cause, "Move that case above the choice.");
  }
  const statements: ts.Node[] = assignments.map(({ parent }) => parent);
  const ending = endingByTypes(project.checker, (statement) => statements.includes(statement));
  const isWhole = ends(head, ending);
  const declared = declarationAbove(project, choice);
  const unfinished = assignments.find(({ parent }) => ts.isStatement(parent) && !isLastOnItsPath(parent, head));
  const hasStart = declared?.declarationList.declarations[0]?.initializer !== undefined;
  if (!isWhole || unfinished || hasStart)
    return wholeVariableRegion(project, choice, declared, isWhole || hasStart, unfinished);
  const isOnlyFilledHere = declared && writesOf(project, target).length === assignments.length;
  const merged = isOnlyFilledHere ? declared : undefined;
  const returns = assignments.map(({ left, right }) => ({
    start: left.getStart(),
    end: right.getStart(),
    text: "return ",
  }));
  const deadBreaks = evaluatedWith(head)
    .filter(ts.isBreakStatement)
    .filter((jump) => followsEnd(jump, ending));
  const removals = deadBreaks.map((jump) => ({ ...removalOf(jump), text: "" }));
  return {
    nodes: [head],
    span: spanOf(head),
    edits: [...returns, ...removals],
    body: (moved) => [moved],
    replacement: (call) => `${merged ? "const " : ""}${plainTarget(choice)} = ${call};`,
    mayBeUndefined: false,
    merged,
  };
}

/** A `break` with the space before it, so that its line goes too. */
function removalOf(jump: ts.Statement): Span {
  const { text } = jump.getSourceFile();
  const before = text.slice(0, jump.getStart()).trimEnd().length;
  const endsLine = text.slice(jump.end, lineEnd(text, jump.end)).trim() === "";
  return endsLine ? { start: before, end: jump.end } : removalSpan(text, spanOf(jump));
}

/** A target that is evaluated before the choice instead of inside it has to be a plain name. */
function plainTarget({ target }: AssignChoice): string {
  let root = target;
  while (ts.isPropertyAccessExpression(root)) root = root.expression;
  if (ts.isIdentifier(root) || root.kind === ts.SyntaxKind.ThisKeyword) return target.getText();
  const cause = "The place that this choice fills is computed, and would be computed before the choice.";
  throw refuse("computed-target", target, cause, "Assign to a variable in the branches, and store that afterwards.");
}

/** Where the branches do more than assign, the variable moves into the factory, which returns it at the end. */
function wholeVariableRegion(
  project: TypedProject,
  { head, target }: AssignChoice,
  declared: ts.VariableStatement | undefined,
  isWhole: boolean,
  unfinished: ts.Node | undefined,
): Region {
  const name = target.getText();
  if (!declared) {
    const cause = unfinished
      ? `A branch goes on after it has set \`${name}\`.`
      : `Some paths of this choice leave \`${name}\` as it was.`;
    const advice = "End each branch with that assignment, or use a variable that is declared in the same block.";
    throw refuse("open-choice", unfinished ?? head, cause, advice);
  }
  const isWrittenLater = writesOf(project, target).some((write) => write.pos >= head.end || write.end <= head.pos);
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

function writesOf(project: TypedProject, target: ts.Expression): ts.Node[] {
  const symbol = symbolAt(project.checker, target);
  return symbol ? writesTo(project, symbol) : [];
}

/** The `let` of the target, if it stands alone in the choice's block and nothing uses the variable before the choice. */
function declarationAbove(project: TypedProject, { head, target }: AssignChoice): ts.VariableStatement | undefined {
  const symbol = ts.isIdentifier(target) ? symbolAt(project.checker, target) : undefined;
  const declaration = symbol?.valueDeclaration;
  const statement = declaration && ts.isVariableDeclaration(declaration) ? declaration.parent.parent : undefined;
  if (!symbol || !statement || !ts.isVariableStatement(statement) || statement.parent !== head.parent) return undefined;
  const { declarations, flags } = statement.declarationList;
  const isAlone =
    declarations.length === 1 && flags & ts.NodeFlags.Let && !hasModifier(statement, ts.SyntaxKind.ExportKeyword);
  const isAdjacent = statement.end === head.pos;
  const isUnused = referencesTo(project, symbol).every((reference) => reference.pos >= head.pos);
  return isAlone && isUnused && (isAdjacent || !declarations[0]?.initializer) ? statement : undefined;
}

/** Whether nothing of the choice runs after a statement. */
function isLastOnItsPath(statement: ts.Statement, head: ts.Statement): boolean {
  if (statement === head) return true;
  const siblings = siblingsOf(statement);
  const next = siblings[siblings.indexOf(statement) + 1];
  const { parent } = statement;
  if (next) {
    const left = ts.isBreakStatement(next) ? targetOfJump(next) : undefined;
    return left !== undefined && ts.isSwitchStatement(left) && left.pos >= head.pos && isLastOnItsPath(left, head);
  }
  if (ts.isBlock(parent) || ts.isIfStatement(parent)) return isLastOnItsPath(parent, head);
  const isLastClause =
    (ts.isCaseClause(parent) || ts.isDefaultClause(parent)) && parent.parent.clauses.at(-1) === parent;
  return isLastClause && isLastOnItsPath(parent.parent.parent, head);
}
