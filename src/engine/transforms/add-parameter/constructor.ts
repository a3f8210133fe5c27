// Gives a class's constructor a parameter and first statements, and writes one for a class that has none.
import { ts } from "ts-morph";
import { extendsClauseOf, instanceTypeOf } from "../../analysis/class-family";
import { constructorOf } from "../../analysis/constructions";
import { refuse } from "../../analysis/refusal";
import { isRest } from "../../analysis/symbols";
import { attachedStart } from "../../edit/comments";
import type { FileDraft } from "../../edit/file-draft";
import { argumentsText, parameterText } from "../../edit/speller/signature";
import { orUndefined } from "../../edit/speller/type-text";
import { block, startsLine } from "../../edit/text-edit";
import { isJavaScript } from "../../workspace/paths";
import { nameOfHost } from "./host";
import { addToSignature, declarationText, requireRoomForParameter, type NewParameter } from "./signature";

/** The one signature that takes all that a class with no constructor takes. Undefined where it has no base. */
export function inheritedSignature(checker: ts.TypeChecker, host: ts.ClassLikeDeclaration): ts.Signature | undefined {
  const base = extendsClauseOf(host);
  if (!base) return undefined;
  const { signatures, implementation } = constructorOf(checker, host);
  if (implementation) requireRoomForParameter(implementation);
  const covers = (wide: ts.Signature, narrow: ts.Signature): boolean =>
    wide.parameters.length >= narrow.parameters.length &&
    wide.parameters.every((parameter, index) => {
      const [other, declaration] = [narrow.parameters[index], parameter.valueDeclaration];
      if (other) return checker.isTypeAssignableTo(checker.getTypeOfSymbol(other), checker.getTypeOfSymbol(parameter));
      return declaration !== undefined && ts.isParameter(declaration) && checker.isOptionalParameter(declaration);
    });
  const widest = signatures.find((wide) => signatures.every((narrow) => covers(wide, narrow)));
  if (widest && !widest.parameters.some(isRest)) return widest;
  const cause = `\`${nameOfHost(host)}\` inherits a constructor with ${widest ? "a rest parameter" : "several overloads"}, so there is no last place for a parameter.`;
  throw refuse("inherited-constructor", base, cause, "Give it a constructor of its own first.");
}

/** Puts statements first in a block, or first after one of its statements. */
export function insertFirst(file: FileDraft, body: ts.Block, text: string, after?: ts.Statement): void {
  const [first] = body.statements;
  const gap = body.getText().includes("\n") || text.includes("\n") ? "\n" : " ";
  if (after) file.insertAfter(after, text, gap);
  else if (first) file.insertBefore(first, text, gap);
  else file.replace(body, block("", [body.getText().slice(1, -1).trim(), text].filter(Boolean)));
}

/** Adds a member after the fields that open the class, or else first. `leaving` is a member that goes. */
export function addEarlyMember(
  file: FileDraft,
  host: ts.ClassLikeDeclaration,
  text: string,
  gap: string,
  leaving?: ts.Node,
): void {
  const members = host.members.filter((member) => member !== leaving);
  const firstOther = members.findIndex((member) => !ts.isPropertyDeclaration(member));
  const [first, last] = [members[0], members[(firstOther < 0 ? members.length : firstOther) - 1]];
  if (first && !startsLine(file.source.text, attachedStart(first))) file.addMember(host, text);
  else if (last) file.insertAfter(last, text, gap);
  else if (first) file.insertBefore(first, text);
}

export function superStatementOf(body: ts.Block): ts.Statement | undefined {
  return body.statements.find(
    (statement) =>
      ts.isExpressionStatement(statement) &&
      ts.isCallExpression(statement.expression) &&
      statement.expression.expression.kind === ts.SyntaxKind.SuperKeyword,
  );
}

/** A constructor for a class that has none, which hands its base what it got before. */
export function constructorText(
  file: FileDraft,
  host: ts.ClassLikeDeclaration,
  parameter: NewParameter,
  prefix: string,
  statements: readonly string[],
): string {
  const { checker } = file.project;
  const inherited = inheritedSignature(checker, host);
  const spelled = inherited && file.speller(host).signature(inherited, instanceTypeOf(checker, host));
  const isRequired = parameter.fallback === undefined;
  const parameters = (spelled?.parameters ?? []).map((each) => {
    if (each.name === parameter.name) {
      const cause = `The name \`${each.name}\` is taken by a parameter of the inherited constructor.`;
      throw refuse("name-taken", extendsClauseOf(host) ?? host, cause, "Choose another name.");
    }
    if (isJavaScript(file.path)) return each.name;
    return isRequired && each.isOptional ? `${each.name}: ${orUndefined(each.type)}` : parameterText(each);
  });
  const access = constructorOf(checker, host).access === "protected" ? "protected " : "";
  const head = `${access}constructor(${[...parameters, prefix + declarationText(file, parameter)].join(", ")})`;
  return block(head, [...(spelled ? [`super(${argumentsText(spelled)});`] : []), ...statements]);
}

/** `statements` run first, once the object exists. */
export function extendConstructor(
  file: FileDraft,
  own: ts.ConstructorDeclaration,
  parameter: NewParameter,
  prefix: string,
  statements: readonly string[],
): void {
  addToSignature(file, own, parameter, prefix);
  if (!own.body) return;
  const superCall = superStatementOf(own.body);
  if (extendsClauseOf(own.parent) && !superCall && (prefix || statements.length > 0)) {
    const cause = "This constructor calls `super` inside another statement, so there is no one place to set a field.";
    throw refuse("nested-super", own, cause, "Call `super` once, as a statement of the constructor's body.");
  }
  if (statements.length > 0) insertFirst(file, own.body, statements.join("\n"), superCall);
}
