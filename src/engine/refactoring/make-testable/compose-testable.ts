import { ts } from "ts-morph";
import type { PlanContext } from "../../actions/action";
import { mostApart } from "../../actions/inject-dependency/together";
import { placeOf, Unavailable } from "../../analysis/refusal";
import { descendants } from "../../analysis/syntax";
import { parseFile } from "../../program/parse";
import { cached } from "../../workspace/cached";
import type { NotApplicable, Refused } from "../../workspace/outcome";
import { isComponent } from "../../workspace/paths";
import type { Place } from "../../workspace/place";
import type { Snapshot } from "../../workspace/snapshot";
import { unknownName } from "../../workspace/suggest";
import { changesTogether } from "../compose";
import type { ComposeRequest } from "../composed-action";
import { unfakedFor, writeFakes } from "./fakes";
import { AlreadyDone, dependenciesAround, waysAround, waysToJoin, waysToOpen, type SeamWay } from "./seams";
import { freeTestPath, startTest } from "./started-test";
import { Steps, type Rejection, type StepMemory, type StepResult } from "./steps";
import { parametersOfTested, testedNamed, type Tested } from "./subject";
import { isMeant, type HardWired } from "./survey";

/** A narrower type spreads to the code that the value is passed to. Beyond this, the diff is no longer about one test. */
const mostFilesNarrowed = 4;

/** A dependency that has to stay, and the snapshot that the place of its cause is in. */
interface Staying {
  readonly name: string;
  readonly obstacle: Refused | NotApplicable;
  readonly snapshot: Snapshot;
}

function chosenAmong(found: readonly HardWired[], { options }: ComposeRequest): HardWired[] {
  const [only, except] = [options.only, options.except].map((list) => {
    const names = list
      ?.split(",")
      .map((name) => name.trim())
      .filter(Boolean);
    const unknown = names?.find((name) => !found.some((each) => isMeant(each, name)));
    if (unknown) throw unknownName("dependency", unknown, [...new Set(found.map(({ name }) => name))]);
    return names;
  });
  const isIn = (list: readonly string[], each: HardWired): boolean => list.some((name) => isMeant(each, name));
  return found.filter((each) => (!only || isIn(only, each)) && !(except && isIn(except, each)));
}

/** The same line of code in another snapshot: the nearest one with its text. */
function placeIn(to: Snapshot, from: Snapshot, place: Place): Place {
  const linesIn = (snapshot: Snapshot): string[] => (snapshot.read(place.file) ?? "").split("\n");
  const text = linesIn(from)[place.line - 1];
  const same = linesIn(to).flatMap((line, index) => (line === text ? index + 1 : []));
  const [line = place.line] = same.sort((a, b) => Math.abs(a - place.line) - Math.abs(b - place.line));
  return { ...place, line };
}

const labelOf = ({ form, name, method }: HardWired): string => `${form} ${name} ${method}`;

/** The dependencies of each function that has too many for a list of parameters. */
function crowdsAmong(chosen: readonly HardWired[]): HardWired[][] {
  const injected = chosen.filter(({ form, outOfReach }) => form !== "parameter" && !outOfReach);
  return [...new Set(injected.map(({ method }) => method))]
    .map((method) => injected.filter((each) => each.method === method))
    .filter(({ length }) => length > mostApart);
}

/** One go at all the steps, which leaves out those that the compiler rejected in an earlier one. */
class Go {
  readonly steps: Steps;
  readonly staying: Staying[] = [];
  readonly notes: string[] = [];
  readonly opened: string[] = [];
  private readonly joined: HardWired[] = [];

  constructor(
    private readonly request: ComposeRequest,
    private readonly subject: string,
    memory: StepMemory,
    private readonly rejected: ReadonlyMap<string, Rejection>,
  ) {
    this.steps = new Steps(request, subject, memory);
  }

  /** Takes the first way that works. Returns what stood in the way of all. */
  private take(label: string, ways: readonly SeamWay[], mostFiles = Infinity): Refused | NotApplicable | undefined {
    let obstacle: Refused | NotApplicable | undefined;
    let wasRejected = false;
    for (const [index, { plan, options, isQuick, isForRejection }] of ways.entries()) {
      if (isForRejection && !wasRejected) continue;
      const key = `${label} ${index}`;
      const error = this.rejected.get(key);
      wasRejected = error?.code === "unverified";
      const result: StepResult = error ? this.rejection(error) : this.steps.try(key, plan, options, isQuick);
      if (result.status !== "drafted") obstacle = isForRejection ? obstacle : result;
      else if (result.changes.length <= mostFiles) return void this.steps.take(key, result);
      else {
        const reason = `An interface for it would spread to ${result.changes.length} files. To have that, extract a receiver-side interface from it.`;
        return { status: "unavailable", reason };
      }
    }
    return obstacle;
  }

  private rejection(error: Rejection): Refused {
    const { name } = testedNamed(parseFile(this.steps.snapshot, this.request.file), this.subject);
    return { status: "refused", ...error, place: placeOf(name) };
  }

  /** Each step takes the mentions that one parameter can serve, so two fields that are made alike take two. */
  private takeAll(label: string, ways: readonly SeamWay[]): Refused | NotApplicable | undefined {
    const mostRounds = 8;
    try {
      for (let round = 0; round < mostRounds; round++) {
        const obstacle = this.take(`${label} ${round}`, ways);
        if (obstacle) return obstacle;
        if (this.request.effort === "probe") break;
      }
    } catch (error) {
      if (!(error instanceof AlreadyDone)) throw error;
    }
    return undefined;
  }

  /** Gives a function that has many dependencies one object for them. Returns those to `open`, which finds most done. */
  join(dependencies: readonly HardWired[]): readonly HardWired[] {
    this.request.monitor.onProgress?.("Injecting the dependencies");
    for (const each of dependencies) this.takeAll(labelOf(each), waysToOpen(this.subject, each, true));
    const label = `together ${dependencies[0]?.method}`;
    const obstacle = this.take(label, waysToJoin(this.subject, dependencies));
    if (!obstacle) this.joined.push(...dependencies);
    if (obstacle?.status !== "refused") return dependencies;
    // A helper cannot take the object, so the helpers become its members.
    const { host } = testedNamed(parseFile(this.request.snapshot, this.request.file), this.subject);
    const named = new Set(descendants(host, ts.isIdentifier).map(({ text }) => text));
    const around = [...new Map(dependencies.flatMap(dependenciesAround).map((each) => [labelOf(each), each])).values()];
    const direct = around.filter(({ name }) => name.split(".").every((part) => named.has(part)));
    return this.take(`around ${label}`, waysToJoin(this.subject, direct)) ? dependencies : direct;
  }

  open(dependency: HardWired): void {
    const { name, form, helpers, outOfReach } = dependency;
    const label = labelOf(dependency);
    const stay = (what: string, obstacle: Refused | NotApplicable): void =>
      void this.staying.push({ name: what, obstacle, snapshot: this.steps.snapshot });
    if (outOfReach) return stay(name, { status: "unavailable", reason: outOfReach });
    this.request.monitor.onProgress?.(`${form === "parameter" ? "Narrowing" : "Injecting"} ${name}`);
    const ways = waysToOpen(this.subject, dependency);
    const obstacle = form === "parameter" ? this.take(label, ways, mostFilesNarrowed) : this.takeAll(label, ways);
    if (!obstacle) return void this.opened.push(name);
    // A helper that takes the object already should not be a parameter as well.
    if (helpers.length === 0 || this.joined.includes(dependency)) return stay(name, obstacle);
    for (const other of waysAround(this.subject, dependency)) {
      const count = this.steps.taken.length;
      const next = this.takeAll(`around ${label} ${other.name}`, other.ways);
      if (next) stay(other.name === name ? name : `${name}\` in \`${other.name}`, next);
      else if (this.steps.taken.length > count) this.opened.push(other.name);
    }
  }

  /** `count`: how many parameters the subject had at the start. */
  addTest(count: number): void {
    const { options, monitor, snapshot, file } = this.request;
    const tested = ({ source }: PlanContext): Tested => testedNamed(source, this.subject);
    monitor.onProgress?.("Writing the fakes");
    const fakes = (context: PlanContext): void => {
      const interfaces = unfakedFor(context, tested(context), count);
      if (interfaces.length === 0) throw new Unavailable("There is nothing to fake.");
      writeFakes(context, interfaces);
    };
    const noFakes = this.take("fakes", [{ plan: fakes, options: { style: options.style ?? "plain" } }]);
    if (noFakes?.status === "refused") this.notes.push(`No fake was written. ${noFakes.reason}`);
    if (options.test === "false") return;
    if (isComponent(file))
      return void this.notes.push("No test was started, since it would have to mount the component.");
    monitor.onProgress?.("Starting the test");
    const path = options.test ?? freeTestPath(snapshot, file, this.subject);
    const ways = [false, true].map((isCautious) => ({
      plan: (context: PlanContext) => startTest(context, tested(context), path, count, isCautious),
      isForRejection: isCautious,
    }));
    const noTest = this.take("test", ways);
    if (noTest) this.notes.push(`No test was started. ${noTest.reason}`);
  }
}

function resultOf({ steps, staying, notes, opened }: Go, request: ComposeRequest, subject: string): StepResult {
  const [first] = steps.taken;
  if (!first) return { status: "unavailable", reason: [`Nothing stops a test of \`${subject}\`.`, ...notes].join(" ") };
  const after = steps.snapshot;
  const stays = staying.map(({ name, obstacle, snapshot }) => {
    const place = obstacle.status === "refused" ? placeIn(after, snapshot, obstacle.place) : undefined;
    const where = place ? ` (${request.snapshot.shown(place.file)}:${place.line})` : "";
    return `\`${name}\` stays as it is${where}. ${obstacle.reason}`;
  });
  const summary =
    opened.length > 0
      ? [`A test can now replace ${[...new Set(opened)].map((name) => `\`${name}\``).join(", ")}.`]
      : staying.length === 0
        ? [`Nothing stops a test of \`${subject}\`, so it stays as it is.`]
        : [];
  // The options that a step's note advises are not those of this action.
  const ofSteps = steps.taken.flatMap((step) => step.notes).map((note) => note.replace(/ Set `interface` .*/, ""));
  const all = [...new Set([...summary, ...stays, ...notes, ...ofSteps])];
  return { status: "drafted", changes: changesTogether(steps.taken), after, notes: all };
}

const memories = new WeakMap<object, StepMemory>();

export function composeTestable(request: ComposeRequest, subject: string, found: readonly HardWired[]): StepResult {
  const { snapshot, file, effort, monitor } = request;
  const chosen = chosenAmong(found, request);
  const count = parametersOfTested(testedNamed(parseFile(snapshot, file), subject)).length;
  const memory = cached(memories, request.identity, () => new Map());
  const rejected = new Map<string, Rejection>();
  for (;;) {
    const go = new Go(request, subject, memory, rejected);
    const open = (dependency: HardWired): void => {
      if (effort !== "probe" || go.opened.length === 0) go.open(dependency);
    };
    chosen.filter(({ form }) => form === "parameter").forEach(open);
    const crowds = effort === "probe" ? [] : crowdsAmong(chosen);
    const apart = chosen.filter((each) => each.form !== "parameter" && !crowds.flat().includes(each));
    [...crowds.flatMap((crowd) => go.join(crowd)), ...apart].forEach(open);
    // A test that would reach all the real things is no start.
    const firm = go.staying.find(({ name }) =>
      chosen.some((each) => each.form !== "parameter" && name.startsWith(each.name)),
    );
    if (go.steps.taken.length === 0 && firm?.obstacle.status === "refused")
      return { ...firm.obstacle, reason: `\`${firm.name}\` cannot be injected. ${firm.obstacle.reason}` };
    if (effort !== "probe" || go.steps.taken.length === 0) go.addTest(count);
    const rejection = effort === "full" && go.steps.taken.length > 0 ? go.steps.rejection(monitor) : undefined;
    if (!rejection) return resultOf(go, request, subject);
    rejected.set(rejection.key, rejection.error);
  }
}
