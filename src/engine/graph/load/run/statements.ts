import { ts } from "ts-morph";
import { boundNames, hasModifier } from "../../../program/nodes";
import { declaredNames, hoistedNames, isErased, isVar } from "../modules/names";
import { makeClass } from "./classes";
import { readEntity } from "./decorators";
import { makeFunction } from "./functions";
import { Ends, type Machine } from "./machine";
import { knownElements } from "./members";
import { assign, isSame } from "./operators";
import { bindPattern, iterate } from "./patterns";
import {
  innerScope,
  isTruthy,
  nothing,
  opaque,
  plain,
  thing,
  type VariableScope,
  type Thing,
  type Value,
} from "./values";
import { initialize } from "./variables";

/** Follows a block, in a scope of its own, and returns the `Ends` that it can have. */
export function execute(machine: Machine, statements: readonly ts.Statement[], outer: VariableScope): number {
  return executeInOrder(machine, statements, blockScope(machine, statements, outer));
}

function blockScope(machine: Machine, statements: readonly ts.Statement[], outer: VariableScope): VariableScope {
  const scope = innerScope(outer, machine.step);
  for (const statement of statements) {
    if (isErased(statement) || (ts.isVariableStatement(statement) && isVar(statement.declarationList))) continue;
    const value = ts.isFunctionDeclaration(statement) ? makeFunction(machine, statement, scope) : undefined;
    for (const name of declaredNames(statement)) scope.variables.set(name, value ?? opaque(machine.step));
  }
  return scope;
}

function executeInOrder(machine: Machine, statements: readonly ts.Statement[], scope: VariableScope): number {
  let leaves = 0;
  return machine.within({}, () => {
    for (const statement of statements) {
      const ends = ts.isFunctionDeclaration(statement) ? Ends.normally : executeOne(machine, statement, scope);
      leaves |= ends & ~Ends.normally;
      if (!(ends & Ends.normally)) return leaves;
      if (leaves) machine.mode = { ...machine.mode, isCertain: false };
    }
    return leaves | Ends.normally;
  });
}

export function executeOne(
  machine: Machine,
  node: ts.Statement | ts.VariableDeclaration,
  scope: VariableScope,
): number {
  if (ts.isBlock(node)) return execute(machine, node.statements, scope);
  if (ts.isIfStatement(node)) return executeIf(machine, node, scope);
  if (ts.isSwitchStatement(node)) return executeSwitch(machine, node, scope);
  if (ts.isTryStatement(node)) return executeTry(machine, node, scope);
  if (ts.isLabeledStatement(node)) return executeOne(machine, node.statement, scope) | Ends.normally;
  if (ts.isBreakOrContinueStatement(node)) return node.label ? Ends.returning : Ends.jumping;
  if (ts.isIterationStatement(node, false)) return (executeLoop(machine, node, scope) & Ends.returning) | Ends.normally;
  if (ts.isReturnStatement(node) || ts.isThrowStatement(node)) {
    const value = node.expression ? machine.evaluate(node.expression, scope) : nothing;
    if (ts.isThrowStatement(node)) {
      if (machine.run.readsOutside || machine.mode.isCertain) machine.mayThrow(node);
      return 0;
    }
    scope.frame.results.push(value);
    return Ends.returning;
  }
  if (ts.isExpressionStatement(node)) machine.evaluate(node.expression, scope);
  else if (ts.isVariableDeclaration(node)) declareVariable(machine, node, scope);
  else if (!isErased(node)) declare(machine, node, scope);
  return Ends.normally;
}

function declareVariable(machine: Machine, { name, initializer }: ts.VariableDeclaration, scope: VariableScope): void {
  bindPattern(machine, name, initializer ? machine.evaluate(initializer, scope) : plain, scope);
}

function declare(machine: Machine, node: ts.Statement, scope: VariableScope): void {
  const define = (value: Value): void => initialize(machine, declaredNames(node)[0] ?? "default", value, scope);
  if (ts.isVariableStatement(node)) {
    for (const declaration of node.declarationList.declarations) declareVariable(machine, declaration, scope);
  } else if (ts.isFunctionDeclaration(node)) define(makeFunction(machine, node, scope));
  else if (ts.isClassDeclaration(node)) define(makeClass(machine, node, scope));
  else if (ts.isEnumDeclaration(node)) define(makeEnum(machine, node, scope));
  else if (ts.isModuleDeclaration(node)) define(makeNamespace(machine, node, scope));
  else if (ts.isImportEqualsDeclaration(node) && ts.isEntityName(node.moduleReference)) {
    const entity = node.moduleReference;
    // The compiler drops an alias that is not used as a value.
    define(machine.maybe(() => readEntity(machine, entity, scope)));
  }
}

function makeEnum(machine: Machine, node: ts.EnumDeclaration, outer: VariableScope): Thing {
  const scope = innerScope(outer, machine.step);
  for (const { name, initializer } of node.members) {
    // The compiler folds constants, even those of other files.
    if (initializer) machine.maybe(() => machine.evaluate(initializer, scope));
    scope.variables.set(name.getText(), plain);
  }
  return thing(machine.step);
}

function makeNamespace(machine: Machine, { name, body }: ts.ModuleDeclaration, outer: VariableScope): Thing {
  const made = thing(machine.step);
  const merged = outer.parent ? undefined : outer.module.locals.get(name.text);
  if (merged) machine.change(merged.step, name);
  if (body && ts.isModuleDeclaration(body)) made.members.set(body.name.text, makeNamespace(machine, body, outer));
  if (!body || !ts.isModuleBlock(body)) return made;
  const scope = blockScope(machine, body.statements, outer);
  for (const variable of hoistedNames(body)) scope.variables.set(variable, plain);
  executeInOrder(machine, body.statements, scope);
  const exported = body.statements.filter((statement) => hasModifier(statement, ts.SyntaxKind.ExportKeyword));
  for (const key of exported.flatMap(declaredNames)) made.members.set(key, scope.variables.get(key) ?? plain);
  return made;
}

function executeIf(machine: Machine, node: ts.IfStatement, scope: VariableScope): number {
  const branch = (statement?: ts.Statement): number =>
    statement ? executeOne(machine, statement, scope) : Ends.normally;
  const holds = isTruthy(machine.evaluate(node.expression, scope));
  if (holds !== undefined) return branch(holds ? node.thenStatement : node.elseStatement);
  return machine.maybe(() => branch(node.thenStatement)) | machine.maybe(() => branch(node.elseStatement));
}

function executeSwitch(machine: Machine, node: ts.SwitchStatement, outer: VariableScope): number {
  const { clauses } = node.caseBlock;
  const statementsFrom = (index: number): ts.Statement[] =>
    clauses.slice(index).flatMap(({ statements }) => statements);
  const subject = machine.evaluate(node.expression, outer);
  const scope = blockScope(machine, statementsFrom(0), outer);
  const taken = clauseFor(machine, subject, clauses, scope);
  let ends: number = Ends.normally;
  if (taken !== undefined) ends = executeInOrder(machine, statementsFrom(taken), scope);
  else for (const { statements } of clauses) ends |= machine.maybe(() => executeInOrder(machine, statements, scope));
  if (!(ends & Ends.jumping)) return ends;
  return (/\bcontinue\b/.test(node.getText()) ? ends : ends & ~Ends.jumping) | Ends.normally;
}

/** Evaluates the cases. Returns the index of the clause that is sure to be taken, past the last if none is. */
function clauseFor(
  machine: Machine,
  subject: Value,
  clauses: readonly ts.CaseOrDefaultClause[],
  scope: VariableScope,
): number | undefined {
  let isKnown = true;
  for (const [index, clause] of clauses.entries()) {
    if (!ts.isCaseClause(clause)) continue;
    const test = (): boolean | undefined => isSame(subject, machine.evaluate(clause.expression, scope));
    const matches: boolean | undefined = isKnown ? test() : machine.maybe(test);
    if (isKnown && matches) return index;
    isKnown &&= matches === false;
  }
  const fallback = clauses.findIndex(ts.isDefaultClause);
  return !isKnown ? undefined : fallback < 0 ? clauses.length : fallback;
}

function executeTry(
  machine: Machine,
  { tryBlock, catchClause, finallyBlock }: ts.TryStatement,
  outer: VariableScope,
): number {
  const attempt = (): number => execute(machine, tryBlock.statements, outer);
  const mayRecover = catchClause !== undefined || /\b(?:return|break|continue)\b/.test(finallyBlock?.getText() ?? "");
  let ends = mayRecover ? machine.maybe(() => machine.within({ isCaught: true }, attempt)) : attempt();
  if (catchClause) {
    const scope = innerScope(outer, machine.step);
    const caught = catchClause.variableDeclaration;
    for (const name of caught ? boundNames(caught.name) : []) scope.variables.set(name, opaque(machine.step));
    ends |= machine.maybe(() => execute(machine, catchClause.block.statements, scope));
  }
  return finallyBlock ? ends | (execute(machine, finallyBlock.statements, outer) & ~Ends.normally) : ends;
}

function executeLoop(machine: Machine, node: ts.IterationStatement, outer: VariableScope): number {
  const scope = innerScope(outer, machine.step);
  const head =
    ts.isForStatement(node) || ts.isForOfStatement(node) || ts.isForInStatement(node) ? node.initializer : undefined;
  const declarations = head && ts.isVariableDeclarationList(head) ? head.declarations : [];
  for (const name of head && !isVar(head) ? declarations.flatMap(declaredNames) : []) scope.variables.set(name, plain);
  const body = (): number => executeOne(machine, node.statement, scope);
  const evaluate = (part: ts.Expression | undefined): unknown => part && machine.evaluate(part, scope);
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return executeEach(machine, node, scope, body);
  if (ts.isDoStatement(node)) {
    const ends = body();
    machine.maybe(() => evaluate(node.expression));
    return ends;
  }
  if (ts.isWhileStatement(node)) evaluate(node.expression);
  if (ts.isForStatement(node)) {
    for (const declaration of declarations) declareVariable(machine, declaration, scope);
    if (head && !ts.isVariableDeclarationList(head)) evaluate(head);
    evaluate(node.condition);
    machine.maybe(() => evaluate(node.incrementor));
  }
  return machine.maybe(body);
}

function executeEach(machine: Machine, node: ts.ForInOrOfStatement, scope: VariableScope, body: () => number): number {
  const { initializer } = node;
  const collection = machine.evaluate(node.expression, scope);
  if (ts.isForOfStatement(node) && node.awaitModifier && machine.stack.length === 0) machine.reachOutside(node);
  const runWith = (item: Value): number => {
    if (!ts.isVariableDeclarationList(initializer)) assign(machine, initializer, item, scope);
    else for (const { name } of initializer.declarations) bindPattern(machine, name, item, scope);
    return body();
  };
  const item = ts.isForOfStatement(node) ? iterate(machine, collection, node.expression) : plain;
  const first = ts.isForOfStatement(node) ? knownElements(machine, collection)?.[0] : undefined;
  return (first ? runWith(first) : 0) | machine.maybe(() => runWith(item));
}
