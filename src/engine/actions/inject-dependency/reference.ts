// A variable, import, global or method: the value is injected, or a function that calls or reads it when asked.
import { ts } from "ts-morph";
import { callOf, isThis, ownThisIn, runnerOf } from "../../analysis/evaluation";
import { refuse, Unavailable } from "../../analysis/refusal";
import { symbolAt, unionParts } from "../../analysis/symbols";
import { descendants, isWritten, outermost } from "../../analysis/syntax";
import { widened } from "../../analysis/widening";
import { bindingsOf } from "../../edit/imports/bindings";
import { bodyOf, placeInterface } from "../../edit/interfaces/interface-text";
import { camelCase, freeName, pascalCase } from "../../edit/names";
import { signatureText } from "../../edit/speller/signature";
import { indentAt } from "../../edit/text-edit";
import type { PlanContext } from "../action";
import { nameOfHost, replacing, type Host, type Rewrite } from "../last-parameter/host";
import { byOverload, calleeEnd, callTypeOf, forwardingArrow } from "./call-type";
import { lastNameOf, rootOf, stepsOf, textOfPath, type Dependency, type Path } from "./dependency";
import type { StandIn } from "./stand-in";
import { changersOf, codeBefore, holdsStill, isConstant, mayRunTooEarly, type Changers } from "./timing";
import { narrowedType } from "./value-type";

/** The type that a path has before any test has narrowed it. */
function declaredTypeOf(checker: ts.TypeChecker, path: Path): ts.Type {
  const symbol = isThis(path) ? undefined : symbolAt(checker, lastNameOf(path));
  return symbol?.declarations?.length ? checker.getTypeOfSymbol(symbol) : checker.getTypeAtLocation(path);
}

/** Refuses what cannot be read ahead of its mentions, or through a parameter. */
function requireReadable({ project }: PlanContext, path: Path, mentions: readonly Path[]): void {
  const { checker } = project;
  const text = textOfPath(path);
  if (Number(symbolAt(checker, lastNameOf(path))?.flags) & ts.SymbolFlags.ConstEnum) {
    throw new Unavailable(`\`${text}\` is a \`const enum\`, which is no value at run time.`);
  }
  const written = mentions.find(isWritten);
  if (written) {
    const cause = `\`${text}\` is assigned here, and assigning a parameter would not change it.`;
    throw refuse("written", written, cause, "Keep it in an object or behind a function, and inject that.");
  }
  const guarded = stepsOf(path)
    .slice(0, -1)
    .find(
      (step) =>
        !isThis(step) &&
        declaredTypeOf(checker, step).isUnion() &&
        declaredTypeOf(checker, step) !== checker.getTypeAtLocation(step),
    );
  if (guarded) {
    const cause = `\`${text}\` can be read only after a test of \`${textOfPath(guarded)}\`, which a default value would skip.`;
    throw refuse("guarded", guarded, cause, `Inject \`${textOfPath(guarded)}\` instead.`);
  }
}

function namesFor(path: Path, suffix: string): string[] {
  const name = lastNameOf(path).getText().replace("#", "");
  const owner = ts.isPropertyAccessExpression(path) && !isThis(path.expression) ? [camelCase(textOfPath(path))] : [];
  return [camelCase(name), ...owner, camelCase(name) + suffix];
}

/** Whether a function could tell that it is called as a field of the host, as the browser's own functions can. */
function mindsItsThis({ project }: PlanContext, path: Path, signature: ts.Signature | undefined): boolean {
  const declaration = signature?.declaration;
  if (declaration && project.isOwn(declaration) && "body" in declaration) return ownThisIn(declaration) !== undefined;
  return !bindingsOf(path.getSourceFile()).some(({ name }) => name === path.getText());
}

function functionFor(
  context: PlanContext,
  { host, path }: Dependency,
  mentions: readonly Path[],
  isLate: boolean,
): StandIn | undefined {
  const { draft, project, options } = context;
  const { checker } = project;
  const file = draft.file(host);
  const called = mentions.filter((mention) => callOf(mention)?.expression === mention);
  const calls = called.flatMap((mention) => callOf(mention) ?? []);
  const type = declaredTypeOf(checker, path);
  const overloads = type.isUnion() ? [] : checker.getTypeAtLocation(path).getCallSignatures();
  const groups = calls.length > 0 && overloads.length > 0 ? byOverload(checker, overloads, calls) : undefined;
  const receiver = ts.isPropertyAccessExpression(path) ? path.expression : undefined;
  const isForwarded =
    isLate || receiver !== undefined || (ts.isClassLike(host) && mindsItsThis(context, path, overloads[0]));
  const hasMembersUsed = mentions.some((mention) => ts.isPropertyAccessExpression(outermost(mention).parent));
  if (!groups || (called.length < mentions.length && (!isForwarded || (hasMembersUsed && !receiver)))) return undefined;
  if (called.length < mentions.length) draft.note(`\`${textOfPath(path)}\` stays where it is not called.`);

  const owner = receiver && checker.getApparentType(checker.getTypeAtLocation(receiver));
  const speller = file.speller(options.interface ? undefined : host, {
    thisType: owner && file.speller(host).tryType(owner),
  });
  const callTypes = [...groups].map(([declared, own]) => ({
    calls: own,
    ...callTypeOf(file, speller, declared, own, owner),
  }));
  const [only] = callTypes.length === 1 ? callTypes : [];
  const members = callTypes.map(({ spelled }) => `${signatureText(spelled)};`);
  const declare = (name: string): string => {
    const body = bodyOf(speller, members);
    placeInterface(file, file.requireName(name), body, host);
    return body.parameters.length > 0 ? `${name}<${body.parameters.map((each) => each.name.text).join(", ")}>` : name;
  };
  const inline = only ? signatureText(only.spelled, " => ") : `{ ${members.join(" ").slice(0, -1)} }`;
  const isGuard = [...groups.keys()].some((signature) => checker.getTypePredicateOfSignature(signature));
  const real = (source: string): string => {
    const self = receiver ? source.slice(0, source.lastIndexOf(".")) : "undefined";
    if (!isForwarded) return source;
    if (only && !isGuard) return forwardingArrow(only, source);
    return isGuard || !(isLate || self === "this")
      ? `${source}.bind(${self})`
      : `(...args: unknown[]) => Reflect.apply(${source}, ${self}, args)`;
  };
  const rewrites = callTypes.flatMap((callType) =>
    callType.calls.map((call): Rewrite => ({
      at: call,
      edits: (text) => [{ start: call.getStart(), end: calleeEnd(call, callType), text }],
    })),
  );
  return {
    type: options.interface ? declare(options.interface) : inline,
    names: namesFor(path, "Fn"),
    source: path,
    real,
    isShared: true,
    leaving: called,
    needsField: true,
    place: () => ({ rewrites }),
  };
}

/** A test narrows a variable but not a call, so a function that tests the value reads it once, into a constant. */
function readingOnce(
  context: PlanContext,
  path: Path,
  changers: Changers,
  runner: ts.Node,
  mentions: readonly Path[],
): Rewrite {
  const [first = path] = mentions;
  const { body } = runner as ts.FunctionLikeDeclaration;
  const statement = body && ts.isBlock(body) ? body.statements.find(({ end }) => end >= first.end) : undefined;
  if (!statement || !holdsStill(context.project, changers, runner, mentions)) {
    const cause = `This relies on an earlier test of \`${textOfPath(path)}\`, which can change and so has to be read through a function each time.`;
    throw refuse(
      "narrowed",
      mentions.at(-1) ?? first,
      cause,
      "Copy it into a constant before the test, and try again.",
    );
  }
  const taken = descendants(runner, ts.isIdentifier).map(({ text }) => text);
  const local = freeName(`current${pascalCase(lastNameOf(path).getText())}`, (name) => taken.includes(name));
  const start = statement.getStart();
  const indent = indentAt(statement.getSourceFile().text, start);
  return {
    at: statement,
    edits: (value) => [
      { start, end: start, text: `const ${local} = ${value}();\n`, indent },
      ...mentions.flatMap((mention) => replacing(mention).edits(local)),
    ],
  };
}

function readings(context: PlanContext, path: Path, changers: Changers, mentions: readonly Path[]): Rewrite[] {
  const { checker } = context.project;
  const declared = declaredTypeOf(checker, path);
  const isNarrowed = (mention: Path): boolean =>
    !checker.isTypeAssignableTo(declared, checker.getTypeAtLocation(mention));
  const read = (mention: Path): Rewrite =>
    replacing(mention, (value) =>
      ts.isNewExpression(mention.parent) && mention.parent.expression === mention ? `(${value}())` : `${value}()`,
    );
  return [...new Set(mentions.map(runnerOf))].flatMap((runner) => {
    const own = mentions.filter((mention) => runnerOf(mention) === runner);
    return own.some(isNarrowed) ? readingOnce(context, path, changers, runner, own) : own.map(read);
  });
}

/** A global that code tests with `typeof` may not exist, and reading it ahead of the test would throw. */
function existenceTestOf({ project }: PlanContext, host: Host, path: Path): ts.Node | undefined {
  const root = rootOf(path);
  const declaration = symbolAt(project.checker, root)?.valueDeclaration;
  const isAmbient =
    !declaration ||
    ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient ||
    declaration.getSourceFile().isDeclarationFile;
  const isImported = bindingsOf(path.getSourceFile()).some(({ name }) => name === root.getText());
  const tests = descendants(host, ts.isTypeOfExpression).filter(
    ({ expression }) => expression.getText() === root.getText(),
  );
  return isAmbient && !isImported ? tests[0] : undefined;
}

/** Whether `globalThis` has this name as a property, as it has a global `var` or function but not a `const`. */
export function isOnGlobalThis(checker: ts.TypeChecker, name: ts.Node): boolean {
  const global = checker.resolveName(name.getText(), undefined, ts.SymbolFlags.Value, false);
  return global !== undefined && global === symbolAt(checker, name) && !(global.flags & ts.SymbolFlags.BlockScoped);
}

export function referenceStandIn(context: PlanContext, dependency: Dependency, mentions: readonly Path[]): StandIn {
  const { draft, project, options } = context;
  const { host, path } = dependency;
  requireReadable(context, path, mentions);
  const isSibling = isThis(rootOf(path));
  const changers = isSibling ? [] : changersOf(project, path);
  const test = existenceTestOf(context, host, path);
  if (test && path === rootOf(path) && !isOnGlobalThis(project.checker, path)) {
    const cause = `This tests whether \`${path.getText()}\` exists, and a default value would read it before the test.`;
    throw refuse("guarded", test, cause, "Move the test into a constant at the top of the file, and inject that.");
  }
  const isReadAnyway = mentions.some((mention) => codeBefore(host, mention));
  const isEarly = !isSibling && !isReadAnyway && mayRunTooEarly(project, host, path);
  const isLate =
    isEarly || (test !== undefined && path !== rootOf(path)) || !holdsStill(project, changers, host, mentions);
  const callable = functionFor(context, dependency, mentions, isLate);
  if (callable) return callable;
  if (isSibling || (ts.isPropertyAccessExpression(path) && mentions.some(callOf))) {
    const cause = `\`${textOfPath(path)}\` has no one function type that the compiler knows, so it cannot be called for \`${nameOfHost(host)}\` with its \`this\`.`;
    throw refuse("untyped", path, cause, "Give it a function type, or inject the object that has it.");
  }
  const declared = widened(project.checker, declaredTypeOf(project.checker, path), mentions);
  const isFunction = unionParts(declared).some(
    (part) => part.getCallSignatures().length > 0 && part.getProperties().length === 0,
  );
  const narrowed = isFunction
    ? undefined
    : narrowedType(draft, { type: declared, expressions: mentions, user: host, name: options.interface });
  const type = narrowed ?? draft.file(host).speller(host).type(declared);
  const rewrites = isLate ? readings(context, path, changers, mentions) : mentions.map((mention) => replacing(mention));
  const name = pascalCase(lastNameOf(path).getText());
  const safely = (source: string): string =>
    test && path === rootOf(path) && !source.includes(".") ? `globalThis.${source}` : source;
  return {
    type: isLate ? `() => ${type}` : type,
    names: isLate ? [`get${name}`, `read${name}`] : namesFor(path, isFunction ? "Fn" : "Value"),
    source: path,
    real: (source) => (isLate ? `() => ${safely(source)}` : safely(source)),
    isShared: isLate || isConstant(changers),
    leaving: mentions,
    needsField: true,
    place: () => ({ rewrites }),
  };
}
