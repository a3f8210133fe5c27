// When the parts of a moved expression are evaluated, and which of them give the same if that is sooner or later.
import { ts } from "ts-morph";
import { TypedProject } from "../../program/typed-project";
import { evaluatedWith, isCall, isThis, type AnyCall } from "../effects/evaluation";
import { commute, mayChangeAnything } from "../effects/interference";
import type { Postponed } from "../effects/postponing";
import { unionParts } from "../symbols";
import { descendants, isAccess, isWritten, outermost } from "../syntax";
import { isInClosure, isSetLater, mayBeStale, regionBefore, writesToWhatIsRead } from "./copies";
import { declarationFoundBy, isPath, outerUsesIn, pathText, startOfPath, symbolReadBy, type Input } from "./inputs";
import { isWithin, type Region } from "./region";

const choosing = /^(&&|\|\||\?\?)=?$/;

/** Whether an operator may leave its right side unevaluated. */
export function shortCircuits({ operatorToken }: ts.BinaryExpression): boolean {
  return choosing.test(operatorToken.getText());
}

/** `lead` holds the statements that only get the expression ready, and move with it. */
export class Timing {
  readonly region: Region;
  private readonly checker: ts.TypeChecker;
  /** The region with the code that stays amid it, which can change what the region reads. */
  private readonly stretch: Region;

  constructor(
    private readonly project: TypedProject,
    private readonly expression: ts.Expression,
    private readonly lead: Postponed,
    private readonly isReceiver: (node: ts.Node) => boolean,
  ) {
    this.checker = project.checker;
    this.region = [...lead.statements, expression];
    this.stretch = [...this.region, ...lead.between].sort((a, b) => a.pos - b.pos);
  }

  /** Whether the moved code decides if and when a node is evaluated. A condition counts, since it narrows types. */
  isLate(node: ts.Node): boolean {
    if (isInClosure(node, this.region)) return true;
    for (let part = node; !this.region.includes(part); part = part.parent) {
      const { parent } = part;
      const isChoice = ts.isBinaryExpression(parent) && shortCircuits(parent);
      const isFlow = ts.isStatement(parent) && !ts.isVariableStatement(parent) && !ts.isExpressionStatement(parent);
      if (isChoice || isFlow || ts.isConditionalExpression(parent)) return true;
      if (ts.isOptionalChain(parent) && part !== parent.expression && this.mayStop(parent)) return true;
    }
    return false;
  }

  /** Whether an optional chain can stop short at something other than the receiver, whose `?.` stays at the call. */
  private mayStop(link: ts.Node): boolean {
    if (!ts.isOptionalChain(link)) return false;
    const isOptional = !ts.isNonNullExpression(link) && link.questionDotToken !== undefined;
    return (isOptional && !this.isReceiver(link.expression)) || this.mayStop(link.expression);
  }

  /** Whether a node is a path that has the same value from the start of the moved code. */
  isSteady(node: ts.Node): boolean {
    if (isThis(node)) return true;
    if (ts.isNonNullExpression(node)) return this.isSteady(node.expression);
    if (!isPath(node) || isWritten(node)) return false;
    const symbol = symbolReadBy(this.checker, node);
    if (symbol && symbol.flags & ts.SymbolFlags.Accessor) return false;
    if (mayBeStale(this.project, this.stretch, node)) return false;
    if (ts.isPropertyAccessExpression(node)) return this.isSteady(node.expression);
    const declaration = ts.isIdentifier(node) ? declarationFoundBy(this.checker, node) : undefined;
    const isHere = declaration?.getSourceFile() === node.getSourceFile();
    return !declaration || !isHere || !isSetLater(declaration, [this.expression]);
  }

  /** Whether a part of the lead gives the same after the code that stays between it and the call. */
  canWait(kind: Input["kind"], node: ts.Expression): boolean {
    const { project } = this;
    const later = this.lead.between.filter((other) => other.pos >= node.end);
    if (kind !== "value" || !isPath(node))
      return !this.lead.isApart && later.every((other) => commute(project, node, other));
    const names = descendants(node, isPath);
    return names.every(
      (name) => !mayBeStale(project, this.stretch, this.expression, writesToWhatIsRead(project, name)),
    );
  }

  /** Whether the code that stays may change what is inside an object of the lead. No constant can keep that. */
  mayChangeInside(node: ts.Expression): boolean {
    const isSame = (part: ts.Node): boolean => isPath(part) && pathText(part) === pathText(node);
    const changes = (other: ts.Node): boolean =>
      other.pos >= node.end && descendants(other, isSame).length > 0 && mayChangeAnything(this.project, [other]);
    const isObject = unionParts(this.checker.getTypeAtLocation(node)).some(({ flags }) => flags & ts.TypeFlags.Object);
    return isObject && this.lead.between.some(changes);
  }

  /** Whether nobody can tell that a value is now evaluated before the moved code that came first. */
  canBePassed(node: ts.Expression, passed: Region, mayAct: (call: AnyCall) => boolean): boolean {
    const changes = mayChangeAnything(this.project, [node]);
    const mentioned = outerUsesIn(this.checker, [node]).map((use) => use.node.getText());
    const acts = (part: ts.Node): boolean => {
      const read =
        ts.isSpreadAssignment(part) || ts.isSpreadElement(part) || isAccess(part) ? part.expression : undefined;
      if (read && isWithin(read, passed)) return changes && mentioned.includes(startOfPath(read).getText());
      if (isCall(part)) return mayAct(part);
      return ts.isExpression(part) && isWritten(part) && !isWithin(node, [outermost(part).parent]);
    };
    const overtaken = regionBefore(node, this.region)
      .flatMap(evaluatedWith)
      .filter((part) => !isWithin(part, passed) && acts(part));
    return this.isSteady(node) || overtaken.every((part) => commute(this.project, part, node));
  }
}
