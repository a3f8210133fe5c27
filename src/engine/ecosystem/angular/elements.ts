// What an element binds: a value goes into a directive's input, and an output's values come back as `$event`.
import type { TmplAstBoundAttribute, TmplAstBoundEvent, TmplAstElement, TmplAstTemplate } from "@angular/compiler";
import type { ts } from "ts-morph";
import { hasOwnView, type Bindings, type DirectiveInput } from "./directives";
import { expressionCode, listenerCode, markAt, type TemplateView } from "./expressions";
import { angular } from "./parser";
import { unseenUse } from "./scaffold";

export type Tag = TmplAstElement | TmplAstTemplate;

/** A directive on one element. */
export interface Instance extends Bindings {
  readonly owner: ts.ClassDeclaration;
  /** Undefined, like `typeName`, for a class that cannot be named. */
  readonly variable: string | undefined;
  readonly typeName: string | undefined;
}

/** The element under a `*directive` keeps its own bindings, which the parser also copies to the template. */
function isShorthand(tag: Tag): tag is TmplAstTemplate {
  return tag instanceof angular().TmplAstTemplate && !/(^|:)ng-template$/.test(tag.tagName ?? "");
}

export function inputsOf(tag: Tag): TmplAstBoundAttribute[] {
  if (!isShorthand(tag)) return tag.inputs;
  return tag.templateAttrs.filter((each) => each instanceof angular().TmplAstBoundAttribute);
}

export function instancesOn({ scaffold }: TemplateView, tag: Tag): Instance[] {
  const { directives, source } = scaffold;
  return directives.matching(angular().createCssSelectorFromNode(tag), source).map((owner) => {
    const typeName = scaffold.typeName(owner);
    const word = owner.name?.text ?? "directive";
    const variable = typeName && (owner.typeParameters ? scaffold.name(word) : scaffold.declare(word, typeName));
    return { ...directives.bindingsOf(owner), owner, typeName, variable };
  });
}

/** What `#name` or `#name="exportAs"` stands for. */
export function referenceCode(instances: readonly Instance[], value: string): string {
  const meant = instances.find(({ owner, exportAs }) => (value ? exportAs.includes(value) : hasOwnView(owner)));
  return meant?.variable ?? "_any";
}

interface Bound {
  readonly input: DirectiveInput;
  readonly value: string;
  readonly mark: string;
}

function assignmentCode(variable: string | undefined, { input, value, mark }: Bound): string {
  if (!variable || input.kind === "transformed") return `${mark}${unseenUse}(${value});`;
  const member = `${variable}[${JSON.stringify(input.member)}]`;
  return `${mark}${input.kind === "signal" ? `_signalInput(${member}).value` : member} = ${value};`;
}

/** A generic directive infers its type arguments from its inputs, which have to meet its constraints too. */
function genericCode(
  { scaffold }: TemplateView,
  { owner, variable, typeName }: Instance,
  bound: readonly Bound[],
): string[] {
  const typeParameters = owner.typeParameters ?? [];
  const names = typeParameters.map((_, index) => `T${index}`);
  const type = `${typeName}<${names.join(", ")}>`;
  const inferring = bound.filter(({ input }) => input.kind !== "transformed");
  const parameters = inferring.map(({ input }, index) => {
    const member = `${type}[${JSON.stringify(input.member)}]`;
    return `input${index}: ${input.kind === "signal" ? `ReturnType<${member}>` : member}`;
  });
  const make = scaffold.name("make");
  const declared = names.map((name) => `${name} = any`).join(", ");
  scaffold.add(`declare function ${make}<${declared}>(${parameters.join(", ")}): ${type};`);
  const isConstrained = typeParameters.some(({ constraint }) => constraint);
  const widest = isConstrained ? scaffold.declare("widest", scaffold.instanceType(owner) ?? "any") : undefined;
  return [
    `var ${variable} = ${make}(${inferring.map(({ value }) => value).join(", ")});`,
    ...bound.filter((each) => widest || !inferring.includes(each)).map((each) => assignmentCode(widest, each)),
  ];
}

function outputCode(
  view: TemplateView,
  event: TmplAstBoundEvent,
  instances: readonly Instance[],
  twoWay?: string,
): string[] {
  const mark = markAt(view, event.sourceSpan.start.offset);
  const body = (inner: TemplateView): string =>
    twoWay
      ? `${twoWay}.value = $event; ${expressionCode(inner, event.handler)} = _any`
      : expressionCode(inner, event.handler);
  const sources = instances.flatMap(({ variable, outputs }) => {
    const member = outputs.get(event.name);
    return variable && member ? `${variable}[${JSON.stringify(member)}]` : [];
  });
  if (sources.length === 0) return [`${mark}${listenerCode(view, body, ": any")};`];
  return sources.map((source) => `${mark}${source}.subscribe(${listenerCode(view, body)});`);
}

/** `handled` names the inputs that the caller writes the code of. */
export function bindingCode(
  view: TemplateView,
  tag: Tag,
  instances: readonly Instance[],
  handled: string[] = [],
): string[] {
  const { BindingType, ParsedEventType } = angular();
  const lines: string[] = [];
  const bound = new Map(instances.map((instance): [Instance, Bound[]] => [instance, []]));
  const twoWays = new Map<string, string>();
  for (const { name, type, value: expression, sourceSpan } of inputsOf(tag)) {
    if (handled.includes(name)) continue;
    const mark = markAt(view, sourceSpan.start.offset);
    let value = expressionCode(view, expression);
    if (type === BindingType.TwoWay) {
      const holder = view.scaffold.name(name);
      lines.push(`${mark}const ${holder} = _twoWay(${value});`);
      twoWays.set(`${name}Change`, holder);
      value = `${holder}.value`;
    }
    const isProperty = type === BindingType.Property || type === BindingType.TwoWay;
    const takers = isProperty ? instances.filter(({ inputs }) => inputs.has(name)) : [];
    for (const taker of takers) {
      const input = taker.inputs.get(name);
      if (input) bound.get(taker)?.push({ input, value, mark });
    }
    const mayBeHosted = isProperty && instances.some(({ hostsOthers }) => hostsOthers);
    // A custom element may do anything with a property, and asks nothing of its type.
    if (takers.length === 0) lines.push(`${mark}${mayBeHosted ? unseenUse : isProperty ? "_any" : ""}(${value});`);
  }
  for (const [instance, given] of bound) {
    const { variable, owner } = instance;
    if (variable && owner.typeParameters) lines.push(...genericCode(view, instance, given));
    else lines.push(...given.map((each) => assignmentCode(variable, each)));
  }
  for (const event of isShorthand(tag) ? [] : tag.outputs) {
    const twoWay = event.type === ParsedEventType.TwoWay ? twoWays.get(event.name) : undefined;
    lines.push(...outputCode(view, event, instances, twoWay));
  }
  return lines;
}
