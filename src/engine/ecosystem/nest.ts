// How Nest's modules provide a value under a token.
import { ts } from "ts-morph";

export interface Factory {
  readonly parameters: readonly string[];
  /** The token of each parameter. */
  readonly tokens: readonly string[];
}

/** The properties of a provider. Without a factory, the value is evaluated as the module's file loads. */
export function providerProperties(token: string, value: string, factory?: Factory): string[] {
  if (!factory) return [`provide: ${token}`, `useValue: ${value}`];
  const inject = factory.tokens.length > 0 ? [`inject: [${factory.tokens.join(", ")}]`] : [];
  const gap = value.includes("\n") ? "\n  " : " ";
  const result = value.startsWith("{") ? ` (${value})` : gap + value.replace(/\n(?=.)/g, gap);
  return [`provide: ${token}`, `useFactory: (${factory.parameters.join(", ")}) =>${result}`, ...inject];
}

/** Whether a decorator gives its class an instance for each request or consumer. */
export const narrowsScope = (decorator: ts.Decorator): boolean => /\bscope\b|\bREQUEST\b/.test(decorator.getText());

/** Whether a mention of a class only looks its provider up, so that Nest constructs nothing there. */
export function isLookupOfProvider({ parent }: ts.Node): boolean {
  const holder = ts.isArrayLiteralExpression(parent) || ts.isArrowFunction(parent) ? parent.parent : parent;
  if (ts.isPropertyAssignment(holder)) return /^(?:exports|inject|provide|useExisting)$/.test(holder.name.getText());
  const lookups = /(?:^|\.)(?:Inject|forwardRef|get|resolve|overrideProvider|toBeInstanceOf)$/;
  return ts.isCallExpression(holder) && lookups.test(holder.expression.getText());
}

const calledMembers =
  /^(?:then|onModule(?:Init|Destroy)|onApplication(?:Bootstrap|Shutdown)|beforeApplicationShutdown)$/;

/** Nest awaits a provider's value, and calls its lifecycle hooks. */
export function memberNestCalls(type: ts.Type): string | undefined {
  return type.getProperties().find(({ name }) => calledMembers.test(name))?.name;
}
