// How much of the expression around a mention of the client moves with it.
import { ts } from "ts-morph";
import { accessesAfter, callGiven, linksOfChain } from "../../../analysis/call-chains";
import { calleeOf, isCall, type AnyCall } from "../../../analysis/effects/evaluation";
import { isNarrowed, symbolReadBy } from "../../../analysis/region/inputs";
import { isAssignment, isWritten, outermost } from "../../../analysis/syntax";
import { hasBehaviour, passesThrough } from "../../../analysis/types/kinds";
import { isThenable } from "../../../analysis/types/parts";
import { isHookName } from "../../../ecosystem/view-frameworks";
import type { TypedProject } from "../../../program/typed-project";
import type { Sdk } from "./sdk";

export class Extents {
  private readonly checker: ts.TypeChecker;

  constructor(
    private readonly project: TypedProject,
    private readonly sdk: Sdk,
    private readonly isClient: (node: ts.Node) => boolean,
  ) {
    this.checker = project.checker;
  }

  /**
   * The largest expression around `start` that only drives the package. It ends at a promise, a stream or data, so
   * `await`, `.then` and `.map` stay where they are.
   */
  around(start: ts.Expression): ts.Expression {
    let node = start;
    let isResult = !this.isClient(start);
    for (let next = this.step(node, isResult); next; next = this.step(node, isResult)) {
      node = next;
      isResult = true;
    }
    return isResult ? node : this.pathFrom(start);
  }

  /** Whether a value is one of the package's objects that is still being put together or talked to. */
  isUnfinished(value: ts.Expression): boolean {
    const type = this.checker.getTypeAtLocation(value).getNonNullableType();
    const isStream = passesThrough(this.checker, type) && !isThenable(type);
    return this.sdk.isObject(type) && !isStream && !type.symbol?.name.endsWith("Promise");
  }

  private step(node: ts.Expression, isResult: boolean): ts.Expression | undefined {
    const path = accessesAfter(node);
    const last = outermost(path.at(-1) ?? node);
    const call = isCall(last.parent) && calleeOf(last.parent) === last ? last.parent : undefined;
    if (call) return this.takesCall(node, path, call, isResult) ? call : undefined;
    return path.length === 0 ? this.takerOf(node, isResult) : undefined;
  }

  private isOfLanguage(access: ts.AccessExpression): boolean {
    const declaration = symbolReadBy(this.checker, access)?.declarations?.[0];
    return !!declaration && this.project.program.isSourceFileDefaultLibrary(declaration.getSourceFile());
  }

  private takesCall(
    node: ts.Expression,
    path: readonly ts.AccessExpression[],
    call: AnyCall,
    isResult: boolean,
  ): boolean {
    const member = path.at(-1);
    const name = member && ts.isPropertyAccessExpression(member) ? member.name.text : "";
    if (!isResult) {
      const isOnData = member && path.length > 1 && this.isOfLanguage(member) && !/^(bind|call|apply)$/.test(name);
      return !isOnData && !path.some((access) => isNarrowed(this.checker, access));
    }
    if (/^(then|catch|finally)$/.test(name)) return false;
    const type = this.checker.getTypeAtLocation(node).getNonNullableType();
    if (passesThrough(this.checker, type) && !isThenable(type) && !ts.isNewExpression(node)) return false;
    return this.sdk.isOfPackage(this.checker.getResolvedSignature(call)?.declaration);
  }

  /** The call of an imported function, or of the client, that is handed the client or something that it made. */
  private takerOf(node: ts.Expression, isResult: boolean): ts.Expression | undefined {
    const call = callGiven(node);
    const head = call && linksOfChain(call).at(-1);
    if (!call || !head) return undefined;
    const isOnClient = linksOfChain(call).some(this.isClient);
    // A React hook has to be called where it is.
    if (!isOnClient && (!this.sdk.canImport(head) || isHookName(call.expression.getText().replace(/^.*\./s, ""))))
      return undefined;
    const declaration = this.checker.getResolvedSignature(call)?.declaration;
    if (isResult) {
      const type = this.checker.getTypeAtLocation(node);
      const isPart = isOnClient || this.sdk.isNamedBy(head) ? this.sdk.isObject(type) : this.isUnfinished(node);
      const isConverted = call.arguments?.length === 1 && hasBehaviour(this.checker, type) && !isThenable(type);
      const isOfPackage = this.sdk.isOfPackage(declaration) && this.sdk.isOfPackage(type.symbol?.declarations?.[0]);
      if (!isPart && !(isConverted && isOfPackage)) return undefined;
    }
    this.sdk.adopt(declaration);
    return call;
  }

  /** With no call, the properties that are read of the client, or the assignment to one. */
  private pathFrom(start: ts.Expression): ts.Expression {
    let node = start;
    for (const access of accessesAfter(start)) {
      if (node !== start && (this.isOfLanguage(access) || isNarrowed(this.checker, node))) return node;
      node = access;
    }
    if (node === start || !isWritten(node)) return node;
    const { parent } = outermost(node);
    const isChange = ts.isDeleteExpression(parent) || ts.isPrefixUnaryExpression(parent);
    return isAssignment(parent) || isChange || ts.isPostfixUnaryExpression(parent) ? parent : start;
  }
}
