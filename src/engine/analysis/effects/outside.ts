// What in this code stops a unit test?
//
//   Date.now()            the clock                      slugify(title)     nothing: it only computes
//   process.env.HOME      the environment                new Money(5)       nothing: a value
//   loadUser(id)          whatever its code meets        usage.record(url)  a singleton with state
//
// The project's functions and classes are judged by all the code that they name. What is passed in is no concern: a
// test chooses that. A package that ecosystem/ does not know is judged by its use: one that is waited for, is called
// for no result, or makes a client, acts on the world. A wrong answer costs a seam too many or too few, never behaviour.
import { ts } from "ts-morph";
import { effectOfBuiltIn } from "../../ecosystem/built-ins";
import {
  isLogCall,
  outsideOfGlobal,
  outsideOfPackage,
  soundsLikeOutside,
  type Outside,
} from "../../ecosystem/outside-world";
import { isTestPath } from "../../ecosystem/test-runners";
import { bindingsOf } from "../../modules/bindings";
import type { TypedProject } from "../../program/typed-project";
import { cached } from "../../workspace/cached";
import { splitPackageSpecifier } from "../../workspace/packages";
import { relativePath } from "../../workspace/paths";
import { ancestorsOf, classOfType } from "../class-family";
import { publicMembers, signaturesOf } from "../members";
import { isNamePath, lastNameOf, stepsOf, textOfPath, type NamePath } from "../name-paths";
import { referencesTo } from "../references";
import { symbolAt } from "../symbols";
import { descendants, isAccess, isAssignment, isLookup, isWritten, outermost, unwrapped } from "../syntax";
import { hasBehaviour, isClassInstance, isGlobal, packageNameOf, passesThrough } from "../types/kinds";
import { isThenable } from "../types/parts";
import { builtInAt } from "../uses/calls";
import { writesTo } from "./effects";
import { callOf, expressionOf, isThis, runnerOf } from "./evaluation";
import { FirstFound } from "./first-found";

export type ContactKind = Outside | "shared state" | "a package" | "a collaborator" | "a log";

/** A place where code meets something that a test has to control. */
export interface Contact {
  readonly kind: ContactKind;
  /** What a stand-in would take the place of. For a construction, the class. */
  readonly path: NamePath;
}

export function constructionOf(path: ts.Node): ts.NewExpression | undefined {
  return ts.isNewExpression(path.parent) && path.parent.expression === path ? path.parent : undefined;
}

function hasMethod({ checker }: TypedProject, type: ts.Type, gives: (result: ts.Type) => boolean): boolean {
  if (!hasBehaviour(checker, type) || passesThrough(checker, type) || !(type.flags & ts.TypeFlags.StructuredType))
    return false;
  return publicMembers(checker, type).some((member) =>
    signaturesOf(checker, member).some((signature) => gives(signature.getReturnType())),
  );
}

/** Whether a use of a package's value, with the calls that are chained to it, acts rather than computes. */
function acts(project: TypedProject, path: NamePath): boolean {
  if (callOf(path) && soundsLikeOutside(lastNameOf(path).getText())) return true;
  for (let link = outermost(path); ; link = outermost(link.parent)) {
    const { parent } = link;
    if (!(isAccess(parent) || ts.isCallOrNewExpression(parent)) || parent.expression !== link) return false;
    if (isAccess(parent)) continue;
    const result = project.checker.getTypeAtLocation(parent);
    const next = outermost(parent).parent;
    const isDropped = ts.isExpressionStatement(next) && !/assert|validate|check|ensure/i.test(link.getText());
    if (isDropped || ts.isAwaitExpression(next) || isThenable(result) || hasMethod(project, result, isThenable))
      return true;
  }
}

/** Whether a new object is kept in a field, as one that the class works with. */
function isKept(made: ts.NewExpression): boolean {
  const { parent } = outermost(made);
  if (ts.isPropertyDeclaration(parent)) return true;
  const isInConstructor = ts.isConstructorDeclaration(runnerOf(made));
  return isInConstructor && isAssignment(parent) && isAccess(parent.left) && isThis(parent.left.expression);
}

function collaboratorAt(project: TypedProject, path: NamePath): Contact | undefined {
  const made = constructionOf(path);
  const isCollaborator =
    made && isKept(made) && hasMethod(project, project.checker.getTypeAtLocation(made), () => true);
  return isCollaborator ? { kind: "a collaborator", path } : undefined;
}

function packageOf(root: ts.Identifier, declaration: ts.Node | undefined): string | undefined {
  const ambient = ts.findAncestor(declaration, (node) => ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name));
  const imported = bindingsOf(root.getSourceFile()).find(({ name }) => name === root.text)?.specifier;
  const specifier = imported?.startsWith(".") === false ? imported : (ambient as ts.ModuleDeclaration)?.name.text;
  return specifier
    ? splitPackageSpecifier(specifier.replace(/^node:/, "")).name
    : declaration && packageNameOf(declaration);
}

function contactWithPackage(project: TypedProject, name: string, steps: readonly NamePath[]): Contact | undefined {
  const { checker } = project;
  const [root, whole] = [steps[0], steps.at(-1)];
  if (!root || !whole) return undefined;
  const made = constructionOf(whole);
  if (made && passesThrough(checker, checker.getTypeAtLocation(made))) return undefined;
  const own = symbolAt(checker, lastNameOf(whole))?.name ?? lastNameOf(whole).getText();
  const known = outsideOfPackage(name, own);
  const isConstant = !callOf(whole) && !made && !(checker.getTypeAtLocation(whole).flags & ts.TypeFlags.Object);
  if (known === "nothing" || (isConstant && known !== "the environment")) return undefined;
  if (name === "process") return { kind: known ?? "the environment", path: steps[1] ?? root };
  // A module's other members may only compute, as those of `crypto` do.
  const path = made || known === "randomness" ? whole : root;
  if (known) return { kind: known, path };
  const type = checker.getTypeAtLocation(root);
  const hasEffects = (result: ts.Type): boolean => isThenable(result) || Boolean(result.flags & ts.TypeFlags.Void);
  const isService = callOf(whole) && isClassInstance(type) && hasMethod(project, type, hasEffects);
  return isService || acts(project, whole) ? { kind: "a package", path } : collaboratorAt(project, whole);
}

/** Whether the object at the start of a chain of members is changed by it. */
function isChangedThrough({ checker }: TypedProject, start: ts.Node): boolean {
  let end = outermost(start);
  while (isAccess(end.parent) && end.parent.expression === end) end = outermost(end.parent);
  if (end === outermost(start)) return false;
  const call = callOf(end);
  const builtIn = call && builtInAt(checker, call);
  const isCollection = builtIn && /Array$|Map$|Set$/.test(builtIn.owner);
  return isWritten(end) || (!!isCollection && effectOfBuiltIn(builtIn) === "changes");
}

/** Whether the methods of a class or object literal change it. */
function keepsState(project: TypedProject, code: ts.Node): boolean {
  const isLater = (node: ts.Node): boolean => !ts.isConstructorDeclaration(runnerOf(node));
  return descendants(code, isThis).some((node) => isLater(node) && isChangedThrough(project, node));
}

function kindOfVariable(project: TypedProject, symbol: ts.Symbol, value: ts.Node | undefined): ContactKind | undefined {
  const { checker } = project;
  // What only tests change is a constant to the product.
  const isOfProduct = (node: ts.Node): boolean =>
    !isTestPath(relativePath(project.snapshot.root, node.getSourceFile().fileName));
  if (writesTo(project, symbol).some(isOfProduct)) return "shared state";
  if (value && ts.isFunctionLike(value)) return kindReachedBy(project, value);
  const type = checker.getTypeOfSymbol(symbol);
  const made = classOfType(type);
  const classes = made && project.isOwn(made) ? [made, ...ancestorsOf(checker, made)] : [];
  const code = [...(value ? [value] : []), ...classes].filter((each) => project.isOwn(each));
  const reached = code.map((each) => kindReachedBy(project, each)).find((kind) => kind !== undefined);
  if (!(type.flags & ts.TypeFlags.Object) || (reached && !(value && ts.isObjectLiteralExpression(value))))
    return reached;
  const isChanged =
    code.some((each) => keepsState(project, each)) ||
    referencesTo(project, symbol).some(
      (name) => isOfProduct(name) && !ts.isSourceFile(runnerOf(name)) && isChangedThrough(project, expressionOf(name)),
    );
  return isChanged ? "shared state" : reached;
}

/** Whether just one entry of an object literal is read, and that meets nothing, whatever the others do. */
function readsPlainEntry(project: TypedProject, { parent }: NamePath, value: ts.Expression | undefined): boolean {
  const literal = value && unwrapped(value);
  if (!literal || !ts.isObjectLiteralExpression(literal) || !ts.isPropertyAccessExpression(parent)) return false;
  const entry = literal.properties.find(({ name }) => name?.getText() === parent.name.text);
  return entry !== undefined && !descendants(entry, isThis)[0] && !kindReachedBy(project, entry);
}

const searches = new WeakMap<TypedProject, FirstFound<ts.Symbol | ts.Node, ContactKind>>();
const searchIn = (project: TypedProject): FirstFound<ts.Symbol | ts.Node, ContactKind> =>
  cached(searches, project, () => new FirstFound());

function contactWithOwn(project: TypedProject, steps: readonly NamePath[]): Contact | undefined {
  const { checker } = project;
  const holders = ts.SymbolFlags.ValueModule | ts.SymbolFlags.Class;
  const flagsOf = (step: NamePath): number => symbolAt(checker, lastNameOf(step))?.flags ?? 0;
  const path = steps.find((step) => !(flagsOf(step) & holders) || callOf(step)) ?? steps.at(-1);
  const symbol = path && symbolAt(checker, lastNameOf(path));
  const declaration = symbol?.valueDeclaration;
  if (!path || !symbol || !declaration) return undefined;
  const contact = (kind: ContactKind | undefined): Contact | undefined => kind && { kind, path };
  if (ts.isClassLike(declaration)) {
    const made = constructionOf(path);
    const isOwnKind = ts.findAncestor(path, (node) => node === declaration);
    if (!made || isOwnKind || passesThrough(checker, checker.getTypeAtLocation(made))) return undefined;
    return contact(kindOfClass(project, declaration)) ?? collaboratorAt(project, path);
  }
  if (ts.isFunctionLike(declaration))
    return contact(symbol.declarations?.map((each) => kindReachedBy(project, each)).find((kind) => kind));
  const value = ts.isExportAssignment(declaration)
    ? declaration.expression
    : ts.isBindingElement(declaration)
      ? ts.findAncestor(declaration, ts.isVariableDeclaration)?.initializer
      : (declaration as ts.VariableDeclaration).initializer;
  if (symbol.flags & (ts.SymbolFlags.Enum | ts.SymbolFlags.EnumMember | ts.SymbolFlags.ValueModule)) return undefined;
  const kind = searchIn(project).at(symbol, () => kindOfVariable(project, symbol, value && unwrapped(value)));
  return kind !== "shared state" && readsPlainEntry(project, path, value) ? undefined : contact(kind);
}

/** Whether a name is evaluated, and for more than a test of a value's class. */
function isEvaluated(whole: ts.Node): boolean {
  const { parent } = whole;
  const isClassTest = ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
  if ((isClassTest && parent.right === whole) || ts.isTypeOfExpression(parent)) return false;
  const isTag = ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent);
  return !isTag && !ts.findAncestor(whole, (node) => ts.isTypeNode(node) || ts.isDecorator(node));
}

function contactAt(project: TypedProject, root: ts.Identifier, whole: NamePath): Contact | undefined {
  const steps = stepsOf(whole);
  const declaration = symbolAt(project.checker, root)?.valueDeclaration;
  if (declaration && project.isOwn(declaration) && !declaration.getSourceFile().isDeclarationFile) {
    const isShared = ts.isSourceFile(declaration) || ts.isSourceFile(runnerOf(declaration));
    return isShared ? contactWithOwn(project, steps) : undefined;
  }
  const isImported = bindingsOf(root.getSourceFile()).some(({ name }) => name === root.text);
  const name = isImported || (declaration && !isGlobal(declaration)) ? packageOf(root, declaration) : undefined;
  if (name) return contactWithPackage(project, name, steps);
  if (textOfPath(whole) === "Date" && (callOf(whole) || constructionOf(whole)?.arguments?.length === 0))
    return { kind: "the clock", path: whole };
  const outside = outsideOfGlobal(textOfPath(whole));
  return outside && { kind: outside.kind, path: steps[outside.steps - 1] ?? whole };
}

/** The contacts in a piece of code, its functions included, in source order: all, or those that start at `root`. */
export function* contactsIn(project: TypedProject, code: ts.Node, root?: string): Generator<Contact> {
  for (const name of descendants(code, ts.isIdentifier)) {
    if (!isLookup(name) || (root ?? name.text) !== name.text) continue;
    const whole = ts.findAncestor(name, (node) => !isNamePath(node.parent)) as NamePath;
    const contact = isEvaluated(whole) ? contactAt(project, name, whole) : undefined;
    if (contact) yield callOf(whole) && isLogCall(textOfPath(whole)) ? { ...contact, kind: "a log" } : contact;
  }
}

function kindReachedBy(project: TypedProject, code: ts.Node): ContactKind | undefined {
  return searchIn(project).at(code, () => {
    // A log, or a collaborator that only computes, concerns the test of the code that names it, and not its callers'.
    for (const { kind } of contactsIn(project, code)) if (kind !== "a collaborator" && kind !== "a log") return kind;
    return undefined;
  });
}

/** The first thing outside that a class or one of its bases meets. */
export function kindOfClass(project: TypedProject, declaration: ts.ClassLikeDeclaration): ContactKind | undefined {
  const line = [declaration, ...ancestorsOf(project.checker, declaration)].filter((each) => project.isOwn(each));
  return line.map((each) => kindReachedBy(project, each)).find((kind) => kind !== undefined);
}
