// Every use of compiler functions and fields that its declarations leave out. ts-morph pins their version.
import { ts } from "ts-morph";

interface Internals {
  getSetExternalModuleIndicator(options: ts.CompilerOptions): (source: ts.SourceFile) => void;
  bindSourceFile(source: ts.SourceFile, options: ts.CompilerOptions): void;
  getEmitModuleKind(options: ts.CompilerOptions): ts.ModuleKind;
  getEmitModuleResolutionKind(options: ts.CompilerOptions): ts.ModuleResolutionKind;
  isIdentifierText(text: string, target: ts.ScriptTarget): boolean;
  readonly Debug: { assert(holds: unknown, message?: string, ...more: unknown[]): void };
  /** The file of each name that `lib` takes. */
  readonly libMap: ReadonlyMap<string, string>;
  readonly VersionRange: { tryParse(range: string): { test(version: string): boolean } | undefined };
}

export const internals: Internals = ts as unknown as Internals;

// The checker gives up where a comparison fails and it has no words for why, as with a Vite config's deep types. It
// goes on safely without them, and one such call in a project must not stop every search through it.
const { assert } = internals.Debug;
internals.Debug.assert = (holds, message, ...more) => {
  if (!holds && message !== "parameter should have errors when reporting errors") assert(holds, message, ...more);
};

/** Does what the parser's `setParentNodes` does, which takes a third as long as parsing, in a fraction of that. */
export function setParents(source: ts.SourceFile): void {
  const pending: ts.Node[] = [];
  let parent: (ts.Node & { jsDoc?: readonly ts.Node[] }) | undefined = source;
  const adopt = (child: { parent: ts.Node | undefined }): void => {
    child.parent = parent;
    pending.push(child as ts.Node);
  };
  for (; parent; parent = pending.pop()) {
    ts.forEachChild(parent, adopt);
    parent.jsDoc?.forEach(adopt);
  }
}

/** The symbol that the binder gave a declaration, or that the checker gave a name in a type that it wrote. */
export function boundSymbol(node: ts.Node): ts.Symbol | undefined {
  return (node as { symbol?: ts.Symbol }).symbol;
}

/** The names that the binder found declared directly in a scope. */
export function localsOf(node: ts.Node): ts.SymbolTable | undefined {
  return (node as { locals?: ts.SymbolTable }).locals;
}

/** Whether the checker merged this signature from those of a union's members. */
export function isComposite(signature: ts.Signature): boolean {
  return "compositeSignatures" in signature && signature.compositeSignatures !== undefined;
}

/** The union of some types, or the type itself where there is just one. */
export function unionOf(checker: ts.TypeChecker, types: readonly ts.Type[]): ts.Type {
  return (checker as unknown as { getUnionType(types: readonly ts.Type[]): ts.Type }).getUnionType(types);
}

/** The errors that a check of just these statements or class members finds in their file. */
export function errorsAround(
  program: ts.Program,
  source: ts.SourceFile,
  nodes: readonly ts.Node[],
): readonly ts.Diagnostic[] {
  const check: (source: ts.SourceFile, token: undefined, nodes: readonly ts.Node[]) => readonly ts.Diagnostic[] =
    program.getSemanticDiagnostics;
  return check(source, undefined, nodes);
}

/** The name of the parameter that takes an argument, also where a rest parameter is a tuple with labels. */
export function parameterAt(
  checker: ts.TypeChecker,
  signature: ts.Signature,
  position: number,
): { readonly parameterName: string; readonly isRestParameter: boolean } | undefined {
  const informed = checker as unknown as {
    getParameterIdentifierInfoAtPosition(signature: ts.Signature, position: number): ReturnType<typeof parameterAt>;
  };
  return informed.getParameterIdentifierInfoAtPosition(signature, position);
}

type OnResolved = (
  resolution: ts.ResolvedModuleWithFailedLookupLocations,
  specifier: string,
  mode: ts.ResolutionMode,
  importer: string,
) => void;

/** Visits every import of a program, the implied ones of JSX and helpers too. */
export function forEachResolvedImport(program: ts.Program, visit: OnResolved): void {
  (program as unknown as { forEachResolvedModule(visit: OnResolved): void }).forEachResolvedModule(visit);
}

/** The file that an import leads to, without binding the program. */
export function importedSourceOf(program: ts.Program, statement: ts.ImportDeclaration): ts.SourceFile | undefined {
  const resolver = program as unknown as {
    getResolvedModuleFromModuleSpecifier(
      specifier: ts.Expression,
    ): ts.ResolvedModuleWithFailedLookupLocations | undefined;
  };
  const file = resolver.getResolvedModuleFromModuleSpecifier(statement.moduleSpecifier)?.resolvedModule;
  return file && program.getSourceFile(file.resolvedFileName);
}
