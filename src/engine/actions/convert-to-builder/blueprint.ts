// A recipe with the names and the types that its builder has in the class's file.
import { ts } from "ts-morph";
import { instanceTypeOf } from "../../analysis/class-family";
import { symbolOfClass } from "../../analysis/constructions";
import { isOptionalMember, isPublic } from "../../analysis/members";
import { docOf, parameterDocOf } from "../../edit/comments";
import { capitalized, freeName } from "../../edit/names/words";
import { angled } from "../../edit/speller/spelled";
import type { Speller } from "../../edit/speller/speller";
import { mentions, readsValue, isTypeName, nullishIn } from "../../edit/speller/type-text";
import { aroundClass } from "../../transforms/constructions/free-names";
import { spelledConstructor, typeParameterText } from "../../transforms/constructions/signatures";
import type { ConstructedClass } from "../../transforms/constructions/subject";
import type { Recipe, BuilderValue } from "./recipe";

export interface BuilderStep extends BuilderValue {
  readonly value: BuilderValue;
  /** Without the `undefined` that an optional value adds. */
  readonly type: string;
  readonly doc: string;
}

export interface TypeParameter {
  readonly name: string;
  readonly constraint: string;
  readonly text: string;
  readonly withDefault: string;
}

/** A new declaration, with only those of the class's type parameters that it mentions. */
export interface Generic {
  readonly name: string;
  /** What its structure starts with. */
  readonly declared: { readonly name: string; readonly typeParameters: string[] };
  /** `Name<T>` */
  readonly applied: string;
  readonly parameters: readonly TypeParameter[];
}

export class Blueprint {
  /** The class as the builder's file names it, and its instances' type. */
  readonly className: string;
  readonly product: string;
  readonly typeParameters: readonly TypeParameter[];
  readonly steps: readonly BuilderStep[];
  readonly builder: Generic;
  /** The type of all values. It is declared only if the constructor's options have no name of their own. */
  readonly values: string;
  readonly declaredValues: Generic | undefined;
  readonly optionsType: string | undefined;
  private readonly stem: string;

  constructor(
    private readonly subject: ConstructedClass,
    readonly recipe: Recipe,
    readonly isNested: boolean,
  ) {
    const { declaration, options } = recipe;
    const { file, project } = subject;
    const speller = file.speller(subject.declaration);
    const name = declaration.name.text;
    this.className = file.imports.symbol(symbolOfClass(project.checker, declaration), subject.declaration) ?? name;
    this.product = this.className + speller.typeArguments(declaration);
    this.typeParameters = (declaration.typeParameters ?? []).map((node) => ({
      name: node.name.text,
      constraint: node.constraint ? speller.typeNode(node.constraint) : "",
      text: typeParameterText(speller, node, false),
      withDefault: typeParameterText(speller, node, true),
    }));
    const { parameters } = spelledConstructor(file, declaration, recipe.signature, speller);
    const types = recipe.values.map((value, index) =>
      options ? speller.property(options.type, value.symbol) : parameters[index]?.type,
    );
    const isTaken = (name: string): boolean => recipe.values.some(({ variable }) => variable === name);
    this.steps = recipe.values.map((value, index) => {
      const hides = types.some((type = "") => readsValue(type, value.variable));
      const variable = hides ? freeName(`${value.variable}Value`, isTaken) : value.variable;
      return { ...value, value, variable, type: types[index] ?? "unknown", doc: this.docOf(value.symbol) };
    });
    this.optionsType = options && this.spellOptions(speller, options.type, parameters[0]?.type);
    const needs = [this.optionsType ?? "", ...this.steps.map(({ type }) => type)];
    const stem = capitalized(name);
    this.stem = isNested && declaration === subject.declaration ? `Nested${stem}` : stem;
    this.builder = this.claim("Builder", isNested ? needs : [this.product]);
    const hasName = this.optionsType !== undefined && isTypeName(this.optionsType);
    this.declaredValues = hasName ? undefined : this.claim("Values", needs);
    this.values = this.declaredValues?.applied ?? this.optionsType ?? "";
  }

  get required(): BuilderStep[] {
    return this.steps.filter(({ isRequired }) => isRequired);
  }

  /** Whether any function passes for an instance, as it does where a class has nothing but a `name`. */
  get admitsFunctions(): boolean {
    const members = instanceTypeOf(this.subject.project.checker, this.recipe.declaration).getProperties();
    const isOnFunctions = (member: ts.Symbol): boolean => isPublic(member) && member.name in Function.prototype;
    return members.every((member) => isOptionalMember(member) || isOnFunctions(member));
  }

  /** Claims the name of a new type, such as `PizzaValues`. `body` is the types that it will mention. */
  claim(suffix: string, body: readonly string[]): Generic {
    const { subject } = this;
    const wanted = this.stem + suffix;
    const name = subject.file.claimName(
      [wanted, ...(this.isNested ? [capitalized(subject.name) + wanted] : [])],
      aroundClass(subject),
    );
    const types = new Set(body);
    const isMentioned = (parameter: TypeParameter): boolean =>
      [...types].some((type) => mentions(type, parameter.name));
    for (const type of types)
      for (const each of this.typeParameters) if (mentions(type, each.name)) types.add(each.constraint);
    const parameters = this.typeParameters.filter(isMentioned);
    const declared = { name, typeParameters: parameters.map(({ text }) => text) };
    return { name, declared, applied: name + angled(parameters.map((parameter) => parameter.name)), parameters };
  }

  private spellOptions(speller: Speller, type: ts.Type, written: string | undefined): string {
    return written === undefined || nullishIn(written).length > 0 ? speller.type(type) : written;
  }

  /** The value's own doc comment, or what a `@param` tag says of it. */
  private docOf(symbol: ts.Symbol): string {
    const { project } = this.subject;
    const [declaration] = symbol.declarations ?? [];
    if (!declaration || !project.isOwn(declaration)) return "";
    const lines = ts.isParameter(declaration) ? parameterDocOf(declaration) : [];
    if (lines.length === 0 || docOf(declaration)) return docOf(declaration);
    return lines.length === 1
      ? `/** ${lines[0]} */\n`
      : `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;
  }
}
