import { ts } from "ts-morph";

/** A framework that injects a constructor's parameters by their types. */
export interface Framework {
  readonly id: "nest" | "angular" | "tsyringe" | "inversify";
  readonly package: string;
  /** The decorator that names a token. */
  readonly inject: string;
  /** The decorator that names a token for a list of all its values, where an alias can stand for that. */
  readonly injectAll?: string;
  /** Decorators that say how to inject, and leave what to inject to the type. */
  readonly qualifiers: readonly string[];
}

export const containerFrameworks: readonly Framework[] = [
  { id: "nest", package: "@nestjs/common", inject: "Inject", qualifiers: ["Optional"] },
  { id: "angular", package: "@angular/core", inject: "Inject", qualifiers: ["Optional", "Self", "SkipSelf", "Host"] },
  { id: "tsyringe", package: "tsyringe", inject: "inject", qualifiers: [] },
  {
    id: "inversify",
    package: "inversify",
    inject: "inject",
    injectAll: "multiInject",
    qualifiers: ["optional", "named", "tagged", "targetName"],
  },
];

/** The option of Angular's `inject()` that each of its qualifiers stands for. */
export const angularLookups: Readonly<Record<string, string>> = {
  Optional: "optional",
  Self: "self",
  SkipSelf: "skipSelf",
  Host: "host",
};

/** The keys of Nest's and Angular's metadata that list providers. */
export const providerKeys: readonly string[] = ["providers", "viewProviders"];

/** The keys whose classes are built with the `providers` beside them. */
export const consumerKeys: readonly string[] = ["providers", "controllers", "declarations"];

/** Whether a method of Nest builds the class that it is given, in a module that need not list it. */
export function buildsItsArgument(method: string): boolean {
  return method === "apply" || method === "create";
}

/** Whether code is Inversify's `bind(A).toService(B)` or `toResolvedValue`. For a new `A`, no other code can notice it. */
export function bindsAlias(code: ts.Node): boolean {
  if (ts.isExpressionStatement(code) || ts.isCallExpression(code)) return bindsAlias(code.expression);
  if (!ts.isPropertyAccessExpression(code)) return false;
  return code.name.text === "toService" || code.name.text === "toResolvedValue" || bindsAlias(code.expression);
}
