// Reads an adapter that an earlier run wrote, and that the user may have changed since.
import { ts } from "ts-morph";
import { resolved } from "../../../analysis/symbols";
import { descendants, hasModifier } from "../../../analysis/syntax";
import { bindingsOf } from "../../../edit/imports/bindings";
import { capitalized } from "../../../edit/names";
import { isSameModule, nextLink } from "../origin";
import type { Boundary } from "../survey/boundary";
import { nameSymbolOf } from "../../../analysis/types/kinds";
import { invocationOf } from "../survey/member-uses";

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

/** The literal in `callable<Api>(call, { … })`. */
function membersOfCallable(wrap: ts.FunctionDeclaration): ts.ObjectLiteralExpression | undefined {
  const call = descendants(wrap, ts.isCallExpression).find(
    ({ typeArguments }) => typeArguments?.[0]?.getText() === wrap.type?.getText(),
  );
  return call?.arguments.find(ts.isObjectLiteralExpression);
}

function wrappedHomes(boundary: Boundary, source: ts.SourceFile): [ts.Symbol, Home][] {
  const { checker } = boundary;
  return source.statements.filter(ts.isFunctionDeclaration).flatMap((wrap): [ts.Symbol, Home][] => {
    const [real, declaration] = [wrap.parameters[0], interfaceIn(source, wrap.type)];
    const symbol =
      real && wrap.name?.text === `wrap${capitalized(declaration?.name.text ?? "")}`
        ? nameSymbolOf(checker.getTypeAtLocation(real))
        : undefined;
    if (!symbol || !declaration || !boundary.declares(symbol)) return [];
    return [[symbol, { declaration, wrap, literal: literalOf(checker, wrap, declaration) ?? membersOfCallable(wrap) }]];
  });
}

/** Whether a value is the module, or a literal of which at least half forwards to members of the same name. */
function mirrors(value: ts.Expression, imported: readonly string[]): boolean {
  if (!ts.isObjectLiteralExpression(value)) return imported.includes(value.getText().replace(/\.\w+$/, ""));
  const forwards = (member: ts.ObjectLiteralElementLike): boolean => {
    const body = ts.isPropertyAssignment(member) ? member.initializer : member;
    if (ts.isObjectLiteralExpression(body)) return mirrors(body, imported);
    const uses = ts.isFunctionLike(body)
      ? descendants(body, ts.isIdentifier).filter(({ text }) => imported.includes(text))
      : [];
    return uses.some((use) => invocationOf(use) ?? namesAfter(use).includes(member.name?.getText() ?? ""));
  };
  return value.properties.length > 0 && value.properties.filter(forwards).length * 2 >= value.properties.length;
}

function namesAfter(node: ts.Node): string[] {
  const link = nextLink(node);
  return link ? [link.name.text, ...namesAfter(link.node)] : [];
}

/** The exported constants that are of an interface of the file, and mirror the package. */
function valueHomes({ checker }: Boundary, source: ts.SourceFile, imported: readonly string[]): Home[] {
  const constants = source.statements
    .filter(ts.isVariableStatement)
    .filter((statement) => hasModifier(statement, ts.SyntaxKind.ExportKeyword))
    .flatMap(({ declarationList }) => declarationList.declarations);
  return constants.flatMap(({ name, type, initializer }) => {
    const declaration = interfaceIn(source, type);
    if (!declaration || !initializer || !mirrors(initializer, imported)) return [];
    return [{ declaration, value: name.getText(), literal: literalOf(checker, initializer, declaration) }];
  });
}

/** The adapter of a function type has no code: only that type, and interfaces that bear the package's names. */
function holdsHandlerTypes({ checker, moduleSymbol }: Boundary, { statements }: ts.SourceFile): boolean {
  const isHandler = (node: ts.Node): boolean => ts.isTypeAliasDeclaration(node) && ts.isFunctionTypeNode(node.type);
  const isNamedAsInPackage = (node: ts.Node): boolean =>
    ts.isInterfaceDeclaration(node) &&
    moduleSymbol !== undefined &&
    checker.tryGetMemberInModuleExports(node.name.text, moduleSymbol) !== undefined;
  const belongs = (node: ts.Node): boolean =>
    isHandler(node) || isNamedAsInPackage(node) || ts.isImportDeclaration(node) || ts.isExportDeclaration(node);
  return statements.some(isHandler) && statements.every(belongs);
}

/** Undefined for a file that is no adapter of the package. */
export function readAdapter(boundary: Boundary, source: ts.SourceFile): ExistingAdapter | undefined {
  const { checker, moduleSymbol: module, specifier } = boundary;
  const interfaces = source.statements.filter(ts.isInterfaceDeclaration);
  if (interfaces.length === 0) return undefined;
  const imports = bindingsOf(source).filter((next) => isSameModule(next.specifier, specifier));
  const whole = imports.filter(({ imported }) => imported === "*" || imported === "default").map(({ name }) => name);
  const types = new Map(imports.length > 0 ? wrappedHomes(boundary, source) : []);
  const values = valueHomes(boundary, source, whole);
  if (types.size + values.length === 0 && !holdsHandlerTypes(boundary, source)) return undefined;
  // With no forwarding, only its name ties an interface to the package's type.
  const unwrapped = interfaces.flatMap((declaration): [ts.Symbol, Home][] => {
    const exported = module && checker.tryGetMemberInModuleExports(declaration.name.text, module);
    const isKnown = [...types.values(), ...values].some((home) => home.declaration === declaration);
    return exported && !isKnown ? [[resolved(checker, exported), { declaration }]] : [];
  });
  const hasLiteral = ({ literal }: Home): boolean => literal !== undefined;
  const forwards =
    types.size > 0 ? [...types.values()].some(hasLiteral) : values.some(hasLiteral) && unwrapped.length === 0;
  for (const [symbol, home] of unwrapped) types.set(symbol, home);
  return { source, types, values, forwards };
}
