import { Draft } from "../edit/draft";
import { TypedProject } from "../program/typed-project";
import type { CompileError } from "./compile";
import { newErrors } from "./new-errors";
import { settle } from "./settle";

/** The compiler's new errors if an edit were made. It is written to a draft of its own, which is thrown away. */
export function errorsOfTrial(project: TypedProject, write: (draft: Draft) => void): readonly CompileError[] {
  const trial = new Draft(project);
  write(trial);
  const { changes, after } = settle(trial);
  return newErrors(
    project.snapshot,
    after,
    changes.map(({ file }) => file),
  );
}
