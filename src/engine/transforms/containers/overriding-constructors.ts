// Nest looks up a constructor's `@Inject`s through the base classes, by position. So a new one also reaches each
// subclass that has a constructor of its own, unless that names a token at the same position.
import { ts } from "ts-morph";
import { classOfType, subclassesOf } from "../../analysis/class-family";
import { refuse } from "../../analysis/refusal";
import { constructorIn, decoratorsOf } from "../../analysis/syntax";
import type { TypedProject } from "../../program/typed-project";
import { originOfDecorator } from "./frameworks";
import type { Injection } from "./injection";

/** The subclasses' parameters that have to name their own class. `isSameToken` says that the class stays the token. */
export function injectionsBelow(project: TypedProject, injection: Injection, isSameToken: boolean): Injection[] {
  const { declaration, owner, framework, call } = injection;
  if (framework.id !== "nest" || !ts.isParameter(declaration) || (call && isSameToken)) return [];
  const index = declaration.parent.parameters.indexOf(declaration);
  return subclassesOf(project, owner).flatMap((heir) => {
    const constructor = decoratorsOf(heir).length > 0 ? constructorIn(heir) : undefined;
    if (!constructor) return [];
    const parameter = constructor.parameters[index];
    const names = (parameter ? decoratorsOf(parameter) : []).map((each) => originOfDecorator(each).name);
    if (names.some((name) => !framework.qualifiers.includes(name))) return [];
    const type = parameter && project.checker.getTypeAtLocation(parameter).getNonNullableType();
    if (parameter && type && classOfType(type) && !call) {
      const isSame = isSameToken && type.symbol === injection.provider;
      return isSame ? [] : { declaration: parameter, owner: heir, framework, provider: type.symbol, call: undefined };
    }
    throw refuse(
      "inherited-token",
      parameter ?? constructor,
      `Nest would hand this subclass the token of \`${declaration.name.getText()}\` too, as its parameter ${index + 1}.`,
      `Give this constructor a parameter ${index + 1} with an \`@Inject\` of its own, and try again.`,
    );
  });
}
