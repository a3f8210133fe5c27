import type { Position } from "vscode-languageserver";
import { childOf, InputError, loadRefactoring, type Merit, type Offer } from "../../engine";
import type { ActionTask, OptionValues, Targets } from "../../protocol";
import type { ProjectFile, Workspace } from "../workspace/workspace";

export interface OfferedTask {
  readonly offer: Offer;
  readonly located: ProjectFile;
  readonly task: ActionTask;
}

function optionsOf({ options = {} }: Offer): OptionValues {
  return Object.fromEntries(
    Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]])),
  );
}

/** A file outside the open folders can lie anywhere, as in a home folder, which is too large to read unasked. */
export function isInKnownProject(workspace: Workspace, { project }: ProjectFile): boolean {
  const marks = ["package.json", "tsconfig.json", "jsconfig.json"];
  return (
    workspace.projects.includes(project) || marks.some((name) => project.snapshot.exists(childOf(project.root, name)))
  );
}

/** What applies at a position, by the syntax alone. In indentation, what applies at the start of the line's code. */
export async function offeredAt(
  workspace: Workspace,
  located: ProjectFile,
  position: Position,
  least: Merit,
): Promise<OfferedTask[]> {
  const { offersAt } = await loadRefactoring();
  const { project, file } = located;
  const { snapshot } = project;
  const text = snapshot.read(file);
  if (text === undefined || !snapshot.isEditable(file)) return [];
  const positions = workspace.positionsIn(file, text);
  const lineStart = positions.offsetAt({ line: position.line, character: 0 });
  const indentation = /[ \t]*/y;
  indentation.lastIndex = lineStart;
  const offset = Math.max(positions.offsetAt(position), lineStart + (indentation.exec(text)?.[0].length ?? 0));
  const place = {
    uri: workspace.uriOf(file),
    version: workspace.documents.find(file)?.content.version ?? null,
    position: positions.rangeOf({ start: offset, end: offset }).start,
  };
  return offersAt(snapshot, file, offset, least).map((offer) => ({
    offer,
    located,
    task: { type: "action", action: offer.action, options: optionsOf(offer), ...place },
  }));
}

/** The forms of an action at a position or, where it has none there, all of its targets in the file. */
export async function targetsOf(
  workspace: Workspace,
  located: ProjectFile,
  action: string,
  position?: Position,
): Promise<Targets> {
  const { targetsIn } = await loadRefactoring();
  const offered = position ? await offeredAt(workspace, located, position, "pointless") : [];
  const here = offered.map(({ offer }) => offer).filter((offer) => offer.action === action);
  const { snapshot } = located.project;
  const locate = workspace.locator(snapshot);
  const offers = here.length > 0 ? here : targetsIn(snapshot, located.file, action);
  return {
    targets: offers.map((offer) => ({
      title: offer.title,
      range: locate(located.file, offer.span).range,
      options: optionsOf(offer),
    })),
    areAtPosition: here.length > 0,
  };
}

/** What is wrong with a value for one of an action's options, or null. */
export async function optionProblem(
  { project, file }: ProjectFile,
  action: string,
  option: string,
  value: string,
): Promise<string | null> {
  const { actionNamed, checkedOptions } = await loadRefactoring();
  try {
    checkedOptions(project.snapshot, actionNamed(action), { [option]: value }, { file });
    return null;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
