import { ts } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import { isClass } from "../../analysis/retyping/provider-types";
import { nodeOfSlot, type Seam } from "../../analysis/retyping/seam";
import { decoratorsOf } from "../../analysis/syntax";
import { alternativesOf } from "../../analysis/types/parts";
import { angularNameOf } from "../../ecosystem/angular/decorators";
import { angularCore } from "../../ecosystem/angular/package";
import { containerFrameworks, type Framework } from "../../ecosystem/containers";
import type { Draft } from "../../edit/draft";
import { optionsAt } from "../../program/options";
import type { TypedProject } from "../../program/typed-project";
import { frameworkOf, originOfDecorator } from "./frameworks";
import { injectionsBelow } from "./overriding-constructors";

/** A parameter or field that a framework fills by its class, which an interface would hide from it. */
export interface Injection {
  readonly declaration: ts.ParameterDeclaration | ts.PropertyDeclaration;
  readonly owner: ts.ClassLikeDeclaration;
  readonly framework: Framework;
  readonly provider: ts.Symbol;
  /** Its `@Inject()`, `@Inject(Provider)` or `inject(Provider)`, if it has one. */
  readonly call: ts.CallExpression | undefined;
}

/** The injections among a seam's slots. Refuses where something else may read the class from decorator metadata. */
export function injectionsIn(project: TypedProject, seam: Seam): Injection[] {
  return seam.slots.flatMap((slot) => {
    const declaration = "mentions" in slot ? annotatedDirectly(nodeOfSlot(slot)) : undefined;
    const [type, ...others] = declaration?.type
      ? alternativesOf(project.checker.getTypeFromTypeNode(declaration.type))
      : [];
    if (!declaration || !type || others.length > 0 || !isClass(type)) return [];
    return injectionAt(project, declaration, type.symbol) ?? [];
  });
}

type Annotated = ts.ParameterDeclaration | ts.PropertyDeclaration | ts.MethodDeclaration | ts.GetAccessorDeclaration;

/** Metadata records a class only where it is the whole annotation, but for `null` and `undefined`. */
function annotatedDirectly({ parent }: ts.Node): Annotated | undefined {
  if (ts.isUnionTypeNode(parent) || ts.isParenthesizedTypeNode(parent)) return annotatedDirectly(parent);
  const isAnnotated =
    ts.isParameter(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isMethodDeclaration(parent) ||
    ts.isGetAccessor(parent);
  return isAnnotated ? parent : undefined;
}

/** Under strict null checks, metadata has `Object` for `Provider | undefined`, so the class was never the token. */
function isRecordedAsObject(project: TypedProject, { id }: Framework, { type }: Annotated): boolean {
  if (!type || !ts.isUnionTypeNode(type) || id === "angular") return false;
  const { strictNullChecks, strict } = optionsAt(project.snapshot, type.getSourceFile().fileName);
  return strictNullChecks ?? strict ?? true;
}

/** An injection whose token stands in a call, and so needs no change but for a new token: `inject(X)`, `@multiInject(X)`. */
export function namedInjectionAt(
  project: TypedProject,
  declaration: ts.Node,
  provider: ts.Symbol,
): Injection | undefined {
  if (!ts.isParameter(declaration) && !ts.isPropertyDeclaration(declaration)) return undefined;
  const owner = ts.isParameter(declaration) ? declaration.parent.parent : declaration.parent;
  if (!ts.isClassLike(owner)) return undefined;
  const value = ts.isPropertyDeclaration(declaration) ? declaration.initializer : undefined;
  const isInjectCall = value && ts.isCallExpression(value) && angularNameOf(value.expression) === "inject";
  const framework = isInjectCall ? containerFrameworks.find(({ id }) => id === "angular") : frameworkOf(project, owner);
  const decorator = decoratorsOf(declaration).find((each) =>
    [framework?.inject, framework?.injectAll].includes(originOfDecorator(each).name),
  );
  const call = isInjectCall ? value : decorator?.expression;
  const isNamed = call && ts.isCallExpression(call) && call.arguments.length > 0;
  return framework && isNamed ? { declaration, owner, framework, provider, call } : undefined;
}

function injectionAt(project: TypedProject, declaration: Annotated, provider: ts.Symbol): Injection | undefined {
  const member = ts.isParameter(declaration) ? declaration.parent : declaration;
  const owner = member.parent;
  if (!ts.isClassLike(owner)) return undefined;
  const isConstructor = ts.isConstructorDeclaration(member);
  const parameters = ts.isFunctionLike(member) ? member.parameters : [];
  // Angular reads the types of a constructor's parameters alone.
  const [recorder] = [isConstructor ? owner : member, ...parameters]
    .flatMap(decoratorsOf)
    .filter((each) => isConstructor || originOfDecorator(each).specifier !== angularCore);
  if (!recorder) return undefined;
  const framework = frameworkOf(project, owner);
  if (framework && (ts.isParameter(declaration) || ts.isPropertyDeclaration(declaration))) {
    const named = decoratorsOf(declaration).filter(
      (each) => !framework.qualifiers.includes(originOfDecorator(each).name),
    );
    const call = named
      .filter((each) => originOfDecorator(each).name === framework.inject)
      .map((each) => each.expression)
      .find(ts.isCallExpression);
    if (!call && isRecordedAsObject(project, framework, declaration)) return undefined;
    if (call || (isConstructor && named.length === 0)) return { declaration, owner, framework, provider, call };
    // Such as `@InjectRepository(User)`, which names a token of its own.
    if (isConstructor || named.some((each) => /^inject/i.test(originOfDecorator(each).name))) return undefined;
  }
  if (!optionsAt(project.snapshot, owner.getSourceFile().fileName).emitDecoratorMetadata) return undefined;
  throw refuse(
    "decorator-metadata",
    declaration,
    `\`@${originOfDecorator(recorder).name}\` can read the class \`${provider.name}\` from this declaration's metadata, where an interface would be recorded as \`Object\`.`,
    "Keep the class here, and extract the interface in an undecorated function that this code calls.",
  );
}

/** Has each injection name its class, but for the one that gets a token of its own. */
export function keepTokens(draft: Draft, injections: readonly Injection[], renamed?: Injection): void {
  const below = [...new Set([...injections, ...(renamed ? [renamed] : [])])].flatMap((each) =>
    injectionsBelow(draft.project, each, each !== renamed),
  );
  const byDeclaration = new Map([...below, ...injections].map((each) => [each.declaration, each]));
  for (const each of byDeclaration.values()) if (each !== renamed) nameToken(draft, each);
}

/** Names the token in the declaration's decorator: `token`, or else the class, unless one is named already. */
export function nameToken(draft: Draft, { declaration, framework, provider, call }: Injection, token?: string): void {
  const file = draft.file(declaration);
  const [given] = call?.arguments ?? [];
  if (token && call?.typeArguments) file.remove({ start: call.expression.end, end: call.arguments.pos - 1 });
  if (given) return token ? file.replace(given, token) : undefined;
  const text = token ?? file.imports.symbol(provider, declaration) ?? provider.name;
  if (call) return file.insert(call.arguments.pos, text);
  file.insert(declaration.getStart(), `@${file.imports.named(framework.package, framework.inject)}(${text}) `);
}
