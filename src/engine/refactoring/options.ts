import type { ActionInfo, Options, OptionSpec } from "../actions/action";
import { isIdentifier } from "../edit/names";
import { InputError } from "../workspace/input-error";
import { isDeclarationFile, isSourceFile, resolvePath } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { unknownName } from "../workspace/suggest";

const builtInTypes = /^(any|bigint|boolean|never|number|object|string|symbol|unknown)$/;

function checkedPath(snapshot: Snapshot, { name }: OptionSpec, value: string, cwd: string): string {
  const path = snapshot.realPath(resolvePath(cwd, value));
  if (!snapshot.isEditable(path))
    throw new InputError(`${name}=${value} is outside the project, or inside node_modules.`);
  if (name === "folder") return path;
  if (snapshot.isDirectory(path)) throw new InputError(`${name}=${value} is a folder. Give a file's path.`);
  if (!isSourceFile(path) || isDeclarationFile(path))
    throw new InputError(`${name}=${value} has to name a source file, such as one that ends in .ts.`);
  return path;
}

function checkedValue(snapshot: Snapshot, option: OptionSpec, value: string, cwd: string): string {
  if (option.type === "path") return checkedPath(snapshot, option, value, cwd);
  if (option.type === "identifier") {
    if (isIdentifier(value) && !builtInTypes.test(value)) return value;
    throw new InputError(`${option.name}=${JSON.stringify(value)} is not a name that TypeScript accepts.`);
  }
  const choices = option.choices ?? ["true", "false"];
  if (!choices.includes(value)) throw unknownName(`${option.name} value`, value, choices);
  return value;
}

/** The options as a planner takes them. Throws an `InputError` for an unknown one, or a value that it cannot have. */
export function checkedOptions(
  snapshot: Snapshot,
  action: ActionInfo,
  given: Options,
  cwd: string = snapshot.root,
): Options {
  const known = action.options.map(({ name }) => name);
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown !== undefined) throw unknownName(`option of ${action.id}:`, unknown, known);
  return Object.fromEntries(
    action.options.map((option) => {
      const value = given[option.name];
      return [option.name, value === undefined ? option.default : checkedValue(snapshot, option, value, cwd)];
    }),
  );
}
