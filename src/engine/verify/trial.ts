// For a planner that has a question which only the compiler can answer.
import { Draft } from "../edit/draft";
import type { TypedProject } from "../program/typed-project";
import type { CompileError } from "./compiler";
import { checkEdit } from "./new-errors";
import { settle } from "./settle";

/** The new errors that a draft would bring as it stands. */
export function errorsOfDraft(draft: Draft): readonly CompileError[] {
  const { after, changes } = settle(draft);
  return checkEdit({ before: draft.project.snapshot, after, changed: changes.map(({ file }) => file) }).errors;
}

/** The same for an edit that is written to a draft of its own, which is thrown away. */
export function errorsOfTrial(project: TypedProject, write: (draft: Draft) => void): readonly CompileError[] {
  const trial = new Draft(project);
  write(trial);
  return errorsOfDraft(trial);
}
