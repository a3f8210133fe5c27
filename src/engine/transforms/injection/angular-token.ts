// An Angular class gets its dependency from a token with a root factory, in a field that `inject()` fills.
//
// Hazards:
// - The factory runs once for all instances, so what each made for itself comes as a function that makes it.
// - `inject()` throws in an object that is made with `new`.
// - The field is set after the base's constructor has run.
import { ts } from "ts-morph";
import { extendsClauseOf, subclassesOf } from "../../analysis/class-family";
import { usesOfClass } from "../../analysis/constructions";
import { isThis, runnerOf } from "../../analysis/effects/evaluation";
import { refuse } from "../../analysis/refusal";
import { constructorIn, decoratorsOf, descendants } from "../../analysis/syntax";
import { opensInjectionContext, tokenRead, tokenValue, tolerantRead } from "../../ecosystem/angular/tokens";
import type { Framework } from "../../ecosystem/containers";
import { exportsNeedTypes } from "../../edit/annotations";
import { textOf } from "../../edit/code-text";
import type { FileDraft } from "../../edit/file-draft";
import { pascalCase } from "../../edit/names/words";
import { block } from "../../edit/text-edit";
import { bindingsOf } from "../../modules/bindings";
import type { TypedProject } from "../../program/typed-project";
import { isJavaScript } from "../../workspace/paths";
import { readField } from "../add-parameter/add-parameter";
import { addEarlyMember, insertFirst, superStatementOf } from "../add-parameter/constructor";
import { fieldFormOf } from "../add-parameter/field";
import { nameOfHost, partOf } from "../add-parameter/host";
import { requireUnusedByBases } from "../add-parameter/initializers";
import { requireConstructedInstances } from "../add-parameter/instances";
import type { PlanContext } from "../context";
import type { Idiom, Injected } from "./idiom";
import { updatesCallers } from "./parameter";
import { claimTokenName, declareAbove, requireTopLevelType } from "./top-level";

type Class = ts.ClassLikeDeclaration;

/** Whether some `new` makes the class outside an injection context, which works so far. */
function isMadeByHand(project: TypedProject, host: Class, framework: Framework): boolean {
  const inject = bindingsOf(host.getSourceFile()).find(
    ({ specifier, imported }) => specifier === framework.package && imported === "inject",
  );
  const injects = ({ initializer }: ts.PropertyDeclaration): boolean =>
    !!initializer && ts.isCallExpression(initializer) && initializer.expression.getText() === inject?.name;
  if (host.members.filter(ts.isPropertyDeclaration).some(injects)) return false;
  const isInContext = (node: ts.Node): boolean => {
    const { parent } = runnerOf(node);
    return !!parent && ts.isCallExpression(parent) && opensInjectionContext(parent.expression.getText());
  };
  return [host, ...subclassesOf(project, host)]
    .map((each) => usesOfClass(project, each))
    .some(({ constructions, indirect }) => ![...constructions, ...indirect].every(isInContext));
}

/** Declares the token, and gives the expression that reads it. */
function declareToken(file: FileDraft, host: Class, framework: Framework, injected: Injected): string {
  const type = isJavaScript(file.path) ? "" : injected.type;
  const real = injected.real(textOf(injected.source));
  const result = real.startsWith("{") ? `(${real})` : real;
  const noun = pascalCase(injected.name);
  const isTolerant = isMadeByHand(file.project, host, framework);
  const factory = isTolerant ? file.claimName(`default${noun}`) : `() => ${result}`;
  if (isTolerant) declareAbove(file, host, `const ${factory} = ()${type && `: ${type}`} => ${result};`);
  const imported = (name: string): string => file.imports.named(framework.package, name);
  const code = { imported, token: claimTokenName(file, injected.name), type, factory };
  const written = exportsNeedTypes(file) ? `: ${imported("InjectionToken")}<${type}>` : "";
  const decorators = decoratorsOf(host).map((each) => each.getText());
  declareAbove(file, host, `export const ${code.token}${written} = ${tokenValue(code, decorators.join())};`);
  if (!isTolerant) return tokenRead(code);
  const reader = file.claimName(`inject${noun}`);
  declareAbove(file, host, tolerantRead(reader, code));
  return `${reader}()`;
}

function requireAfterSuper(host: Class, { rewrites }: Injected): void {
  const body = constructorIn(host)?.body;
  const isSuperCall = (node: ts.Node): boolean =>
    ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword;
  const [call] = body ? descendants(body, isSuperCall) : [];
  const early = call && rewrites.find(({ at }) => body && body.pos <= at.pos && at.pos < call.end);
  if (!early) return;
  const cause = "This runs before the base's constructor has returned, and so before a field can hold the dependency.";
  throw refuse("used-by-base", early.at, cause, "Use it after `super(…)`, or inject it in the base class.");
}

/** Keeps the field out of sight of code that may serialise or copy the object. */
function unlist(file: FileDraft, host: Class, name: string): void {
  const statement = `Object.defineProperty(this, "${name}", { enumerable: false });`;
  const body = constructorIn(host)?.body;
  if (body) return insertFirst(file, body, statement, superStatementOf(body));
  const base = extendsClauseOf(host);
  if (!base) return addEarlyMember(file, host, block("constructor()", [statement]), "\n\n");
  const cause = `\`${nameOfHost(host)}\` inherits its constructor, and needs one that hides the new field from code that gets the object.`;
  throw refuse("inherited-constructor", base, cause, "Give it a constructor of its own first.");
}

export function angularToken(context: PlanContext, host: Class, framework: Framework): Idiom {
  const { project, draft } = context;
  if (updatesCallers(context)) {
    const cause = `Angular constructs \`${nameOfHost(host)}\`, so the dependency comes from a token, which no caller has to provide.`;
    throw refuse("not-passable", host.name ?? host, cause, "Leave out `callers=update`.");
  }
  return {
    runsOnServers: true,
    hidesNothing: true,
    takesResult: () => false,
    add(injected) {
      const { name, source, rewrites } = injected;
      const file = draft.file(host);
      if (descendants(source, isThis).length > 0) {
        const cause = `\`${source.getText()}\` belongs to the object itself, and a token's factory runs before there is one.`;
        throw refuse("container", source, cause, "Move it into a function of the file, and inject that.");
      }
      requireTopLevelType(host, injected.type);
      requireAfterSuper(host, injected);
      const rewritesIn = (member: ts.Node): Injected["rewrites"] =>
        rewrites.filter(({ at }) => partOf(host, at) === member);
      const readers = host.members.filter((member) => rewritesIn(member).length > 0);
      requireUnusedByBases(project, host, readers);
      requireConstructedInstances(project, host, readers);
      const form = fieldFormOf(file, host);
      const key = form === "private" ? `#${name}` : name;
      const modifiers = isJavaScript(file.path) ? "" : `${key === name ? "private " : ""}readonly `;
      const field = `${modifiers}${key} = ${declareToken(file, host, framework, injected)};`;
      // It stands first, since the other fields' initializers may read it.
      const [first = host] = host.members;
      file.insertBefore(first, field, ts.isPropertyDeclaration(first) ? "\n" : "\n\n");
      if (form === "unlisted") unlist(file, host, name);
      for (const member of readers) readField(file, member, rewritesIn(member), key);
    },
  };
}
