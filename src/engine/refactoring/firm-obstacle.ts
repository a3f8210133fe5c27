import type { OptionSpec } from "../actions/action";
import { InputError } from "../workspace/input-error";
import type { Monitor, NotApplicable, PlanRequest, Refused } from "../workspace/outcome";
import { childOf, folderOf, isJavaScript } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { actionNamed } from "./offers";
import { obstacleTo } from "./plan";

type Obstacle = Refused | NotApplicable;

const unusedName = "SeamwrightTrial";

/** Values that stand for all that an option can have. */
function samplesOf({ name, type, choices }: OptionSpec, file: string): readonly string[] {
  if (type === "identifier") return [unusedName];
  if (type === "names") return [];
  if (type !== "path") return choices ?? ["true", "false"];
  if (name === "folder") return [];
  return [childOf(folderOf(file), `${unusedName}.${isJavaScript(file) ? "js" : "ts"}${file.endsWith("x") ? "x" : ""}`)];
}

/** A reason can quote the options, so a refusal is known by its kind and place. */
function keyOf(obstacle: Obstacle | undefined): string {
  return JSON.stringify(obstacle?.status === "refused" ? [obstacle.code, obstacle.place] : (obstacle ?? null));
}

/** What stands in an action's way whichever options it gets, so that there is no point in asking for them. */
export function firmObstacleTo(snapshot: Snapshot, request: PlanRequest, monitor: Monitor = {}): Obstacle | undefined {
  const obstacle = obstacleTo(snapshot, request, monitor);
  if (!obstacle) return undefined;
  const mayLift = (option: OptionSpec): boolean => {
    const samples = samplesOf(option, request.file);
    const present = request.options[option.name] ?? option.default;
    const changesIt = (value: string): boolean => {
      const options = { ...request.options, [option.name]: value };
      return value !== present && keyOf(obstacleTo(snapshot, { ...request, options }, monitor)) !== keyOf(obstacle);
    };
    try {
      return obstacle.reason.includes(`${option.name}=`) || samples.length === 0 || samples.some(changesIt);
    } catch (error) {
      // The sample did not suit, so nothing is known of the values that would.
      if (error instanceof InputError) return true;
      throw error;
    }
  };
  return actionNamed(request.action).options.some(mayLift) ? undefined : obstacle;
}
