// Moves a choice between classes into a factory. The whole statement moves, so each argument is still evaluated only
// in its own branch; the call is given nothing but values that cannot have changed by the time they are read.
import { ts } from "ts-morph";
import { refuse } from "../../../analysis/refusal";
import { siblingsOf } from "../../../analysis/region/region";
import { symbolAt } from "../../../analysis/symbols";
import { descendants, hasModifier, spanOf } from "../../../analysis/syntax";
import { textOf } from "../../../edit/code-text";
import { Draft } from "../../../edit/draft";
import { declareCommonInterface } from "../../../edit/interfaces/public-interface";
import { angled } from "../../../edit/speller/spelled";
import type { Speller } from "../../../edit/speller/speller";
import { block, type TextEdit } from "../../../edit/text-edit";
import type { TypedProject } from "../../../program/typed-project";
import type { CompileError } from "../../../verify/compile";
import { newErrors } from "../../../verify/new-errors";
import { settle } from "../../../verify/settle";
import type { Options, PlanContext } from "../../action";
import { isNewCallee } from "../../../transforms/constructions/new-expression";
import { typeParameterText } from "../../../transforms/constructions/signatures";
import { exportKeywordBeside } from "../../../transforms/constructions/subject";
import type { Choice } from "./find-choice";
import { surroundingsOf, type Input, type Surroundings } from "./inputs";
import { claimFactoryName, interfaceNameFor, nounOf, parameterNames } from "./naming";
import { regionOf, type Region } from "./region";
import { chosenTypes, resultsFor, type Result } from "./result-type";

interface Lift extends Surroundings {
  readonly choice: Choice;
  readonly region: Region;
  readonly options: Options;
}

export function liftChoice({ project, draft, options }: PlanContext, choice: Choice): void {
  const region = regionOf(project, choice);
  const lift = { ...surroundingsOf(project, region, choice.head), choice, region, options };
  const results = resultsFor(project.checker, choice, options.interface !== undefined);
  // Whether the code after the choice can do with a wider type is the compiler's to say: it may narrow it by a tag.
  let obstacle: CompileError | undefined;
  for (const result of results) {
    const error = result.kind === "union" ? undefined : errorWith(project, lift, result);
    if (!error) {
      if (result.kind === "union")
        draft.note(`The factory returns a union, because ${whyNoInterface(project, obstacle)}`);
      return write(draft, lift, result);
    }
    obstacle = error;
  }
  const cause = `The factory cannot return an interface, because ${whyNoInterface(project, obstacle)}`;
  throw refuse("needs-class", choice.head, cause, "Leave out `interface`, and it returns their union.");
}

function errorWith(project: TypedProject, lift: Lift, result: Result): CompileError | undefined {
  const trial = new Draft(project);
  write(trial, lift, result);
  const { changes, after } = settle(trial);
  return newErrors(
    project.snapshot,
    after,
    changes.map(({ file }) => file),
  )[0];
}

function whyNoInterface({ snapshot }: TypedProject, error: CompileError | undefined): string {
  if (!error) return "the classes have no public member in common.";
  return `\`${error.lineText.trim()}\` in ${snapshot.shown(error.file)} needs more than the classes have in common.`;
}

function write(draft: Draft, lift: Lift, result: Result): void {
  const { choice, region, inputs, host, owner } = lift;
  const file = draft.file(choice.head);
  const speller = file.speller(host);
  const { type, noun, edits } = resultType(draft, speller, lift, result);
  const name = claimFactoryName(file, choice, owner, noun, lift.options.name);
  const names = parameterNames(inputs, region);
  const parameters = [...names].map(([input, own]) => parameterText(draft.project, speller, input, own));
  const moved = textOf(file.source, [...region.edits, ...edits, ...renames(names)], region.span);
  const typeParameters = typeParametersNeeded(draft.project.checker, speller, lift);
  const declared = angled(typeParameters.map((node) => typeParameterText(speller, node, false)));
  const isStatic = hasModifier(host, ts.SyntaxKind.StaticKeyword) || ts.isClassStaticBlockDeclaration(host);
  const keywords = owner ? `private ${isStatic ? "static " : ""}` : `${exportKeywordBeside(host)}function `;
  const text = block(`${keywords}${name}${declared}(${parameters.join(", ")}): ${type}`, region.body(moved));
  if (owner) file.addMember(owner, text, ts.isClassElement(host) ? host : undefined);
  else file.insertBefore(firstOverloadOf(host), text);
  draft.introduce(file, name);
  const given = inputs.map(({ mentions: [first] }) => first.getText()).join(", ");
  const call = `${owner ? "this." : ""}${name}${angled(typeParameters.map((node) => node.name.text))}(${given})`;
  file.replace(withNeedlessParentheses(choice.head) ?? region.span, region.replacement(call));
  if (region.merged) file.removeStatement(region.merged);
  const isGone = ({ start, end }: TextEdit): boolean =>
    [region.span, ...(region.merged ? [spanOf(region.merged)] : [])].some(
      (span) => span.start <= start && end <= span.end,
    );
  for (const edit of edits.filter((each) => !isGone(each))) file.edit(edit);
}

/** The factory's return type, a word for its name, and the edit to an annotation that has to match. */
function resultType(
  draft: Draft,
  speller: Speller,
  lift: Lift,
  result: Result,
): { type: string; noun: string; edits: TextEdit[] } {
  const { checker } = draft.project;
  const { objects, nullish } = chosenTypes(checker, lift.choice);
  const absent = new Set([...nullish, ...(lift.region.mayBeUndefined ? ["undefined"] : [])]);
  const whole = (type: string): string => [type, ...absent].join(" | ");
  if (result.kind !== "interface") {
    const texts = (result.kind === "existing" ? [result.type] : objects).map((type) => speller.type(type));
    const named = result.kind === "existing" ? /^(?:[\w$]+\.)*([\w$]+)/.exec(texts.join(""))?.[1] : undefined;
    return { type: whole([...new Set(texts)].join(" | ")), noun: named ?? nounOf(lift.choice), edits: [] };
  }
  const name = lift.options.interface ?? interfaceNameFor(draft.file(lift.host), lift.choice, objects);
  const declared = declareCommonInterface(draft, objects, lift.host, { name });
  // Spelling them tells the speller that the factory has to declare them.
  for (const parameter of declared.parameters) speller.type(checker.getTypeAtLocation(parameter));
  const type = declared.name + declared.typeArguments;
  const { annotation } = result;
  const kept = annotation?.types
    .map((part) => part.getText())
    .filter((part) => part === "null" || part === "undefined");
  const edits = annotation && kept ? [{ ...spanOf(annotation), text: [type, ...kept].join(" | ") }] : [];
  return { type: whole(type), noun: declared.name, edits };
}

/** A value whose type the code never wrote would need a new `any`. */
function parameterText(
  project: TypedProject,
  speller: Speller,
  { type, mentions: [first] }: Input,
  name: string,
): string {
  const declaration = symbolAt(project.checker, first)?.valueDeclaration;
  const isWritten = declaration !== undefined && "type" in declaration && declaration.type !== undefined;
  if (!(type.flags & ts.TypeFlags.Any) || isWritten) return `${name}: ${speller.type(type)}`;
  if (!(project.options.noImplicitAny ?? project.options.strict ?? true)) return name;
  const cause = `\`${name}\` has no type, so the factory would have to take it as \`any\`.`;
  throw refuse("untyped-value", declaration ?? first, cause, "Give it a type first.");
}

/** The parentheses around a `?:`, which a call can do without. */
function withNeedlessParentheses(head: ts.Node): ts.Node | undefined {
  const { parent } = head;
  return parent.getText() === `(${head.getText()})` && !isNewCallee(parent) ? parent : undefined;
}

function renames(names: ReadonlyMap<Input, string>): TextEdit[] {
  return [...names].flatMap(([{ mentions }, text]) =>
    mentions.filter((mention) => !ts.isIdentifier(mention)).map((mention) => ({ ...spanOf(mention), text })),
  );
}

/** The type parameters around the choice that the factory's signature or body names, and that it would not see. */
function typeParametersNeeded(
  checker: ts.TypeChecker,
  speller: Speller,
  { region, owner }: Lift,
): ts.TypeParameterDeclaration[] {
  const namedIn = (node: ts.Node): ts.Symbol[] =>
    descendants(node, ts.isTypeReferenceNode).flatMap(({ typeName }) => symbolAt(checker, typeName) ?? []);
  const symbols = new Set([...speller.freeTypeParameters, ...region.nodes.flatMap(namedIn)]);
  const needed: ts.TypeParameterDeclaration[] = [];
  for (const symbol of symbols) {
    const node = symbol.declarations?.find(ts.isTypeParameterDeclaration);
    if (!node || node.parent === owner || (region.span.start <= node.pos && node.end <= region.span.end)) continue;
    needed.push(node);
    for (const other of node.constraint ? namedIn(node.constraint) : []) symbols.add(other);
  }
  return needed.sort((a, b) => a.pos - b.pos);
}

/** Nothing may stand between a function's overloads and its body. */
function firstOverloadOf(host: ts.Node): ts.Node {
  if (!ts.isFunctionDeclaration(host)) return host;
  return (
    siblingsOf(host).find((other) => ts.isFunctionDeclaration(other) && other.name?.text === host.name?.text) ?? host
  );
}
