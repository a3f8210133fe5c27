// The places that a value is known to reach, and the uses found there.
import { ts } from "ts-morph";
import { isEntryPoint, isNamedByPackage } from "../../graph/load/entry-points";
import type { TypedProject } from "../../program/typed-project";
import { cached } from "../../workspace/cached";
import { ancestorsOf, extendsClauseOf, subclassesOf } from "../class-family";
import { usesOfClass, type ClassUses } from "../constructions";
import { referencesTo } from "../references";
import { resolved } from "../symbols";
import { decoratorsOf, descendants, hasModifier, isAccess, isWritten } from "../syntax";
import { unseenTemplateUsing } from "../templates";
import { isGlobal, packageNameOf } from "../types/kinds";
import type { Invocation, Use } from "./direct";
import { ITEM, mayBeObject, mayHold, RESULT, type Path } from "./paths";

/** Says that the caller looks at each value of this type itself, but for literals, so it need not be followed there. */
export type Watch = (type: ts.Type) => boolean;

/** Says that a decorator belongs to a container, which does nothing with an object but make it and inject it. */
export type Injecting = (decorator: ts.Decorator) => boolean;

const longestPath = 8;
const mostStops = 5000;

const published = new WeakMap<TypedProject, ReadonlySet<ts.Symbol>>();

/** What the files that a package.json names export, and so give to code outside the workspace. */
function publishedSymbols(project: TypedProject): ReadonlySet<ts.Symbol> {
  const { checker, snapshot, sources } = project;
  return cached(published, project, () => {
    const entries = sources.filter(({ fileName }) => isNamedByPackage(snapshot, fileName));
    const modules = entries.flatMap((source) => checker.getSymbolAtLocation(source) ?? []);
    return new Set(modules.flatMap((next) => checker.getExportsOfModule(next)).map((next) => resolved(checker, next)));
  });
}

/** Each `this` that stands for an object of a class, or for an object literal. */
export function thisExpressionsOf(owner: ts.ClassLikeDeclaration | ts.ObjectLiteralExpression): ts.Node[] {
  const hasOwnThis = (node: ts.Node): boolean =>
    ts.isClassElement(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node));
  return descendants(owner, ({ kind }) => kind === ts.SyntaxKind.ThisKeyword).filter((node) => {
    const member = ts.findAncestor(node, hasOwnThis);
    return member?.parent === owner && !hasModifier(member, ts.SyntaxKind.StaticKeyword);
  });
}

export class Trail {
  readonly checker: ts.TypeChecker;
  readonly uses: Use[] = [];
  /** The expressions and patterns that have yet to be looked at. */
  readonly pending: { readonly node: ts.Node; readonly path: Path }[] = [];
  private readonly seen = new Map<ts.Node | ts.Symbol, Set<string>>();
  // A place is visited once for each path, and these searches do not depend on the path.
  private readonly references = new Map<ts.Symbol, readonly ts.Node[]>();
  private readonly classUses = new Map<ts.Node, ClassUses>();

  constructor(
    readonly project: TypedProject,
    private readonly value: ts.Type,
    readonly watches: Watch,
    private readonly isInjecting: Injecting = () => false,
  ) {
    this.checker = project.checker;
  }

  /** True the first time that it is asked. */
  isNew(place: ts.Node | ts.Symbol, path: Path): boolean {
    const paths = cached(this.seen, place, () => new Set<string>());
    return paths.size < paths.add(path.join("\0")).size;
  }

  lose(at: ts.Node, call?: Invocation): void {
    this.uses.push({ kind: "unseen", at, call });
  }

  /** An expression or a pattern holds the value. */
  reach(node: ts.Node, path: Path): void {
    const type = this.checker.getTypeAtLocation(node);
    const isLiteral = ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);
    if (!mayBeObject(type) || (!isLiteral && this.watches(type)) || !this.isNew(node, path)) return;
    if (path.length > longestPath || this.seen.size > mostStops) this.lose(node);
    else this.pending.push({ node, path });
  }

  /** Where the value may be in something of this type that was taken out of a container with the value at `path`. */
  itemPaths(type: ts.Type, path: Path): Path[] {
    return [path, path.slice(1)].filter((next) => mayHold(this.checker, type, next, this.value));
  }

  /** A variable, parameter or field gets the value, or a pattern does. */
  bind(name: ts.Node, path: Path): void {
    if (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name)) return this.reach(name, path);
    const { parent } = name;
    if (ts.isParameter(parent) && ts.isParameterPropertyDeclaration(parent, parent.parent)) {
      for (const symbol of this.checker.getSymbolsOfParameterPropertyDeclaration(parent, name.getText()))
        this.read(symbol, name, path);
      return this.reachInstances(parent.parent.parent, [name.getText(), ...path]);
    }
    this.read(this.checker.getSymbolAtLocation(name), name, path);
    // Serialising or copying an object does not show its `#fields`.
    if (ts.isClassElement(parent) && ts.isClassLike(parent.parent) && !ts.isPrivateIdentifier(name))
      this.reachInstances(parent.parent, [name.getText(), ...path]);
  }

  /** Every read of a variable, field or function holds the value. */
  read(symbol: ts.Symbol | undefined, at: ts.Node, path: Path): void {
    const declaration = symbol?.declarations?.[0];
    if (!symbol || !declaration || !this.project.isOwn(declaration)) return this.lose(at);
    if (unseenTemplateUsing(this.project, symbol)) return this.lose(at);
    if (!this.isNew(symbol, path)) return;
    if (decoratorsOf(declaration).some((decorator) => !this.isInjecting(decorator))) return this.lose(at);
    if (publishedSymbols(this.project).has(resolved(this.checker, symbol)))
      this.uses.push({ kind: "unseen", at, isExported: true });
    if (this.watches(this.checker.getTypeOfSymbol(symbol))) return;
    for (const name of cached(this.references, symbol, () => referencesTo(this.project, symbol))) {
      const { parent } = name;
      const isKey =
        isAccess(parent) && parent.expression !== name && (ts.isStringLiteralLike(name) || "name" in parent);
      const node = isKey ? parent : name;
      if (ts.isBindingElement(parent) && parent.initializer !== name) this.bind(parent.name, path);
      else if (ts.isPropertyAssignment(parent) && parent.name === name) continue;
      else if (ts.isQualifiedName(parent) || ts.isImportEqualsDeclaration(parent) || ts.isTypePredicateNode(parent))
        continue;
      else if (!isWritten(node) && !ts.findAncestor(node, ts.isTypeQueryNode)) this.reach(node, path);
    }
  }

  /** Each object of a class holds the value. */
  reachInstances(owner: ts.ClassLikeDeclaration, path: Path): void {
    // An object that is followed already may hold itself, as one does whose method returns `this`.
    const known = this.seen.get(owner);
    const holdsItself = [...path.keys(), path.length].some((index) => known?.has(path.slice(index).join("\0")));
    if (holdsItself || !this.isNew(owner, path)) return;
    for (const base of ancestorsOf(this.checker, owner)) {
      // The methods of a package's class have the object too. Those of the platform's classes only do their job.
      if (this.project.isOwn(base)) for (const node of thisExpressionsOf(base)) this.reach(node, path);
      else if (!isGlobal(base) && packageNameOf(base) !== "node") this.lose(extendsClauseOf(owner) ?? owner);
    }
    for (const next of [owner, ...subclassesOf(this.project, owner)]) {
      const { constructions, indirect, values } = cached(this.classUses, next, () => usesOfClass(this.project, next));
      // A framework makes the objects of a decorated class, and whoever gets a class can make them too.
      const decorators = decoratorsOf(next);
      for (const node of decorators) if (!this.isInjecting(node)) this.lose(node);
      if (!decorators.some(this.isInjecting)) for (const node of values) this.reach(node, [RESULT, ...path]);
      for (const node of [...constructions, ...indirect, ...thisExpressionsOf(next)]) this.reach(node, path);
    }
  }

  /** A function returns or yields the value. */
  giveBack(owner: ts.SignatureDeclaration, path: Path): void {
    const isDeferred =
      hasModifier(owner, ts.SyntaxKind.AsyncKeyword) || ("asteriskToken" in owner && owner.asteriskToken);
    const result = isDeferred && path[0] !== ITEM ? [ITEM, ...path] : path;
    const held = ts.isGetAccessor(owner) ? result : [RESULT, ...result];
    if (ts.isArrowFunction(owner) || ts.isFunctionExpression(owner)) this.reach(owner, held);
    else if (!owner.name) this.lose(owner);
    else if (ts.isObjectLiteralExpression(owner.parent)) this.reach(owner.parent, [owner.name.getText(), ...held]);
    else this.bind(owner.name, held);
  }
}

/** Whether a node lies in the public part of something that is given to code outside the workspace. */
export function isPublished(project: TypedProject, node: ts.Node): boolean {
  const declarations = new Set<ts.Node>([...publishedSymbols(project)].flatMap((symbol) => symbol.declarations ?? []));
  const isHidden = (next: ts.Node): boolean =>
    ts.isBlock(next) || (ts.isClassElement(next) && hasModifier(next, ts.SyntaxKind.PrivateKeyword));
  const outer = ts.findAncestor(node, (next) => isHidden(next) || declarations.has(next));
  return outer !== undefined && !isHidden(outer);
}

/** Whether an entry point exports a symbol, so that code which is not seen may import it. */
export function isExportedByEntry(project: TypedProject, symbol: ts.Symbol): boolean {
  const { checker } = project;
  return project.sources.some((source) => {
    const module = checker.getSymbolAtLocation(source);
    const exports = module && checker.getExportsOfModule(module).some((next) => resolved(checker, next) === symbol);
    return exports && [isEntryPoint, isNamedByPackage].some((is) => is(project.snapshot, source.fileName));
  });
}
