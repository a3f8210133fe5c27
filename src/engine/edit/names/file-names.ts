import { nameOf } from "../../workspace/paths";
import { camelCase, kebabCase } from "./words";

/** The name, without an extension, of a file for `name`, in the manner of the file `model`. */
export function stemLike(model: string, name: string): string {
  const own = nameOf(model);
  return /^[A-Z]/.test(own) ? name : /^[a-z\d]+[A-Z]/.test(own) ? camelCase(name) : kebabCase(name);
}
