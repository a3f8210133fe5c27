import type { ActionInfo, Options, OptionSpec } from "../actions/action";
import { isIdentifier } from "../edit/names/words";
import { InputError } from "../workspace/input-error";
import { resolvePath } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { unknownName } from "../workspace/suggest";
import { modulePathProblem } from "./module-paths";

const builtInTypes = /^(any|bigint|boolean|never|number|object|string|symbol|unknown)$/;

/** Where an action is asked for. Relative paths start at `cwd`, or else at the workspace's root. */
interface Asking {
  readonly file?: string;
  readonly cwd?: string;
}

function checkedPath(snapshot: Snapshot, option: OptionSpec, value: string, { file, cwd }: Asking): string {
  const { name } = option;
  const path = snapshot.realPath(resolvePath(cwd ?? snapshot.root, value));
  if (!snapshot.isEditable(path))
    throw new InputError(`${name}=${value} is outside the project, or inside node_modules.`);
  const problem =
    name === "folder" ? undefined : modulePathProblem(snapshot, option, path, file && snapshot.realPath(file));
  if (problem) throw new InputError(`${name}=${value} ${problem}`);
  return path;
}

function checkedValue(snapshot: Snapshot, option: OptionSpec, value: string, asking: Asking): string {
  if (option.type === "names" || (option.mayBeFalse && value === "false")) return value;
  if (option.type === "path") return checkedPath(snapshot, option, value, asking);
  if (option.type === "identifier") {
    if (isIdentifier(value) && !builtInTypes.test(value)) return value;
    throw new InputError(`${option.name}=${JSON.stringify(value)} is not a name that TypeScript accepts.`);
  }
  const choices = option.choices ?? ["true", "false"];
  if (!choices.includes(value)) throw unknownName(`${option.name} value`, value, choices);
  return value;
}

/** The options as a planner takes them. Throws an `InputError` for an unknown one, or a value that it cannot have. */
export function checkedOptions(snapshot: Snapshot, action: ActionInfo, given: Options, asking: Asking = {}): Options {
  const known = action.options.map(({ name }) => name);
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown !== undefined) throw unknownName(`option of ${action.id}:`, unknown, known);
  return Object.fromEntries(
    action.options.map((option) => {
      const value = given[option.name];
      return [option.name, value === undefined ? option.default : checkedValue(snapshot, option, value, asking)];
    }),
  );
}
