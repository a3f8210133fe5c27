// Which code runs when a piece of code does: the functions, constructors and getters that it calls, and so on.
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { ancestorsOf, classOfType, extendsClauseOf, subclassesOf } from "../class-family";
import { symbolAt, unionParts } from "../symbols";
import { hasModifier, unwrapped } from "../syntax";
import { isPrinting } from "../uses/calls";
import { calleeOf, evaluatedWith, isCall, isSuspension, type AnyCall } from "./evaluation";

/** Whether the language itself declares a node. Its functions call nothing but what they are given. */
export function isBuiltIn(project: TypedProject, node: ts.Node | undefined): boolean {
  const source = node?.getSourceFile();
  return !!source && project.program.isSourceFileDefaultLibrary(source) && /lib\.es[^/]*$/.test(source.fileName);
}

/** What constructing a class evaluates, or undefined where a part of it is a package's. */
function constructionCode(project: TypedProject, declaration: ts.ClassLikeDeclaration): ts.Node[] | undefined {
  const line = [declaration, ...ancestorsOf(project.checker, declaration)];
  const root = extendsClauseOf(line.at(-1) ?? declaration);
  const rootDeclaration = root && project.checker.getTypeAtLocation(root).symbol?.declarations?.[0];
  if (line.some((each) => each.getSourceFile().isDeclarationFile)) return undefined;
  if (root && !isBuiltIn(project, rootDeclaration)) return undefined;
  return line.flatMap(({ members }) =>
    members.flatMap((member) => {
      if (ts.isConstructorDeclaration(member)) return codeOf(member) ?? [];
      const isField = ts.isPropertyDeclaration(member) && !hasModifier(member, ts.SyntaxKind.StaticKeyword);
      return isField ? (member.initializer ?? []) : [];
    }),
  );
}

/** What the base of the class around a node evaluates. An `extends` clause stands for a `super()` that is not written. */
function baseCode(project: TypedProject, node: ts.Node): ts.Node[] | undefined {
  const own = ts.findAncestor(node, ts.isClassLike);
  const [base] = own ? ancestorsOf(project.checker, own) : [];
  return base && constructionCode(project, base);
}

function codeOf(declaration: ts.Node): ts.Node[] | undefined {
  const isConstant = ts.isVariableDeclaration(declaration) && declaration.parent.flags & ts.NodeFlags.Const;
  if (isConstant) return declaration.initializer && codeOf(unwrapped(declaration.initializer));
  const hasBody = ts.isFunctionLike(declaration) && "body" in declaration;
  return hasBody && declaration.body ? [...declaration.parameters, declaration.body] : undefined;
}

/** The code behind a function, method or accessor and its overrides, or undefined where it cannot be known. */
function codeBehind(project: TypedProject, callee: ts.Expression): ts.Node[] | undefined {
  if (ts.isFunctionLike(callee)) return codeOf(callee);
  const symbol = symbolAt(project.checker, ts.isPropertyAccessExpression(callee) ? callee.name : callee);
  const declarations = symbol?.declarations ?? [];
  const code = declarations.flatMap((declaration) => codeOf(declaration) ?? []);
  const owner = declarations[0]?.parent;
  if (!owner || code.length === 0) return undefined;
  const members = ts.isClassLike(owner) ? subclassesOf(project, owner).flatMap((each) => each.members) : [];
  const overrides = members.filter((member) => member.name?.getText() === symbol?.name);
  return [...code, ...overrides.flatMap((member) => codeOf(member) ?? [member])];
}

/** The project's code that a call runs directly, or undefined where it cannot be known. */
function codeRunBy(project: TypedProject, call: AnyCall): ts.Node[] | undefined {
  const { checker } = project;
  const callee = unwrapped(calleeOf(call));
  const signature = checker.getResolvedSignature(call);
  const callsItsOwner = ts.isPropertyAccessExpression(callee) && ["call", "apply"].includes(callee.name.text);
  // What `bind` returns has a type that the language declares, and runs other code all the same.
  const declared = signature?.declaration;
  const isKnown = declared && isBuiltIn(project, declared) && !ts.isFunctionTypeNode(declared) && !callsItsOwner;
  if (isKnown || isPrinting(call)) {
    const given = ts.isTaggedTemplateExpression(call) ? [] : (call.arguments ?? []);
    const callbacks = given.filter((argument) => checker.getTypeAtLocation(argument).getCallSignatures().length > 0);
    const code = callbacks.map((callback) => codeBehind(project, unwrapped(callback)));
    return code.every((part) => part !== undefined) ? code.flat() : undefined;
  }
  if (callee.kind === ts.SyntaxKind.SuperKeyword) return baseCode(project, call);
  if (!ts.isNewExpression(call)) return codeBehind(project, callee);
  const constructed = signature && classOfType(signature.getReturnType());
  return constructed && constructionCode(project, constructed);
}

/** What a loop, a spread or a pattern iterates. */
export function iteratedBy(node: ts.Node): ts.Node | undefined {
  if (ts.isForOfStatement(node) || ts.isSpreadElement(node)) return node.expression;
  return ts.isArrayBindingPattern(node) ? node : undefined;
}

/** Whether a node iterates something other than the language's collections, such as a generator. */
function runsIterator({ checker }: TypedProject, node: ts.Node): boolean {
  const iterated = iteratedBy(node);
  const isCollection = (type: ts.Type): boolean =>
    !(type.flags & ts.TypeFlags.Object) ||
    checker.isArrayLikeType(type) ||
    /^(Readonly)?(Set|Map)$|Array$|^(Array|Map|Set)Iterator$/.test(type.symbol?.name ?? "");
  return iterated !== undefined && !unionParts(checker.getTypeAtLocation(iterated)).every(isCollection);
}

/** The code that a node starts, or undefined where it cannot be known. While code waits, any other can run. */
function startedBy(project: TypedProject, node: ts.Node): ts.Node[] | undefined {
  if (isSuspension(node) || runsIterator(project, node)) return undefined;
  if (isCall(node)) return codeRunBy(project, node);
  if (ts.isHeritageClause(node)) return baseCode(project, node);
  if (!ts.isPropertyAccessExpression(node)) return [];
  const isAccessor = Number(symbolAt(project.checker, node.name)?.flags) & ts.SymbolFlags.Accessor;
  return isAccessor ? (codeBehind(project, node) ?? []) : [];
}

export interface NodeRun {
  readonly node: ts.Node;
  /** It starts code that cannot be followed. */
  readonly isUnseen: boolean;
}

/** Every node that evaluating `code` may evaluate, the nearest first. */
export function* nodesRunBy(project: TypedProject, code: readonly ts.Node[]): Generator<NodeRun> {
  const roots = new Set(code);
  for (const root of roots) {
    for (const node of evaluatedWith(root)) {
      const started = startedBy(project, node);
      yield { node, isUnseen: !started };
      for (const part of started ?? []) roots.add(part);
    }
  }
}
