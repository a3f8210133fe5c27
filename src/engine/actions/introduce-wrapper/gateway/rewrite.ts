// Puts the project on the gateway: the calls, the declarations that held the client, and the code that fills them.
import { Scope, StructureKind, ts } from "ts-morph";
import { markAfter } from "../../../analysis/call-chains";
import { holderOfMember } from "../../../analysis/class-family";
import { writesTo } from "../../../analysis/effects/effects";
import { isThis, thisScopeOf } from "../../../analysis/effects/evaluation";
import { isWithin } from "../../../analysis/region/region";
import { symbolAt } from "../../../analysis/symbols";
import { decoratorsOf, hasModifier, spanOf, topStatementOf, unwrapped } from "../../../analysis/syntax";
import type { Draft } from "../../../edit/draft";
import type { FileDraft } from "../../../edit/file-draft";
import { camelCase, freeName } from "../../../edit/names/words";
import { removalSpan } from "../../../edit/removal";
import { indentAt, type TextEdit } from "../../../edit/text-edit";
import { print } from "../../../edit/writer";
import { freeLocalName } from "../../../transforms/add-parameter/host";
import { argumentText } from "../../../transforms/extract-function/arguments";
import { spanWithComments } from "../../../transforms/extract-function/body";
import { cached } from "../../../workspace/cached";
import { clientPartOf, type GatewayModule } from "./adapter";
import type { ClientHolder } from "./holders";
import { isImported } from "./offer";
import { isNullOrUndefined, mayBeAbsent, type MovedCall, type GatewaySurvey, type ClientCall } from "./survey";

export class Rewriter {
  private readonly checker: ts.TypeChecker;
  private readonly file: FileDraft;
  /** The edits of the client's file. Those inside an argument become part of the call that has it. */
  private edits: TextEdit[] = [];
  private readonly besides = new Map<ClientHolder, string | undefined>();
  private readonly constants: string[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly source: ts.SourceFile,
    private readonly survey: GatewaySurvey,
    private readonly adapter: GatewayModule,
  ) {
    this.checker = draft.project.checker;
    this.file = draft.file(source);
  }

  rewrite(): void {
    const { holders, kept, uses, constructions } = this.survey;
    for (const holder of holders.filter((each) => !kept.has(each))) {
      if (holder.unseenCaller) this.convertInside(holder);
      else this.retype(holder);
    }
    const size = ({ expression, region }: MovedCall): number => expression.end - (region[0] ?? expression).pos;
    for (const move of [...uses, ...constructions].sort((a, b) => size(a) - size(b))) this.replace(move);
    for (const edit of this.edits) this.file.edit(edit);
    for (const helper of this.survey.helpers) this.file.removeStatement(helper, { withComments: true });
  }

  private imported(name: string, at: ts.Node, isType = false): string {
    // The adapter loads an imported client, so it takes that import's turn.
    const client = this.survey.holders.map(({ declaration }) => declaration).find(isImported);
    const after = client && at.getSourceFile() === this.source ? topStatementOf(client) : undefined;
    return this.draft.file(at).imports.named(this.adapter.file.path, name, { at, isType, after });
  }

  private typeAt(at: ts.Node): string {
    return this.imported(this.adapter.name, at, true) + this.adapter.typeArguments;
  }

  private mayBeAbsent(value: ts.Node): boolean {
    return mayBeAbsent(this.draft.project, this.survey.holders, value);
  }

  /** A gateway over a value that can be written twice. */
  private gatewayOver(value: ts.Node): string {
    const made = `${this.imported(this.adapter.factory, value)}(${value.getText()})`;
    return this.mayBeAbsent(value) ? `${value.getText()} && ${made}` : made;
  }

  private retype({ declaration, sources }: ClientHolder): void {
    const { holders, kept, constructions } = this.survey;
    const written = clientPartOf(declaration);
    if (written) this.edits.push({ ...spanOf(written), text: this.typeAt(declaration) });
    for (const value of sources) {
      const giver = holders.find(({ reads }) => reads.includes(unwrapped(value)));
      const isGateway = giver && !kept.has(giver);
      if (isGateway || isNullOrUndefined(value) || constructions.some(({ expression }) => expression === value))
        continue;
      const key = ts.isShorthandPropertyAssignment(value.parent) ? `${value.getText()}: ` : "";
      const [start, end] = [value.getStart(), value.end];
      const shared = giver && isImported(giver.declaration) ? this.beside(giver) : undefined;
      const opening = `${key}${this.mayBeAbsent(value) ? `${value.getText()} && ` : ""}${this.imported(this.adapter.factory, value)}(`;
      const isSequence = ts.isBinaryExpression(value) && value.operatorToken.kind === ts.SyntaxKind.CommaToken;
      const edits = shared
        ? [{ start, end, text: key + shared }]
        : [
            { start, end: start, text: isSequence ? `${opening}(` : opening },
            { start: end, end, text: isSequence ? "))" : ")" },
          ];
      if (value.getSourceFile() === this.source) this.edits.push(...edits);
      else for (const edit of edits) this.draft.file(value).edit(edit);
    }
  }

  /** The constructor still takes the client, so that whatever fills it goes on working, and the field gets a gateway. */
  private convertInside({ declaration }: ClientHolder): void {
    if (!ts.isParameterPropertyDeclaration(declaration, declaration.parent)) return;
    const { file } = this;
    const { parent: constructor, name } = declaration;
    const modifiers = ts.getModifiers(declaration) ?? [];
    const start = modifiers[0]?.getStart() ?? name.getStart();
    file.remove({ start, end: name.getStart() });
    const absent = this.checker.getTypeAtLocation(name);
    const empties = (absent.isUnion() ? absent.types : []).filter(
      ({ flags }) => flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined),
    );
    const type = [this.typeAt(declaration), ...empties.map((each) => this.checker.typeToString(each))].join(" | ");
    file.insertBefore(constructor, `${modifiers.map((each) => each.getText()).join(" ")} ${name.text}: ${type};`);
    const statement = `this.${name.text} = ${this.gatewayOver(name)};`;
    const { body } = constructor;
    const isSuperCall = (each: ts.Statement): boolean =>
      ts.isExpressionStatement(each) &&
      ts.isCallExpression(each.expression) &&
      each.expression.expression.kind === ts.SyntaxKind.SuperKeyword;
    const call = body?.statements.find(isSuperCall);
    if (call) file.insertAfter(call, statement, "\n");
    else if (body) this.insertFirst(body, statement);
  }

  private insertFirst(body: ts.Block, statement: string): void {
    const first = body.statements.find(
      (each) => !(ts.isExpressionStatement(each) && ts.isStringLiteral(each.expression)),
    );
    const indent = indentAt(this.source.text, body.parent.getStart());
    if (first) return this.file.insertBefore(first, statement, "\n");
    const end = body.end - 1;
    const start = this.source.text.slice(0, end).trimEnd().length;
    this.file.edit({ start, end, text: `\n  ${statement}\n`, indent });
  }

  /** The gateway that is declared beside a holder of the real client, if one can be. */
  private beside(holder: ClientHolder): string | undefined {
    return cached(this.besides, holder, () => {
      const { declaration, reads } = holder;
      const { name } = declaration;
      const symbol = name && symbolAt(this.checker, name);
      if (!name || !symbol || this.mayBeAbsent(name)) return undefined;
      const receivers = this.survey.uses.filter((use) => use.holder === holder).map(({ receiver }) => receiver);
      const isField = receivers.length > 0 && receivers.every(ts.isPropertyAccessExpression);
      if (isField) return this.getterBeside(holder, receivers);
      if (
        !receivers.every(ts.isIdentifier) ||
        (symbol.declarations?.length && writesTo(this.draft.project, symbol).length > 0)
      )
        return undefined;
      if (!isImported(declaration)) return receivers.length > 1 ? this.constantBeside(holder, receivers) : undefined;
      const [read] = reads;
      return read && this.survey.sdk.canImport(read)
        ? this.imported(this.adapter.valueOver(declaration), read)
        : undefined;
    });
  }

  private getterBeside(
    { declaration }: ClientHolder,
    receivers: readonly ts.PropertyAccessExpression[],
  ): string | undefined {
    const member = ts.isParameter(declaration) ? declaration.parent : declaration;
    const owner = member.parent;
    const isOwn = ({ expression }: ts.PropertyAccessExpression): boolean =>
      isThis(expression) && thisScopeOf(expression).parent === owner;
    const [first] = receivers;
    if (!first || !ts.isClassLike(owner) || !ts.isClassElement(member) || !receivers.every(isOwn)) return undefined;
    if (hasModifier(member, ts.SyntaxKind.StaticKeyword)) return undefined;
    const name = freeName(camelCase(this.adapter.name), (each) => !!holderOfMember(this.draft.project, owner, each));
    const made = `${this.imported(this.adapter.factory, first)}(this.${first.name.text})`;
    const after = owner.members.findLast((each) => ts.isConstructorDeclaration(each) || ts.isPropertyDeclaration(each));
    const getter = { name, scope: Scope.Private, returnType: this.typeAt(first), statements: [`return ${made};`] };
    this.file.addMember(owner, print({ kind: StructureKind.GetAccessor, ...getter }), after);
    return `this.${name}`;
  }

  private constantBeside({ declaration }: ClientHolder, receivers: readonly ts.Identifier[]): string | undefined {
    const root = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
    const { parent } = root;
    const body =
      ts.isFunctionLike(parent) && !ts.isConstructorDeclaration(parent) && "body" in parent ? parent.body : undefined;
    const statement =
      ts.isVariableDeclaration(root) && root.initializer && ts.isVariableStatement(parent.parent)
        ? parent.parent
        : undefined;
    const [first] = receivers;
    const isAfter = (receiver: ts.Node): boolean =>
      statement ? !isWithin(receiver, [statement]) : isWithin(receiver, body ? [body] : []);
    if (!first || !receivers.every(isAfter) || (decoratorsOf(root).length > 0 && !body)) return undefined;
    const name = freeLocalName(this.source, camelCase(this.adapter.name));
    const text = `const ${name} = ${this.gatewayOver(first)};`;
    if (statement) this.file.insertAfter(statement, text, "\n");
    else if (body && ts.isBlock(body)) this.insertFirst(body, text);
    else return undefined;
    return name;
  }

  /** What a use calls its method on, with the dot. */
  private receiverOf({ holder, receiver }: ClientCall): string {
    const mark = markAfter(receiver);
    const dot = mark === "?." ? mark : ".";
    const text = receiver.getText() + (mark === "!" ? mark : "");
    if (!this.survey.kept.has(holder)) return text + dot;
    const beside = this.beside(holder);
    if (beside) return `${beside}.`;
    const made = `${this.imported(this.adapter.factory, receiver)}(${text})`;
    return mark === "?." && this.mayBeAbsent(receiver) ? `(${text} && ${made})?.` : `${made}.`;
  }

  private replace(move: MovedCall | ClientCall): void {
    const { expression, preparation, inputs } = move;
    const entry = this.adapter.entries.get(move);
    if (!entry) return;
    const inner = this.edits;
    const constants = new Map<ts.Node, string[]>();
    const { extracted } = entry;
    // Expressions that share a method have their inputs in the same order.
    const values = extracted.arguments((shared) => {
      const input = inputs[extracted.passed.indexOf(shared)] ?? shared;
      const text = argumentText(this.checker, input, inner);
      const statement = preparation.statements.find((each) => isWithin(input.mentions[0], [each]));
      if (!input.isKeptInPlace || !statement) return text;
      const parameter = extracted.nameOf(shared);
      const isFree = freeLocalName(statement.parent, parameter) === parameter;
      const wanted = freeLocalName(statement.parent, isFree ? parameter : `${parameter}ToSend`);
      const name = freeName(wanted, (candidate) => this.constants.includes(`${statement.parent.pos} ${candidate}`));
      this.constants.push(`${statement.parent.pos} ${name}`);
      cached(constants, statement, () => []).push(`const ${name} = ${text};`);
      return name;
    });
    const list = entry.isProperty ? "" : `${entry.typeArguments}(${values})`;
    const callee = "receiver" in move ? this.receiverOf(move) + entry.name : this.imported(entry.name, expression);
    const key = ts.isShorthandPropertyAssignment(expression.parent) ? `${expression.getText()}: ` : "";
    const removals = preparation.statements.map((statement): TextEdit => {
      const span = spanWithComments(statement);
      const text = constants.get(statement)?.join("\n");
      return text ? { ...span, text } : { ...removalSpan(this.source.text, span), text: "" };
    });
    const own = [...removals, { ...spanOf(expression), text: key + callee + list }];
    // An insertion at either end belongs to the code around.
    const isInside = ({ start, end }: TextEdit): boolean =>
      own.some(
        (span) => span.start <= start && end <= span.end && (start < end || (span.start < start && end < span.end)),
      );
    this.edits = [...inner.filter((edit) => !isInside(edit)), ...own];
  }
}
