// The alias is provided by the very injector that builds the receiver, so a search from there finds what it found
// before. `@Self`, `@SkipSelf` and `@Host` move into that search.
import { ts } from "ts-morph";
import { hasModifier } from "../../analysis/syntax";
import { angularDecorators, settingIn } from "../../ecosystem/angular/decorators";
import { angularLookups } from "../../ecosystem/containers";
import { isTestPath } from "../../ecosystem/test-runners";
import type { FileDraft } from "../../edit/file-draft";
import { relocate } from "../../edit/relocate";
import { relativePath } from "../../workspace/paths";
import { newToken, oldToken, qualifiersOf, type TokenAlias } from "./alias";
import { addProvider, heirsOf, providerListsOf, valueMentionsOf, withoutToken, type ProviderList } from "./listings";

/** Takes the options off the injection, but for `optional`, which its type shows. */
function takeLookups(alias: TokenAlias): string[] {
  const file = alias.draft.file(alias.declaration);
  const options = alias.call?.arguments[1];
  if (!options) {
    const qualifiers = [...qualifiersOf(alias)];
    for (const [, decorator] of qualifiers.filter(([name]) => name !== "Optional")) {
      const gap = file.source.text.slice(decorator.end).search(/\S/);
      file.remove({ start: decorator.getStart(), end: decorator.end + gap });
    }
    return qualifiers.flatMap(([name]) => angularLookups[name] ?? []);
  }
  const entries = ts.isObjectLiteralExpression(options) ? options.properties : undefined;
  if (!entries?.every((entry) => /^\w+\s*:\s*(?:true|false)$/.test(entry.getText())))
    throw withoutToken(
      options,
      "computed-lookup",
      "These options are computed, so the token's provider cannot repeat them.",
    );
  const lookups = Object.values(angularLookups).filter((key) => settingIn(options, key)?.getText() === "true");
  if (lookups.includes("optional")) file.replace(options, "{ optional: true }");
  else file.removeListItem(options);
  return lookups;
}

function factoryText(file: FileDraft, alias: TokenAlias, lookups: readonly string[]): string {
  const options = lookups.length > 0 ? `, { ${lookups.map((key) => `${key}: true`).join(", ")} }` : "";
  return `() => ${file.imports.named(alias.framework.package, "inject")}(${oldToken(file, alias)}${options})`;
}

function provide(alias: TokenAlias, lookups: readonly string[], listing: ProviderList, key?: string): void {
  const file = alias.draft.file(listing);
  const provider = alias.provider.valueDeclaration;
  const isDeclaredLater = provider?.getSourceFile() === file.source && provider.end > listing.pos;
  const how =
    lookups.length > 0 || isDeclaredLater
      ? `useFactory: ${factoryText(file, alias, lookups)}`
      : `useExisting: ${oldToken(file, alias)}`;
  addProvider(file, listing, `{ provide: ${newToken(file, alias)}, ${how} }`, key);
}

function requireKnownInjector({ draft: { project }, declaration }: TokenAlias, heir: ts.ClassLikeDeclaration): void {
  const [pipe] = angularDecorators(heir, "Pipe");
  if (pipe)
    throw withoutToken(
      pipe,
      "no-registration",
      "A pipe injects from the element that uses it, and has no providers of its own for the token.",
    );
  if (ts.isParameter(declaration)) return;
  const made = valueMentionsOf(project, heir).find(
    ({ parent }) =>
      ts.isNewExpression(parent) && !isTestPath(relativePath(project.snapshot.root, parent.getSourceFile().fileName)),
  );
  if (made)
    throw withoutToken(
      made,
      "no-registration",
      "This `new` injects from whichever injector is running, which may not know the token.",
    );
}

const isOfTestBed = ({ parent }: ProviderList): boolean =>
  ts.isCallExpression(parent) && parent.expression.getText().endsWith(".configureTestingModule");

/** A component provides for itself, a listed service has its lists, and any other gets the alias from the root. */
export function aliasForAngular(alias: TokenAlias): { value: string; type: string } {
  const { draft, owner, framework, name } = alias;
  const lookups = takeLookups(alias);
  const heirs = heirsOf(draft.project, alias);
  const services: ts.ClassLikeDeclaration[] = [];
  for (const heir of heirs) {
    requireKnownInjector(alias, heir);
    const [view] = angularDecorators(heir, "Component", "Directive", "NgModule");
    const settings = view?.arguments.find(ts.isObjectLiteralExpression);
    if (hasModifier(heir, ts.SyntaxKind.AbstractKeyword) || (view && !settings)) continue;
    // Only a view provider sees the others, as the component does.
    if (settings) provide(alias, lookups, settings, settingIn(settings, "viewProviders") && "viewProviders");
    else services.push(heir);
  }
  const listings = providerListsOf(draft.project, services);
  const scopes = services.flatMap(
    (each) => settingIn(angularDecorators(each, "Injectable")[0]?.arguments[0], "providedIn") ?? [],
  );
  const [scope] = scopes;
  const other = scopes.find((each) => each.getText().slice(1, -1) !== scope?.getText().slice(1, -1));
  if (other)
    throw withoutToken(
      other,
      "no-registration",
      "This subclass is provided in another injector than its base, and a token has one.",
    );
  // A test may make an object that calls `inject()` with `new`.
  const hasFactory = scope || (services.length > 0 && listings.length === 0) || !ts.isParameter(alias.declaration);
  const isAtRoot = !scope || (ts.isStringLiteralLike(scope) && scope.text === "root");
  for (const listing of listings)
    if (!(hasFactory && isAtRoot && isOfTestBed(listing))) provide(alias, lookups, listing);
  const file = draft.file(owner);
  const value = lookups.includes("optional") ? `${alias.type} | null` : alias.type;
  const type = `${file.imports.named(framework.package, "InjectionToken")}<${value}>`;
  const providedIn = isAtRoot ? '"root"' : relocate(file, scope);
  const options = hasFactory ? `, { providedIn: ${providedIn}, factory: ${factoryText(file, alias, lookups)} }` : "";
  return { value: `new ${type}(${JSON.stringify(name)}${options})`, type };
}
