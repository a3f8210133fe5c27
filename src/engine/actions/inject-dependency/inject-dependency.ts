// Hazards:
// - A default value is evaluated once, as the call starts. The mention may have run later, more often or not at all.
// - A value may not be set yet when a function is called while modules load, and a global may not exist.
// - A test may replace a global or an export after the object was made (replaced.ts).
// - A method has to keep its `this`, and a plain function must not gain one.
// - A test narrows a variable, but not a call of the function that reads it.
// - The parameter's name may hide what the body or the default value reads.
// - A caller may pass more arguments than were declared.
// - A class's new field is set late, shows when the object is printed or copied, and may be read through a proxy.
import { ts } from "ts-morph";
import { classOfType } from "../../analysis/class-family";
import { constructorOf } from "../../analysis/constructions";
import { isThis } from "../../analysis/effects/evaluation";
import { lastNameOf, rootOf, textOfPath, type NamePath } from "../../analysis/name-paths";
import { placeOf, refuse, Unavailable } from "../../analysis/refusal";
import { spanOf } from "../../analysis/syntax";
import { shapeOption } from "../../edit/shapes/shapes";
import { optionsAt } from "../../program/options";
import { classesConstructedAs, requireNoFrameworkCall } from "../../transforms/add-parameter/callers";
import {
  declarationOf,
  isWithinReach,
  nameOfHost,
  serverFunctionAround,
  type FunctionHost,
} from "../../transforms/add-parameter/host";
import { idiomFor } from "../../transforms/injection/choose";
import type { Idiom } from "../../transforms/injection/idiom";
import { updatesCallers } from "../../transforms/injection/parameter";
import type { Action, PlanContext } from "../action";
import { calledByCallee } from "./arguments";
import { constructionStandIn, objectFor } from "./construction";
import { dependencyAt, mentionsAlike, type Dependency } from "./dependency";
import { mentionsInHelpers, throughHelpers } from "./helpers";
import { meritOfInjection } from "./merit";
import { besideName, chooseName } from "./naming";
import { otherNameFor } from "./other-name";
import { referenceStandIn } from "./reference";
import type { StandIn } from "./stand-in";

export const injectDependency: Action = {
  id: "inject-dependency",
  title: "Inject dependency",
  kind: "refactor.rewrite.inject",
  summary:
    "Turns a `new`, an import, a global or a sibling method that a function or class uses into its last parameter.",
  options: [
    { name: "name", type: "identifier", description: "The parameter's name." },
    { name: "interface", type: "identifier", description: "The name of the parameter's interface." },
    {
      name: "callers",
      type: "choice",
      choices: ["keep", "update"],
      default: "keep",
      description: "Make the old expression the default value (keep), or have every caller pass it (update).",
    },
    shapeOption,
  ],

  offer({ snapshot, source, node }) {
    const dependency = dependencyAt(node, optionsAt(snapshot, source.fileName));
    if (!dependency) return [];
    const { host, path, construction, creation } = dependency;
    const what = creation ? node.getText() : `${construction ? "new " : ""}${textOfPath(path)}`;
    const span = spanOf(creation ? node : (construction ?? lastNameOf(path)));
    const into = declarationOf(host) ? ` into '${nameOfHost(host)}'` : "";
    return [{ title: `Inject dependency '${what}'${into}`, span }];
  },

  merit({ snapshot, source, node }) {
    const dependency = dependencyAt(node, optionsAt(snapshot, source.fileName));
    return dependency ? meritOfInjection(snapshot, dependency) : "pointless";
  },

  plan(context) {
    const dependency = dependencyAt(context.node, context.project.options);
    if (!dependency) throw new Unavailable("There is no hard-wired dependency here.");
    noteOutOfReach(context, dependency);
    injectInto(context, dependency);
  },
};

/** `helpers` are the functions of the file through which the host reaches the dependency too. */
export function mentionsToReplace(
  context: PlanContext,
  dependency: Dependency,
  helpers: readonly FunctionHost[],
): NamePath[] {
  const { host } = dependency;
  requireNoFrameworkCall(context.snapshot, serverFunctionAround(host, dependency.path) ?? host);
  if (!ts.isClassLike(host) && !declarationOf(host)) throw calledByCallee(host);
  const inHelpers = mentionsInHelpers(context, dependency, helpers);
  return [...reachableMentions(context, dependency, inHelpers), ...inHelpers];
}

export function injectInto(context: PlanContext, dependency: Dependency, helpers: readonly FunctionHost[] = []): void {
  const { host, path } = dependency;
  const mentions = mentionsToReplace(context, dependency, helpers);
  const own = idiomFor(context, host);
  const idiom =
    helpers.length > 0 ? throughHelpers(context, host, helpers, mentions, own, { pathsOf: () => [path] }) : own;
  if (updatesCallers(context)) requirePassable(context, dependency);
  const standIn = standInFor(context, dependency, mentions, idiom);
  const root = rootOf(path);
  const other = otherNameFor(context, root, standIn, [host, ...helpers]);
  const name = chooseName(context, dependency, standIn, idiom, other);
  const isHidden = name === root.getText() && !idiom.hidesNothing;
  const written = besideName(context, dependency, standIn, isHidden ? other : undefined);
  idiom.add({ ...standIn, ...standIn.place(name), name, ...written });
  context.draft.introduce(context.draft.file(host), name);
}

export function standInFor(
  context: PlanContext,
  dependency: Dependency,
  mentions: readonly NamePath[],
  idiom: Idiom,
): StandIn {
  const { construction, creation } = dependency;
  if (construction) return constructionStandIn(context, dependency, construction, mentions, idiom);
  if (creation && idiom.takesResult(creation)) return objectFor(context, dependency, creation);
  return referenceStandIn(context, dependency, mentions, idiom);
}

function noteOutOfReach(context: PlanContext, dependency: Dependency): void {
  const { host, path, construction } = dependency;
  const left = mentionsAlike(dependency, context.project.options)
    .filter((mention) => !isWithinReach(host, mention))
    .map(placeOf);
  if (!left[0]) return;
  const where = `${context.snapshot.shown(left[0].file)}:${[...new Set(left.map(({ line }) => line))].join(", ")}`;
  context.draft.note(
    `\`${construction ? "new " : ""}${textOfPath(path)}\` stays where the new parameter is out of reach: ${where}.`,
  );
}

function reachableMentions(context: PlanContext, dependency: Dependency, inHelpers: readonly NamePath[]): NamePath[] {
  const { host, path } = dependency;
  if (!isWithinReach(host, path) && !inHelpers.includes(path)) {
    const cause = `\`${textOfPath(path)}\` stands in a parameter's default value, which cannot read a later parameter.`;
    throw refuse("in-default", path, cause, "Callers can replace it already, by passing that parameter.");
  }
  return mentionsAlike(dependency, context.project.options).filter((mention) => isWithinReach(host, mention));
}

function requirePassable({ project }: PlanContext, { host, path, construction }: Dependency): void {
  const { checker } = project;
  const refusal = (cause: string): Error =>
    refuse("not-passable", path, cause, "Leave out `callers=update`, to keep it as the default value.");
  if (isThis(rootOf(path)))
    throw refusal(`\`${textOfPath(path)}\` belongs to the object itself, which its callers do not have yet.`);
  const made = construction && classOfType(checker.getTypeAtLocation(construction));
  if (!made) return;
  if (constructorOf(checker, made).access !== "public")
    throw refusal(`The constructor of \`${path.getText()}\` is not public, so callers could not use it.`);
  if (ts.isClassLike(host) && classesConstructedAs(project, host).includes(made))
    throw refusal(`\`new ${path.getText()}\` would itself need the function that callers are to make of it.`);
}
