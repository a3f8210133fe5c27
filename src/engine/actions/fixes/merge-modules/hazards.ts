// What can differ when code stands in another file: its options and package, its directives, what it knows of its own
// place, and what a name means there. The order of loading is left to the load check.
import { ts } from "ts-morph";
import { refuse } from "../../../analysis/refusal";
import { descendants, isLookup } from "../../../analysis/syntax";
import { moduleFormatOf } from "../../../program/options";
import { folderOf, isJavaScript, nameOf } from "../../../workspace/paths";
import type { Snapshot } from "../../../workspace/snapshot";

const otherFix = "Merge from the other side, or move a declaration instead.";

export function directivesOf(source: ts.SourceFile): ts.Statement[] {
  const end = source.statements.findIndex(
    (node) => !ts.isExpressionStatement(node) || !ts.isStringLiteral(node.expression),
  );
  return source.statements.slice(0, end < 0 ? undefined : end);
}

function fileRulesOf(source: ts.SourceFile): string {
  const header = source.text.slice(0, source.statements[0]?.getStart());
  const directives = directivesOf(source).map((node) => node.getText().replace(/["';]/g, ""));
  const rules = [...directives, ...(header.match(/@ts-nocheck|@jsx\w*\s+\S+/g) ?? [])];
  return rules
    .filter((rule) => rule !== "use strict")
    .sort()
    .join(", ");
}

/** Whether a mention of the module's own place gives the same for every file of a folder. */
function meansFolder(node: ts.Node): boolean {
  const access = ts.isMetaProperty(node) ? node.parent : node;
  const user = ts.isCallOrNewExpression(access.parent) ? access.parent : undefined;
  const around = ts.findAncestor(
    user,
    (call) => ts.isCallExpression(call) && /dirname$|createRequire$/.test(call.expression.getText()),
  );
  const isBase = user?.expression.getText() === "URL" && user.arguments?.[1] === access;
  return /^__dirname$|\.(?:dirname|resolve|glob)$/.test(access.getText()) || isBase || around !== undefined;
}

function tellsOwnPlace(node: ts.Node): boolean {
  if (ts.isMetaProperty(node))
    return node.keywordToken === ts.SyntaxKind.ImportKeyword && !node.parent.getText().endsWith(".env");
  if (ts.isPropertyAccessExpression(node)) return node.name.text === "main" && node.expression.getText() === "require";
  return ts.isIdentifier(node) && /^__(?:dir|file)name$/.test(node.text) && isLookup(node);
}

export function requireMergeable(snapshot: Snapshot, host: ts.SourceFile, guest: ts.SourceFile, at: ts.Node): void {
  const [hostName, guestName] = [nameOf(host.fileName), nameOf(guest.fileName)];
  const differ = (fact: (file: string) => unknown): boolean => fact(host.fileName) !== fact(guest.fileName);
  const differences: [boolean, string][] = [
    [differ((file) => snapshot.packageOf(file)?.folder), "belong to different packages"],
    [differ((file) => snapshot.configOf(file)), "are compiled with different configs"],
    [differ((file) => moduleFormatOf(snapshot, file)), "have different module formats"],
    [differ(isJavaScript), "are written in different languages"],
    [
      fileRulesOf(host) !== fileRulesOf(guest),
      `differ in their directives (${fileRulesOf(guest) || fileRulesOf(host)})`,
    ],
  ];
  const [, difference] = differences.find(([holds]) => holds) ?? [];
  if (difference)
    throw refuse("different-rules", at, `${hostName} and ${guestName} ${difference}.`, "Move a declaration instead.");

  const takesJsx = host.languageVariant === ts.LanguageVariant.JSX;
  const isBareGeneric = (node: ts.Node): boolean =>
    ts.isArrowFunction(node) &&
    node.typeParameters?.length === 1 &&
    !node.typeParameters.hasTrailingComma &&
    !node.typeParameters[0]?.constraint;
  const [foreign] = descendants(guest, (node) =>
    takesJsx
      ? ts.isTypeAssertionExpression(node) || isBareGeneric(node)
      : ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node),
  );
  if (foreign)
    throw refuse("different-rules", foreign, `${hostName} cannot hold this syntax, by its extension.`, otherFix);

  const [located] = descendants(guest, tellsOwnPlace).filter((node) => differ(folderOf) || !meansFolder(node));
  if (located)
    throw refuse("own-place", located, `This tells where ${guestName} is, and would mean ${hostName}.`, otherFix);
  const assigned = [host, guest]
    .flatMap(({ statements }) => statements.filter(ts.isExportAssignment))
    .find((node) => node.isExportEquals);
  if (assigned)
    throw refuse(
      "export-equals",
      assigned,
      "A module with `export =` can export nothing else.",
      "Export by name first.",
    );
}
