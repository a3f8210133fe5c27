import { ts } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import { isClass } from "../../analysis/retyping/provider-types";
import { nodeOfSlot, type Seam } from "../../analysis/retyping/seam";
import { decoratorsOf } from "../../analysis/syntax";
import { alternativesOf } from "../../analysis/types/parts";
import type { Framework } from "../../ecosystem/containers";
import type { Draft } from "../../edit/draft";
import { optionsAt } from "../../program/options";
import type { TypedProject } from "../../program/typed-project";
import { frameworkOf, originOfDecorator } from "./frameworks";

/** A parameter or field that a framework fills by its class, which an interface would hide from it. */
export interface Injection {
  readonly declaration: ts.ParameterDeclaration | ts.PropertyDeclaration;
  readonly owner: ts.ClassLikeDeclaration;
  readonly framework: Framework;
  readonly provider: ts.Symbol;
  /** Its `@Inject()` or `@Inject(Provider)`, if it has one. */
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

function injectionAt(project: TypedProject, declaration: Annotated, provider: ts.Symbol): Injection | undefined {
  const member = ts.isParameter(declaration) ? declaration.parent : declaration;
  const owner = member.parent;
  if (!ts.isClassLike(owner)) return undefined;
  const isConstructor = ts.isConstructorDeclaration(member);
  const parameters = ts.isFunctionLike(member) ? member.parameters : [];
  const [recorder] = [isConstructor ? owner : member, ...parameters].flatMap(decoratorsOf);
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

/** Names the token in the declaration's decorator: `token`, or else the class, unless one is named already. */
export function nameToken(draft: Draft, { declaration, framework, provider, call }: Injection, token?: string): void {
  const file = draft.file(declaration);
  const [given] = call?.arguments ?? [];
  if (given) return token ? file.replace(given, token) : undefined;
  const text = token ?? file.imports.symbol(provider, declaration) ?? provider.name;
  if (call) return file.insert(call.arguments.pos, text);
  file.insert(declaration.getStart(), `@${file.imports.named(framework.package, framework.inject)}(${text}) `);
}
