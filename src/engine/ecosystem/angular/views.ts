// A template's blocks and nested views as TypeScript's own control flow, so that types narrow as they do for Angular.
import type {
  TmplAstForLoopBlock,
  TmplAstIfBlockBranch,
  TmplAstNode,
  TmplAstSwitchBlock,
  TmplAstTemplate,
} from "@angular/compiler";
import { declaresMember } from "./directives";
import { bindingCode, inputsOf, instancesOn, referenceCode, type Instance, type Tag } from "./elements";
import { expressionCode, markAt, UnknownSyntax, withVariables, type TemplateView } from "./expressions";
import { angular } from "./parser";

const under = (view: TemplateView, condition: string): TemplateView => ({
  ...view,
  conditions: [...view.conditions, condition],
});
const declare = (view: TemplateView, name: string, value: string): string =>
  `const ${view.variables.get(name)} = ${value};`;
const loopValue = (name: string): string => (/^\$?(index|count)$/.test(name) ? "_any as number" : "_any as boolean");

function ifCode(view: TemplateView, [branch, ...others]: readonly TmplAstIfBlockBranch[]): string {
  if (!branch?.expression) return viewCode(view, branch?.children ?? []);
  const value = expressionCode(view, branch.expression);
  const alias = branch.expressionAlias?.name;
  const inner = withVariables(view, alias ? [alias] : []);
  const condition = alias ? `(${value} && ${inner.variables.get(alias)})` : value;
  const [shown, rest] = [viewCode(under(inner, condition), branch.children), ifCode(under(view, `!${value}`), others)];
  return `${alias ? declare(inner, alias, value) : ""} if (${condition}) {\n${shown}\n} else {\n${rest}\n}`;
}

function forCode(
  view: TemplateView,
  { item, expression, contextVariables, trackBy, children, empty }: TmplAstForLoopBlock,
): string {
  const inner = withVariables(view, [item.name, ...contextVariables.map(({ name }) => name)]);
  return [
    `for (const ${inner.variables.get(item.name)} of ${expressionCode(view, expression)}!) {`,
    ...contextVariables.map(({ name, value }) => declare(inner, name, loopValue(value))),
    `${expressionCode(inner, trackBy)};`,
    viewCode(inner, children),
    `}\n{${viewCode(view, empty?.children ?? [])}}`,
  ].join("\n");
}

function switchCode(view: TemplateView, { expression, cases }: TmplAstSwitchBlock): string {
  const subject = expressionCode(view, expression);
  const values = cases.map((each) => each.expression && expressionCode(view, each.expression));
  const isNone = `(${["true", ...values.flatMap((value) => (value ? `${subject} !== ${value}` : []))].join(" && ")})`;
  const clauses = cases.map(({ children }, index) => {
    const value = values[index];
    const shown = viewCode(under(view, value ? `(${subject} === ${value})` : isNone), children);
    return `${value ? `case ${value}` : "default"}: {\n${shown}\nbreak; }`;
  });
  return `switch (${subject}) {\n${clauses.join("\n")}\n}`;
}

/** `*ngIf` and `*ngFor` become the statements that they stand for. Other directives declare a context, or give `any`. */
function templateCode(view: TemplateView, template: TmplAstTemplate, instances: readonly Instance[]): string {
  const inputs = inputsOf(template);
  const given = (name: string): string | undefined => {
    const input = inputs.find((each) => each.name === name);
    return input && expressionCode(view, input.value);
  };
  const names = template.variables.map(({ name }) => name);
  const inner = withVariables(view, names);
  const variables = (valueOf: (key: string) => string): string =>
    template.variables.map(({ name, value }) => declare(inner, name, valueOf(value || "$implicit"))).join(" ");
  const [tested, listed] = [given("ngIf"), given("ngForOf")];
  const own = view.scaffold.name("context");
  if (tested ?? listed) {
    const handled = ["ngIf", "ngForOf", "ngForTrackBy"];
    const others = instances.filter((each) => !handled.some((name) => each.inputs.has(name)));
    const bindings = bindingCode(view, template, others, handled).join("\n");
    if (tested) {
      const shown = viewCode(under(inner, tested), template.children);
      return `${bindings}\nconst ${own} = ${tested}; if (${tested} && ${own}) { ${variables(() => own)}\n${shown}\n}`;
    }
    const values = variables((key) => (key === "$implicit" ? own : key === "ngForOf" ? `${listed}!` : loopValue(key)));
    const trackBy = given("ngForTrackBy");
    const tracking = trackBy ? `_trackBy(${own}, ${trackBy});` : "";
    return `${bindings}\nfor (const ${own} of ${listed}!) { ${values} ${tracking}\n${viewCode(inner, template.children)}\n}`;
  }
  const guard = instances.find(({ owner, variable }) => variable && declaresMember(owner, "ngTemplateContextGuard"));
  const guardOf = ({ typeName }: Instance): string =>
    `${view.scaffold.declare("directive", `typeof ${typeName}`)}.ngTemplateContextGuard`;
  const context = guard ? `_context(${guard.variable}, ${guardOf(guard)})` : "_any";
  const tests = inputs.filter(({ name }) =>
    instances.some(({ owner }) => declaresMember(owner, `ngTemplateGuard_${name}`)),
  );
  const condition = `(${tests.map(({ value }) => expressionCode(view, value)).join(" && ") || "_any"})`;
  return [
    ...bindingCode(view, template, instances),
    `if (${condition}) { const ${own} = ${context}; ${variables((key) => `${own}[${JSON.stringify(key)}]`)}`,
    viewCode(tests.length > 0 ? under(inner, condition) : inner, template.children),
    "}",
  ].join("\n");
}

/** The nodes of one view, without those of the views inside it. */
function flattened(nodes: readonly TmplAstNode[]): TmplAstNode[] {
  const ng = angular();
  return nodes.flatMap((node) => {
    if (node instanceof ng.TmplAstIcu) return [...Object.values(node.vars), ...Object.values(node.placeholders)];
    return node instanceof ng.TmplAstElement ? [node, ...flattened(node.children)] : node;
  });
}

function nodeCode(view: TemplateView, node: TmplAstNode, instances: readonly Instance[]): string {
  const ng = angular();
  if (node instanceof ng.TmplAstText) return "";
  if (node instanceof ng.TmplAstBoundText) return `${expressionCode(view, node.value)};`;
  if (node instanceof ng.TmplAstElement) return bindingCode(view, node, instances).join("\n");
  if (node instanceof ng.TmplAstTemplate) return templateCode(view, node, instances);
  if (node instanceof ng.TmplAstContent) return viewCode(view, node.children);
  if (node instanceof ng.TmplAstLetDeclaration) return declare(view, node.name, expressionCode(view, node.value));
  if (node instanceof ng.TmplAstIfBlock) return ifCode(view, node.branches);
  if (node instanceof ng.TmplAstForLoopBlock) return forCode(view, node);
  if (node instanceof ng.TmplAstSwitchBlock) return switchCode(view, node);
  if (!(node instanceof ng.TmplAstDeferredBlock)) throw new UnknownSyntax();
  const triggers = [node.triggers, node.prefetchTriggers, node.hydrateTriggers].flatMap(({ when }) => when ?? []);
  const parts = [node, node.placeholder, node.loading, node.error].map((part) => viewCode(view, part?.children ?? []));
  return [...triggers.map(({ value }) => `${expressionCode(view, value)};`), ...parts].join("\n");
}

/** A `#reference` or a `@let` is known in the whole of its view, before the place that declares it too. */
export function viewCode(outer: TemplateView, children: readonly TmplAstNode[]): string {
  const ng = angular();
  const nodes = flattened(children);
  const isTag = (node: TmplAstNode): node is Tag =>
    node instanceof ng.TmplAstElement || node instanceof ng.TmplAstTemplate;
  const instances = new Map<TmplAstNode, Instance[]>();
  const variables = new Map(outer.variables);
  for (const node of nodes) {
    if (node instanceof ng.TmplAstLetDeclaration) variables.set(node.name, outer.scaffold.name(node.name));
    if (!isTag(node)) continue;
    const found = instancesOn(outer, node);
    instances.set(node, found);
    for (const { name, value } of node.references) variables.set(name, referenceCode(found, value));
  }
  const view = { ...outer, variables };
  return nodes
    .map((node) => [node, nodeCode(view, node, instances.get(node) ?? [])] as const)
    .flatMap(([node, code]) => (code ? markAt(view, node.sourceSpan.start.offset) + code : []))
    .join("\n");
}
