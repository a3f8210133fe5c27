import type { Snapshot } from "../workspace/snapshot";

/** Whether a file's package.json asks for a package in a major version below this one. */
export function dependsOnOlder(snapshot: Snapshot, file: string, name: string, major: number): boolean {
  const dependencies: Record<string, unknown> = Object(snapshot.packageOf(file)?.manifest.dependencies);
  return Number(/^\W*(\d+)/.exec(String(dependencies[name]))?.[1]) < major;
}
