// Which types belong to one package, and which of those are objects with behaviour.
import { ts } from "ts-morph";
import type { TypedProject } from "../../program/typed-project";
import { cached } from "../../workspace/cached";
import { descendants } from "../syntax";
import { isExtended } from "../uses/direct";
import { isContainer } from "../uses/paths";
import { exchangedParts, mayHoldAny, typeFinder, unkeyed, type Holdings, type TypePart } from "./holds";
import { hasBehaviour, isGlobal, nameSymbolOf, packageNameOf, passesThrough, typeArgumentsOf } from "./kinds";

export class PackageTypes {
  /** Finds one of the package's types anywhere in another. */
  readonly packageTypesIn: (type: ts.Type) => Holdings;
  private readonly objects = new Map<ts.Type, boolean>();

  /** `packages` has several names where one package passes on what another declares. `own` counts as theirs too. */
  constructor(
    readonly project: TypedProject,
    private readonly packages: ReadonlySet<string>,
    own?: ts.Type,
  ) {
    this.packageTypesIn = typeFinder(project.checker, {
      matches: (part) => this.declares(nameSymbolOf(part)) || this.declares(part.getSymbol()) || part === own,
      partsOf: (part) => exchangedParts(project, part),
      stopsAtFirst: true,
    });
  }

  isOfPackage(declaration: ts.Node): boolean {
    return !this.project.isOwn(declaration) && this.packages.has(packageNameOf(declaration)) && !isGlobal(declaration);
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

  /** Whether a type is of such objects, or is a container of them. */
  holdsObject(type: ts.Type): boolean {
    const { checker } = this.project;
    const partsOf = (part: ts.Type): TypePart[] =>
      unkeyed(isContainer(checker, part) ? typeArgumentsOf(checker, part) : []);
    return mayHoldAny(
      typeFinder(checker, { matches: (part) => this.isObject(part), partsOf, stopsAtFirst: true })(type),
    );
  }

  /** The type that a class, an interface or an alias names, or that a constant which is a class makes. */
  instanceTypeOf(symbol: ts.Symbol): ts.Type {
    const { checker } = this.project;
    const [made] = symbol.flags & ts.SymbolFlags.Type ? [] : checker.getTypeOfSymbol(symbol).getConstructSignatures();
    return made?.getReturnType() ?? checker.getDeclaredTypeOfSymbol(symbol);
  }

  /** The object literals and `implements` clauses in these files that are of one of the package's interfaces. */
  implementationsIn(sources: Iterable<ts.SourceFile>): Map<ts.Node, ts.Symbol> {
    const { checker } = this.project;
    const isCandidate = (node: ts.Node): boolean =>
      (ts.isObjectLiteralExpression(node) && !ts.isAssertionExpression(node.parent)) ||
      (ts.isHeritageClause(node.parent ?? node) && !isExtended(node));
    const entryOf = (node: ts.Node): [ts.Node, ts.Symbol][] => {
      const written = ts.isObjectLiteralExpression(node)
        ? checker.getContextualType(node)
        : checker.getTypeAtLocation(node);
      const type = written?.getNonNullableType();
      const symbol = type && nameSymbolOf(type);
      return symbol && this.declares(symbol) && hasBehaviour(checker, type) ? [[node, symbol]] : [];
    };
    return new Map([...sources].flatMap((source) => descendants(source, isCandidate)).flatMap(entryOf));
  }
}
