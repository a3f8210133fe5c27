// Writes the builder of one class. Its type records the required values that have been given, so no cast is needed:
//
//   class PizzaBuilder<Given = object> {
//     withSize(size: number): PizzaBuilder<Given & { size: number }>;
//     build(this: PizzaBuilder<PizzaValues>): Pizza;
//   }
//
// A staged builder asks for the required values through one interface each, and the class takes the optional ones.
import { Scope, StructureKind, type MethodSignatureStructure, type TypeAliasDeclarationStructure } from "ts-morph";
import { classArgumentsOf } from "../../analysis/constructions";
import { unionParts } from "../../analysis/symbols";
import { camelCase, freeName, keyText } from "../../edit/names/words";
import { angled } from "../../edit/speller/spelled";
import { mentions, nullishIn, orUndefined } from "../../edit/speller/type-text";
import { block } from "../../edit/text-edit";
import { objectLiteral, print, type ClassCode, type Code, type InterfaceCode } from "../../edit/writer";
import { enumerationBeside, isExportedBeside, type ConstructedClass } from "../../transforms/constructions/subject";
import type { Blueprint, Generic, BuilderStep } from "./blueprint";
import type { NestedValue } from "./nesting";

export interface BuilderSetting {
  readonly subject: ConstructedClass;
  readonly isStaged: boolean;
  nestedAt(step: BuilderStep): { readonly value: NestedValue; readonly text: BuilderText } | undefined;
}

type Declaration = InterfaceCode | ClassCode | TypeAliasDeclarationStructure;

const { Class, Constructor, Interface, Method, MethodSignature, Property, PropertySignature, TypeAlias } =
  StructureKind;

const longestRepeatedType = 40;

export class BuilderText {
  /** A ready value or a function that fills in the builder. Only a nested builder has this type. */
  private readonly input: Generic | undefined;
  private readonly stages: readonly { readonly step: BuilderStep; readonly type: Generic }[];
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
    const types = [
      values,
      product,
      ...steps.map(({ type }) => type),
      ...typeParameters.map(({ constraint }) => constraint),
    ];
    const isTaken = (name: string): boolean => types.some((type) => mentions(type, name));
    this.given = required.length > 0 && !setting.isStaged ? freeName("Given", isTaken) : undefined;
  }

  /** The static method that starts a chain. */
  startMethod(name: string): string {
    const typeParameters = this.blueprint.typeParameters.map(({ withDefault }) => withDefault);
    const [returnType, statements] = [this.startType, [`return ${this.start()};`]];
    return print({ kind: Method, isStatic: true, name, typeParameters, returnType, statements });
  }

  declarations(): Declaration[] {
    const { declaration, internalTag } = this.setting.subject;
    const stages = this.stages.map(({ step, type }, index): Declaration => {
      const next = this.stages[index + 1]?.type ?? this.blueprint.builder;
      return {
        kind: Interface,
        ...type.declared,
        members: [{ kind: MethodSignature, ...this.head(step, next.applied) }],
      };
    });
    const all = [...this.valuesType(), ...this.inputType(), ...stages, this.builderClass()];
    const { project } = this.setting.subject;
    const isExported = isExportedBeside(project, declaration) && !enumerationBeside(project, declaration);
    return all.map((each) => ({ ...each, leadingTrivia: internalTag, isExported }));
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
      if (stored === step.variable) return objectLiteral([`${head} ${isLast ? rest : `(${rest})`}`]);
      // The nested value is made at once, so that its arguments are evaluated in their place.
      const resolved = `const ${step.variable} = ${this.stored(step, this.stageParameter(step))};`;
      return objectLiteral([block(head, [resolved, `return ${rest};`])]);
    }, ready);
  }

  private stageParameter(step: BuilderStep): string {
    const isTaken = (name: string): boolean => this.blueprint.steps.some(({ variable }) => variable === name);
    return this.setting.nestedAt(step) ? freeName(`${step.variable}Step`, isTaken) : step.variable;
  }

  private valuesType(): Declaration[] {
    const { declaredValues, optionsType, steps } = this.blueprint;
    if (!declaredValues) return [];
    if (optionsType) return [{ kind: TypeAlias, ...declaredValues.declared, type: optionsType }];
    const isExact = this.setting.subject.project.options.exactOptionalPropertyTypes;
    const members = steps.map(({ key, type, isRequired, isRest }): Code => {
      const held = isExact && !isRequired && !isRest ? orUndefined(type) : type;
      return { kind: PropertySignature, name: key, hasQuestionToken: !isRequired, type: held };
    });
    return [{ kind: Interface, ...declaredValues.declared, members }];
  }

  private inputType(): Declaration[] {
    if (!this.input) return [];
    const { product, values, admitsFunctions, recipe } = this.blueprint;
    const ready = admitsFunctions ? `(${product} & { call?: never })` : product;
    const parameter = freeName(camelCase(recipe.declaration.name.text), () => false);
    const type = `${ready} | ((${parameter}: ${this.startType}) => ${this.builderType(values)})`;
    return [{ kind: TypeAlias, ...this.input.declared, type }];
  }

  private builderClass(): Declaration {
    const { builder, values, steps, isNested } = this.blueprint;
    const held = { name: "given", type: this.given ?? values };
    const typeParameters = [...builder.declared.typeParameters, ...(this.given ? [`${this.given} = object`] : [])];
    const offered = steps.filter((step) => !this.stages.some((stage) => stage.step === step));
    const members: Code[] = [
      // A private field has no type in a declaration file, and there every builder would pass for a whole one.
      { kind: Property, scope: Scope.Protected, isReadonly: true, ...held },
      { kind: Constructor, parameters: [held], statements: ["this.given = given;"] },
      ...offered.map((step) => this.stepMethod(step)),
      isNested ? this.resolveMethod() : this.buildMethod(),
    ];
    return { kind: Class, name: builder.name, typeParameters, members };
  }

  private stepMethod(step: BuilderStep): Code {
    const { values } = this.blueprint;
    const isShort = step.type.length <= longestRepeatedType && !step.type.includes("\n");
    const recorded = `${keyText(step.key)}: ${isShort ? step.type : `${values}[${JSON.stringify(step.key)}]`}`;
    const result = this.builderType(step.isRequired ? `${this.given} & { ${recorded} }` : `${this.given}`);
    const next = this.builderOf(`{ ...this.given, ${keyed(step, this.stored(step))} }`);
    return { kind: Method, ...this.head(step, result), statements: [`return ${next};`] };
  }

  private head(step: BuilderStep, returnType: string): Omit<MethodSignatureStructure, "kind"> {
    const parameters = [{ name: step.variable, isRestParameter: step.isRest, type: this.parameterType(step) }];
    return { leadingTrivia: step.doc, name: step.step, parameters, returnType };
  }

  private parameterType(step: BuilderStep): string {
    const { project, file, declaration } = this.setting.subject;
    const nested = this.setting.nestedAt(step);
    // Under this option, an options object tells a missing property from one that is `undefined`.
    const isExact = this.blueprint.recipe.options && project.options.exactOptionalPropertyTypes;
    const loosened = (type: string): string => (step.isRequired || step.isRest || isExact ? type : orUndefined(type));
    if (!nested?.text.input) return loosened(step.type);
    const typeArguments = classArgumentsOf(project.checker, nested.value.type).map((type) =>
      file.speller(declaration).type(type),
    );
    return loosened([nested.text.input.name + angled(typeArguments), ...nullishIn(step.type)].join(" | "));
  }

  /** What the builder keeps of a step's argument. */
  private stored(step: BuilderStep, argument = step.variable): string {
    const nested = this.setting.nestedAt(step);
    if (!nested) return argument;
    const { checker, options } = this.setting.subject.project;
    const parts = unionParts(checker.getTypeOfSymbol(step.symbol));
    const mayBeNullish = !step.isRequired || parts.length > 1 || !(options.strictNullChecks ?? options.strict ?? true);
    return `${mayBeNullish ? `${argument} && ` : ""}${nested.text.blueprint.builder.name}.resolve(${argument})`;
  }

  private buildMethod(): Code {
    const { values, product } = this.blueprint;
    const parameters = this.given ? [{ name: "this", type: this.builderType(values) }] : [];
    const leadingTrivia = this.given ? "/** Compiles once every required value is given. */\n" : "";
    const statements = this.construction("this.given");
    return { kind: Method, leadingTrivia, name: "build", parameters, returnType: product, statements };
  }

  private resolveMethod(): Code {
    const { product, typeParameters, steps } = this.blueprint;
    const step = freeName("step", (name) => steps.some(({ variable }) => variable === name));
    const start = this.given ? `new ${this.blueprint.builder.applied}({})` : this.start();
    return {
      kind: Method,
      isStatic: true,
      name: "resolve",
      typeParameters: typeParameters.map(({ text }) => text),
      parameters: [{ name: step, type: this.input?.applied }],
      returnType: product,
      statements: [
        `if (typeof ${step} !== "function") return ${step};`,
        ...this.construction(`${step}(${start}).given`),
      ],
    };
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

function keyed(step: BuilderStep, value: string): string {
  return value === step.key ? value : `${keyText(step.key)}: ${value}`;
}
