// A template's expression as TypeScript.
import type { AST, BindingPipe, TemplateLiteral } from "@angular/compiler";
import { angular } from "./parser";
import { unseenUse, type Scaffold, type Written } from "./scaffold";

/** Where an expression stands. */
export interface TemplateView {
  readonly scaffold: Scaffold;
  /** Where the text that was parsed begins. */
  readonly start: Written;
  /** The code's name for each of the template's variables. */
  readonly variables: ReadonlyMap<string, string>;
  /** The conditions under which it is shown, which hold in its listeners too. */
  readonly conditions: readonly string[];
}

/** Thrown for syntax that the parser knows and this code does not. */
export class UnknownSyntax extends Error {}

export function markAt({ scaffold, start }: TemplateView, offset: number): string {
  return scaffold.mark({ ...start, offset: start.offset + offset });
}

function pipeCode(view: TemplateView, { name, exp, args }: BindingPipe): string {
  const { scaffold } = view;
  const pipe = scaffold.directives.pipe(name, scaffold.source);
  const type = pipe && scaffold.instanceType(pipe);
  const values = [exp, ...args].map((each) => expressionCode(view, each));
  if (type) return `${scaffold.declare(name, type)}.transform(${values.join(", ")})`;
  return `(${values.map((value) => `${unseenUse}(${value})`).join(", ")})`;
}

function templateCode(view: TemplateView, { expressions }: TemplateLiteral): string {
  return `\`${expressions.map((each) => `\${${expressionCode(view, each)}}`).join("")}\``;
}

function bareCodeOf(view: TemplateView, node: AST): string {
  const ng = angular();
  const code = (inner: AST): string => expressionCode(view, inner);
  const list = (items: readonly AST[]): string => items.map(code).join(", ");
  const isBare = (read: AST): read is InstanceType<typeof ng.PropertyRead> =>
    read instanceof ng.PropertyRead &&
    read.receiver instanceof ng.ImplicitReceiver &&
    !(read.receiver instanceof ng.ThisReceiver);
  if (node instanceof ng.ImplicitReceiver) return "this";
  if (node instanceof ng.PropertyRead || node instanceof ng.SafePropertyRead) {
    const variable = isBare(node) ? view.variables.get(node.name) : undefined;
    const dot = node instanceof ng.SafePropertyRead ? "?." : ".";
    return variable ?? `${code(node.receiver)}${dot}${markAt(view, node.nameSpan.start)}${node.name}`;
  }
  if (node instanceof ng.KeyedRead) return `${code(node.receiver)}[${code(node.key)}]`;
  if (node instanceof ng.SafeKeyedRead) return `${code(node.receiver)}?.[${code(node.key)}]`;
  if (node instanceof ng.Call) {
    const isCast = isBare(node.receiver) && node.receiver.name === "$any";
    return isCast ? `(${list(node.args)} as any)` : `${code(node.receiver)}(${list(node.args)})`;
  }
  if (node instanceof ng.SafeCall) return `${code(node.receiver)}?.(${list(node.args)})`;
  if (node instanceof ng.BindingPipe) return pipeCode(view, node);
  if (node instanceof ng.Unary) return `(${node.operator}${code(node.expr)})`;
  if (node instanceof ng.Binary) return `(${code(node.left)} ${node.operation} ${code(node.right)})`;
  if (node instanceof ng.Conditional)
    return `(${code(node.condition)} ? ${code(node.trueExp)} : ${code(node.falseExp)})`;
  if (node instanceof ng.PrefixNot) return `(!${code(node.expression)})`;
  if (node instanceof ng.TypeofExpression) return `(typeof ${code(node.expression)})`;
  if (node instanceof ng.VoidExpression) return `(void ${code(node.expression)})`;
  if (node instanceof ng.NonNullAssert) return `${code(node.expression)}!`;
  if (node instanceof ng.ParenthesizedExpression) return code(node.expression);
  if (node instanceof ng.LiteralPrimitive) return JSON.stringify(node.value) ?? "undefined";
  if (node instanceof ng.LiteralArray) return `[${list(node.expressions)}]`;
  if (node instanceof ng.LiteralMap)
    return `({ ${node.keys.map(({ key }, index) => `${JSON.stringify(key)}: ${code(node.values[index])}`).join(", ")} })`;
  if (node instanceof ng.Interpolation) return `("" + ${node.expressions.map(code).join(" + ")})`;
  if (node instanceof ng.TemplateLiteral) return templateCode(view, node);
  if (node instanceof ng.TaggedTemplateLiteral) return code(node.tag) + templateCode(view, node.template);
  if (node instanceof ng.Chain) return node.expressions.map(code).join("; ");
  if (node instanceof ng.EmptyExpr) return "undefined";
  throw new UnknownSyntax();
}

export function expressionCode(view: TemplateView, node: AST): string {
  if (node instanceof angular().ASTWithSource) return expressionCode(view, node.ast);
  return markAt(view, node.sourceSpan.start) + bareCodeOf(view, node);
}

/** `view` with more variables, each under a name of its own. */
export function withVariables(view: TemplateView, names: readonly string[]): TemplateView {
  const added = names.map((name): [string, string] => [name, view.scaffold.name(name)]);
  return { ...view, variables: new Map([...view.variables, ...added]) };
}

/** A function that runs `body` for an event. Without `type`, the place where it stands gives `$event` one. */
export function listenerCode(view: TemplateView, body: (inner: TemplateView) => string, type = ""): string {
  const inner = { ...view, variables: new Map([...view.variables, ["$event", "$event"]]) };
  const guards = view.conditions.map((condition) => `if (!${condition}) return; `).join("");
  return `(($event${type}) => { ${guards}${body(inner)}; })`;
}
