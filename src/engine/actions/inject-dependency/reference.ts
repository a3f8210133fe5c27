// A variable, import, global or method: the value is injected, or a function that calls or reads it when asked.
import { ts } from "ts-morph";
import { callOf, isThis, runnerOf } from "../../analysis/effects/evaluation";
import { changersOf, holdsStill, neverChanges, type Changers } from "../../analysis/effects/steadiness";
import { existenceTestOf, isBrowserGlobal, isOnGlobalThis } from "../../analysis/globals";
import {
  isNamePath,
  unnarrowedTypeOf,
  lastNameOf,
  rootOf,
  stepsOf,
  textOfPath,
  type NamePath,
} from "../../analysis/name-paths";
import { refuse, Unavailable } from "../../analysis/refusal";
import { isLeftOutByMock } from "../../analysis/stubs";
import { isNarrowed } from "../../analysis/region/inputs";
import { symbolAt, unionParts } from "../../analysis/symbols";
import { isWritten } from "../../analysis/syntax";
import { widened } from "../../analysis/widening";
import { isInlinedByBundlers, throwsIfBlocked } from "../../ecosystem/browser";
import { pascalCase } from "../../edit/names/words";
import { indentAt } from "../../edit/text-edit";
import { codeBefore, mayRunTooEarly } from "../../transforms/add-parameter/default-value";
import { freeLocalName, nameOfHost, partOf, replacing, type Rewrite } from "../../transforms/add-parameter/host";
import type { Idiom } from "../../transforms/injection/idiom";
import type { PlanContext } from "../action";
import type { Dependency } from "./dependency";
import { functionOrItsTypeFor } from "./function";
import { forwardingObject, mayBeStubbedLater } from "./replaced";
import { parameterNamesFor, type StandIn } from "./stand-in";
import { narrowedType } from "./value-type";

/** Refuses what cannot be read ahead of its mentions, or through a parameter. */
function requireReadable({ project }: PlanContext, path: NamePath, mentions: readonly NamePath[]): void {
  const { checker } = project;
  const text = textOfPath(path);
  if (Number(symbolAt(checker, lastNameOf(path))?.flags) & ts.SymbolFlags.ConstEnum) {
    throw new Unavailable(`\`${text}\` is a \`const enum\`, which is no value at run time.`);
  }
  const key = mentions.find(({ parent }) => ts.isElementAccessExpression(parent) && isThis(parent.expression));
  if (key && unnarrowedTypeOf(checker, path).flags & ts.TypeFlags.UniqueESSymbol) {
    throw new Unavailable(`\`${text}\` is the name of a member here, and no other value could take its place.`);
  }
  const written = mentions.find(isWritten);
  if (written) {
    const cause = `\`${text}\` is assigned here, and assigning a parameter would not change it.`;
    throw refuse("written", written, cause, "Keep it in an object or behind a function, and inject that.");
  }
  const inlined = mentions
    .map((mention) =>
      ts.findAncestor(mention.parent, (outer) => (isNamePath(outer) ? isInlinedByBundlers(textOfPath(outer)) : "quit")),
    )
    .find(Boolean);
  if (inlined) {
    const cause = `A bundler replaces the text \`${inlined.getText()}\` with its value, and would not find it behind a parameter.`;
    throw refuse("inlined", inlined, cause, `Inject \`${inlined.getText()}\` itself.`);
  }
  const guarded = stepsOf(path)
    .slice(0, -1)
    .find(
      (step) =>
        !isThis(step) &&
        unnarrowedTypeOf(checker, step).isUnion() &&
        unnarrowedTypeOf(checker, step) !== checker.getTypeAtLocation(step),
    );
  if (guarded) {
    const cause = `\`${text}\` can be read only after a test of \`${textOfPath(guarded)}\`, which a default value would skip.`;
    throw refuse("guarded", guarded, cause, `Inject \`${textOfPath(guarded)}\` instead.`);
  }
}

/** A test narrows a variable but not a call, so a function that tests the value reads it once, into a constant. */
function readingOnce(
  context: PlanContext,
  path: NamePath,
  changers: Changers,
  runner: ts.Node,
  mentions: readonly NamePath[],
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
  const local = freeLocalName(runner, `current${pascalCase(lastNameOf(path).getText())}`);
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

function readings(context: PlanContext, path: NamePath, changers: Changers, mentions: readonly NamePath[]): Rewrite[] {
  const { checker } = context.project;
  const read = (mention: NamePath): Rewrite =>
    replacing(mention, (value) =>
      ts.isNewExpression(mention.parent) && mention.parent.expression === mention ? `(${value}())` : `${value}()`,
    );
  return [...new Set(mentions.map(runnerOf))].flatMap((runner) => {
    const own = mentions.filter((mention) => runnerOf(mention) === runner);
    const isTested = own.some((mention) => isNarrowed(checker, mention));
    return isTested ? readingOnce(context, path, changers, runner, own) : own.map(read);
  });
}

/** The rewrites for a value that is read once. */
function copies(
  checker: ts.TypeChecker,
  { host }: Dependency,
  type: ts.Type,
  mentions: readonly NamePath[],
): Rewrite[] {
  const isNarrowedInClosure = (mention: NamePath): boolean =>
    type.isUnion() &&
    runnerOf(mention) !== partOf(host, mention) &&
    !checker.isTypeAssignableTo(type, checker.getTypeAtLocation(mention));
  const members = mentions.filter(isNarrowedInClosure).map((mention) => partOf(host, mention));
  const needsConstant = (member: ts.Node | undefined): boolean =>
    members.includes(member) && !!member && !ts.isPropertyDeclaration(member);
  return mentions.map((mention) => ({ ...replacing(mention), isNarrowed: needsConstant(partOf(host, mention)) }));
}

/** A test at the top of the file can have ruled `undefined` out for an arrow function, and so for its default value. */
function valueTypeOf(checker: ts.TypeChecker, { host, path }: Dependency, mentions: readonly NamePath[]): ts.Type {
  const declared = unnarrowedTypeOf(checker, path);
  const first = checker.getTypeAtLocation(mentions[0] ?? path);
  const isSet = !ts.isClassLike(host) && !ts.isFunctionDeclaration(host) && first === declared.getNonNullableType();
  return widened(checker, isSet ? first : declared, mentions);
}

const longestType = 40;

/** The compiler forgets aliases, so the type of an object of the file can be long, and need imports that `typeof` does not. */
function wholeTypeOf({ draft, project }: PlanContext, { host, path }: Dependency, type: ts.Type): string {
  const spelled = draft.file(host).speller(host).type(type);
  const isOfFile = symbolAt(project.checker, path)?.valueDeclaration?.getSourceFile() === path.getSourceFile();
  const isDerived = ts.isIdentifier(path) && isOfFile && type === unnarrowedTypeOf(project.checker, path);
  return isDerived && spelled.length > longestType ? `typeof ${path.text}` : spelled;
}

/** A read that gives `undefined` where the global does not exist: `globalThis.window?.location`. */
function readSafely(source: string): string {
  return `globalThis.${source.replace(/^globalThis\./, "").replaceAll(/\??\./g, "?.")}`;
}

export function referenceStandIn(
  context: PlanContext,
  dependency: Dependency,
  mentions: readonly NamePath[],
  idiom: Idiom,
): StandIn {
  const { draft, project, options } = context;
  const { host, path } = dependency;
  requireReadable(context, path, mentions);
  const isSibling = isThis(rootOf(path));
  const changers = isSibling ? [] : changersOf(project, path);
  const test = existenceTestOf(project.checker, host, rootOf(path));
  if (test && path === rootOf(path) && !isOnGlobalThis(project.checker, path)) {
    const cause = `This tests whether \`${path.getText()}\` exists, and a default value would read it before the test.`;
    throw refuse("guarded", test, cause, "Move the test into a constant at the top of the file, and inject that.");
  }
  const isReadAnyway = mentions.some((mention) => codeBefore(host, mention));
  const isEarly = !isSibling && !isReadAnyway && mayRunTooEarly(project, host, path);
  const isOfBrowser = isBrowserGlobal(project.checker, rootOf(path));
  // A browser that blocks its storage throws where that is read, which the code may be ready for.
  const isCaught = mentions.some((mention) => ts.findAncestor(mention, ts.isTryStatement));
  const mayBeMissing = isOfBrowser && (idiom.runsOnServers === true || (isCaught && throwsIfBlocked(textOfPath(path))));
  const safely = (source: string): string =>
    (test && path === rootOf(path)) || (isOfBrowser && !isReadAnyway) ? readSafely(source) : source;
  const isLeftOut = !isSibling && !isReadAnyway && isLeftOutByMock(project.snapshot, rootOf(path));
  const isLookedUp = mayBeMissing || isLeftOut || (!isSibling && mayBeStubbedLater(project, dependency, mentions));
  const mayChange =
    isEarly || (test !== undefined && path !== rootOf(path)) || !holdsStill(project, changers, host, mentions);
  const callable = functionOrItsTypeFor(context, dependency, mentions, {
    isLate: mayChange || isLookedUp,
    isMember: ts.isClassLike(host) || idiom.isMember === true,
  });
  if (callable) return callable.isLazy ? callable : { ...callable, real: (source) => callable.real(safely(source)) };
  if (isSibling || (ts.isPropertyAccessExpression(path) && mentions.some(callOf))) {
    const cause = `\`${textOfPath(path)}\` has no one function type that the compiler knows, so it cannot be called for \`${nameOfHost(host)}\` with its \`this\`.`;
    throw refuse("untyped", path, cause, "Give it a function type, or inject the object that has it.");
  }
  const declared = valueTypeOf(project.checker, dependency, mentions);
  const isUsedWhole = (mention: NamePath): boolean =>
    !callOf(mention) && !ts.isPropertyAccessExpression(mention.parent);
  const isFunction = unionParts(declared).some(
    (part) => part.getCallSignatures().length > 0 && (part.getProperties().length === 0 || mentions.some(isUsedWhole)),
  );
  const narrowed = isFunction
    ? undefined
    : narrowedType(draft, {
        type: declared,
        expressions: mentions,
        user: host,
        name: options.interface,
        shape: options.shape,
        valueName: lastNameOf(path).getText(),
      });
  const type = narrowed ?? wholeTypeOf(context, dependency, declared);
  const forward = isLookedUp && !mayChange && narrowed ? forwardingObject(project.checker, mentions) : undefined;
  const isLate = mayChange || (isLookedUp && !forward);
  const rewrites = isLate
    ? readings(context, path, changers, mentions)
    : copies(project.checker, dependency, declared, mentions);
  const name = pascalCase(lastNameOf(path).getText());
  return {
    type: isLate ? `() => ${type}` : type,
    names: isLate ? [`get${name}`, `read${name}`] : parameterNamesFor(path, isFunction ? "Fn" : "Value", narrowed),
    source: path,
    real: (source) => (isLate ? `() => ${test ? safely(source) : source}` : (forward ?? safely)(source)),
    isShared: isLate || neverChanges(changers),
    isLazy: isLate || forward !== undefined,
    leaving: mentions,
    needsField: true,
    place: () => ({ rewrites, narrows: narrowed ? { from: declared, to: narrowed } : undefined }),
  };
}
