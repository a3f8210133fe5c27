// The ways to open a seam for one dependency, the best first. Each is a step of an existing action.
import { ts } from "ts-morph";
import type { PlanContext } from "../../actions/action";
import { extractInterface } from "../../actions/extract-interface/extract-interface";
import { dependencyAt, type Dependency } from "../../actions/inject-dependency/dependency";
import { injectInto } from "../../actions/inject-dependency/inject-dependency";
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

function injecting(
  subject: string,
  { name, form, method }: Pick<HardWired, "name" | "form" | "method">,
  through: readonly string[],
  isByMember = false,
): StepPlan {
  return (context) => {
    const owner = testedNamed(context.source, subject).host;
    const methods = ts.isClassDeclaration(owner) ? owner.members.filter(ts.isMethodDeclaration).filter(isStatic) : [];
    const host = methods.find((each) => each.body && each.name.getText() === method) ?? owner;
    const helpers = through.map((helper) => testedNamed(context.source, helper).host as TopFunction);
    const [path] = [host, ...helpers].flatMap((each) => mentionIn(context, each, name, form === "construction") ?? []);
    if (!path) throw new AlreadyDone();
    const member = ts.isPropertyAccessExpression(path.parent) && callOf(path.parent) ? path.parent.name : undefined;
    const own = helpers.length > 0 ? lastNameOf(path) : cursorFor(context, path);
    const node = (isByMember && member) || own;
    const found: Dependency | undefined = dependencyAt(node, context.project.options);
    if (!found) throw new Unavailable("It cannot be a parameter.");
    injectInto({ ...context, node, offset: node.getStart() }, { ...found, host }, helpers);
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

export function waysToOpen(subject: string, dependency: HardWired): SeamWay[] {
  if (dependency.form !== "parameter") {
    // Where no type can be written for a whole module, one may be for each function that is called of it.
    const byMember = injecting(subject, dependency, dependency.helpers, true);
    return [...withEitherShape(injecting(subject, dependency, dependency.helpers)), { plan: byMember }];
  }
  const plan = narrowing(subject, dependency.name);
  return [{ plan, isQuick: true }, ...withEitherShape(plan)];
}

/** For a dependency that cannot be passed down: its own mentions in the subject, and then each helper as a whole. */
export function waysAround(subject: string, dependency: HardWired): { name: string; ways: SeamWay[] }[] {
  return [dependency, ...dependency.helpers.map((name) => ({ ...dependency, name, form: "mention" as const }))].map(
    (each) => ({
      name: each.name,
      ways: withEitherShape(injecting(subject, each, [])),
    }),
  );
}
