import { type WideDependency, wideDependenciesIn } from "../actions/extract-interface/wide-dependencies";
import type { Monitor } from "../workspace/outcome";
import { holdsCode } from "../workspace/paths";
import type { Snapshot } from "../workspace/snapshot";
import { withProject } from "./projects";

/** The parameters and fields of a file that use a small part of a large class. May throw `Cancelled`. */
export function wideDependencies(snapshot: Snapshot, file: string, monitor: Monitor = {}): WideDependency[] {
  const real = snapshot.realPath(file);
  if (!holdsCode(real) || !snapshot.exists(real) || !snapshot.isEditable(real)) return [];
  return withProject(snapshot, real, (project) => {
    const source = project.sourceOf(real);
    return source ? wideDependenciesIn(project, source, monitor) : [];
  });
}
