// What a survey starts from, and what stays the same when it is run again.
import type { ts } from "ts-morph";
import type { ShapeOptions, ShapeReader } from "../../../analysis/shape/reader";
import { stubsIn, type Stub } from "../../../analysis/stubs";
import { packageNameOf } from "../../../analysis/types/kinds";
import { PackageTypes } from "../../../analysis/types/package-types";
import { typesMetIn, valuesIn, type TypedValue } from "../../../analysis/uses/sources";
import { isTestPath } from "../../../ecosystem/test-runners";
import { Draft } from "../../../edit/draft";
import type { FileDraft } from "../../../edit/file-draft";
import { namesType, packageMentionsIn, type PackageMention } from "../../../edit/imports/package-mentions";
import { moduleAt } from "../../../edit/imports/routes";
import { shapeModeOf, shapeReaderFor, type ShapeMode } from "../../../edit/shapes/shapes";
import { importsOf } from "../../../graph/imports";
import { filesReaching } from "../../../graph/load/entry-points";
import { isSameModule, type PackagePath } from "../../../modules/package-exports";
import { splitPackageSpecifier } from "../../../workspace/packages";
import { isJavaScript, relativePath } from "../../../workspace/paths";
import type { PlanContext } from "../../action";
import { adapterAmong, readAdapter, type ExistingAdapter } from "../existing";
import type { Target } from "../target";

export class SurveyScope extends PackageTypes {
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
  readonly mentions: ReadonlyMap<ts.Node, PackageMention>;
  /** A place where a test replaces the package, or a part of it. */
  readonly mock: Stub | undefined;
  /** The tests that reach the package's mock by its name, and so go on importing the package. */
  readonly mocking: ReadonlySet<ts.SourceFile>;
  /** A draft that is thrown away, in which to try how a type would be spelled. */
  readonly scratch: FileDraft;
  private knownValues?: readonly TypedValue[];
  private knownMet?: ReadonlySet<ts.Symbol | undefined>;
  private knownImplementations?: ReadonlyMap<ts.Node, ts.Symbol>;

  constructor(
    { project, snapshot, source, options }: PlanContext,
    readonly target: Target,
  ) {
    const { specifier, symbol } = target.mention;
    const { name } = splitPackageSpecifier(specifier);
    super(project, new Set([name, ...(symbol.declarations ?? []).map(packageNameOf)]), target.type);
    this.source = source;
    this.specifier = specifier;
    this.moduleSymbol = moduleAt(project, specifier, source.fileName);
    this.shapeMode = shapeModeOf(options.shape);
    this.scratch = new Draft(project).file(source);

    const isBeside = (file: string): boolean =>
      options.scope === "file"
        ? file === source.fileName
        : snapshot.packageOf(file) === snapshot.packageOf(source.fileName) && !isJavaScript(file);
    const isThis = (other: string): boolean => isSameModule(splitPackageSpecifier(other).name, name);
    const importsPackage = (file: string): boolean => importsOf(snapshot, file).some((next) => isThis(next.specifier));
    const users = snapshot.sourceFiles.filter((file) => isBeside(file) && importsPackage(file));
    const files = filesReaching(snapshot, [source.fileName, ...users]);
    project.cover([...files].filter((file) => snapshot.configOf(file).file !== undefined || project.sourceOf(file)));
    const adapters = project.sources.flatMap((next) => readAdapter(this, next) ?? []);
    this.existing = adapterAmong(this, adapters, options.file);
    const sources = project.sources.filter((next) => !adapters.some((adapter) => adapter.source === next));
    this.moved = new Set(sources.filter(({ fileName }) => isBeside(fileName)));
    this.reached = sources.filter(({ fileName }) => files.has(fileName));
    this.mentions = new Map(
      [...this.moved].flatMap((next) => packageMentionsIn(project, next)).map((next) => [next.node, next]),
    );

    const mocks = stubsIn(snapshot).filter(
      (stub) => isThis(stub.specifier ?? "") && snapshot.packageOf(stub.test) === snapshot.packageOf(source.fileName),
    );
    const isTest = ({ fileName }: ts.SourceFile): boolean =>
      isTestPath(relativePath(snapshot.root, fileName)) || mocks.some(({ test }) => test === fileName);
    const used = [...this.mentions.values()].filter((next) => isThis(next.specifier) && !namesType(next.node));
    this.mock = mocks[0];
    this.mocking = new Set(this.mock ? used.map(({ node }) => node.getSourceFile()).filter(isTest) : []);
  }

  /** Most modules of functions yield data alone, and then no expression needs its type worked out. */
  get values(): readonly TypedValue[] {
    return (this.knownValues ??= this.reached.flatMap((source) => valuesIn(this.project.checker, source)));
  }

  /** The project's object literals and `implements` clauses that are of one of the package's interfaces. */
  get implementations(): ReadonlyMap<ts.Node, ts.Symbol> {
    const users = (): PackageMention[] => [...this.mentions.values()].filter(({ symbol }) => this.declares(symbol));
    return (this.knownImplementations ??= this.implementationsIn(
      new Set(users().map(({ node }) => node.getSourceFile())),
    ));
  }

  /** The way to a mention from the module, or from the object that is wrapped in its stead. Undefined outside it. */
  pathTo({ specifier, route }: PackagePath): readonly string[] | undefined {
    const [path, { object }] = [route[0] === "default" ? route.slice(1) : route, this.target];
    if (!isSameModule(specifier, this.specifier)) return undefined;
    return !object ? path : path[0] === object.name ? path.slice(1) : undefined;
  }

  includes(node: ts.Node): boolean {
    return this.moved.has(node.getSourceFile());
  }

  isOfLanguage(declaration: ts.Node): boolean {
    return this.project.program.isSourceFileDefaultLibrary(declaration.getSourceFile());
  }

  /** Whether the project names a type, or gets hold of one of its values. Others need no interface. */
  isMet(symbol: ts.Symbol): boolean {
    this.knownMet ??= new Set([
      ...[...this.mentions.values()].map((mention) => mention.symbol),
      ...typesMetIn(this.project.checker, this.values),
    ]);
    return this.knownMet.has(symbol);
  }

  reader(options: Omit<ShapeOptions, "canName">): ShapeReader {
    return shapeReaderFor(this.scratch, options);
  }
}
