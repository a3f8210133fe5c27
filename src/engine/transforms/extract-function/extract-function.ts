// Turns moved code into the parts of a function and of its call.
//
//   new FileSink(this.folder, level)
//   // has the parameters `folder: string, level: Level`, the body `new FileSink(folder, level)`,
//   // and the arguments `this.folder, level`.
//
// analysis/region says what the code takes in, gives out and how it exits. The caller says where the function stands.
import { ts } from "ts-morph";
import type { Input, MovedCode } from "../../analysis/region/inputs";
import { parameterNames, type ParameterNaming } from "../../edit/names/parameter-names";
import { parameterText, type SpelledParameter } from "../../edit/speller/signature";
import type { TextEdit } from "../../edit/text-edit";
import { inlineTypeLiteral, objectLiteral } from "../../edit/writer";
import { argumentList, argumentText } from "./arguments";
import { inputEdits } from "./body";

export interface Extraction extends ParameterNaming {
  /** With more inputs than this, the function takes one object that names them. */
  readonly mostParameters?: number;
  /** The inputs that the function declares for itself, since they have no value yet or it only gives them one. */
  readonly unpassed?: readonly Input[];
}

export class ExtractedFunction {
  /** What each input is called in the body. */
  readonly names: ReadonlyMap<Input, string>;
  readonly passed: readonly Input[];
  private readonly takesObject: boolean;

  constructor(
    protected readonly checker: ts.TypeChecker,
    readonly code: MovedCode,
    how: Extraction,
  ) {
    this.names = parameterNames(checker, code, how);
    this.passed = code.inputs.filter((input) => !how.unpassed?.includes(input));
    this.takesObject = this.passed.length > (how.mostParameters ?? Infinity);
  }

  nameOf(input: Input): string {
    return this.names.get(input) ?? input.mentions[0].getText();
  }

  /** What stands for each parameter in a function with a body: a name, or one pattern for all. */
  get bindings(): string[] {
    const names = this.passed.map((input) => this.nameOf(input));
    return this.takesObject ? [`{ ${names.join(", ")} }`] : names;
  }

  /** `hasBody` is false for the signature in an interface. */
  parameters(typeOf: (input: Input) => string, hasBody = true): SpelledParameter[] {
    const each = this.passed.map((input) => requiredParameter(this.nameOf(input), typeOf(input)));
    if (!this.takesObject) return each;
    const type = inlineTypeLiteral(each.map((member) => `${parameterText(member)};`));
    return [requiredParameter(hasBody ? this.bindings.join("") : "input", type)];
  }

  /** The edits that put the inputs' names into the moved text. What `others` rewrite is left to them. */
  edits(others: readonly TextEdit[] = []): TextEdit[] {
    const isFree = (edit: TextEdit): boolean =>
      !others.some(({ start, end }) => start <= edit.start && edit.end <= end);
    return [...others, ...inputEdits(this.names).filter(isFree)];
  }

  /** What stands between the parentheses of the call. */
  arguments(valueOf: (input: Input) => string = (input) => argumentText(this.checker, input)): string {
    const values = this.passed.map(valueOf);
    if (!this.takesObject) return argumentList(values);
    const names = this.passed.map((input) => this.nameOf(input));
    const entries = values.map((value, index) => (value === names[index] ? value : `${names[index]}: ${value}`));
    return values.some((value) => value.includes("\n")) ? objectLiteral(entries) : `{ ${entries.join(", ")} }`;
  }
}

export function requiredParameter(name: string, type: string): SpelledParameter {
  return { name, type, isOptional: false, isRest: false };
}
