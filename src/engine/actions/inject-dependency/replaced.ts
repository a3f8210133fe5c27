// A test may replace a global or an export after the object or closure that uses it has been made.
import { ts } from "ts-morph";
import { callOf, runnerOf } from "../../analysis/effects/evaluation";
import { isOnGlobalThis } from "../../analysis/globals";
import { lastNameOf, stepsOf, type NamePath } from "../../analysis/name-paths";
import { isReplacedByTests } from "../../analysis/stubs";
import type { TypedProject } from "../../program/typed-project";
import type { Dependency } from "./dependency";

/** Whether a mention could get a test's stub where a value that was read as the host started would not be one. */
export function mayBeStubbedLater(
  { snapshot, checker }: TypedProject,
  { host, path }: Dependency,
  mentions: readonly NamePath[],
): boolean {
  const runsAtOnce = (runner: ts.Node): boolean => runner === host || ts.isConstructorDeclaration(runner);
  if (mentions.map(runnerOf).every(runsAtOnce)) return false;
  return stepsOf(path)
    .map(lastNameOf)
    .some((name) => isReplacedByTests(snapshot, name, isOnGlobalThis(checker, name)));
}

/** Writes an object that looks `source` up at each call. Undefined unless just a few plain methods are called. */
export function forwardingObject(
  checker: ts.TypeChecker,
  mentions: readonly NamePath[],
): ((source: string) => string) | undefined {
  const lists = new Map<string, string>();
  for (const { parent } of mentions) {
    if (!ts.isPropertyAccessExpression(parent) || !callOf(parent)) return undefined;
    const [signature, overload] = checker.getTypeAtLocation(parent).getCallSignatures();
    if (!signature || overload || signature.typeParameters) return undefined;
    const isBare = signature.parameters.length === 0;
    lists.set(parent.name.text, isBare ? "" : "...args");
  }
  if (lists.size > 3) return undefined;
  return (source) =>
    `{ ${[...lists].map(([name, list]) => `${name}: (${list}) => ${source}.${name}(${list})`).join(", ")} }`;
}
