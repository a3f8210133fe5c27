// Whether an injection is worth a place in the lightbulb, by the syntax alone.
import { ts } from "ts-morph";
import { extendsClauseOf } from "../../analysis/class-family";
import { callOf } from "../../analysis/effects/evaluation";
import { frameworkRoleOf } from "../../analysis/framework-callers";
import { rootOf, textOfPath, type NamePath } from "../../analysis/name-paths";
import { isRefused } from "../../analysis/refusal";
import { constructorIn, isWritten, namesIn, outermost, unwrapped } from "../../analysis/syntax";
import { isTested } from "../../analysis/uses/direct";
import { isChanceOrClock, isPureGlobal, isPureModule } from "../../ecosystem/pure-library";
import { isReactItself } from "../../ecosystem/react";
import { optionsAt } from "../../program/options";
import { fixedTypeOf } from "../../transforms/add-parameter/callers";
import {
  declarationOf,
  isJsxComponent,
  isWithinReach,
  nameOfHost,
  type Host,
} from "../../transforms/add-parameter/host";
import { requireRoomForParameter } from "../../transforms/add-parameter/signature";
import { componentTypeOf } from "../../transforms/injection/prop-type";
import { sourceOfName } from "../../transforms/modules/name-source";
import type { Snapshot } from "../../workspace/snapshot";
import type { Merit } from "../action";
import { mentionsOf, type Dependency } from "./dependency";

/** Names for a scope, rather than for something in it. */
const scopeNames = /^(?:globalThis|global|(?:module|exports)(?:\..*)?)$/;

/** An enum, a symbol, a pattern, an error or a type guard: part of what the code means, with no other to take its place. */
function isVocabulary(declaration: ts.Node): boolean {
  if (ts.isEnumDeclaration(declaration)) return true;
  if (ts.isClassDeclaration(declaration))
    return extendsClauseOf(declaration)?.expression.getText().endsWith("Error") ?? false;
  const value = ts.isVariableDeclaration(declaration) && declaration.initializer;
  const node = value ? unwrapped(value) : declaration;
  if (ts.isFunctionLike(node)) return node.type !== undefined && ts.isTypePredicateNode(node.type);
  return (
    ts.isRegularExpressionLiteral(node) || (ts.isCallExpression(node) && /^Symbol\b/.test(node.expression.getText()))
  );
}

function isPointless(snapshot: Snapshot, { path, construction }: Dependency): boolean {
  const [root, text] = [rootOf(path), textOfPath(path)];
  if (!ts.isIdentifier(root)) return false;
  const { parent } = outermost(construction ?? path);
  const isTested = ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
  if ((isTested && parent.right === path) || /\.prototype\b|\.(?:call|apply|bind)$/.test(text)) return true;
  if (construction && (ts.isThrowStatement(parent) || /(?:Error|Exception)$/.test(text))) return true;
  const source = sourceOfName(snapshot, root);
  if (source.kind === "own") return source.declarations.some(isVocabulary);
  if (source.kind === "package") return isPureModule(source.specifier) || isReactItself(source.specifier);
  if (source.kind !== "global") return false;
  const readsClock = text === "Date" && (construction ? !construction.arguments?.length : callOf(path) !== undefined);
  const member = ts.isPropertyAccessExpression(path.parent) ? textOfPath(path.parent) : text;
  if (readsClock || isChanceOrClock(text) || isChanceOrClock(member)) return false;
  return isPureGlobal(root.text) || scopeNames.test(text);
}

/** A function that is called with `new`, or as a tag, or lends its prototype, has callers that pass nothing new. */
function hasFixedCallers(host: Host): boolean {
  const isFixed = ({ parent }: ts.Node): boolean =>
    ts.isJsxOpeningLikeElement(parent) || (ts.isPropertyAccessExpression(parent) && parent.name.text === "prototype");
  return namesIn(host.getSourceFile()).get(nameOfHost(host))?.some(isFixed) ?? false;
}

function lacksRoom(host: Host): boolean {
  if (!declarationOf(host)) return true;
  if (!ts.isClassLike(host) && isJsxComponent(host)) return isRefused(() => componentTypeOf(host));
  const signature = ts.isClassLike(host) ? constructorIn(host) : host;
  if (signature && isRefused(() => requireRoomForParameter(signature))) return true;
  if (ts.isClassLike(host)) return false;
  return fixedTypeOf(host) !== undefined || hasFixedCallers(host);
}

/** Whether the code allows for a method not being there, which a function that forwards to it would hide. */
function isGuarded({ path }: Dependency, mentions: readonly NamePath[]): boolean {
  return ts.isPropertyAccessExpression(path) && mentions.some(isTested) && mentions.some(callOf);
}

export function meritOfInjection(snapshot: Snapshot, dependency: Dependency): Merit {
  const { host, path } = dependency;
  if (isPointless(snapshot, dependency)) return "pointless";
  if (!isWithinReach(host, path) || lacksRoom(host) || frameworkRoleOf(snapshot, host, { isQuick: true }))
    return "doubtful";
  const mentions = mentionsOf(dependency, optionsAt(snapshot, host.getSourceFile().fileName));
  return mentions.some(isWritten) || isGuarded(dependency, mentions) ? "doubtful" : "useful";
}
