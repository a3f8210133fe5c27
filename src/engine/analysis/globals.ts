import { ts } from "ts-morph";
import { isBrowserOnly } from "../ecosystem/browser";
import { originOf } from "./region/inputs";
import { symbolAt } from "./symbols";
import { descendants } from "./syntax";

/** A global that code tests with `typeof` may not exist, and reading it ahead of the test would throw. */
export function existenceTestOf(checker: ts.TypeChecker, code: ts.Node, root: ts.Node): ts.Node | undefined {
  const declaration = symbolAt(checker, root)?.valueDeclaration;
  const isAmbient =
    !declaration ||
    ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient ||
    declaration.getSourceFile().isDeclarationFile;
  const isImported = originOf(checker, [root], root) === "import";
  const tests = descendants(code, ts.isTypeOfExpression).filter(
    ({ expression }) => expression.getText() === root.getText(),
  );
  return isAmbient && !isImported ? tests[0] : undefined;
}

/** Whether `globalThis` has this name as a property, as it has a global `var` or function but not a `const`. */
export function isOnGlobalThis(checker: ts.TypeChecker, name: ts.Node): boolean {
  const global = checker.resolveName(name.getText(), undefined, ts.SymbolFlags.Value, false);
  return global !== undefined && global === symbolAt(checker, name) && !(global.flags & ts.SymbolFlags.BlockScoped);
}

/** Whether a name is a global that a server lacks, such as `localStorage`. */
export function isBrowserGlobal(checker: ts.TypeChecker, name: ts.Node): boolean {
  const declarations = symbolAt(checker, name)?.declarations ?? [];
  return declarations.some((each) => isBrowserOnly(name.getText(), each.getSourceFile().fileName));
}
