// The imports that reach into a folder from outside.
import { importersOf, importsOf } from "../../graph/imports";
import type { TypedProject } from "../../program/typed-project";
import { crossingAt, type Crossing } from "../../transforms/modules/crossing";
import { Modules } from "../../transforms/modules/modules";
import { isInside } from "../../workspace/paths";

export interface Crossings {
  readonly movable: Crossing[];
  /** Bare imports, `import()`, `require`, and imports by another package, which mean the very file that they name. */
  readonly others: { readonly file: string; readonly start: number }[];
}

export function crossingsInto(project: TypedProject, folder: string, index: string): Crossings {
  const { snapshot } = project;
  const insiders = snapshot.sourceFiles.filter((file) => isInside(folder, file));
  project.cover(insiders);
  const outsiders = new Set(
    insiders.flatMap((file) => importersOf(snapshot, file)).filter((file) => !isInside(folder, file)),
  );
  const modules = new Modules(snapshot, project);
  const found: Crossings = { movable: [], others: [] };
  for (const file of [...outsiders].sort()) {
    for (const { target, start } of importsOf(snapshot, file)) {
      if (target === undefined || !isInside(folder, target)) continue;
      const statement = project.sourceOf(file)?.statements.find((node) => node.getStart() === start);
      const isAtHome = snapshot.packageOf(file) === snapshot.packageOf(target);
      const crossing = statement && isAtHome ? crossingAt(project, modules, statement, target) : undefined;
      if (crossing) found.movable.push(crossing);
      else if (target !== index) found.others.push({ file, start });
    }
  }
  return found;
}
