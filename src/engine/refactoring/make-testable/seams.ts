// The ways to open a seam for one dependency, the best first. Each is a step of an existing action.
import { ts } from "ts-morph";
import type { PlanContext } from "../../actions/action";
import { extractInterface } from "../../actions/extract-interface/extract-interface";
import { dependencyAt } from "../../actions/inject-dependency/dependency";
import { injectInto } from "../../actions/inject-dependency/inject-dependency";
import { canJoin, injectTogether, type Wanted } from "../../actions/inject-dependency/together";
import { callOf } from "../../analysis/effects/evaluation";
import { constructionOf, contactsIn } from "../../analysis/effects/outside";
import { lastNameOf, textOfPath, type NamePath } from "../../analysis/name-paths";
import { Unavailable } from "../../analysis/refusal";
import { descendants } from "../../analysis/syntax";
import { hasBehaviour, passesThrough } from "../../analysis/types/kinds";
import { isStatic, type Host } from "../../transforms/add-parameter/host";
import type { StepPlan } from "./steps";
import { injectedFieldsOf, isHardWiredIn, parametersOfTested, testedNamed, type TopFunction } from "./subject";
import type { HardWired } from "./survey";

/** Thrown where an earlier step has taken the last mention along, as `new Client(process.env.KEY)` does. */
export class AlreadyDone extends Error {}

function mentionIn({ project }: PlanContext, host: Host, name: string, isMade: boolean): NamePath | undefined {
  for (const { path } of contactsIn(project, host, name.split(".")[0]))
    if (textOfPath(path) === name && isHardWiredIn(host, path) && Boolean(constructionOf(path)) === isMade) return path;
  return undefined;
}

/** A field that a call fills with a client takes that client, rather than the function that makes it. */
function cursorFor({ project: { checker } }: PlanContext, path: NamePath): ts.Node {
  const { parent } = path;
  const field = ts.isCallExpression(parent) && parent.expression === path ? parent.parent : undefined;
  if (!field || !ts.isPropertyDeclaration(field)) return lastNameOf(path);
  const type = checker.getTypeAtLocation(parent);
  const isClient = type.flags & ts.TypeFlags.Object && hasBehaviour(checker, type) && !passesThrough(checker, type);
  return isClient ? field.name : lastNameOf(path);
}

type Named = Pick<HardWired, "name" | "form" | "method" | "helpers">;

function hostIn({ source }: PlanContext, subject: string, method: string | undefined): Host {
  const owner = testedNamed(source, subject).host;
  const methods = ts.isClassDeclaration(owner) ? owner.members.filter(ts.isMethodDeclaration).filter(isStatic) : [];
  return methods.find((each) => each.body && each.name.getText() === method) ?? owner;
}

/** Undefined where it cannot be a parameter. */
function wantedIn(
  context: PlanContext,
  subject: string,
  named: Named,
  isByMember = false,
): Wanted | "done" | undefined {
  const { name, form, method } = named;
  const host = hostIn(context, subject, method);
  const helpers = named.helpers.map((helper) => testedNamed(context.source, helper).host as TopFunction);
  const [path] = [host, ...helpers].flatMap((each) => mentionIn(context, each, name, form === "construction") ?? []);
  if (!path) return "done";
  const member = ts.isPropertyAccessExpression(path.parent) && callOf(path.parent) ? path.parent.name : undefined;
  const own = helpers.length > 0 ? lastNameOf(path) : cursorFor(context, path);
  const found = dependencyAt((isByMember && member) || own, context.project.options);
  return found && { dependency: { ...found, host }, helpers };
}

interface Manner {
  readonly isByMember?: boolean;
  /** Leaves it for later if it can be a member of one object with the others. */
  readonly isOnlyApart?: boolean;
}

function injecting(subject: string, named: Named, { isByMember, isOnlyApart }: Manner = {}): StepPlan {
  return (context) => {
    const wanted = wantedIn(context, subject, named, isByMember);
    if (!wanted) throw new Unavailable("It cannot be a parameter.");
    if (wanted === "done" || (isOnlyApart && canJoin(context, wanted.dependency))) throw new AlreadyDone();
    injectInto(context, wanted.dependency, wanted.helpers);
  };
}

function narrowing(subject: string, name: string): StepPlan {
  return (context) => {
    const tested = testedNamed(context.source, subject);
    const node = [...parametersOfTested(tested), ...injectedFieldsOf(tested).map(({ field }) => field)]
      .flatMap((declaration) => descendants(declaration.name, ts.isMemberName))
      .findLast(({ text }) => text === name);
    if (!node) throw new AlreadyDone();
    extractInterface.plan({ ...context, node, offset: node.getStart() });
  };
}

export interface SeamWay {
  readonly plan: StepPlan;
  readonly options?: Readonly<Record<string, string>>;
  readonly isQuick?: boolean;
  /** It answers only a rejection by the compiler, and would be refused as the way before it was. */
  readonly isForRejection?: boolean;
}

/** A package's members may compile as they are declared where they do not as they are used. */
function withEitherShape(plan: StepPlan): SeamWay[] {
  return [{ plan }, { plan, options: { shape: "declared" }, isForRejection: true }];
}

/** `dependencies` are those of one function: the subject, or one of its static methods. */
export function waysToJoin(subject: string, dependencies: readonly HardWired[]): SeamWay[] {
  return withEitherShape((context) => {
    const all = dependencies.map((each) => wantedIn(context, subject, each)).filter((each) => typeof each === "object");
    injectTogether(context, hostIn(context, subject, dependencies[0]?.method), all);
  });
}

export function waysToOpen(subject: string, dependency: HardWired, isOnlyApart = false): SeamWay[] {
  if (dependency.form !== "parameter") {
    // Where no type can be written for a whole module, one may be for each function that is called of it.
    const byMember = injecting(subject, dependency, { isByMember: true, isOnlyApart });
    return [...withEitherShape(injecting(subject, dependency, { isOnlyApart })), { plan: byMember }];
  }
  const plan = narrowing(subject, dependency.name);
  return [{ plan, isQuick: true }, ...withEitherShape(plan)];
}

/** For a dependency that cannot be passed down: its own mentions in the subject, and then each helper as a whole. */
export function dependenciesAround(dependency: HardWired): HardWired[] {
  const wholes = dependency.helpers.map((name) => ({ ...dependency, name, form: "mention" as const }));
  return [dependency, ...wholes].map((each) => ({ ...each, helpers: [] }));
}

export function waysAround(subject: string, dependency: HardWired): { name: string; ways: SeamWay[] }[] {
  return dependenciesAround(dependency).map((each) => ({
    name: each.name,
    ways: withEitherShape(injecting(subject, each)),
  }));
}
