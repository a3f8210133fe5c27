// A dependency that the host reaches through other functions of its file. Each of those gets the parameter too:
//
//   function stamp() { return Date.now(); }        function stamp(now: () => number) { return now(); }
//   class Log { add() { stamp(); } }               class Log { add() { stamp(this.now); } }
//
// A helper that other code calls as well keeps the old expression as its default value.
import { ts } from "ts-morph";
import { callOf } from "../../analysis/effects/evaluation";
import { existenceTestOf } from "../../analysis/globals";
import { rootOf, textOfPath, type NamePath } from "../../analysis/name-paths";
import { refuse } from "../../analysis/refusal";
import { mayBeCalledFrom } from "../../analysis/uses/direct";
import { addParameter } from "../../transforms/add-parameter/add-parameter";
import { keepCallers, mentionsOfHost, updatedCallers } from "../../transforms/add-parameter/callers";
import { passing } from "../../transforms/add-parameter/calls";
import { mayRunTooEarly } from "../../transforms/add-parameter/default-value";
import {
  declarationOf,
  holderOfName,
  isJsxComponent,
  isWithinReach,
  nameOfHost,
  type FunctionHost,
  type Rewrite,
} from "../../transforms/add-parameter/host";
import { valueParameters } from "../../transforms/add-parameter/signature";
import type { Idiom } from "../../transforms/injection/idiom";
import type { PlanContext } from "../action";
import { mentionsAlike, type Dependency } from "./dependency";

const unpassable = (at: ts.Node, cause: string): Error =>
  refuse("not-passable", at, cause, "Inject the function that uses it instead.");

export function mentionsInHelpers(
  { project }: PlanContext,
  dependency: Dependency,
  helpers: readonly FunctionHost[],
): NamePath[] {
  return helpers.flatMap((helper) => {
    const mentions = mentionsAlike({ ...dependency, host: helper }, project.options);
    const stuck =
      mentions.find((mention) => !isWithinReach(helper, mention)) ??
      existenceTestOf(project.checker, helper, rootOf(dependency.path)) ??
      (isJsxComponent(helper) ? helper : undefined);
    if (stuck)
      throw unpassable(stuck, `\`${nameOfHost(helper)}\` cannot be handed \`${textOfPath(dependency.path)}\`.`);
    return mentions;
  });
}

/** The host's own idiom, which also passes the dependency down. `leaving` are its mentions. */
export function throughHelpers(
  context: PlanContext,
  { host, path }: Dependency,
  helpers: readonly FunctionHost[],
  leaving: readonly ts.Node[],
  idiom: Idiom,
): Idiom {
  const { project, draft } = context;
  const holderOf = (node: ts.Node): ts.Node | undefined => [host, ...helpers].find((each) => isWithinReach(each, node));
  const routes = helpers.map((helper) => {
    const uses = mentionsOfHost(project, helper).filter(mayBeCalledFrom);
    const calls = uses.filter(holderOf).map((use): Rewrite => {
      const call = callOf(use);
      if (!call)
        throw unpassable(use, `\`${use.getText()}\` is handed on here, so no argument can be added to its call.`);
      return passing(project.checker, call, valueParameters(helper).length);
    });
    const isExported = ts.getCombinedModifierFlags(declarationOf(helper) ?? helper) & ts.ModifierFlags.Export;
    const isShared = Boolean(isExported) || calls.length < mentionsOfHost(project, helper).length;
    if (isShared && mayRunTooEarly(project, helper, path))
      throw unpassable(helper, `\`${nameOfHost(helper)}\` may run before \`${textOfPath(path)}\` is set.`);
    return { helper, calls, isShared };
  });
  return {
    ...idiom,
    takesResult: () => false,
    holderOf: (name) =>
      idiom.holderOf?.(name) ?? helpers.map((helper) => holderOfName(project, helper, name, leaving)).find(Boolean),
    add(injected) {
      const fallback = injected.defaultValue();
      const all = [...injected.rewrites, ...routes.flatMap(({ calls }) => calls)];
      const within = (holder: ts.Node): Rewrite[] => all.filter(({ at }) => holderOf(at) === holder);
      for (const { helper, isShared } of routes) {
        // Both refuse where a caller would not bear another parameter. The calls themselves are among `all`.
        (isShared ? keepCallers : updatedCallers)(context, helper);
        const { name, type } = injected;
        addParameter(draft, helper, {
          name,
          type,
          fallback: isShared ? fallback : undefined,
          rewrites: within(helper),
        });
      }
      idiom.add({ ...injected, defaultValue: () => fallback, rewrites: within(host) });
    },
  };
}
