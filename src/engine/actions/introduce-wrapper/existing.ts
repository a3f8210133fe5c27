// Reads an adapter that an earlier run wrote, and that the user may have changed since.
import { ts } from "ts-morph";
import { Unavailable } from "../../analysis/refusal";
import { genericDeclarationOf, resolved, symbolAt } from "../../analysis/symbols";
import { descendants, hasModifier } from "../../analysis/syntax";
import { nameSymbolOf } from "../../analysis/types/kinds";
import { invocationOf } from "../../analysis/uses/direct";
import { capitalized } from "../../edit/names/words";
import { bindingsOf } from "../../modules/bindings";
import { isSameModule } from "../../modules/package-exports";
import { nextLink } from "../../program/nodes";
import { isOfInterface } from "../../transforms/stub-member";
import type { SurveyScope } from "./survey/scope";

/** A type with no member in use is an alias of `object`, and a module that is only called has a function type. */
type Declaration = ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

/** An interface of the adapter, and the object literal that forwards its members. */
export interface ExistingInterface {
  readonly declaration: Declaration;
  readonly members: readonly ts.TypeElement[];
  readonly literal?: ts.ObjectLiteralExpression;
  /** The function that wraps a type. */
  readonly wrap?: ts.FunctionDeclaration;
  /** The constant that stands for a module, or for the static side of a class. */
  readonly value?: string;
  /** That constant's value, where it is a function and nothing more. */
  readonly call?: ts.ArrowFunction;
  readonly statics?: ExistingInterface;
  readonly namespaces?: ReadonlyMap<string, ExistingInterface>;
}

export interface ExistingType extends ExistingInterface {
  /** The package's type, and the instance of it that this stands for, if just one. */
  readonly symbol: ts.Symbol;
  readonly instance?: ts.Type;
}

export interface ExistingAdapter {
  readonly source: ts.SourceFile;
  readonly types: readonly ExistingType[];
  readonly module?: ExistingInterface;
}

const isDeclaration = (node: ts.Node): node is Declaration =>
  ts.isInterfaceDeclaration(node) ||
  (ts.isTypeAliasDeclaration(node) && node.type.kind === ts.SyntaxKind.ObjectKeyword);

const isFunctionAlias = (node: ts.Node): node is ts.TypeAliasDeclaration =>
  ts.isTypeAliasDeclaration(node) && ts.isFunctionTypeNode(node.type);

const mayTypeValue = (node: ts.Node): node is Declaration => isDeclaration(node) || isFunctionAlias(node);

/** The signatures by which an interface's object itself is called. */
export function callsOfInterface({ declaration, members }: ExistingInterface): ts.SignatureDeclaration[] {
  const aliased = ts.isTypeAliasDeclaration(declaration) ? [declaration.type] : [];
  return [...members.filter(ts.isCallSignatureDeclaration), ...aliased.filter(ts.isFunctionTypeNode)];
}

function interfaceNamedBy(type: ts.TypeNode | undefined, isCandidate = isDeclaration): ExistingInterface | undefined {
  const name = type && ts.isTypeReferenceNode(type) ? type.typeName.getText() : undefined;
  const declaration = type
    ?.getSourceFile()
    .statements.filter(isCandidate)
    .find((next) => next.name.text === name);
  return declaration && interfaceAt(declaration);
}

function interfaceAt(declaration: Declaration): ExistingInterface {
  return { declaration, members: ts.isInterfaceDeclaration(declaration) ? declaration.members : [] };
}

/** The literal that is of an interface, or else the members in `callable<Api>(call, { … })`. */
function literalOf(
  checker: ts.TypeChecker,
  within: ts.Node,
  { declaration }: ExistingInterface,
): ts.ObjectLiteralExpression | undefined {
  const isOfCallable = ({ parent }: ts.Node): boolean =>
    ts.isCallExpression(parent) && interfaceNamedBy(parent.typeArguments?.[0])?.declaration === declaration;
  return descendants(within, ts.isObjectLiteralExpression).find(
    (next) =>
      !ts.isInterfaceDeclaration(declaration) || isOfInterface(checker, next, declaration) || isOfCallable(next),
  );
}

/** The package's type behind a `wrapX`'s parameter or a `createX`'s `new`. */
function realBehind(
  scope: SurveyScope,
  node: ts.ParameterDeclaration | ts.NewExpression,
  isGeneric: boolean,
): Pick<ExistingType, "symbol" | "instance"> | undefined {
  const { checker } = scope.project;
  const type = checker.getTypeAtLocation(node);
  const names = descendants(ts.isParameter(node) ? node : node.expression, ts.isIdentifier).toReversed();
  const symbol = [nameSymbolOf(type), ...names.map((name) => symbolAt(checker, name))].find((next) =>
    scope.declares(next),
  );
  return symbol && { symbol, instance: !isGeneric && genericDeclarationOf(symbol) ? type : undefined };
}

function typesOfFunctions(scope: SurveyScope, source: ts.SourceFile, prefix: "wrap" | "create"): ExistingType[] {
  return source.statements.filter(ts.isFunctionDeclaration).flatMap((node): ExistingType[] => {
    const existing = interfaceNamedBy(node.type);
    if (!existing || node.name?.text !== prefix + capitalized(existing.declaration.name.text)) return [];
    const [clue] = prefix === "wrap" ? node.parameters : descendants(node, ts.isNewExpression);
    const real = clue && realBehind(scope, clue, existing.declaration.typeParameters !== undefined);
    const code = prefix === "wrap" ? { wrap: node, literal: literalOf(scope.project.checker, node, existing) } : {};
    return real ? [{ ...existing, ...real, ...code }] : [];
  });
}

/** Whether a value is the module, or a literal of which at least half forwards to members of the same name. */
function mirrors(value: ts.Expression, imported: readonly string[]): boolean {
  const isCalled = (use: ts.Identifier): boolean => imported.includes(use.text) && invocationOf(use) !== undefined;
  const [call] = ts.isCallExpression(value) ? value.arguments : [value];
  if (call && ts.isArrowFunction(call)) return descendants(call, ts.isIdentifier).some(isCalled);
  if (call && ts.isCallExpression(call)) return imported.some((name) => call.expression.getText() === `${name}.bind`);
  if (ts.isCallExpression(value)) return imported.some((name) => value.expression.getText() === `${name}.bind`);
  if (!ts.isObjectLiteralExpression(value))
    return imported.includes((ts.isPropertyAccessExpression(value) ? value.expression : value).getText());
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

function withLiteral(
  checker: ts.TypeChecker,
  existing: ExistingInterface,
  within: ts.Node | undefined,
): ExistingInterface {
  const literal = within && literalOf(checker, within, existing);
  const namespaces = existing.members.filter(ts.isPropertySignature).flatMap(({ name, type }) => {
    const inner = interfaceNamedBy(type);
    const isNamespace =
      inner && literal && literalOf(checker, literal, inner) && inner.declaration !== existing.declaration;
    return isNamespace ? [[name.getText(), withLiteral(checker, inner, literal)] as const] : [];
  });
  return { ...existing, literal, namespaces: new Map(namespaces) };
}

/** The exported constants that are of an interface of the file, and mirror the package. */
function interfacesOfValues(
  checker: ts.TypeChecker,
  source: ts.SourceFile,
  imported: readonly string[],
): ExistingInterface[] {
  const constants = source.statements
    .filter(ts.isVariableStatement)
    .filter((statement) => hasModifier(statement, ts.SyntaxKind.ExportKeyword))
    .flatMap(({ declarationList }) => declarationList.declarations);
  return constants.flatMap(({ name, type, initializer }) => {
    const existing = interfaceNamedBy(type, mayTypeValue);
    if (!existing || !initializer || !mirrors(initializer, imported)) return [];
    const call = ts.isArrowFunction(initializer) ? initializer : undefined;
    return [{ ...withLiteral(checker, existing, call ? undefined : initializer), value: name.getText(), call }];
  });
}

/** The one export whose members a value forwards, if it stands for that and not for the module. */
function objectBehind({ literal, members }: ExistingInterface, imported: readonly string[]): string | undefined {
  const uses = literal ? descendants(literal, ts.isPropertyAccessExpression) : [];
  const exports = uses.filter(({ expression }) => imported.includes(expression.getText())).map(({ name }) => name.text);
  const [first] = exports;
  const isMember = members.some(({ name }) => name && first && name.getText().startsWith(first));
  return !isMember && exports.every((name) => name === first) ? first : undefined;
}

/** Undefined for a file that is no adapter of the package. */
export function readAdapter(scope: SurveyScope, source: ts.SourceFile): ExistingAdapter | undefined {
  const { project, moduleSymbol, specifier } = scope;
  const { checker } = project;
  const declarations = source.statements.filter(isDeclaration);
  if (!source.statements.some(mayTypeValue)) return undefined;
  const imports = bindingsOf(source).filter((next) => isSameModule(next.specifier, specifier));
  const whole = imports.filter(({ imported }) => ["*", "default", "="].includes(imported)).map(({ name }) => name);
  const exportOf = ({ name }: { readonly name?: ts.Identifier }): ts.Symbol | undefined =>
    name && moduleSymbol && checker.tryGetMemberInModuleExports(name.text, moduleSymbol);
  // Where the real objects are kept, only its name may tie an interface to the package's type.
  const byName = declarations.flatMap((next): ExistingType[] => {
    const exported = exportOf(next);
    return exported ? [{ ...interfaceAt(next), symbol: resolved(checker, exported) }] : [];
  });
  const byFunction =
    imports.length > 0
      ? [...typesOfFunctions(scope, source, "wrap"), ...typesOfFunctions(scope, source, "create")]
      : [];
  const values = interfacesOfValues(checker, source, whole);
  // The adapter of a function type has no code: only that type, and interfaces that bear the package's names.
  const belongs = (node: ts.Node): boolean =>
    isFunctionAlias(node) ||
    ((isDeclaration(node) || ts.isFunctionDeclaration(node)) && exportOf(node) !== undefined) ||
    ts.isImportDeclaration(node) ||
    ts.isExportDeclaration(node);
  const isMirror =
    declarations.length > 0 &&
    source.statements.every(belongs) &&
    source.statements.some((next) => isFunctionAlias(next) || (whole.length > 0 && ts.isFunctionDeclaration(next)));
  if (byFunction.length + values.length === 0 && !isMirror) return undefined;
  const all = [
    ...byFunction,
    ...byName.filter(({ declaration }) => !values.some((next) => next.declaration === declaration)),
  ];
  const types = all
    .filter((existing) => all.find(({ declaration }) => declaration === existing.declaration) === existing)
    .map((existing) => ({
      ...existing,
      statics: values.find(({ value }) => value === existing.declaration.name.text),
    }));
  const modules = values.filter((next) => !types.some(({ statics }) => statics === next));
  return { source, types, module: modules.find((next) => objectBehind(next, whole) === scope.target.object?.name) };
}

/** The adapter that this run adds to. */
export function adapterAmong(
  { source, project, target }: SurveyScope,
  all: readonly ExistingAdapter[],
  file: string | undefined,
): ExistingAdapter | undefined {
  const { snapshot } = project;
  const found = all.filter(({ source: { fileName } }) =>
    file ? fileName === file : snapshot.packageOf(fileName) === snapshot.packageOf(source.fileName),
  );
  if (all.some((next) => next.source === source))
    throw new Unavailable("This is the package's adapter, which has to use it directly.");
  return found.find(({ types }) => types.some(({ symbol }) => symbol === target.mention.symbol)) ?? found[0];
}
