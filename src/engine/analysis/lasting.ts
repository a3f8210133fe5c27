// Answers about what code does when it runs. An edit that keeps behaviour does not change them, so the steps of a
// composed action ask only once.
import { ts } from "ts-morph";
import type { TypedProject } from "../program/typed-project";
import { cached } from "../workspace/cached";
import type { Snapshot } from "../workspace/snapshot";

const earlier = new WeakMap<Snapshot, Snapshot>();

/** Says that `after` runs as `before` does, and that each top-level declaration has kept its name and file. */
export function keepAnswers(before: Snapshot, after: Snapshot): void {
  earlier.set(after, before);
}

/** What tells a declaration from all others in any of those snapshots. Only a top-level one has that. */
function lastingNameOf(declaration: ts.Node): string | undefined {
  const { parent } = declaration;
  const isNamed = ts.isClassDeclaration(declaration) || ts.isFunctionDeclaration(declaration);
  return isNamed && declaration.name && ts.isSourceFile(parent)
    ? `${parent.fileName}#${declaration.name.text}`
    : undefined;
}

/** Makes the store for one question. The nodes in an answer may be those of an earlier snapshot. */
export function lastingAnswers<T extends object>(): (project: TypedProject, declaration: ts.Node, find: () => T) => T {
  const answers = new WeakMap<Snapshot, Map<string | ts.Node, T>>();
  return ({ snapshot }, declaration, find) => {
    const key = lastingNameOf(declaration) ?? declaration;
    for (let next: Snapshot | undefined = snapshot; next; next = earlier.get(next)) {
      const known = answers.get(next)?.get(key);
      if (known) return known;
    }
    return cached(
      cached(answers, snapshot, () => new Map()),
      key,
      find,
    );
  };
}
