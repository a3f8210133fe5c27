// Reads an adapter that an earlier run wrote, and that the user may have changed since.
import { ts } from "ts-morph";
import { resolved } from "../../../analysis/symbols";
import { descendants, hasModifier } from "../../../analysis/syntax";
import { bindingsOf } from "../../../edit/imports/bindings";
import { isSameModule } from "../origin";
import type { Boundary } from "../survey/boundary";
import { nameSymbolOf } from "../survey/kinds";

/** An interface of the adapter, and the object literal that forwards its members. */
export interface Home {
  readonly declaration: ts.InterfaceDeclaration;
  readonly literal?: ts.ObjectLiteralExpression;
  /** The function that wraps a type. */
  readonly wrap?: ts.FunctionDeclaration;
  /** The constant that stands for a module. */
  readonly value?: string;
}

export interface ExistingAdapter {
  readonly source: ts.SourceFile;
  /** By the package's symbol. */
  readonly types: ReadonlyMap<ts.Symbol, Home>;
  readonly values: readonly Home[];
  /** False where it holds the interfaces alone. */
  readonly forwards: boolean;
}

export function interfaceIn(source: ts.SourceFile, type: ts.TypeNode | undefined): ts.InterfaceDeclaration | undefined {
  const name = type && ts.isTypeReferenceNode(type) ? type.typeName.getText() : undefined;
  return source.statements.filter(ts.isInterfaceDeclaration).find((next) => next.name.text === name);
}

export function literalOf(
  checker: ts.TypeChecker,
  within: ts.Node,
  declaration: ts.InterfaceDeclaration,
): ts.ObjectLiteralExpression | undefined {
  return descendants(within, ts.isObjectLiteralExpression).find((literal) =>
    isOfInterface(checker, literal, declaration),
  );
}

export function isOfInterface(
  checker: ts.TypeChecker,
  literal: ts.Expression,
  declaration: ts.InterfaceDeclaration,
): boolean {
  const expected = checker.getContextualType(literal);
  return (
    expected !== undefined &&
    (checker.getNonNullableType(expected).symbol?.declarations?.includes(declaration) ?? false)
  );
}

function wrappedHomes(boundary: Boundary, source: ts.SourceFile): [ts.Symbol, Home][] {
  const { checker } = boundary;
  return source.statements.filter(ts.isFunctionDeclaration).flatMap((wrap): [ts.Symbol, Home][] => {
    const [real, declaration] = [wrap.parameters[0], interfaceIn(source, wrap.type)];
    const symbol =
      real && wrap.name?.text.startsWith("wrap") ? nameSymbolOf(checker.getTypeAtLocation(real)) : undefined;
    if (!symbol || !declaration || !boundary.declares(symbol)) return [];
    return [[symbol, { declaration, wrap, literal: literalOf(checker, wrap, declaration) }]];
  });
}

/** The exported constants that are of an interface of the file, and reach straight into the package. */
function valueHomes({ checker }: Boundary, source: ts.SourceFile, imported: readonly string[]): Home[] {
  const constants = source.statements
    .filter(ts.isVariableStatement)
    .filter((statement) => hasModifier(statement, ts.SyntaxKind.ExportKeyword))
    .flatMap(({ declarationList }) => declarationList.declarations);
  return constants.flatMap(({ name, type, initializer }) => {
    const declaration = interfaceIn(source, type);
    if (!declaration || !initializer || ts.isNewExpression(initializer)) return [];
    const reaches = descendants(initializer, ts.isIdentifier).some(({ text }) => imported.includes(text));
    return reaches
      ? [{ declaration, value: name.getText(), literal: literalOf(checker, initializer, declaration) }]
      : [];
  });
}

/** Undefined for a file that is no adapter of the package. */
export function readAdapter(boundary: Boundary, source: ts.SourceFile): ExistingAdapter | undefined {
  const { checker, moduleSymbol: module, specifier } = boundary;
  const whole = bindingsOf(source).filter(
    (next) => isSameModule(next.specifier, specifier) && /^(\*|default)$/.test(next.imported),
  );
  const interfaces = source.statements.filter(ts.isInterfaceDeclaration);
  if (interfaces.length === 0 || !bindingsOf(source).some((next) => isSameModule(next.specifier, specifier)))
    return undefined;
  const types = new Map(wrappedHomes(boundary, source));
  const values = valueHomes(
    boundary,
    source,
    whole.map(({ name }) => name),
  );
  if (types.size + values.length === 0) return undefined;
  const forwards = [...types.values(), ...values].some(({ literal }) => literal);
  // With no forwarding, only its name ties an interface to the package's type.
  for (const declaration of forwards ? [] : interfaces) {
    const exported = module && checker.tryGetMemberInModuleExports(declaration.name.text, module);
    const real = exported && resolved(checker, exported);
    if (real && !types.has(real)) types.set(real, { declaration });
  }
  return { source, types, values, forwards };
}
