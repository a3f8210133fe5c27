// A function or method that is only called: one with the signatures that those calls use takes its place.
import { ts } from "ts-morph";
import { callOf, ownThisIn } from "../../analysis/effects/evaluation";
import { unnarrowedTypeOf, textOfPath, type NamePath, lastNameOf } from "../../analysis/name-paths";
import { Refusal, refuse } from "../../analysis/refusal";
import { outermost } from "../../analysis/syntax";
import { isTested } from "../../analysis/uses/direct";
import { bodyOf, placeInterface } from "../../edit/interfaces/interface-text";
import { signatureText } from "../../edit/speller/signature";
import type { Speller } from "../../edit/speller/speller";
import { callSignature, inlineTypeLiteral, print } from "../../edit/writer";
import { bindingsOf } from "../../modules/bindings";
import { replacing, type Rewrite } from "../../transforms/add-parameter/host";
import { aliasIfLong, callTypesAsUsed, usesShape } from "../../transforms/call-type/as-used";
import {
  byOverload,
  calleeEnd,
  callTypeOf,
  forwardingArrow,
  type TypedCalls,
} from "../../transforms/call-type/call-type";
import type { PlanContext } from "../action";
import type { Dependency } from "./dependency";
import { parameterNamesFor, type StandIn } from "./stand-in";

/** A declared signature is familiar, so it may stand inline for longer than one that was read from the calls. */
const longestDeclared = 100;

/** Whether a function could tell that it is called as a field of the host, as the browser's own functions can. */
function mindsItsThis({ project }: PlanContext, path: NamePath, signature: ts.Signature | undefined): boolean {
  const declaration = signature?.declaration;
  if (declaration && project.isOwn(declaration) && "body" in declaration) return ownThisIn(declaration) !== undefined;
  return !bindingsOf(path.getSourceFile()).some(({ name }) => name === path.getText());
}

export interface Calling {
  /** The function has to be looked up at each call. */
  readonly isLate: boolean;
  /** It will be called as the member of an object. */
  readonly isMember: boolean;
}

/** Undefined where it is more than called. */
function functionFor(
  context: PlanContext,
  { host, path }: Dependency,
  mentions: readonly NamePath[],
  { isLate, isMember }: Calling,
): StandIn | undefined {
  const { draft, project, options } = context;
  const { checker } = project;
  const file = draft.file(host);
  const called = mentions.filter((mention) => callOf(mention)?.expression === mention);
  const calls = called.flatMap((mention) => callOf(mention) ?? []);
  const type = unnarrowedTypeOf(checker, path);
  const overloads = type.isUnion() ? [] : checker.getTypeAtLocation(path).getCallSignatures();
  const groups = calls.length > 0 && overloads.length > 0 ? byOverload(checker, overloads, calls) : undefined;
  const receiver = ts.isPropertyAccessExpression(path) ? path.expression : undefined;
  const isForwarded = isLate || receiver !== undefined || (isMember && mindsItsThis(context, path, overloads[0]));
  const hasMembersUsed = mentions.some((mention) => ts.isPropertyAccessExpression(outermost(mention).parent));
  if (!groups || (called.length < mentions.length && (!isForwarded || (hasMembersUsed && !receiver)))) return undefined;
  const test = mentions.find(isTested);
  if (test && receiver) {
    const cause = `This tests whether \`${textOfPath(path)}\` exists, and a function that forwards to it always would.`;
    throw refuse("guarded", test, cause, `Inject \`${receiver.getText()}\` instead.`);
  }
  if (called.length < mentions.length) draft.note(`\`${textOfPath(path)}\` stays where it is not called.`);

  const owner = receiver && checker.getApparentType(checker.getTypeAtLocation(receiver));
  const speller = file.speller(options.interface ? undefined : host, {
    thisType: owner && file.speller(host).tryType(owner),
  });
  const asDeclared = (writer: Speller): TypedCalls[] =>
    [...groups].map(([declared, own]) => ({ calls: own, ...callTypeOf(file, writer, declared, own, owner) }));
  const asUsed = usesShape(context, [...groups.keys()], () => asDeclared(file.speller(host)))
    ? callTypesAsUsed(context, speller, host, checker.getTypeAtLocation(path), calls)
    : undefined;
  const callTypes = asUsed ?? asDeclared(speller);
  const [only] = callTypes.length === 1 ? callTypes : [];
  const members = callTypes.map(({ spelled }) => print(callSignature({ ...spelled, doc: "" })));
  const declare = (name: string): string => {
    const body = bodyOf(speller, members);
    placeInterface(file, file.requireName(name), body, host);
    return body.parameters.length > 0 ? `${name}<${body.parameters.map((each) => each.name.text).join(", ")}>` : name;
  };
  const inline = only ? signatureText(only.spelled, " => ") : inlineTypeLiteral(members);
  const isGuard = [...groups.keys()].some((signature) => checker.getTypePredicateOfSignature(signature));
  const isBound = !only && (isGuard || !(isLate || receiver?.getText() === "this"));
  const real = (source: string): string => {
    const self = receiver ? source.slice(0, source.lastIndexOf(".")) : "undefined";
    if (!isForwarded) return source;
    if (only) return forwardingArrow(only, source, isGuard);
    return isBound ? `${source}.bind(${self})` : `(...args: unknown[]) => Reflect.apply(${source}, ${self}, args)`;
  };
  const rewrites = callTypes.flatMap((callType) =>
    callType.calls.map((call): Rewrite => ({
      at: call,
      edits: (text) => [{ start: call.getStart(), end: calleeEnd(call, callType), text }],
    })),
  );
  return {
    type: options.interface
      ? declare(options.interface)
      : asUsed || inline.length > longestDeclared
        ? aliasIfLong(context, speller, host, options.name ?? lastNameOf(path).getText(), inline)
        : inline,
    names: parameterNamesFor(path, "Fn"),
    source: path,
    real,
    isShared: true,
    isLazy: isForwarded && !isBound,
    leaving: called,
    needsField: true,
    place: () => ({ rewrites }),
  };
}

/** Where the signature of an imported function needs a type that no import can name, `typeof` still says it. */
export function functionOrItsTypeFor(
  context: PlanContext,
  dependency: Dependency,
  mentions: readonly NamePath[],
  calling: Calling,
): StandIn | undefined {
  const { path } = dependency;
  try {
    return functionFor(context, dependency, mentions, calling);
  } catch (error) {
    const isUnnamed = error instanceof Refusal && error.code === "type-not-exported";
    const [signature] = context.project.checker.getTypeAtLocation(path).getCallSignatures();
    const isPlain = ts.isIdentifier(path) && !calling.isLate && !mindsItsThis(context, path, signature);
    if (!isUnnamed || !isPlain || context.options.interface) throw error;
    return {
      type: `typeof ${path.text}`,
      names: parameterNamesFor(path, "Fn"),
      source: path,
      real: (source) => source,
      isShared: true,
      leaving: mentions,
      needsField: true,
      place: () => ({ rewrites: mentions.map((mention) => replacing(mention)) }),
    };
  }
}
