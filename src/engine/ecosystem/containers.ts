/** A framework that injects a constructor's parameters by their types. */
export interface Framework {
  readonly id: "nest" | "angular" | "tsyringe" | "inversify";
  readonly package: string;
  /** The decorator that names a token. */
  readonly inject: string;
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
    qualifiers: ["optional", "named", "tagged", "targetName"],
  },
];
