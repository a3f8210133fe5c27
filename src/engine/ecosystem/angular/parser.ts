import { createRequire } from "node:module";
import type * as Angular from "@angular/compiler";

let loaded: typeof Angular | undefined;

/** Angular's own parser, loaded when the first template needs it. */
export function angular(): typeof Angular {
  return (loaded ??= createRequire(import.meta.url)("./angular-tools.cjs") as typeof Angular);
}
