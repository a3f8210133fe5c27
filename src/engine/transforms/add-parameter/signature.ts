// Adds the parameter to a function or constructor and to its overloads.
import { ts } from "ts-morph";
import { thisScopeOf } from "../../analysis/effects/evaluation";
import { refuse } from "../../analysis/refusal";
import { descendants, isLookup, spanOf } from "../../analysis/syntax";
import { textOf } from "../../edit/code-text";
import type { FileDraft } from "../../edit/file-draft";
import { freeName } from "../../edit/names/words";
import type { TextEdit } from "../../edit/text-edit";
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
function requiringOptionals({ parameters }: ts.SignatureDeclaration): TextEdit[] {
  return parameters.flatMap(({ questionToken, type }) => {
    if (!questionToken) return [];
    const removal = { ...spanOf(questionToken), text: "" };
    const parts = type && ts.isUnionTypeNode(type) ? type.types : [type];
    if (!type || parts.some((part) => /^(undefined|unknown|any)$/.test(part?.getText() ?? ""))) return [removal];
    const isLoose = ts.isFunctionTypeNode(type) || ts.isConstructorTypeNode(type) || ts.isConditionalTypeNode(type);
    const opening = isLoose ? [insertion(type.getStart(), "(")] : [];
    return [removal, ...opening, insertion(type.end, `${isLoose ? ")" : ""} | undefined`)];
  });
}

function insertion(start: number, text: string): TextEdit {
  return { start, end: start, text };
}

/** The names of the parameters that an overload lacks before the new one. */
function gapsIn(overload: ts.SignatureDeclaration, implementation: Implementation): string[] {
  const taken = overload.parameters.map(({ name }) => name.getText());
  for (const { name } of valueParameters(implementation).slice(valueParameters(overload).length))
    taken.push(freeName(ts.isIdentifier(name) ? name.text : "unused", (other) => taken.includes(other)));
  return taken.slice(overload.parameters.length);
}

function addToOverloads(file: FileDraft, implementation: Implementation, parameter: NewParameter): void {
  const overloads = overloadsOf(implementation);
  const isRequired = parameter.fallback === undefined;
  overloads.forEach((overload, index) => {
    const { parameters } = overload;
    const added = (mark: string): string[] => [
      ...gapsIn(overload, implementation).map((gap) => `${gap}${mark}: undefined`),
      `${parameter.name}${mark}: ${parameter.type}`,
    ];
    if (!isRequired && overloads.slice(index + 1).some((later) => later.parameters.length > parameters.length)) {
      // With optional gaps it would be tried for the calls of the longer one, and spoil how their arguments are typed.
      const last = parameters.at(-1);
      const rest = insertion(last?.end ?? parameters.pos, (last ? ", " : "") + added("").join(", "));
      return file.insertAfter(overload, textOf(overload, [...requiringOptionals(overload), rest]), "\n");
    }
    for (const edit of isRequired ? requiringOptionals(overload) : []) file.edit(edit);
    for (const text of added(isRequired ? "" : "?")) file.addListItem(parameters, text);
  });
}

/** `prefix` holds the decorators and modifiers of a constructor's parameter. */
export function addToSignature(
  file: FileDraft,
  implementation: Implementation,
  parameter: NewParameter,
  prefix = "",
): void {
  addToOverloads(file, implementation, parameter);
  for (const edit of parameter.fallback === undefined ? requiringOptionals(implementation) : []) file.edit(edit);
  const text = prefix + declarationText(file, parameter);
  const [only] = implementation.parameters;
  const hasBrackets = implementation.getChildren().some(({ kind }) => kind === ts.SyntaxKind.OpenParenToken);
  if (only && !hasBrackets) file.replace(only, `(${only.getText()}, ${text})`);
  else file.addListItem(implementation.parameters, text);
}
