// Who could notice that the objects of a class have one more field?
import { ts } from "ts-morph";
import { fieldsSeenBy, ownKeyListers } from "../../ecosystem/built-ins";
import { ignoresFields, isTestPath, passesOwnRows } from "../../ecosystem/test-runners";
import type { TypedProject } from "../../program/typed-project";
import { relativePath } from "../../workspace/paths";
import { outermost } from "../syntax";
import { builtInAt, isPrinting } from "./calls";
import { accessOn, type Invocation } from "./direct";
import type { Injecting } from "./trail";
import { usesOfInstances } from "./uses";

/** The first place of each kind. Where one is unseen, `enumerable` may be missing. */
export interface Exposure {
  /** Code that we know prints, copies or lists the enumerable fields. */
  enumerable?: ts.Node;
  /** Code that we know lists the other fields too. */
  own?: ts.Node;
  /** Code that may do anything, such as put a proxy around the object. */
  unseen?: ts.Node;
}

/** The last name in a chain: the `toBe` of `expect(a).not.toBe(b)`, from either call. */
function matcherOf(node: ts.Node): string | undefined {
  const access = accessOn(node);
  if (access) return matcherOf(access);
  const last = ts.isCallExpression(node) ? node.expression : node;
  return ts.isPropertyAccessExpression(last) ? last.name.text : undefined;
}

function kindOf(checker: ts.TypeChecker, call: Invocation | undefined): keyof Exposure | undefined {
  if (!call) return "unseen";
  const callee = call.expression.getText().replaceAll(/\s/g, "");
  if (ignoresFields(callee, matcherOf(call))) return undefined;
  // A runner prints its rows and hands them to the test, which may compare them.
  if (passesOwnRows(callee)) return "enumerable";
  const builtIn = builtInAt(checker, call);
  return (builtIn && fieldsSeenBy(builtIn)) ?? (isPrinting(call) ? "enumerable" : "unseen");
}

/** A test that casts an object, or binds a function to it, reaches into it. It would take a call to look at it whole. */
function isPoking({ snapshot }: TypedProject, at: ts.Node, call: Invocation | undefined): boolean {
  if (!isTestPath(relativePath(snapshot.root, at.getSourceFile().fileName))) return false;
  return call ? matcherOf(call) === "bind" : accessOn(outermost(at)) !== undefined;
}

/** What a package's users do with an object that it exports does not count. */
export function exposureOf(project: TypedProject, owner: ts.ClassLikeDeclaration, isInjecting: Injecting): Exposure {
  const exposure: Exposure = {};
  const mayListOwn = project.sources.some(({ text }) => ownKeyListers.some((name) => text.includes(name)));
  for (const use of usesOfInstances(project, owner, isInjecting)) {
    const decorator = ts.findAncestor(use.at, ts.isDecorator);
    const isOut = use.kind === "unseen" && !use.isExported && !(decorator && isInjecting(decorator));
    if (isOut && isPoking(project, use.at, use.call)) continue;
    const kind = isOut ? kindOf(project.checker, use.call) : use.kind === "whole" ? "enumerable" : undefined;
    if (kind) exposure[kind] ??= use.at;
    // The objects of a value class may reach most of a project, and nothing more is to be learned there.
    if (exposure.unseen && (exposure.own || !mayListOwn)) break;
  }
  return exposure;
}
