// Adds the parameter to a function or constructor and to its overloads.
import { ts } from "ts-morph";
import { thisScopeOf } from "../../analysis/evaluation";
import { refuse } from "../../analysis/refusal";
import { descendants, isLookup } from "../../analysis/syntax";
import type { FileDraft } from "../../edit/file-draft";
import { freeName } from "../../edit/names";
import { isJavaScript } from "../../workspace/paths";
import type { FunctionHost } from "./host";

export interface NewParameter {
  readonly name: string;
  readonly type: string;
  /** Its default value. Without one, every caller has to pass it. */
  readonly fallback?: string;
}

type Implementation = FunctionHost | ts.ConstructorDeclaration;

/** The parameters that take arguments, which a declared `this` does not. */
export function valueParameters(signature: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return signature.parameters.filter(({ name }) => name.getText() !== "this");
}

export function annotation(file: FileDraft, type: string): string {
  return isJavaScript(file.path) ? "" : `: ${type}`;
}

export function declarationText(file: FileDraft, { name, type, fallback }: NewParameter): string {
  return `${name}${annotation(file, type)}${fallback === undefined ? "" : ` = ${fallback}`}`;
}

function overloadsOf(implementation: Implementation): ts.SignatureDeclaration[] {
  const overloads: ts.SignatureDeclaration[] = [];
  if (ts.isExpression(implementation)) return overloads;
  ts.forEachChild(implementation.parent, (sibling) => {
    if (sibling === implementation || sibling.kind !== implementation.kind || !ts.isFunctionLike(sibling)) return;
    const hasBody = "body" in sibling && sibling.body !== undefined;
    if (!hasBody && sibling.name?.getText() === implementation.name?.getText()) overloads.push(sibling);
  });
  return overloads;
}

/** Refuses where nothing can follow the parameters that there are, or where the body would notice. */
export function requireRoomForParameter(implementation: Implementation): void {
  const rest = [implementation, ...overloadsOf(implementation)]
    .flatMap(({ parameters }) => parameters)
    .find(({ dotDotDotToken }) => dotDotDotToken);
  if (rest) {
    const cause = `No parameter can follow the rest parameter \`...${rest.name.getText()}\`.`;
    throw refuse("rest-parameter", rest, cause, "Make it an array parameter first.");
  }
  const [opening] = implementation.body && ts.isBlock(implementation.body) ? implementation.body.statements : [];
  if (opening && /^.use strict.;?$/.test(opening.getText())) {
    const cause = "A function with this directive cannot have a default value.";
    throw refuse("use-strict", opening, cause, "Move the directive to the top of the file.");
  }
  const counted = descendants(implementation, ts.isIdentifier).find(
    (name) => name.text === "arguments" && isLookup(name) && thisScopeOf(name) === implementation,
  );
  if (counted) {
    const cause = "This code reads `arguments`, which would take in the new parameter.";
    throw refuse("arguments", counted, cause, "Use named parameters instead.");
  }
}

/** A required parameter cannot follow one with `?`. */
function requireOptionals(file: FileDraft, signature: ts.SignatureDeclaration): void {
  for (const { questionToken, type } of signature.parameters) {
    if (!questionToken) continue;
    file.remove(questionToken);
    const parts = type && ts.isUnionTypeNode(type) ? type.types : [type];
    if (!type || parts.some((part) => /^(undefined|unknown|any)$/.test(part?.getText() ?? ""))) continue;
    const isLoose = ts.isFunctionTypeNode(type) || ts.isConstructorTypeNode(type) || ts.isConditionalTypeNode(type);
    if (isLoose) file.insert(type.getStart(), "(");
    file.insert(type.end, `${isLoose ? ")" : ""} | undefined`);
  }
}

/** `prefix` holds the decorators and modifiers of a constructor's parameter. */
export function addToSignature(
  file: FileDraft,
  implementation: Implementation,
  parameter: NewParameter,
  prefix = "",
): void {
  const isRequired = parameter.fallback === undefined;
  const all = valueParameters(implementation);
  const mark = isRequired ? "" : "?";
  for (const overload of overloadsOf(implementation)) {
    const taken = overload.parameters.map(({ name }) => name.getText());
    for (const { name } of all.slice(valueParameters(overload).length)) {
      const gap = freeName(ts.isIdentifier(name) ? name.text : "unused", (other) => taken.includes(other));
      taken.push(gap);
      file.addListItem(overload.parameters, `${gap}${mark}: undefined`);
    }
    if (isRequired) requireOptionals(file, overload);
    file.addListItem(overload.parameters, `${parameter.name}${mark}: ${parameter.type}`);
  }
  if (isRequired) requireOptionals(file, implementation);
  const text = prefix + declarationText(file, parameter);
  const [only] = implementation.parameters;
  const hasBrackets = implementation.getChildren().some(({ kind }) => kind === ts.SyntaxKind.OpenParenToken);
  if (only && !hasBrackets) file.replace(only, `(${only.getText()}, ${text})`);
  else file.addListItem(implementation.parameters, text);
}
