// Who could notice that the objects of a class have one more member, or set a field of that name?
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { lastingAnswers } from "../lasting";
import { unionParts } from "../symbols";
import { namesIn } from "../syntax";
import type { Use } from "./direct";
import { usesOfInstances } from "./uses";

export interface MemberWatch {
  /** The first code that sets or asks for keys which its types do not list. */
  readonly open: ts.Node | undefined;
  /** The code that may set or ask for a member of this name, although no class declares it. */
  rivalOf(name: string): ts.Node | undefined;
}

export function asksFor(use: Use, name: string): boolean {
  return use.kind === "has" ? use.name === name : use.kind === "member" && use.names.includes(name);
}

/** What is copied onto the object, or the key that is set or asked for. */
function keySourcesOf(use: Use): readonly ts.Expression[] {
  const { at } = use;
  if (use.kind === "whole" && ts.isBinaryExpression(at)) return [at.left];
  if (use.kind === "whole" && ts.isElementAccessExpression(at)) return [at.argumentExpression];
  const [target, ...sources] = (use.kind === "unseen" && use.call?.arguments) || [];
  const callee = use.kind === "unseen" ? (use.call?.expression.getText() ?? "") : "";
  return target === at && /^(Object|Reflect)\.(assign|definePropert\w+|set|get|has)$/.test(callee) ? sources : [];
}

/** Where the project has a name as data: a key of a literal or a type, or a word in a string. */
function spelledAsKey({ sources }: TypedProject, name: string): ts.Node | undefined {
  const isKey = ({ parent }: ts.Node): boolean => ts.isObjectLiteralElement(parent) || ts.isPropertySignature(parent);
  return sources
    .filter(({ text }) => text.includes(name))
    .flatMap((source) => [...namesIn(source)])
    .flatMap(([text, nodes]) => {
      if (text === name) return nodes.filter((node) => ts.isStringLiteralLike(node) || isKey(node));
      return text.includes(`"${name}"`) ? nodes : [];
    })[0];
}

export function watchMembers(project: TypedProject, owners: readonly ts.ClassLikeDeclaration[]): MemberWatch {
  const { checker } = project;
  const uses = owners.flatMap((owner) => [...usesOfInstances(project, owner)]);
  const sources = uses.flatMap(keySourcesOf);
  const typesOf = (source: ts.Node): readonly ts.Type[] => unionParts(checker.getTypeAtLocation(source));
  const isOpen = (type: ts.Type): boolean =>
    Boolean(type.flags & (ts.TypeFlags.Any | ts.TypeFlags.NonPrimitive | ts.TypeFlags.String)) ||
    (Boolean(type.flags & ts.TypeFlags.Object) && type.getStringIndexType() !== undefined);
  return {
    open: sources.find((source) => typesOf(source).some(isOpen)),
    rivalOf: (name) =>
      uses.find((use) => asksFor(use, name))?.at ??
      sources.find((source) => typesOf(source).some((type) => type.getProperty(name))) ??
      // An object may have more keys than its type lists.
      (sources.length > 0 ? spelledAsKey(project, name) : undefined),
  };
}

const watches = lastingAnswers<MemberWatch>();

/** The code that may copy data over a new field of this name. */
export function overwriterOf(project: TypedProject, owner: ts.ClassLikeDeclaration, name: string): ts.Node | undefined {
  // Following all objects of a class can take seconds, and most projects copy onto none.
  const copies = project.sources.some(({ text }) => /\bObject\.assign\(\s*[^\s{]/.test(text));
  if (!copies || !spelledAsKey(project, name)) return undefined;
  return watches(project, owner, () => watchMembers(project, [owner])).rivalOf(name);
}

const blankCopy = /\bObject\.create\(\s*(?:Object|Reflect)\.getPrototypeOf\(/;
const blankCopies = lastingAnswers<{ at?: ts.Node }>();

/** Where an object gets the prototype of one of the class's objects, and so its methods without its fields. */
export function blankCopyOf(project: TypedProject, owner: ts.ClassLikeDeclaration): ts.Node | undefined {
  if (!project.sources.some(({ text }) => blankCopy.test(text))) return undefined;
  return blankCopies(project, owner, () => {
    for (const use of usesOfInstances(project, owner)) {
      const outer = use.kind === "unseen" ? use.call?.parent : undefined;
      if (outer && blankCopy.exec(outer.getText())?.index === 0) return { at: outer };
    }
    return {};
  }).at;
}
