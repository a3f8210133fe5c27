// What a survey starts from, and what stays the same when it is run again.
import type { ts } from "ts-morph";
import type { ShapeReader } from "../../../analysis/shape/reader";
import { packageNameOf } from "../../../analysis/types/kinds";
import { PackageTypes } from "../../../analysis/types/package-types";
import { typesMetIn, valuesIn, type TypedValue } from "../../../analysis/uses/sources";
import { Draft } from "../../../edit/draft";
import type { FileDraft } from "../../../edit/file-draft";
import { packageMentionsIn, type PackageMention } from "../../../edit/imports/package-mentions";
import { moduleAt } from "../../../edit/imports/routes";
import { shapeModeOf, shapeReaderFor, type ShapeMode } from "../../../edit/shapes/shapes";
import { importsOf } from "../../../graph/imports";
import { filesReaching } from "../../../graph/load/entry-points";
import { isSameModule } from "../../../modules/package-exports";
import { splitPackageSpecifier } from "../../../workspace/packages";
import { isJavaScript } from "../../../workspace/paths";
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
      [...this.moved].flatMap((next) => packageMentionsIn(project, next)).map((next) => [next.node, next]),
    );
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

  reader(keeps: (type: ts.Type) => boolean): ShapeReader {
    return shapeReaderFor(this.scratch, { keeps });
  }
}
