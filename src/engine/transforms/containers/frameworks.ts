import { ts } from "ts-morph";
import { decoratorsOf } from "../../analysis/syntax";
import type { Injecting } from "../../analysis/uses/trail";
import { containerFrameworks, type Framework } from "../../ecosystem/containers";
import { bindingsOf } from "../../modules/bindings";
import type { TypedProject } from "../../program/typed-project";

/** The name that a decorator has where it is exported, and the module that it is imported from. */
export function originOfDecorator({ expression }: ts.Decorator): { name: string; specifier: string | undefined } {
  const callee = ts.isCallExpression(expression) ? expression.expression : expression;
  const local = ts.isPropertyAccessExpression(callee) ? callee.expression : callee;
  const binding = bindingsOf(expression.getSourceFile()).find(({ name }) => name === local.getText());
  const name = ts.isPropertyAccessExpression(callee) ? callee.name.text : (binding?.imported ?? callee.getText());
  return { name, specifier: binding?.specifier };
}

/** The framework that builds a class: that of its decorators, or else the one that its package depends on. */
export function frameworkOf(
  project: Pick<TypedProject, "snapshot">,
  owner: ts.ClassLikeDeclaration,
): Framework | undefined {
  const constructors = owner.members.filter(ts.isConstructorDeclaration);
  const decorated = [
    owner,
    ...constructors.flatMap((each) => each.parameters),
    ...owner.members.filter(ts.isPropertyDeclaration),
  ];
  const specifiers = decorated.flatMap(decoratorsOf).map((decorator) => originOfDecorator(decorator).specifier ?? ".");
  const scopeOf = (specifier: string): string | undefined => specifier.split("/")[0];
  const named = containerFrameworks.find((each) =>
    specifiers.some((specifier) => scopeOf(specifier) === scopeOf(each.package)),
  );
  if (named || decoratorsOf(owner).length === 0) return named;
  // A decorator of the project's own may wrap the framework's.
  const dependencies = project.snapshot.packageOf(owner.getSourceFile().fileName)?.manifest.dependencies ?? {};
  return containerFrameworks.find((each) => Object.hasOwn(dependencies, each.package));
}

/** Whether a framework finds what to pass by the class that this name gives a parameter or field. */
export function isInjectedByClass({ parent: { parent: holder } }: ts.Node, options: ts.CompilerOptions): boolean {
  if (ts.isPropertyDeclaration(holder))
    return Boolean(options.emitDecoratorMetadata) && decoratorsOf(holder).length > 0;
  if (!ts.isParameter(holder) || !ts.isConstructorDeclaration(holder.parent)) return false;
  const namesToken = ({ expression }: ts.Decorator): boolean =>
    ts.isCallExpression(expression) && expression.arguments.length > 0;
  return decoratorsOf(holder.parent.parent).length > 0 && !decoratorsOf(holder).some(namesToken);
}

/** Takes each decorator of a class that a container makes for the container's. */
export function injectingIn(project: TypedProject): Injecting {
  return (decorator) => {
    const owner = ts.findAncestor(decorator, ts.isClassLike);
    return owner !== undefined && frameworkOf(project, owner) !== undefined;
  };
}
