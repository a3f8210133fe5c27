// What a survey starts from, and what stays the same when it is run again.
import { ts } from "ts-morph";
import type { ShapeReader } from "../../../analysis/shape/reader";
import { unionParts } from "../../../analysis/symbols";
import { descendants, isLookup } from "../../../analysis/syntax";
import { exchangedParts, typeFinder, type Holdings } from "../../../analysis/types/holds";
import {
  hasBehaviour,
  isGlobal,
  nameSymbolOf,
  packageNameOf,
  passesThrough,
  typeArgumentsOf,
} from "../../../analysis/types/kinds";
import { isContainer } from "../../../analysis/uses/paths";
import { Draft } from "../../../edit/draft";
import type { FileDraft } from "../../../edit/file-draft";
import { moduleAt } from "../../../edit/imports/routes";
import { shapeModeOf, shapeReaderFor, type ShapeMode } from "../../../edit/shapes/shapes";
import { importsOf } from "../../../graph/imports";
import { filesReaching } from "../../../graph/load/entry-points";
import { isSameModule } from "../../../modules/package-exports";
import type { TypedProject } from "../../../program/typed-project";
import { cached } from "../../../workspace/cached";
import { splitPackageSpecifier } from "../../../workspace/packages";
import { isJavaScript } from "../../../workspace/paths";
import type { PlanContext } from "../../action";
import { adapterAmong, readAdapter, type ExistingAdapter } from "../existing";
import type { Target } from "../target";
import { mentionsIn, type Mention } from "./mentions";

/** An expression or a pattern that may be an object. */
export interface Value {
  readonly node: ts.Node;
  readonly type: ts.Type;
}

/** Each comes after those inside it, so that a call is known to be the adapter's before its arguments are looked at. */
function valuesIn(checker: ts.TypeChecker, source: ts.SourceFile): Value[] {
  const values: Value[] = [];
  const mayHoldObjects =
    ts.TypeFlags.Object |
    ts.TypeFlags.Intersection |
    ts.TypeFlags.TypeParameter |
    ts.TypeFlags.Any |
    ts.TypeFlags.Unknown |
    ts.TypeFlags.NonPrimitive;
  const visit = (node: ts.Node): void => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isTypeNode(node)) return;
    ts.forEachChild(node, visit);
    const isPattern = ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node);
    const isValue = ts.isIdentifier(node) ? isLookup(node) : ts.isExpression(node) && !ts.isLiteralExpression(node);
    const type = isPattern || (isValue && !ts.isSpreadElement(node)) ? checker.getTypeAtLocation(node) : undefined;
    if (type && unionParts(type).some(({ flags }) => flags & mayHoldObjects)) values.push({ node, type });
  };
  visit(source);
  return values;
}

export class Ground {
  readonly project: TypedProject;
  readonly source: ts.SourceFile;
  readonly specifier: string;
  /** The module that `specifier` means. */
  readonly moduleSymbol: ts.Symbol | undefined;
  readonly shapeMode: ShapeMode;
  /** The adapter that an earlier run wrote. */
  readonly existing: ExistingAdapter | undefined;
  /** The files that move onto the adapter. */
  readonly moved: ReadonlySet<ts.SourceFile>;
  /** The files that can hold a value of the package: moved ones, and their importers. */
  readonly reached: readonly ts.SourceFile[];
  readonly mentions: ReadonlyMap<ts.Node, Mention>;
  /** A draft that is thrown away, in which to try how a type would be spelled. */
  readonly scratch: FileDraft;
  /** Finds one of the package's types anywhere in another. */
  readonly packageTypesIn: (type: ts.Type) => Holdings;
  private readonly packages: ReadonlySet<string>;
  private readonly objects = new Map<ts.Type, boolean>();
  private knownValues?: readonly Value[];
  private knownMet?: ReadonlySet<ts.Symbol | undefined>;
  private knownImplementations?: ReadonlyMap<ts.Node, ts.Symbol>;

  constructor(
    { project, snapshot, source, options }: PlanContext,
    readonly target: Target,
  ) {
    const { specifier, symbol } = target.mention;
    const { name } = splitPackageSpecifier(specifier);
    this.project = project;
    this.source = source;
    this.specifier = specifier;
    this.moduleSymbol = moduleAt(project, specifier, source.fileName);
    this.shapeMode = shapeModeOf(options.shape);
    this.packages = new Set([name, ...(symbol.declarations ?? []).map(packageNameOf)]);
    this.scratch = new Draft(project).file(source);
    this.packageTypesIn = typeFinder(project.checker, {
      matches: (part) => this.declares(nameSymbolOf(part)) || this.declares(part.getSymbol()) || part === target.type,
      partsOf: (part) => exchangedParts(project, part),
      stopsAtFirst: true,
    });

    const isBeside = (file: string): boolean =>
      options.scope === "file"
        ? file === source.fileName
        : snapshot.packageOf(file) === snapshot.packageOf(source.fileName) && !isJavaScript(file);
    const importsPackage = (file: string): boolean =>
      importsOf(snapshot, file).some((next) => isSameModule(splitPackageSpecifier(next.specifier).name, name));
    const users = snapshot.sourceFiles.filter((file) => isBeside(file) && importsPackage(file));
    const files = filesReaching(snapshot, [source.fileName, ...users]);
    project.cover([...files].filter((file) => snapshot.configOf(file).file !== undefined || project.sourceOf(file)));
    const adapters = project.sources.flatMap((next) => readAdapter(this, next) ?? []);
    this.existing = adapterAmong(this, adapters, options.file);
    const sources = project.sources.filter((next) => !adapters.some((adapter) => adapter.source === next));
    this.moved = new Set(sources.filter(({ fileName }) => isBeside(fileName)));
    this.reached = sources.filter(({ fileName }) => files.has(fileName));
    this.mentions = new Map(
      [...this.moved].flatMap((next) => mentionsIn(project, next)).map((next) => [next.node, next]),
    );
  }

  /** Most modules of functions yield data alone, and then no expression needs its type worked out. */
  get values(): readonly Value[] {
    return (this.knownValues ??= this.reached.flatMap((source) => valuesIn(this.project.checker, source)));
  }

  /** The project's object literals and `implements` clauses that are of one of the package's interfaces. */
  get implementations(): ReadonlyMap<ts.Node, ts.Symbol> {
    const { checker } = this.project;
    const isCandidate = (node: ts.Node): boolean =>
      (ts.isObjectLiteralExpression(node) && !ts.isAssertionExpression(node.parent)) ||
      (ts.isExpressionWithTypeArguments(node) && node.parent.getText().startsWith("implements"));
    const entryOf = (node: ts.Node): [ts.Node, ts.Symbol][] => {
      const type = ts.isObjectLiteralExpression(node)
        ? checker.getContextualType(node)
        : checker.getTypeAtLocation(node);
      const symbol = type && nameSymbolOf(type.getNonNullableType());
      return symbol && this.declares(symbol) && hasBehaviour(checker, type.getNonNullableType())
        ? [[node, symbol]]
        : [];
    };
    if (this.knownImplementations) return this.knownImplementations;
    const users = [...this.mentions.values()].filter(({ symbol }) => this.declares(symbol));
    const sources = [...new Set(users.map(({ node }) => node.getSourceFile()))];
    this.knownImplementations = new Map(sources.flatMap((next) => descendants(next, isCandidate)).flatMap(entryOf));
    return this.knownImplementations;
  }

  isInScope(node: ts.Node): boolean {
    return this.moved.has(node.getSourceFile());
  }

  isOfPackage(declaration: ts.Node): boolean {
    return !this.project.isOwn(declaration) && this.packages.has(packageNameOf(declaration)) && !isGlobal(declaration);
  }

  isOfLanguage(declaration: ts.Node): boolean {
    return this.project.program.isSourceFileDefaultLibrary(declaration.getSourceFile());
  }

  declares(symbol: ts.Symbol | undefined): boolean {
    return symbol?.declarations?.some((declaration) => this.isOfPackage(declaration)) ?? false;
  }

  /** Whether a type is of a package's objects, as against data, errors, streams and the platform's own. */
  isObject(type: ts.Type): boolean {
    const { checker } = this.project;
    const declaration = nameSymbolOf(type)?.declarations?.[0];
    if (!declaration || this.project.isOwn(declaration) || isGlobal(declaration)) return false;
    return cached(this.objects, type, () => hasBehaviour(checker, type) && !passesThrough(checker, type));
  }

  /** Whether the project names a type, or gets hold of one of its values. Others need no interface. */
  isMet(symbol: ts.Symbol): boolean {
    const { checker } = this.project;
    const symbolsIn = (type: ts.Type, depth: number): (ts.Symbol | undefined)[] =>
      unionParts(type).flatMap((part) =>
        isContainer(checker, part) && depth > 0
          ? typeArgumentsOf(checker, part).flatMap((item) => symbolsIn(item, depth - 1))
          : [nameSymbolOf(part)],
      );
    const isDropped = ({ parent }: ts.Node): boolean =>
      ts.isExpressionStatement(parent) || (ts.isAwaitExpression(parent) && isDropped(parent));
    this.knownMet ??= new Set([
      ...[...this.mentions.values()].map((mention) => mention.symbol),
      ...this.values.flatMap(({ node, type }) => (isDropped(node) ? [] : symbolsIn(type, 2))),
    ]);
    return this.knownMet.has(symbol);
  }

  /** The type that a class, an interface or an alias names, or that a constant which is a class makes. */
  instanceTypeOf(symbol: ts.Symbol): ts.Type {
    const { checker } = this.project;
    const [made] = symbol.flags & ts.SymbolFlags.Type ? [] : checker.getTypeOfSymbol(symbol).getConstructSignatures();
    return made?.getReturnType() ?? checker.getDeclaredTypeOfSymbol(symbol);
  }

  reader(keeps: (type: ts.Type) => boolean): ShapeReader {
    return shapeReaderFor(this.scratch, { keeps });
  }
}
