// Moves a choice between classes into a factory. The whole statement moves, so each argument is still evaluated only
// in its own branch; the call is given nothing but values that cannot have changed by the time they are read.
import { Scope, ts } from "ts-morph";
import { refuse } from "../../../analysis/refusal";
import { symbolOfInput } from "../../../analysis/region/captures";
import { typeAtMentions, type Input } from "../../../analysis/region/inputs";
import { firstOverloadOf } from "../../../analysis/region/region";
import { declaredName } from "../../../analysis/symbols";
import { spanOf } from "../../../analysis/syntax";
import { nameSymbolOf } from "../../../analysis/types/kinds";
import { textOf } from "../../../edit/code-text";
import { Draft } from "../../../edit/draft";
import { declareCommonInterface } from "../../../edit/interfaces/public-interface";
import { angled } from "../../../edit/speller/spelled";
import type { Speller } from "../../../edit/speller/speller";
import type { TextEdit } from "../../../edit/text-edit";
import { functionDeclaration, methodDeclaration, print } from "../../../edit/writer";
import type { TypedProject } from "../../../program/typed-project";
import { isStatic } from "../../../transforms/add-parameter/host";
import { isNewCallee } from "../../../transforms/constructions/new-expression";
import { enumerationBeside, isExportedBeside } from "../../../transforms/constructions/subject";
import { ExtractedFunction } from "../../../transforms/extract-function/extract-function";
import { annotationOfValue, InputTypes } from "../../../transforms/extract-function/input-types";
import type { CompileError } from "../../../verify/compiler";
import { errorsOfTrial } from "../../../verify/trial";
import type { Options, PlanContext } from "../../action";
import type { ClassChoice } from "./find-choice";
import { factoryPlaceOf, type FactoryPlace } from "./inputs";
import { liftedOf, type Lifted } from "./lifted";
import { claimFactoryName, interfaceNameFor, nounOf } from "./naming";
import { chosenTypes, resultsFor, type Result } from "./result-type";

interface Lift extends FactoryPlace {
  readonly choice: ClassChoice;
  readonly lifted: Lifted;
  readonly options: Options;
}

export function liftChoice({ project, draft, options }: PlanContext, choice: ClassChoice): void {
  const lifted = liftedOf(project, choice);
  const lift = { ...factoryPlaceOf(project, lifted, choice.head), choice, lifted, options };
  const results = resultsFor(project.checker, choice, options.interface !== undefined);
  // Whether the code after the choice can do with a wider type is the compiler's to say: it may narrow it by a tag.
  let obstacle: CompileError | undefined;
  for (const result of results) {
    const error =
      result.kind === "union" ? undefined : errorsOfTrial(project, (trial) => write(trial, lift, result))[0];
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

function whyNoInterface({ snapshot }: TypedProject, error: CompileError | undefined): string {
  if (!error) return "the classes have no public member in common.";
  return `\`${error.lineText.trim()}\` in ${snapshot.shown(error.file)} needs more than the classes have in common.`;
}

function write(draft: Draft, lift: Lift, result: Result): void {
  const { choice, lifted, moved, host, owner } = lift;
  const { project } = draft;
  const file = draft.file(choice.head);
  const types = new InputTypes(project, file.speller(host));
  const { type, noun, edits } = resultType(draft, types.speller, lift, result);
  const name = claimFactoryName(file, choice, owner, noun, lift.options.name);
  const extracted = new ExtractedFunction(project.checker, moved, { keepsVariables: true });
  const parameters = extracted.parameters((input) => (staysUntyped(project, input) ? "" : types.input(input)));
  const body = lifted.body(textOf(file.source, extracted.edits([...lifted.edits, ...edits]), lifted.span));
  const own = types.typeParameters([moved], ({ declarations = [] }) =>
    declarations.some(({ parent }) => parent === owner),
  );
  const signature = { doc: "", typeParameters: own.list, parameters, returns: type };
  if (owner) {
    const method = { ...methodDeclaration(name, signature, body), scope: Scope.Private, isStatic: isStatic(host) };
    file.addMember(owner, print(method), ts.isClassElement(host) ? host : undefined);
  } else {
    const isExported = isExportedBeside(project, host) && !enumerationBeside(project, host);
    const factory = { ...functionDeclaration(name, signature, body), isExported };
    file.insertBefore(firstOverloadOf(host), print(factory));
  }
  draft.introduce(file, name);
  const call = `${owner ? "this." : ""}${name}${angled(own.names)}(${extracted.arguments()})`;
  file.replace(withNeedlessParentheses(choice.head) ?? lifted.span, lifted.replacement(call));
  if (lifted.merged) file.removeStatement(lifted.merged);
  const gone = [lifted.span, ...(lifted.merged ? [spanOf(lifted.merged)] : [])];
  for (const edit of edits) if (!gone.some(({ start, end }) => start <= edit.start && edit.end <= end)) file.edit(edit);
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
  const absent = new Set([...nullish, ...(lift.lifted.mayBeUndefined ? ["undefined"] : [])]);
  const whole = (type: string): string => [type, ...absent].join(" | ");
  if (result.kind !== "interface") {
    const texts = (result.kind === "existing" ? [result.type] : objects).map((type) => speller.type(type));
    const symbol = result.kind === "existing" ? (result.type.aliasSymbol ?? nameSymbolOf(result.type)) : undefined;
    const named = symbol && declaredName(symbol);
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

/** A value whose type the code never wrote would need a new `any`, unless the project lets a parameter have no type. */
function staysUntyped({ checker, options }: TypedProject, input: Input): boolean {
  const [first] = input.mentions;
  const declaration = symbolOfInput(checker, input)?.valueDeclaration;
  const isAny = typeAtMentions(checker, input.mentions).flags & ts.TypeFlags.Any;
  if (!isAny || (declaration && annotationOfValue(declaration))) return false;
  if (!(options.noImplicitAny ?? options.strict ?? true)) return true;
  const cause = `\`${first.getText()}\` has no type, so the factory would have to take it as \`any\`.`;
  throw refuse("untyped-value", declaration ?? first, cause, "Give it a type first.");
}

/** The parentheses around a `?:`, which a call can do without. */
function withNeedlessParentheses(head: ts.Node): ts.Node | undefined {
  const { parent } = head;
  return parent.getText() === `(${head.getText()})` && !isNewCallee(parent) ? parent : undefined;
}
