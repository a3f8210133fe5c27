import { ts } from "ts-morph";
import { isHookName } from "../../ecosystem/view-frameworks";
import { isJsxComponent, nameOfHost, type Host } from "../add-parameter/host";
import { frameworkOf } from "../containers/frameworks";
import type { PlanContext } from "../context";
import { angularToken } from "./angular-token";
import { hookParameter } from "./hooks";
import type { Idiom } from "./idiom";
import { nestProvider } from "./nest-provider";
import { lastParameter } from "./parameter";
import { optionalProp } from "./prop";

export function idiomFor(context: PlanContext, host: Host): Idiom {
  if (ts.isClassLike(host)) {
    const framework = frameworkOf(context.project, host);
    if (framework?.id === "angular") return angularToken(context, host, framework);
    return framework?.id === "nest" ? nestProvider(context, host, framework) : lastParameter(context, host);
  }
  if (isJsxComponent(host)) return optionalProp(context, host);
  return isHookName(nameOfHost(host)) ? hookParameter(context, host) : lastParameter(context, host);
}
