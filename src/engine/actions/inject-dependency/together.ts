// Many dependencies as one parameter, whose default value is an object of the real things:
//
//   constructor(private readonly deps: MailerDeps = { readFile, env: process.env, now: () => Date.now() }) {}
//
// Each entry is what the dependency's own default value would be, and is evaluated as early, so the hazards are those of
// inject-dependency.ts. One is new: a function that is called as a member gains a `this`.
import { StructureKind, ts } from "ts-morph";
import { runnerOf } from "../../analysis/effects/evaluation";
import type { NamePath } from "../../analysis/name-paths";
import { Refusal, Unavailable } from "../../analysis/refusal";
import { isWithin } from "../../analysis/region/region";
import { textOf } from "../../edit/code-text";
import { Draft } from "../../edit/draft";
import { placeInterface } from "../../edit/interfaces/interface-text";
import { inProjectHabit } from "../../edit/names/interface-habit";
import { freeName, isIdentifier, pascalCase } from "../../edit/names/words";
import { print } from "../../edit/writer";
import {
  holderOfName,
  nameOfHost,
  type FunctionHost,
  type Host,
  type Rewrite,
} from "../../transforms/add-parameter/host";
import { idiomFor } from "../../transforms/injection/choose";
import type { Idiom } from "../../transforms/injection/idiom";
import { typeParameterIn } from "../../transforms/injection/top-level";
import type { PlanContext } from "../action";
import { mentionsAlike, type Dependency } from "./dependency";
import { routeToHelper, throughHelpers } from "./helpers";
import { mentionsToReplace, standInFor } from "./inject-dependency";
import { requireUnhidden } from "./naming";
import type { StandIn } from "./stand-in";

export interface Wanted {
  readonly dependency: Dependency;
  /** The functions of the file through which the host reaches it too. */
  readonly helpers: readonly FunctionHost[];
}

interface Entry extends Wanted {
  readonly key: string;
  readonly standIn: StandIn;
}

/** Up to here, a list of parameters is easier to read and to call. */
export const mostApart = 3;

/** Whether a parameter's type is the interface of such an object. */
export const isDepsName = (name: string): boolean => /Deps\d*$/.test(name);

/** An object that is made once, and the value of a field, are better off as parameters of their own. */
export function canJoin(context: PlanContext, dependency: Dependency): boolean {
  const { host, construction } = dependency;
  const idiom = idiomFor(context, host);
  if (!idiom.takesObject || (construction && idiom.takesResult(construction))) return false;
  return !mentionsAlike(dependency, context.project.options).map(runnerOf).some(ts.isPropertyDeclaration);
}

function memberIdiom(context: PlanContext, host: Host): Idiom {
  return { ...idiomFor(context, host), takesResult: () => false, isMember: true };
}

function standInOf(context: PlanContext, { dependency, helpers }: Wanted): StandIn {
  const { host } = dependency;
  const mentions = mentionsToReplace(context, dependency, helpers);
  const standIn = standInFor(context, dependency, mentions, memberIdiom(context, host));
  requireUnhidden(context, host, standIn.source);
  return standIn;
}

/** Those that the object can hold. Each is tried in a draft of its own, so that one that is refused leaves no trace. */
function fitting(context: PlanContext, all: readonly Wanted[]): Wanted[] {
  const taken: ts.Node[] = [];
  return all.filter((wanted) => {
    const { dependency, helpers } = wanted;
    try {
      if (!canJoin(context, dependency)) return false;
      const { type, leaving } = standInOf({ ...context, draft: new Draft(context.project) }, wanted);
      for (const helper of helpers) routeToHelper(context, dependency.host, helpers, helper, [dependency.path]);
      const overlaps = leaving.some((node) => isWithin(node, taken)) || taken.some((node) => isWithin(node, leaving));
      if (overlaps || typeParameterIn(dependency.host, type)) return false;
      taken.push(...leaving);
      return true;
    } catch (error) {
      if (error instanceof Refusal || error instanceof Unavailable) return false;
      throw error;
    }
  });
}

function entriesOf(context: PlanContext, all: readonly Wanted[]): Entry[] {
  const keys = new Set<string>();
  return all.map((wanted) => {
    const standIn = standInOf(context, wanted);
    const names = standIn.names.filter(isIdentifier);
    const key = names.find((name) => !keys.has(name)) ?? freeName(names[0] ?? "value", (name) => keys.has(name));
    keys.add(key);
    return { ...wanted, key, standIn };
  });
}

function literalOf(entries: readonly Entry[]): string {
  const properties = entries.map(({ key, standIn }) => {
    const value = standIn.real(textOf(standIn.source));
    return value === key ? key : `${key}: ${value}`;
  });
  if (properties.length <= mostApart) return `{ ${properties.join(", ")} }`;
  return `{\n${properties.map((each) => `  ${each},\n`).join("")}}`;
}

function rewritesOf({ key, standIn }: Entry): Rewrite[] {
  return standIn
    .place(key)
    .rewrites.map((rewrite) => ({ ...rewrite, edits: (deps) => rewrite.edits(`${deps}.${key}`) }));
}

export function injectTogether(context: PlanContext, host: Host, all: readonly Wanted[]): void {
  const { draft, project } = context;
  const chosen = fitting(context, all);
  const [first] = chosen;
  if (!first || chosen.length <= mostApart) throw new Unavailable("So few dependencies need no object.");
  const file = draft.file(host);
  const type = file.claimName(inProjectHabit(project.snapshot, file.path, [`${pascalCase(nameOfHost(host))}Deps`]));
  const entries = entriesOf(context, chosen);
  const members = entries.map(({ key, standIn }) =>
    print({ kind: StructureKind.PropertySignature, name: key, type: standIn.type, isReadonly: true }),
  );
  placeInterface(file, type, { parameters: [], parametersText: "", members }, host);

  const helpers = [...new Set(entries.flatMap((entry) => entry.helpers))];
  const neededBy = (helper: FunctionHost): Entry[] => entries.filter((entry) => entry.helpers.includes(helper));
  const idiom = throughHelpers(context, host, helpers, [], memberIdiom(context, host), {
    pathsOf: (helper): NamePath[] => neededBy(helper).map(({ dependency }) => dependency.path),
    partOf(helper) {
      const part = neededBy(helper);
      const keys = part.map(({ key }) => JSON.stringify(key)).join(" | ");
      return { type: part.length < entries.length ? `Pick<${type}, ${keys}>` : type, fallback: literalOf(part) };
    },
  });
  const name = freeName("deps", (each) => Boolean(holderOfName(project, host, each, []) ?? idiom.holderOf?.(each)));
  idiom.add({
    name,
    type,
    title: type,
    rewrites: entries.flatMap(rewritesOf),
    source: first.dependency.path,
    real: () => literalOf(entries),
    defaultValue: () => literalOf(entries),
    isShared: entries.every(({ standIn }) => standIn.isShared),
  });
}
