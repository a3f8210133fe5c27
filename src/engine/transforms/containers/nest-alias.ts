import { ts } from "ts-morph";
import { classOfType } from "../../analysis/class-family";
import { constructorIn, decoratorsOf, descendants } from "../../analysis/syntax";
import { buildsItsArgument } from "../../ecosystem/containers";
import type { FileDraft } from "../../edit/file-draft";
import type { TypedProject } from "../../program/typed-project";
import { newToken, oldToken, qualifiersOf, unregistered, type TokenAlias } from "./alias";
import { originOfDecorator } from "./frameworks";
import { addProvider, heirsOf, providerListsOf, valueMentionsOf, withoutToken } from "./listings";

/** The parameter by which the provider, or what it needs, needs the receiver in turn. */
function wayBack({ checker }: TypedProject, provider: ts.Symbol, heirs: readonly ts.Node[]): ts.Node | undefined {
  const needed = new Set(provider.declarations?.filter(ts.isClassLike));
  for (const each of needed) {
    for (const parameter of constructorIn(each)?.parameters ?? []) {
      // Once it has an interface, only its `forwardRef` names the class.
      const forwarded = decoratorsOf(parameter).flatMap((decorator) => descendants(decorator, ts.isArrowFunction));
      const [named] = forwarded.map(({ body }) => checker.getTypeAtLocation(body).getSymbol()?.valueDeclaration);
      const next = named ?? classOfType(checker.getTypeAtLocation(parameter).getNonNullableType());
      if (next && heirs.includes(next)) return parameter;
      if (next && ts.isClassLike(next)) needed.add(next);
    }
  }
  return undefined;
}

function requireAliasable({ draft: { project }, call, provider }: TokenAlias, heirs: readonly ts.Node[]): void {
  const [given] = call?.arguments ?? [];
  const isForward = given && ts.isCallExpression(given) && /\bforwardRef$/.test(given.expression.getText());
  const circle = isForward ? given : wayBack(project, provider, heirs);
  if (circle) {
    const cause = `\`${provider.name}\` is injected in a cycle, through \`forwardRef\`. Nest resolves an alias there before its target exists, and would inject \`null\`.`;
    throw withoutToken(circle, "forward-reference", cause);
  }
  const decorators = provider.valueDeclaration ? decoratorsOf(provider.valueDeclaration) : [];
  const transient = decorators.find((each) => /\bTRANSIENT\b/.test(each.getText()));
  if (transient) {
    const cause = `Nest makes a \`${provider.name}\` for each class that injects it, and would then make it for the alias.`;
    throw withoutToken(transient, "transient-provider", cause);
  }
}

/** `@UseGuards(Guard)` and `consumer.apply(Middleware)` have a class built by the module that they stand in. */
function isBuiltInPlace(mention: ts.Node): boolean {
  const call = mention.parent;
  if (!ts.isCallExpression(call) || call.expression === mention) return false;
  if (ts.isDecorator(call.parent)) return !originOfDecorator(call.parent).name.startsWith("Inject");
  const callee = call.expression;
  return ts.isPropertyAccessExpression(callee) && buildsItsArgument(callee.name.text);
}

/** `useExisting` demands a provider, which an optional dependency may lack. */
function recipeOf(file: FileDraft, alias: TokenAlias): string {
  const token = oldToken(file, alias);
  if (!qualifiersOf(alias).has("Optional")) return `useExisting: ${token}`;
  return `useFactory: (found?: unknown) => found, inject: [{ token: ${token}, optional: true }]`;
}

export function aliasForNest(alias: TokenAlias): void {
  const { draft } = alias;
  const heirs = heirsOf(draft.project, alias);
  requireAliasable(alias, heirs);
  const built = heirs.flatMap((heir) => valueMentionsOf(draft.project, heir)).find(isBuiltInPlace);
  if (built) {
    const cause = `Nest builds \`${built.getText()}\` here, in a module that need not list it and would not know the token.`;
    throw withoutToken(built, "no-registration", cause);
  }
  const listings = providerListsOf(draft.project, heirs);
  if (listings.length === 0) throw unregistered(alias, "No module lists this class among its providers or controllers");
  for (const listing of listings) {
    const file = draft.file(listing);
    addProvider(file, listing, `{ provide: ${newToken(file, alias)}, ${recipeOf(file, alias)} }`);
  }
}
