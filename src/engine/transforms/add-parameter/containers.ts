// A container that constructs a class fills every parameter by its type, and knows no interface or function.
import { ts } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import { constructorIn, decoratorsOf } from "../../analysis/syntax";
import type { FileDraft } from "../../edit/file-draft";
import { optionsAt } from "../../program/options";
import { frameworkOf, originOfDecorator } from "../containers/frameworks";
import { nameOfHost } from "./host";

/** Refuses where a container may construct the class, and so would try to fill a parameter that has no token. */
export function requireNoContainer(file: FileDraft, host: ts.ClassLikeDeclaration): void {
  const { project } = file;
  const onParameters = constructorIn(host)?.parameters.flatMap(decoratorsOf) ?? [];
  const [decorator] = [...decoratorsOf(host), ...onParameters];
  const framework = frameworkOf(project, host);
  const isRecorded = optionsAt(project.snapshot, file.path).emitDecoratorMetadata;
  if (!decorator || (!framework && !isRecorded && onParameters.length === 0)) return;
  const cause = `\`@${originOfDecorator(decorator).name}\` lets a container construct \`${nameOfHost(host)}\`, and that would try to fill the new parameter by its type.`;
  throw refuse(
    "container",
    decorator,
    cause,
    "Register the dependency with the container, and add a parameter with its token.",
  );
}
