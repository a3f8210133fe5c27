// What a region leaves behind for the code around it.
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { evaluatedWith } from "../effects/evaluation";
import { referencesTo } from "../references";
import { symbolAt } from "../symbols";
import { isWithin, type Region } from "./region";

/** The mentions, outside `around`, of the variables that a region declares. A `var` can have them beyond its block. */
export function usesOutside(project: TypedProject, region: Region, around: Region = region): ts.Node[] {
  return region
    .flatMap(evaluatedWith)
    .filter((node) => ts.isVariableDeclaration(node) || ts.isBindingElement(node))
    .flatMap(({ name }) => (ts.isIdentifier(name) && symbolAt(project.checker, name)) || [])
    .flatMap((symbol) => referencesTo(project, symbol))
    .filter((use) => !isWithin(use, around));
}
