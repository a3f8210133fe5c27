import { dependentsOf } from "../graph/imports";
import { NeedsWiderProject, TypedProject } from "../program/typed-project";
import { cached } from "../workspace/cached";
import type { Snapshot } from "../workspace/snapshot";

const projects = new WeakMap<Snapshot, Map<string, TypedProject>>();

function projectFor(snapshot: Snapshot, file: string, more: readonly string[]): TypedProject {
  const config = snapshot.configOf(file);
  // With one config, there is nothing outside to look for.
  const dependents = (files: readonly string[]): readonly string[] =>
    snapshot.configs.length > 1 ? dependentsOf(snapshot, files) : files;
  const roots = new Set(snapshot.filesOf(config));
  const outside = dependents([file, ...more]).filter((other) => !roots.has(other));
  const key = [snapshot.configs.indexOf(config), ...outside.sort()].join("\n");
  return cached(
    cached(projects, snapshot, () => new Map()),
    key,
    () => new TypedProject(snapshot, config, outside, dependents),
  );
}

/** Runs `work` on the types of a file and of what depends on it, and again on a wider project if it asks for one. */
export function withProject<T>(snapshot: Snapshot, file: string, work: (project: TypedProject) => T): T {
  const more = new Set<string>();
  for (;;) {
    try {
      return work(projectFor(snapshot, file, [...more]));
    } catch (error) {
      if (!(error instanceof NeedsWiderProject) || error.files.every((other) => more.has(other))) throw error;
      for (const other of error.files) more.add(other);
    }
  }
}

/** Frees the type checkers of a snapshot that is kept for longer than it is planned on. */
export function forgetProjects(snapshot: Snapshot): void {
  projects.delete(snapshot);
}
