import { ts } from "ts-morph";
import { referencesTo } from "../../analysis/references";
import { symbolAt } from "../../analysis/symbols";
import { descendants, hasModifier } from "../../analysis/syntax";
import type { Draft } from "../draft";

/**
 * Deals with the unexported types that only the replaced mentions named. An alias goes, and an interface, which the
 * compiler might report as unused, is exported. `newText` is that of the new interfaces.
 */
export function settleOrphans(draft: Draft, replaced: readonly ts.Node[], newText: string): void {
  const { project } = draft;
  const gone = new Set(replaced);
  const stillNamed = new Set(newText.match(/[\p{ID_Continue}$]+/gu));
  const isGone = (name: ts.Node): boolean =>
    gone.has(name.parent) || ts.findAncestor(name, (node) => gone.has(node) && ts.isStatement(node)) !== undefined;
  const exported = new Set<ts.Node>();
  // Removing an alias can orphan what it named, and the loop takes that in.
  for (const node of gone) {
    for (const { typeName } of descendants(node, ts.isTypeReferenceNode)) {
      const symbol = symbolAt(project.checker, typeName);
      const declaration = symbol?.declarations?.[0];
      if (!symbol || !declaration || !isPrivateType(declaration, node) || stillNamed.has(symbol.name)) continue;
      const isOwnUse = (name: ts.Node): boolean => ts.findAncestor(name, (each) => each === declaration) !== undefined;
      if (!referencesTo(project, symbol).every((name) => isGone(name) || isOwnUse(name))) continue;
      if (ts.isTypeAliasDeclaration(declaration) && !ts.isTypeLiteralNode(declaration.type)) gone.add(declaration);
      else exported.add(declaration);
    }
  }
  for (const node of gone) if (ts.isTypeAliasDeclaration(node)) draft.file(node).removeStatement(node);
  for (const node of exported) {
    const unused = `Nothing uses \`${ts.getNameOfDeclaration(node as ts.Declaration)?.getText()}\` any more.`;
    const { noUnusedLocals } = project.options;
    if (noUnusedLocals) draft.file(node).export(node);
    draft.note(noUnusedLocals ? `${unused} It is now exported, so that it compiles until you delete it.` : unused);
  }
}

function isPrivateType(declaration: ts.Declaration, user: ts.Node): boolean {
  const source = user.getSourceFile();
  const isType =
    ts.isTypeAliasDeclaration(declaration) ||
    ts.isInterfaceDeclaration(declaration) ||
    ts.isClassDeclaration(declaration);
  const isListed = source.statements.some(
    (statement) =>
      (ts.isExportDeclaration(statement) || ts.isExportAssignment(statement)) &&
      descendants(statement, ts.isIdentifier).some(
        ({ text }) => text === ts.getNameOfDeclaration(declaration)?.getText(),
      ),
  );
  return (
    isType &&
    declaration.parent === source &&
    ts.isExternalModule(source) &&
    !isListed &&
    !hasModifier(declaration, ts.SyntaxKind.ExportKeyword)
  );
}
