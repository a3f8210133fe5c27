import { ts } from "ts-morph";
import { fileOffsetOf, isMadeUp, runsOnRender } from "../program/components";
import { hasModifier, isAmbient } from "../program/nodes";
import type { Syntax } from "../program/targets";
import type { Span } from "../workspace/place";
import { runsLater, whenAwaited } from "./load-moments";

export interface ImportedName {
  /** The exported name, or `*` for the whole module. */
  readonly imported: string;
  /** The variable that it declares. Undefined where it is re-exported. */
  readonly local: string | undefined;
  readonly isTypeOnly: boolean;
}

export interface WrittenImport extends Span {
  readonly specifier: string;
  readonly syntax: Syntax;
  readonly kind: "static" | "type" | "dynamic";
  readonly bindings: readonly ImportedName[];
  /** Whether it stays in the output only for the sake of its bindings. */
  readonly isElidable: boolean;
  readonly isReExport: boolean;
  /** Of an `import()` that the top level awaits, or an `import defer` that it reads: the offset at which it does. */
  readonly runsAt?: number;
}

type Described = Partial<Omit<WrittenImport, keyof Span | "specifier">> & { literal: ts.Node | undefined };

export function namesImportedBy(clause: ts.ImportClause | undefined): ImportedName[] {
  const named = clause?.namedBindings;
  const whole =
    named && ts.isNamespaceImport(named) ? [{ imported: "*", local: named.name.text, isTypeOnly: false }] : [];
  const elements = named && ts.isNamedImports(named) ? named.elements : [];
  return [
    ...(clause?.name ? [{ imported: "default", local: clause.name.text, isTypeOnly: false }] : []),
    ...whole,
    ...elements.map(({ name, propertyName, isTypeOnly }) => ({
      imported: (propertyName ?? name).text,
      local: name.text,
      isTypeOnly,
    })),
  ];
}

function describeCall(call: ts.CallExpression): Described | undefined {
  const [literal] = call.arguments;
  if (call.expression.kind === ts.SyntaxKind.ImportKeyword)
    return { literal, syntax: "call", kind: "dynamic", runsAt: whenAwaited(call) };
  if (!ts.isIdentifier(call.expression) || call.expression.text !== "require") return undefined;
  const holder = ts.findAncestor(call.parent, (outer) => !ts.isAssertionExpression(outer));
  const pattern = holder && ts.isVariableDeclaration(holder) ? holder.name : undefined;
  const keys =
    pattern && ts.isObjectBindingPattern(pattern)
      ? pattern.elements.map((key) => (key.propertyName ?? key.name).getText())
      : ["*"];
  const bindings = ts.isExpressionStatement(call.parent)
    ? []
    : keys.map((imported) => ({ imported, local: undefined, isTypeOnly: false }));
  return { literal, syntax: "require", kind: runsLater(call) ? "dynamic" : "static", bindings };
}

function describe(node: ts.Node): Described | undefined {
  const kindOf = (isTypeOnly: boolean | undefined): "type" | "static" =>
    isTypeOnly || isAmbient(node) ? "type" : "static";
  if (ts.isCallExpression(node)) return describeCall(node);
  if (ts.isImportDeclaration(node) || ts.isJSDocImportTag(node)) {
    const { importClause: clause, moduleSpecifier: literal } = node;
    const kind = kindOf(clause?.phaseModifier === ts.SyntaxKind.TypeKeyword || ts.isJSDocImportTag(node));
    const isDeferred = clause?.phaseModifier === ts.SyntaxKind.DeferKeyword;
    return {
      literal,
      kind: isDeferred || (kind === "static" && runsOnRender(node)) ? "dynamic" : kind,
      bindings: namesImportedBy(clause),
      isElidable: clause !== undefined,
    };
  }
  if (ts.isExportDeclaration(node)) {
    const named = node.exportClause && ts.isNamedExports(node.exportClause) ? node.exportClause.elements : undefined;
    const bindings = named?.map(({ name, propertyName, isTypeOnly }) => ({
      imported: (propertyName ?? name).text,
      local: undefined,
      isTypeOnly,
    }));
    return {
      literal: node.moduleSpecifier,
      kind: kindOf(node.isTypeOnly),
      bindings: bindings ?? [{ imported: "*", local: undefined, isTypeOnly: false }],
      isElidable: named !== undefined,
      isReExport: true,
    };
  }
  if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
    const isReExport = hasModifier(node, ts.SyntaxKind.ExportKeyword);
    const bindings = [{ imported: "*", local: node.name.text, isTypeOnly: false }];
    const literal = node.moduleReference.expression;
    return { literal, syntax: "require", kind: kindOf(node.isTypeOnly), bindings, isElidable: !isReExport, isReExport };
  }
  if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument))
    return { literal: node.argument.literal, kind: "type" };
  return undefined;
}

/** The kinds of node that can be an import. */
export const importKinds: readonly ts.SyntaxKind[] = [
  ts.SyntaxKind.CallExpression,
  ts.SyntaxKind.ImportDeclaration,
  ts.SyntaxKind.ExportDeclaration,
  ts.SyntaxKind.ImportEqualsDeclaration,
  ts.SyntaxKind.ImportType,
];

/** The import that this node is, if it is one. */
export function writtenImportAt(node: ts.Node): WrittenImport | undefined {
  const described = describe(node);
  if (!described?.literal || !ts.isStringLiteralLike(described.literal)) return undefined;
  const source = node.getSourceFile();
  if (isMadeUp(source, node.getStart())) return undefined;
  const start = fileOffsetOf(source, node.getStart());
  const {
    literal,
    syntax = "statement",
    kind = "static",
    bindings = [],
    isElidable = false,
    isReExport = false,
    runsAt,
  } = described;
  return {
    start,
    end: start + node.getWidth(),
    specifier: literal.text,
    syntax,
    kind,
    bindings,
    isElidable,
    isReExport,
    ...(runsAt !== undefined && { runsAt }),
  };
}
