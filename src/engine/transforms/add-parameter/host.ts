// The function or class that gains a parameter.
import { ts } from "ts-morph";
import { holderOfMember } from "../../analysis/class-family";
import { runnerOf } from "../../analysis/effects/evaluation";
import { symbolAt } from "../../analysis/symbols";
import { descendants, hasModifier, isLookup, namesIn, outermost } from "../../analysis/syntax";
import { overwriterOf } from "../../analysis/uses/new-member";
import { isWrittenAsComponent, wrappersAround } from "../../ecosystem/react";
import { declaresInScope } from "../../edit/names/top-level-names";
import { freeName } from "../../edit/names/words";
import type { TextEdit } from "../../edit/text-edit";
import { roleByDirective } from "../../modules/framework-calls";
import type { TypedProject } from "../../program/typed-project";

export type FunctionHost = ts.FunctionDeclaration | ts.FunctionExpression | ts.ArrowFunction | ts.MethodDeclaration;
export type Host = FunctionHost | ts.ClassLikeDeclaration;

/** A change at one place that needs a value, given as the expression that yields it there. */
export interface Rewrite {
  readonly at: ts.Node;
  /** It relies on a test outside its function, which narrows a constant but not a field. */
  readonly isNarrowed?: boolean;
  edits(value: string): TextEdit[];
}

/** Puts an expression made from the value in a node's place. */
export function replacing(at: ts.Node, write: (value: string) => string = (value) => value): Rewrite {
  const edits = (value: string): TextEdit[] => {
    const [text, old] = [write(value), at.getText()];
    const key = ts.isShorthandPropertyAssignment(at.parent) ? `${old}: ` : "";
    return text === old ? [] : [{ start: at.getStart(), end: at.end, text: key + text }];
  };
  return { at, edits };
}

/** The variable or default export that holds an object literal, directly or inside others. */
export function holderOfLiteral(literal: ts.Node): ts.VariableDeclaration | ts.ExportAssignment | undefined {
  const { parent } = outermost(literal);
  if (ts.isPropertyAssignment(parent)) return holderOfLiteral(parent.parent);
  return ts.isVariableDeclaration(parent) || ts.isExportAssignment(parent) ? parent : undefined;
}

/** The outermost `memo(…)` or `forwardRef(…)` around a function, where that is a component by its name. */
function wrapperOfComponent(host: ts.Node): ts.Node | undefined {
  const wrapper = wrappersAround(host).at(-1);
  const holder = wrapper && outermost(wrapper).parent;
  const name = holder && ts.isVariableDeclaration(holder) ? holder.name.getText() : "default";
  return wrapper && isWrittenAsComponent(name, host, undefined) ? wrapper : undefined;
}

/** The declaration by which callers know a host, if there is one. */
export function declarationOf(host: ts.Node): ts.NamedDeclaration | undefined {
  if (ts.isFunctionDeclaration(host) || ts.isClassDeclaration(host)) return host;
  if (ts.isMethodDeclaration(host)) {
    const isKnown = ts.isClassLike(host.parent) ? isStatic(host) : holderOfLiteral(host.parent);
    return isKnown ? host : undefined;
  }
  if (!ts.isArrowFunction(host) && !ts.isFunctionExpression(host) && !ts.isClassExpression(host)) return undefined;
  const { parent } = outermost(wrapperOfComponent(host) ?? host);
  if (ts.isVariableDeclaration(parent) || ts.isExportAssignment(parent)) return parent;
  if (ts.isClassExpression(host)) return undefined;
  if (ts.isPropertyDeclaration(parent)) return isStatic(parent) ? parent : undefined;
  return ts.isPropertyAssignment(parent) && holderOfLiteral(parent.parent) ? parent : undefined;
}

export function isStatic(member: ts.Node): boolean {
  return hasModifier(member, ts.SyntaxKind.StaticKeyword) || ts.isClassStaticBlockDeclaration(member);
}

/** The class whose instances run a node, or else the outermost function around it that has a name. */
export function hostOf(node: ts.Node): Host | undefined {
  let host: Host | undefined;
  for (let runner = runnerOf(node); !ts.isSourceFile(runner); runner = runnerOf(runner)) {
    const { parent } = runner;
    if (ts.isClassLike(parent) && !isStatic(runner) && declarationOf(parent)) return parent;
    if (declarationOf(runner)) host = runner as FunctionHost;
  }
  return host;
}

export function nameOfHost(host: Host): string {
  return declarationOf(host)?.name?.getText() ?? "default";
}

/** Whether a function is a component, by how it is written or rendered. Its framework chooses its arguments. */
export function isJsxComponent(host: Host): boolean {
  const declaration = ts.isClassLike(host) ? undefined : declarationOf(host);
  if (!declaration) return false;
  const name = nameOfHost(host);
  const isTag = ({ parent }: ts.Node): boolean => ts.isJsxOpeningLikeElement(parent);
  const isRendered = /^\p{Lu}/u.test(name) && namesIn(host.getSourceFile()).get(name)?.some(isTag);
  const type = ts.isVariableDeclaration(declaration) ? declaration.type : undefined;
  return isRendered === true || isWrittenAsComponent(name, host, type);
}

/** The part of a host that holds a node: a parameter, a body, or a class's member. */
export function partOf(host: Host, node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node, (part) => part.parent === host);
}

/** A `"use server"` function between a host and a node. What it reads from around it is serialised. */
export function serverFunctionAround(host: Host, node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node, (outer) => (outer === host ? "quit" : roleByDirective(outer) !== undefined));
}

/** Whether a new last parameter, or the field that keeps it, can be read at a node. */
export function isWithinReach(host: Host, node: ts.Node): boolean {
  if (serverFunctionAround(host, node)) return false;
  const part = partOf(host, node);
  if (!part || !ts.isClassLike(host)) return part !== undefined && part === (host as FunctionHost).body;
  if (!ts.isClassElement(part) || isStatic(part)) return false;
  const piece = ts.findAncestor(node, (next) => next.parent === part);
  if (!piece || piece === part.name || ts.isDecorator(piece)) return false;
  const isInDecorator = ts.isParameter(piece) && ts.findAncestor(node, ts.isDecorator)?.parent === piece;
  return !isInDecorator && !(ts.isParameter(piece) && ts.isConstructorDeclaration(part));
}

/** A name for a new constant that hides nothing in `scope`. */
export function freeLocalName(scope: ts.Node, wanted: string): string {
  const names = descendants(scope, ts.isIdentifier).filter((name) => isLookup(name) || declaresInScope(name));
  return freeName(wanted, (candidate) => names.some(({ text }) => text === candidate));
}

/** What stops a new parameter from having this name. Names inside `leaving` are about to go. */
export function holderOfName(
  project: TypedProject,
  host: Host,
  name: string,
  leaving: readonly ts.Node[],
  needsField = true,
): ts.Node | undefined {
  const stays = (node: ts.Node): boolean => !ts.findAncestor(node, (outer) => leaving.includes(outer));
  const scopes = ts.isClassLike(host)
    ? host.members.filter((member) => ts.isConstructorDeclaration(member) || ts.isPropertyDeclaration(member))
    : [...host.parameters, ...(host.body ? [host.body] : [])];
  const clash = scopes
    .flatMap((scope) => descendants(scope, ts.isIdentifier))
    .find((node) => node.text === name && (isLookup(node) || declaresInScope(node)) && stays(node));
  const member =
    ts.isClassLike(host) && needsField
      ? (holderOfMember(project, host, name) ??
        holderOfMember(project, host, `#${name}`) ??
        overwriterOf(project, host, name))
      : undefined;
  const holder =
    member && stays(member) ? member : clash && (symbolAt(project.checker, clash)?.valueDeclaration ?? clash);
  return holder && (project.isOwn(holder) ? holder : (clash ?? host));
}
