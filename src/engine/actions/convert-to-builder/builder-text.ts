// Writes the builder of one class. Its type records the required values that have been given, so no cast is needed:
//
//   class PizzaBuilder<Given = {}> {
//     withSize(size: number): PizzaBuilder<Given & { size: number }>;
//     build(this: PizzaBuilder<PizzaValues>): Pizza;
//   }
//
// A staged builder asks for the required values through one interface each, and the class takes the optional ones.

import { typeArgumentsOf } from "../../analysis/constructions";
import { unionParts } from "../../analysis/symbols";
import { camelCase, freeName, keyText } from "../../edit/names/words";
import { angled } from "../../edit/speller/spelled";
import { block } from "../../edit/text-edit";
import { exportKeywordBeside, type Subject } from "../../transforms/constructions/subject";
import type { Blueprint, Generic, Step } from "./blueprint";
import type { NestedValue } from "./nesting";
import { mentions, orUndefined } from "./type-text";

export interface BuilderSetting {
  readonly subject: Subject;
  readonly isStaged: boolean;
  nestedAt(step: Step): { readonly value: NestedValue; readonly text: BuilderText } | undefined;
}

const longestRepeatedType = 40;

export class BuilderText {
  /** A ready value or a function that fills in the builder. Only a nested builder has this type. */
  private readonly input: Generic | undefined;
  private readonly stages: readonly { readonly step: Step; readonly type: Generic }[];
  /** The type parameter that records what has been given, where there is something to record. */
  private readonly given: string | undefined;

  constructor(
    private readonly setting: BuilderSetting,
    readonly blueprint: Blueprint,
  ) {
    const { builder, required, isNested, product, typeParameters, steps, values } = blueprint;
    this.input = isNested ? blueprint.claim("Step", [product]) : undefined;
    this.stages = (setting.isStaged ? required : []).map((step) => ({
      step,
      type: blueprint.claim(`Needs${step.step.slice("with".length)}`, [builder.applied]),
    }));
    const types = [values, product, ...steps.map(({ type }) => type), ...typeParameters.map(({ text }) => text)];
    const isTaken = (name: string): boolean => types.some((type) => mentions(type, name));
    this.given = required.length > 0 && !setting.isStaged ? freeName("Given", isTaken) : undefined;
  }

  /** The static method that starts a chain. */
  startMethod(name: string): string {
    const typeParameters = angled(this.blueprint.typeParameters.map(({ withDefault }) => withDefault));
    return block(`static ${name}${typeParameters}(): ${this.startType}`, [`return ${this.start()};`]);
  }

  declarations(): string[] {
    const { declaration, internalTag } = this.setting.subject;
    const stages = this.stages.map(({ step, type }, index) => {
      const next = this.stages[index + 1]?.type.applied ?? this.blueprint.builder.applied;
      return block(`interface ${type.declared}`, [`${step.doc}${step.step}(${this.parameter(step)}): ${next};`]);
    });
    const texts = [...this.valuesType(), ...this.inputType(), ...stages, this.builderClass()];
    return texts.map((text) => internalTag + exportKeywordBeside(declaration) + text);
  }

  private get startType(): string {
    return this.stages[0]?.type.applied ?? this.blueprint.builder.applied;
  }

  private builderType(given: string): string {
    const { name, parameters } = this.blueprint.builder;
    return name + angled([...parameters.map((parameter) => parameter.name), ...(this.given ? [given] : [])]);
  }

  /** A new builder. Where no type parameter holds the values, they would mislead the inference of the others. */
  private builderOf(values: string): string {
    const { name, applied } = this.blueprint.builder;
    return `new ${this.given ? name : applied}(${values})`;
  }

  private start(): string {
    const entries = this.stages.map(({ step }) => keyed(step, step.variable));
    const ready = this.builderOf(entries.length > 0 ? `{ ${entries.join(", ")} }` : "{}");
    return this.stages.reduceRight((rest, { step }, index) => {
      const stored = this.stored(step);
      const isLast = index === this.stages.length - 1;
      const head = `${step.step}: (${step.isRest ? "..." : ""}${this.stageParameter(step)}) =>`;
      if (stored === step.variable) return block("", [`${head} ${isLast ? rest : `(${rest})`},`]);
      // The nested value is made at once, so that its arguments are evaluated in their place.
      const resolved = `const ${step.variable} = ${this.stored(step, this.stageParameter(step))};`;
      return block("", [`${block(head, [resolved, `return ${rest};`])},`]);
    }, ready);
  }

  private stageParameter(step: Step): string {
    const isTaken = (name: string): boolean => this.blueprint.steps.some(({ variable }) => variable === name);
    return this.setting.nestedAt(step) ? freeName(`${step.variable}Step`, isTaken) : step.variable;
  }

  private valuesType(): string[] {
    const { declaredValues, optionsType, steps } = this.blueprint;
    if (!declaredValues) return [];
    if (optionsType) return [`type ${declaredValues.declared} = ${optionsType};`];
    const isExact = this.setting.subject.project.options.exactOptionalPropertyTypes;
    const members = steps.map(({ key, type, isRequired, isRest }) =>
      isRequired ? `${key}: ${type};` : `${key}?: ${isExact && !isRest ? orUndefined(type) : type};`,
    );
    return [block(`interface ${declaredValues.declared}`, members)];
  }

  private inputType(): string[] {
    if (!this.input) return [];
    const { product, values, admitsFunctions, recipe } = this.blueprint;
    const ready = admitsFunctions ? `(${product} & { call?: never })` : product;
    const parameter = freeName(camelCase(recipe.declaration.name.text), () => false);
    return [
      `type ${this.input.declared} = ${ready} | ((${parameter}: ${this.startType}) => ${this.builderType(values)});`,
    ];
  }

  private builderClass(): string {
    const { builder, values, steps, isNested } = this.blueprint;
    const held = this.given ?? values;
    const typeParameters = [...builder.parameters.map(({ text }) => text), ...(this.given ? [`${held} = {}`] : [])];
    const offered = steps.filter((step) => !this.stages.some((stage) => stage.step === step));
    const members = [
      // A private field has no type in a declaration file, and there every builder would pass for a whole one.
      `protected readonly given: ${held};`,
      block(`constructor(given: ${held})`, ["this.given = given;"]),
      ...offered.map((step) => this.stepMethod(step)),
      isNested ? this.resolveMethod() : this.buildMethod(),
    ];
    return block(`class ${builder.name}${angled(typeParameters)}`, members, "\n\n");
  }

  private stepMethod(step: Step): string {
    const { values } = this.blueprint;
    const isShort = step.type.length <= longestRepeatedType && !step.type.includes("\n");
    const recorded = `${keyText(step.key)}: ${isShort ? step.type : `${values}[${JSON.stringify(step.key)}]`}`;
    const result = this.builderType(step.isRequired ? `${this.given} & { ${recorded} }` : `${this.given}`);
    const next = this.builderOf(`{ ...this.given, ${keyed(step, this.stored(step))} }`);
    return step.doc + block(`${step.step}(${this.parameter(step)}): ${result}`, [`return ${next};`]);
  }

  private parameter(step: Step): string {
    if (step.isRest) return `...${step.variable}: ${step.type}`;
    const { project, file, declaration } = this.setting.subject;
    const nested = this.setting.nestedAt(step);
    // Under this option, an options object tells a missing property from one that is `undefined`.
    const isExact = this.blueprint.recipe.options && project.options.exactOptionalPropertyTypes;
    const loosened = (type: string): string => (step.isRequired || isExact ? type : orUndefined(type));
    if (!nested?.text.input) return `${step.variable}: ${loosened(step.type)}`;
    const typeArguments = typeArgumentsOf(project.checker, nested.value.type).map((type) =>
      file.speller(declaration).type(type),
    );
    const nullish = ["null", "undefined"].filter((word) => step.type.split(" | ").includes(word));
    return `${step.variable}: ${loosened([nested.text.input.name + angled(typeArguments), ...nullish].join(" | "))}`;
  }

  /** What the builder keeps of a step's argument. */
  private stored(step: Step, argument = step.variable): string {
    const nested = this.setting.nestedAt(step);
    if (!nested) return argument;
    const { checker, options } = this.setting.subject.project;
    const parts = unionParts(checker.getTypeOfSymbol(step.symbol));
    const mayBeNullish = !step.isRequired || parts.length > 1 || !(options.strictNullChecks ?? options.strict ?? true);
    return `${mayBeNullish ? `${argument} && ` : ""}${nested.text.blueprint.builder.name}.resolve(${argument})`;
  }

  private buildMethod(): string {
    const { values, product } = this.blueprint;
    const receiver = this.given ? `this: ${this.builderType(values)}` : "";
    const doc = this.given ? "/** Compiles once every required value is given. */\n" : "";
    return doc + block(`build(${receiver}): ${product}`, this.construction("this.given"));
  }

  private resolveMethod(): string {
    const { product, typeParameters, steps } = this.blueprint;
    const step = freeName("step", (name) => steps.some(({ variable }) => variable === name));
    const generic = angled(typeParameters.map(({ text }) => text));
    const start = this.given ? `new ${this.blueprint.builder.applied}({})` : this.start();
    return block(`static resolve${generic}(${step}: ${this.input?.applied}): ${product}`, [
      `if (typeof ${step} !== "function") return ${step};`,
      ...this.construction(`${step}(${start}).given`),
    ]);
  }

  private construction(given: string): string[] {
    const { product, steps, recipe, required, isNested } = this.blueprint;
    if (!recipe.options) {
      const names = steps.map(({ key, isRest, isRequired }) => (isRest && !isRequired ? `${key} = []` : key));
      const list = steps.map(({ key, isRest }) => (isRest ? `...${key}` : key));
      return [`const { ${names.join(", ")} } = ${given};`, `return new ${product}(${list.join(", ")});`];
    }
    // The constructor gets a copy, which it may keep or change.
    if (recipe.options.whenMissing !== "other" || required.length > 0)
      return [`return new ${product}({ ...${given} });`];
    const held = isNested ? "options" : given;
    const isEmpty = `if (Object.keys(${held}).length === 0) return new ${product}();`;
    return [...(isNested ? [`const ${held} = ${given};`] : []), isEmpty, `return new ${product}({ ...${held} });`];
  }
}

function keyed(step: Step, value: string): string {
  return value === step.key ? value : `${keyText(step.key)}: ${value}`;
}
