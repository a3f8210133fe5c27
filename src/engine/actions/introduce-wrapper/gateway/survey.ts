// Decides which expressions of the file move, and which declarations can then hold a gateway in place of the client.
import { ts } from "ts-morph";
import { linksOfChain } from "../../../analysis/call-chains";
import { isCall } from "../../../analysis/effects/evaluation";
import { lastMentionOf } from "../../../analysis/effects/postponing";
import { divide, CannotMove, type Division } from "../../../analysis/region/division";
import { isMoved, isNarrowed, isPath, pathText } from "../../../analysis/region/inputs";
import { isWithin } from "../../../analysis/region/region";
import { descendants, isAccess, isAssignment, outermost, unwrapped } from "../../../analysis/syntax";
import { isHookName } from "../../../ecosystem/view-frameworks";
import type { TypedProject } from "../../../program/typed-project";
import { borderOf } from "./border";
import { Extents } from "./extent";
import { canMoveAlong, mentionsOfHelper } from "./helpers";
import { destinationOf, holderOf, canHoldClient, wholeOf, type ClientHolder, type KeptBecause } from "./holders";
import { isImported, type ClientDeclaration } from "./offer";
import { noPreparation, preparationOf, type Preparation, type Setting } from "./preparation";
import { Sdk } from "./sdk";

/** An expression that moves into the adapter. */
export interface MovedCall extends Division {
  readonly preparation: Preparation;
}

/** One that uses the client, and becomes a method of the gateway. */
export interface ClientCall extends MovedCall {
  readonly holder: ClientHolder;
  readonly receiver: ts.Expression;
}

export interface GatewaySurvey {
  readonly source: ts.SourceFile;
  readonly sdk: Sdk;
  readonly holders: readonly ClientHolder[];
  readonly uses: readonly ClientCall[];
  /** The holders that keep the real client. All others hold a gateway. */
  readonly kept: ReadonlyMap<ClientHolder, KeptBecause>;
  /** The file's own constructions of the client, which move too. */
  readonly constructions: readonly MovedCall[];
  /** The constants and functions of the file that only moved code needs. */
  readonly helpers: readonly ts.Statement[];
  /** The uses that cannot move. */
  readonly stays: readonly KeptBecause[];
}

export function clientTypeOf(checker: ts.TypeChecker, { name }: ClientDeclaration): ts.Type {
  return name ? checker.getTypeAtLocation(name).getNonNullableType() : checker.getUnknownType();
}

export function isNullOrUndefined(value: ts.Node): boolean {
  return /^(undefined|null)$/.test(value.getText());
}

/** Whether all that is asked of a value is whether there is one. */
function isPresenceTest(read: ts.Node): boolean {
  const whole = outermost(read);
  const { parent } = whole;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent)) return true;
  if (ts.isConditionalExpression(parent)) return parent.condition === whole;
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === ts.SyntaxKind.ExclamationToken;
  if (!ts.isBinaryExpression(parent)) return false;
  const operator = parent.operatorToken.getText();
  if (/^[!=]==?$/.test(operator)) return [parent.left, parent.right].some(isNullOrUndefined);
  return (operator === "&&" && parent.left === whole) || (/^(&&|\|\|)$/.test(operator) && isPresenceTest(parent));
}

/** Whether a value may hold no client. Where its type cannot tell, the file's own tests for one do. */
export function mayBeAbsent(
  { checker, options }: TypedProject,
  holders: readonly ClientHolder[],
  value: ts.Node,
): boolean {
  const type = checker.getTypeAtLocation(value);
  const isTold = !(type.flags & ts.TypeFlags.Any) && (options.strictNullChecks ?? options.strict ?? true);
  if (isTold) return type !== type.getNonNullableType();
  const isTested = (read: ts.Node): boolean => isPresenceTest(read) || ts.isOptionalChain(read.parent);
  const isMade =
    ts.isExpression(value) && (ts.isNewExpression(unwrapped(value)) || ts.isObjectLiteralExpression(unwrapped(value)));
  return !isMade && holders.some(({ reads }) => reads.some(isTested));
}

/** A constructor's parameter property can take the real client and keep a gateway. */
function canConvertInside({ declaration, reads }: ClientHolder): boolean {
  if (!ts.isParameterPropertyDeclaration(declaration, declaration.parent)) return false;
  const isEarly = (read: ts.Node): boolean =>
    ts.isIdentifier(read) || !!ts.findAncestor(read, ts.isPropertyDeclaration);
  return !reads.some(isEarly);
}

/** `mayRetype` says which declarations may change their type at all. */
export function surveyOf(
  project: TypedProject,
  source: ts.SourceFile,
  chosen: ClientDeclaration,
  mayRetype: (declaration: ClientDeclaration) => boolean,
): GatewaySurvey {
  const surveyor = new Surveyor(project, source, chosen, mayRetype);
  const namesakes = surveyor.namesakes();
  const all = surveyor.survey([chosen, ...namesakes]);
  const isIdle = (holder: ClientHolder): boolean => all.kept.has(holder) || holder.reads.length === 0;
  const useful = namesakes.filter(
    (each) => !all.holders.some((holder) => holder.declaration === each && isIdle(holder)),
  );
  return useful.length === namesakes.length ? all : surveyor.survey([chosen, ...useful]);
}

class Surveyor {
  private readonly checker: ts.TypeChecker;
  private readonly type: ts.Type;
  private readonly sdk: Sdk;

  constructor(
    private readonly project: TypedProject,
    private readonly source: ts.SourceFile,
    private readonly chosen: ClientDeclaration,
    private readonly mayRetype: (declaration: ClientDeclaration) => boolean,
  ) {
    this.checker = project.checker;
    this.type = clientTypeOf(this.checker, chosen);
    this.sdk = new Sdk(project, source, this.type);
  }

  /** The file's other parameters with the same name and type. They are the same client, in another function. */
  namesakes(): ClientDeclaration[] {
    const { chosen } = this;
    if (isImported(chosen) || ts.isVariableDeclaration(chosen)) return [];
    const bare = (node: ClientDeclaration): string => node.name?.getText().replace(/^[#_]/, "") ?? "";
    return descendants(this.source, ts.isParameter).filter(
      (each) => each !== chosen && each.type && bare(each) === bare(chosen) && this.holdsClient(each),
    );
  }

  /** Takes every helper along that could move, and then leaves those that other code needs, until none does. */
  survey(starts: readonly ClientDeclaration[]): GatewaySurvey {
    const { project, sdk } = this;
    const holders = this.holdersFrom(starts);
    const isHolder = (statement: ts.Node): boolean =>
      holders.some(({ declaration }) => isWithin(declaration, [statement]));
    const candidates = new Set(this.source.statements.filter((statement) => !isHolder(statement)));
    for (;;) {
      sdk.helpers.clear();
      for (const statement of candidates) if (canMoveAlong(project, sdk, statement)) sdk.helpers.add(statement);
      const survey = this.surveyAmong(holders);
      const moves = [...survey.uses, ...survey.constructions];
      const isGone = (mention: ts.Node): boolean =>
        isWithin(mention, survey.helpers) || moves.some((move) => isMoved(mention, move));
      const needed = survey.helpers.filter((helper) => {
        const mentions = mentionsOfHelper(project, helper).filter((mention) => !isWithin(mention, [helper]));
        return mentions.length === 0 || !mentions.every(isGone);
      });
      if (needed.length === 0) return survey;
      for (const helper of needed) candidates.delete(helper);
    }
  }

  private surveyAmong(holders: readonly ClientHolder[]): GatewaySurvey {
    const reads = holders.flatMap((holder) => holder.reads.map((read) => ({ holder, read })));
    const uses: ClientCall[] = [];
    const stays = new Map<ts.Node, string>();
    for (const { holder, read } of reads.sort((a, b) => a.read.pos - b.read.pos)) {
      if (uses.some((use) => isMoved(read, use))) continue;
      try {
        const use = this.useAt(holder, read, uses);
        if (use) uses.push(use);
      } catch (error) {
        if (!(error instanceof CannotMove)) throw error;
        stays.set(read, `a call ${error.message}`);
      }
    }
    const kept = this.keptAmong(holders, uses, stays);
    // A holder that keeps the real client has no need of a gateway to read a property, and may narrow its type.
    const isNeedless = ({ holder, expression }: ClientCall): boolean =>
      kept.has(holder) &&
      isAccess(expression) &&
      (!isImported(holder.declaration) || uses.some((use) => isNarrowed(this.checker, use.expression)));
    const made = holders.filter((holder) => !kept.has(holder)).flatMap(({ sources }) => sources);
    const constructions = made.flatMap((value) => this.constructionAt(value, holders) ?? []);
    return {
      source: this.source,
      sdk: this.sdk,
      helpers: [...this.sdk.helpers],
      holders,
      uses: uses.filter((use) => !isNeedless(use)),
      kept,
      constructions,
      stays: [...stays].map(([at, reason]) => ({ at, reason })),
    };
  }

  private holdsClient(declaration: ClientDeclaration | undefined): declaration is ClientDeclaration {
    return declaration !== undefined && clientTypeOf(this.checker, declaration) === this.type;
  }

  /** These declarations, and those of the file that the client goes on to. */
  private holdersFrom(starts: readonly ClientDeclaration[]): ClientHolder[] {
    const { checker } = this;
    const found = new Set(starts);
    const holders: ClientHolder[] = [];
    for (const declaration of found) {
      const holder = holderOf(this.project, this.source, declaration);
      holders.push(holder);
      const whole = ts.isBindingElement(declaration) ? wholeOf(checker, declaration) : undefined;
      const next = [
        whole,
        ...holder.parts.filter(canHoldClient),
        ...holder.reads.map((read) => destinationOf(checker, read)),
      ];
      for (const each of next) if (this.holdsClient(each) && each.getSourceFile() === this.source) found.add(each);
    }
    return holders;
  }

  private useAt(holder: ClientHolder, read: ts.Expression, earlier: readonly ClientCall[]): ClientCall | undefined {
    const { project, sdk } = this;
    const reads = new Set<ts.Node>(holder.reads.filter((other) => pathText(other) === pathText(read)));
    const setting: Setting = {
      project,
      sdk,
      isClient: (node) => reads.has(node),
      isTaken: (node) => earlier.some((use) => isMoved(node, use)),
    };
    const extents = new Extents(project, sdk, setting.isClient);
    const first = extents.around(read);
    if (first === read) return undefined;
    // A query that is put in a variable is followed to where it is run.
    const ends = [first];
    for (let end = first; isCall(end) && extents.isUnfinished(end); ends.unshift(end)) {
      const last = lastMentionOf(project, end);
      if (!last || last.pos < end.end) break;
      end = extents.around(last);
    }
    const attempts = ends.map((expression) => ({ expression, preparation: preparationOf(setting, expression) }));
    const whole = attempts.filter(({ expression, preparation }) =>
      isWithin(read, [expression, ...preparation.statements]),
    );
    let failure: unknown;
    for (const { expression, preparation } of [...whole, { expression: first, preparation: noPreparation }]) {
      try {
        const division = divide(project, expression, preparation, borderOf(setting, expression));
        if (division.receivers.includes(read)) return { ...division, preparation, holder, receiver: read };
      } catch (error) {
        if (!(error instanceof CannotMove)) throw error;
        failure = error;
      }
    }
    if (failure) throw failure;
    return undefined;
  }

  private keptAmong(
    holders: readonly ClientHolder[],
    uses: readonly ClientCall[],
    stays: ReadonlyMap<ts.Node, string>,
  ): Map<ClientHolder, KeptBecause> {
    const { checker } = this;
    const kept = new Map<ClientHolder, KeptBecause>();
    const holdsGateway = (declaration: ts.Node | undefined): boolean =>
      holders.some((holder) => holder.declaration === declaration && !kept.has(holder));
    const isFine = (read: ts.Expression): boolean => {
      if (uses.some(({ receivers }) => receivers.includes(read))) return true;
      const isPassed = uses.some(({ inputs }) => inputs.some(({ mentions }) => mentions.includes(read)));
      return !isPassed && (isPresenceTest(read) || holdsGateway(destinationOf(checker, read)));
    };
    // A value that may be absent is written twice: `value && createX(value)`.
    const canWrap = (value: ts.Expression): boolean =>
      !uses.some((use) => isMoved(value, use)) &&
      (isNullOrUndefined(value) || isPath(value) || !mayBeAbsent(this.project, holders, value));
    const obstacleOf = (holder: ClientHolder): KeptBecause | undefined => {
      const { declaration, reads, sources, parts, obstacle, unseenCaller } = holder;
      if (obstacle ?? (unseenCaller && !canConvertInside(holder))) return obstacle ?? unseenCaller;
      if (!this.mayRetype(declaration)) return { at: declaration, reason: "other code depends on its type" };
      const read = reads.find((each) => !isFine(each));
      if (read) return { at: read, reason: stays.has(read) ? "a call cannot move" : "the client itself is needed" };
      const value = sources.find((each) => !canWrap(each));
      if (value) return { at: value, reason: "a value that it is given cannot be converted where it stands" };
      const tied = [...parts, ...(ts.isBindingElement(declaration) ? [wholeOf(checker, declaration)] : [])];
      const other = tied.findIndex((each) => !holdsGateway(each));
      const otherObstacle = [...kept].find(([each]) => each.declaration === tied[other])?.[1];
      return other < 0
        ? undefined
        : (otherObstacle ?? { at: tied[other] ?? declaration, reason: "it is destructured" });
    };
    for (let size = -1; size !== kept.size;) {
      size = kept.size;
      for (const holder of holders) {
        const obstacle = kept.has(holder) ? undefined : obstacleOf(holder);
        if (obstacle) kept.set(holder, obstacle);
      }
    }
    return kept;
  }

  /** A `new Client(…)` or `createClient(…)` of the file that fills a variable or a field. */
  private constructionAt(expression: ts.Expression, holders: readonly ClientHolder[]): MovedCall | undefined {
    const { project, sdk } = this;
    const head = linksOfChain(expression).at(-1);
    const isStored =
      canHoldClient(expression.parent) ||
      isAssignment(expression.parent) ||
      (ts.isConditionalExpression(expression.parent) && canHoldClient(expression.parent.parent));
    if (expression.getSourceFile() !== this.source || !isStored || !isCall(expression)) return undefined;
    if (
      !head ||
      !sdk.isNamedBy(head) ||
      holders.some(({ reads }) => reads.some((read) => isWithin(read, [expression])))
    )
      return undefined;
    // The result of a hook or of `inject` is the framework's to give, where it is asked for.
    if (head.getText() === "inject" || isHookName(head.getText())) return undefined;
    try {
      const setting = { project, sdk, isClient: () => false, isTaken: () => false };
      return {
        ...divide(project, expression, noPreparation, borderOf(setting, expression)),
        preparation: noPreparation,
      };
    } catch (error) {
      if (error instanceof CannotMove) return undefined;
      throw error;
    }
  }
}
