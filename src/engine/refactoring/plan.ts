import type { Action, Options } from "../actions/action";
import { Refusal, Unavailable } from "../analysis/refusal";
import { Draft } from "../edit/draft";
import { startPrettier } from "../edit/format/prettier";
import { shapeModeOf, shapeOption } from "../edit/shapes/shapes";
import { isInScript } from "../program/components";
import { parseFile } from "../program/parse";
import { settleWithMocks } from "../transforms/mocks/mocks";
import { startNative } from "../verify/native/process";
import type { Settled } from "../verify/settle";
import { InputError } from "../workspace/input-error";
import { placeAt } from "../workspace/lines";
import {
  Cancelled,
  type Monitor,
  type NewName,
  type NotApplicable,
  type Outcome,
  type PlanRequest,
  type Refused,
} from "../workspace/outcome";
import { holdsCode } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { finish } from "./finish";
import { sizeRefusal } from "./large-files";
import { withinLimits } from "./limits";
import { missingPackageNotes, requireConfigsOf, requireTypesOf, requireTypesOfEdit } from "./missing-packages";
import { actionNamed, siteIn } from "./offers";
import { checkedOptions } from "./options";
import { withProject } from "./projects";

/** An edit that loads as the code did before, and that the compiler has yet to check. */
export interface Drafted extends Settled {
  readonly status: "drafted";
  readonly notes: readonly string[];
  readonly newName?: NewName;
}

const refused = ({ code, message, cause, place }: Refusal): Refused => ({
  status: "refused",
  code,
  reason: message,
  cause,
  place,
});

/** Plans one action. Plans compose: the next can start from this one's `after`. */
export function draftAction(
  snapshot: Snapshot,
  action: Action,
  file: string,
  offset: number,
  options: Options,
  { isQuick = false, isAskedFor = false } = {},
): Drafted | Refused | NotApplicable {
  const tooLarge = sizeRefusal(snapshot, [file]);
  if (tooLarge) return refused(tooLarge);
  requireConfigsOf(snapshot, [file], action);
  try {
    return withProject(snapshot, file, (project) => {
      const source = project.sourceOf(file);
      if (!source) throw new Unavailable("The file is not part of a project that the compiler can load.");
      const draft = new Draft(project);
      const site = siteIn(snapshot, source, offset);
      const subject = source.statements.find(({ end }) => offset < end);
      // A fix for a cycle moves code as it is, so it needs no types of packages.
      if (subject && action.kind !== "quickfix") requireTypesOf(project, subject);
      action.plan({ ...site, project, options, draft, isQuick });
      const { settled, bypassed } = settleWithMocks(draft);
      // An edit that the user has not chosen must not cost a test.
      if (bypassed[0] && !isAskedFor) throw bypassed[0];
      for (const { message } of bypassed) draft.note(message);
      if (settled.changes.length === 0) throw new Unavailable("The code is in that shape already.");
      const edited = settled.changes.map((change) => change.file);
      requireConfigsOf(snapshot, edited, action);
      const reachesTooLarge = sizeRefusal(snapshot, edited);
      if (reachesTooLarge) throw reachesTooLarge;
      requireTypesOfEdit(project, site.node, settled.changes);
      return { ...settled, status: "drafted", notes: draft.notes, newName: draft.newNameIn(settled.changes) };
    });
  } catch (error) {
    if (error instanceof Refusal) return refused(error);
    if (error instanceof Unavailable) return { status: "unavailable", reason: error.message };
    throw error;
  }
}

function draftRequest(
  snapshot: Snapshot,
  request: PlanRequest,
  monitor: Monitor,
  isQuick: boolean,
  isProbe = false,
): Drafted | Refused | NotApplicable {
  const action = actionNamed(request.action);
  const options = checkedOptions(snapshot, action, request.options, request);
  const { offset } = request;
  const file = snapshot.realPath(request.file);
  const shown = snapshot.shown(file);
  if (!snapshot.exists(file)) throw new InputError(`There is no file ${shown}.`);
  if (!holdsCode(file)) throw new InputError(`${shown} is neither TypeScript nor JavaScript, nor a component.`);
  if (!snapshot.isEditable(file)) throw new InputError(`${shown} is outside the project, or inside node_modules.`);
  const tooLarge = sizeRefusal(snapshot, [file]);
  if (tooLarge) return refused(tooLarge);
  const source = parseFile(snapshot, file);
  if (!isInScript(source, offset) || action.offer(siteIn(snapshot, source, offset)).length === 0) {
    return { status: "unavailable", reason: `${action.title} does not apply here. ${action.summary}` };
  }
  monitor.onProgress?.("Reading the project");
  const effort = isProbe ? "probe" : isQuick ? "quick" : "full";
  const drafted =
    "compose" in action
      ? action.compose({ action, snapshot, file, offset, options, monitor, effort, identity: request, draftAction })
      : draftAction(snapshot, action, file, offset, options, { isQuick, isAskedFor: true });
  if (monitor.isCancelled?.()) throw new Cancelled();
  return drafted;
}

/** Only the full plan of an action may turn it down. */
function quickThenFull<T>(
  snapshot: Snapshot,
  request: PlanRequest,
  attempt: (isQuick: boolean) => T,
  isDone: (result: T) => boolean,
): T {
  return withinLimits(snapshot, () => {
    if (!actionNamed(request.action).hasQuickPlan) return attempt(false);
    const quick = attempt(true);
    return isDone(quick) ? quick : attempt(false);
  });
}

/** Why an action would be refused, or not apply. It is much quicker than `plan`, since it compiles no result. */
export function obstacleTo(
  snapshot: Snapshot,
  request: PlanRequest,
  monitor: Monitor = {},
): Refused | NotApplicable | undefined {
  const attempt = (isQuick: boolean): Drafted | Refused | NotApplicable =>
    draftRequest(snapshot, request, monitor, isQuick, true);
  const drafted = quickThenFull(snapshot, request, attempt, ({ status }) => status === "drafted");
  return drafted.status === "drafted" ? undefined : drafted;
}

/** Plans an action and has the compiler check it. Throws an `InputError` for a bad request, or `Cancelled`. */
export function plan(snapshot: Snapshot, request: PlanRequest, monitor: Monitor = {}): Outcome {
  // They come up while the planner works.
  startNative();
  startPrettier();
  const outcome = planAsAsked(snapshot, request, monitor);
  const isRejected = outcome.status === "refused" && outcome.code === "unverified";
  const isFree =
    actionNamed(request.action).options.includes(shapeOption) && shapeModeOf(request.options?.shape) === "auto";
  if (!isRejected || !isFree) return outcome;
  // Only the compiler can tell for sure whether code still compiles against a narrower result.
  const declared = planAsAsked(snapshot, { ...request, options: { ...request.options, shape: "declared" } }, monitor);
  if (declared.status !== "planned") return outcome;
  const note = "The members are written as the package declares them, since the compiler rejected them as used.";
  return { ...declared, notes: [note, ...declared.notes] };
}

function planAsAsked(snapshot: Snapshot, request: PlanRequest, monitor: Monitor): Outcome {
  const attempt = (isQuick: boolean): Outcome => {
    const drafted = draftRequest(snapshot, request, monitor, isQuick);
    if (drafted.status !== "drafted") return drafted;
    const file = snapshot.realPath(request.file);
    const outcome = finish(snapshot, drafted, placeAt(file, snapshot.read(file) ?? "", request.offset), monitor);
    if (outcome.status === "refused") return outcome;
    return {
      ...outcome,
      notes: [...drafted.notes, ...outcome.notes, ...missingPackageNotes(snapshot, drafted.changes)],
    };
  };
  return quickThenFull(snapshot, request, attempt, ({ status }) => status === "planned");
}
