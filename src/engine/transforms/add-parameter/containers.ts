// A container that constructs a class fills every parameter by its type, and knows no interface or function.
import { ts } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import { constructorIn, decoratorsOf } from "../../analysis/syntax";
import type { FileDraft } from "../../edit/file-draft";
import { optionsAt } from "../../program/options";
import { frameworkOf, originOfDecorator } from "../containers/frameworks";
import { nameOfHost } from "./host";
import type { NewParameter } from "./signature";

/** The decorators with which the class's container leaves a new parameter alone. Refuses where there are none. */
export function decoratorsForContainer(
  file: FileDraft,
  host: ts.ClassLikeDeclaration,
  { name, fallback }: NewParameter,
): string {
  const { project } = file;
  const onParameters = constructorIn(host)?.parameters.flatMap(decoratorsOf) ?? [];
  const [decorator] = [...decoratorsOf(host), ...onParameters];
  const framework = frameworkOf(project, host);
  const isRecorded = optionsAt(project.snapshot, file.path).emitDecoratorMetadata;
  if (!decorator || (!framework && !isRecorded && onParameters.length === 0)) return "";
  // Nest passes `undefined` for an optional parameter that it has no provider for, so the default value applies.
  // The token keeps it from finding one by the parameter's class, and lets a module provide one.
  if (framework?.id === "nest" && fallback !== undefined) {
    return `@${file.imports.named(framework.package, "Optional")}() @${file.imports.named(framework.package, framework.inject)}(${JSON.stringify(`${nameOfHost(host)}.${name}`)}) `;
  }
  const cause = `\`@${originOfDecorator(decorator).name}\` lets a container construct \`${nameOfHost(host)}\`, and that would try to fill the new parameter by its type.`;
  throw refuse(
    "container",
    decorator,
    cause,
    "Register the dependency with the container, and add a parameter with its token.",
  );
}
