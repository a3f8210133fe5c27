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
  type Host,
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

interface Route {
  readonly helper: FunctionHost;
  /** Its calls in the host and in the other helpers. */
  readonly calls: readonly Rewrite[];
  /** Other code calls it too. */
  readonly isShared: boolean;
}

/** `paths` are the dependencies that the helper is to be handed. */
export function routeToHelper(
  { project }: PlanContext,
  host: Host,
  helpers: readonly FunctionHost[],
  helper: FunctionHost,
  paths: readonly NamePath[],
): Route {
  const mentions = mentionsOfHost(project, helper);
  const isOnTheWay = (use: ts.Node): boolean => [host, ...helpers].some((each) => isWithinReach(each, use));
  const calls = mentions
    .filter(mayBeCalledFrom)
    .filter(isOnTheWay)
    .map((use): Rewrite => {
      const call = callOf(use);
      if (!call)
        throw unpassable(use, `\`${use.getText()}\` is handed on here, so no argument can be added to its call.`);
      return passing(project.checker, call, valueParameters(helper).length);
    });
  const isExported = ts.getCombinedModifierFlags(declarationOf(helper) ?? helper) & ts.ModifierFlags.Export;
  const isShared = Boolean(isExported) || calls.length < mentions.length;
  const early = isShared && paths.find((path) => mayRunTooEarly(project, helper, path));
  if (early) throw unpassable(helper, `\`${nameOfHost(helper)}\` may run before \`${textOfPath(early)}\` is set.`);
  return { helper, calls, isShared };
}

interface Shares {
  pathsOf(helper: FunctionHost): readonly NamePath[];
  /** What a helper takes, where that is less than the host does. */
  partOf?(helper: FunctionHost): { readonly type: string; readonly fallback: string };
}

/** The host's own idiom, which also passes the dependency down. `leaving` are its mentions. */
export function throughHelpers(
  context: PlanContext,
  host: Host,
  helpers: readonly FunctionHost[],
  leaving: readonly ts.Node[],
  idiom: Idiom,
  shares: Shares,
): Idiom {
  const { project, draft } = context;
  const holderOf = (node: ts.Node): ts.Node | undefined => [host, ...helpers].find((each) => isWithinReach(each, node));
  const routes = helpers.map((helper) => routeToHelper(context, host, helpers, helper, shares.pathsOf(helper)));
  return {
    ...idiom,
    hidesNothing: false,
    takesResult: () => false,
    holderOf: (name) =>
      idiom.holderOf?.(name) ?? helpers.map((helper) => holderOfName(project, helper, name, leaving)).find(Boolean),
    add(injected) {
      const whole = { type: injected.type, fallback: injected.defaultValue() };
      const all = [...injected.rewrites, ...routes.flatMap(({ calls }) => calls)];
      const within = (holder: ts.Node): Rewrite[] => all.filter(({ at }) => holderOf(at) === holder);
      for (const { helper, isShared } of routes) {
        // Both refuse where a caller would not bear another parameter. The calls themselves are among `all`.
        (isShared ? keepCallers : updatedCallers)(context, helper);
        const { type, fallback } = shares.partOf?.(helper) ?? whole;
        addParameter(draft, helper, {
          name: injected.name,
          type,
          fallback: isShared ? fallback : undefined,
          rewrites: within(helper),
        });
      }
      idiom.add({ ...injected, defaultValue: () => whole.fallback, rewrites: within(host) });
    },
  };
}
