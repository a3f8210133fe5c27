// Nest fills every parameter of a constructor, so a new one needs a token.
//
// Hazards, where modules are to provide the value:
// - Nest constructs the class wherever it is named, and fails at start-up in a module that lacks the token.
// - A provider's value is made once for each module, and a class of a narrower scope made its own more often.
import { ts } from "ts-morph";
import { classOfType, subclassesOf } from "../../analysis/class-family";
import { callsOfConstructor, usesOfClass } from "../../analysis/constructions";
import { isThis } from "../../analysis/effects/evaluation";
import { canGoFirst } from "../../analysis/effects/interference";
import { enumerationsOf } from "../../analysis/enumerations";
import { referencesTo } from "../../analysis/references";
import { refuse } from "../../analysis/refusal";
import { outerUsesIn } from "../../analysis/region/inputs";
import { isWithin } from "../../analysis/region/region";
import { symbolAt } from "../../analysis/symbols";
import { constructorIn, decoratorsOf, descendants, hasModifier, spanOf } from "../../analysis/syntax";
import type { Framework } from "../../ecosystem/containers";
import { isLookupOfProvider, memberNestCalls, narrowsScope, providerProperties } from "../../ecosystem/nest";
import { exportingTo } from "../../edit/exporting";
import { relocate } from "../../edit/relocate";
import { block } from "../../edit/text-edit";
import type { TypedProject } from "../../program/typed-project";
import { addParameter } from "../add-parameter/add-parameter";
import { classesConstructedAs, constructorPosition } from "../add-parameter/callers";
import { passing } from "../add-parameter/calls";
import { canBeArgument, codeBefore } from "../add-parameter/default-value";
import { nameOfHost } from "../add-parameter/host";
import { originOfDecorator } from "../containers/frameworks";
import { addProvider, moduleListing } from "../containers/listings";
import type { PlanContext } from "../context";
import type { Idiom, Injected } from "./idiom";
import { lastParameter, passAt, updatesCallers } from "./parameter";
import { claimTokenName, declareAbove } from "./top-level";

type Class = ts.ClassLikeDeclaration;

/** A mention of a constructor's parameter, as `config` or `this.config`. */
interface ProviderRead {
  readonly at: ts.Node;
  readonly parameter: ts.ParameterDeclaration;
}

/** A class takes the narrowest scope among those that it is given. */
function isSingleton({ checker }: TypedProject, host: Class): boolean {
  const classes = new Set([host]);
  for (const each of classes) {
    const parameters = constructorIn(each)?.parameters ?? [];
    if ([each, ...parameters].flatMap(decoratorsOf).some(narrowsScope)) return false;
    for (const given of parameters.flatMap((one) => classOfType(checker.getTypeAtLocation(one)) ?? []))
      classes.add(given);
  }
  return true;
}

/** What a parameter is injected by. Undefined where a factory's `inject` list cannot say the same. */
function tokenOf(parameter: ts.ParameterDeclaration, framework: Framework): ts.Node | undefined {
  const [decorator, other] = decoratorsOf(parameter);
  const { type } = parameter;
  if (!type || other || parameter.initializer) return undefined;
  if (!decorator) return ts.isTypeReferenceNode(type) ? type.typeName : undefined;
  const isInject = originOfDecorator(decorator).name === framework.inject;
  const [token] = isInject && ts.isCallExpression(decorator.expression) ? decorator.expression.arguments : [];
  return token && !ts.isCallExpression(token) ? token : undefined;
}

/** The other providers that a value is made from. Undefined where it needs more of the object than those. */
function providersReadBy({ checker }: TypedProject, host: Class, value: ts.Node): ProviderRead[] | undefined {
  const parameters: readonly ts.Node[] = constructorIn(host)?.parameters ?? [];
  const reads: ProviderRead[] = [];
  for (const { node, origin } of outerUsesIn(checker, [value])) {
    if (origin === "call" || origin === "file") return undefined;
    if (origin !== "this" && origin !== "local") continue;
    const access = isThis(node) && ts.isPropertyAccessExpression(node.parent) ? node.parent : undefined;
    const parameter = symbolAt(checker, access?.name ?? node)?.valueDeclaration;
    if (!parameter || !ts.isParameter(parameter) || !parameters.includes(parameter)) return undefined;
    reads.push({ at: access ?? node, parameter });
  }
  return reads;
}

function canBeProvided(project: TypedProject, host: Class, framework: Framework, node: ts.Expression): boolean {
  if (!isSingleton(project, host) || subclassesOf(project, host).length > 0) return false;
  if (memberNestCalls(project.checker.getTypeAtLocation(node))) return false;
  const reads = providersReadBy(project, host, node);
  if (!reads?.length) return canBeArgument(project, host, node, true);
  const earlier = codeBefore(host, node);
  // A `new` of the class has no such providers to make the value from.
  const isOnlyBuiltByNest = callsOfConstructor(project, host).length === 0;
  const isInjectable = reads.every(({ parameter }) => tokenOf(parameter, framework));
  return isOnlyBuiltByNest && isInjectable && !!earlier && canGoFirst(project, node, earlier);
}

/** The metadata of the modules that build the class. Refuses where Nest may build it elsewhere, or nowhere. */
function modulesBuilding(project: TypedProject, host: Class): Set<ts.ObjectLiteralExpression> {
  const values = classesConstructedAs(project, host).flatMap((each) => usesOfClass(project, each).values);
  const modules = new Set(values.flatMap((value) => moduleListing(value) ?? []));
  const unlisted = values.find((value) => !moduleListing(value) && !isLookupOfProvider(value));
  if (modules.size > 0 && !unlisted) return modules;
  const cause = unlisted
    ? `Nest may construct \`${nameOfHost(host)}\` from here, in a module that would lack the new token.`
    : `No module lists \`${nameOfHost(host)}\` among its providers or controllers, so there is no place to register the token.`;
  const advice = "Leave out `callers=update`: the parameter is then optional, and has a default value.";
  throw refuse("no-registration", unlisted ?? host.name ?? host, cause, advice);
}

function register(context: PlanContext, host: Class, framework: Framework, injected: Injected, token: string): void {
  const { project, draft } = context;
  const { source } = injected;
  const called = !injected.isLazy && memberNestCalls(project.checker.getTypeAtLocation(source));
  if (called) {
    const cause = `Nest would call the \`${called}\` of \`${source.getText()}\`, as it does on the value of any provider.`;
    throw refuse("not-passable", source, cause, "Leave out `callers=update`, to keep it as the default value.");
  }
  const reads = providersReadBy(project, host, source) ?? [];
  const parameters = [...new Set(reads.map(({ parameter }) => parameter))];
  const edits = reads.map(({ at, parameter }) => ({ ...spanOf(at), text: parameter.name.getText() }));
  for (const metadata of modulesBuilding(project, host)) {
    const file = draft.file(metadata);
    const how = { at: metadata, rename: exportingTo(draft, file, metadata) };
    const moved = (node: ts.Node | undefined): string => (node ? relocate(file, node, [], how) : "");
    const value = injected.real(relocate(file, source, edits, how));
    const factory = {
      parameters: parameters.map(({ name, type }) => `${name.getText()}: ${moved(type)}`),
      tokens: parameters.map((parameter) => moved(tokenOf(parameter, framework))),
    };
    const name =
      file.source === host.getSourceFile() ? token : file.imports.named(host.getSourceFile().fileName, token);
    const properties = providerProperties(name, value, injected.isShared ? undefined : factory);
    const lines = properties.map((each) => `${each},`);
    addProvider(file, metadata, value.includes("\n") ? block("", lines) : `{ ${properties.join(", ")} }`);
  }
  for (const parameter of parameters) {
    const isHidden =
      !ts.isParameterPropertyDeclaration(parameter, parameter.parent) ||
      hasModifier(parameter, ts.SyntaxKind.PrivateKeyword);
    const isMention = (each: ts.Identifier): boolean =>
      each !== parameter.name && each.text === parameter.name.getText();
    const symbol = symbolAt(project.checker, parameter.name);
    const mentions = [
      ...descendants(host, ts.isIdentifier).filter(isMention),
      ...(symbol ? referencesTo(project, symbol) : []),
    ];
    if (isHidden && mentions.every((each) => isWithin(each, [source]))) draft.file(host).removeListItem(parameter);
  }
}

export function nestProvider(context: PlanContext, host: Class, framework: Framework): Idiom {
  const { project, draft } = context;
  const plain = lastParameter(context, host);
  const isUpdating = updatesCallers(context);
  return {
    takesObject: plain.takesObject,
    takesResult: (node) => (isUpdating ? canBeProvided(project, host, framework, node) : plain.takesResult(node)),
    add(injected) {
      const file = draft.file(host);
      const token = claimTokenName(file, injected.title ?? injected.name);
      const isExported = isUpdating || enumerationsOf(project, file.path).length === 0;
      const value = JSON.stringify(`${nameOfHost(host)}.${injected.name}`);
      declareAbove(file, host, `${isExported ? "export " : ""}const ${token} = ${value};`);
      const imported = (name: string): string => file.imports.named(framework.package, name);
      const decorator = `@${imported(framework.inject)}(${token}) `;
      // Nest passes `undefined` for an optional parameter that it has no provider for, so the default value applies.
      if (!isUpdating) return plain.add({ ...injected, decorators: `@${imported("Optional")}() ${decorator}` });
      const position = constructorPosition(project, host);
      const calls = callsOfConstructor(project, host).map((call) => passing(project.checker, call, position));
      const rewrites = [...injected.rewrites, ...passAt(context, host, calls, injected)];
      register(context, host, framework, injected, token);
      addParameter(draft, host, { ...injected, rewrites, decorators: decorator });
    },
  };
}
