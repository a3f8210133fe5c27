// What ties code to the file that it stands in.
import { ts } from "ts-morph";
import { fileTiesIn, type Tie } from "../../analysis/file-ties";
import { descendants } from "../../analysis/syntax";
import { isRune, mayHoldRunes } from "../../ecosystem/components/runes";
import { isIgnoredFile } from "../../graph/ignoring";
import { awaitIn } from "../../graph/load/top-level-await";
import { isInScript, runsOnRender } from "../../program/components";
import { isJsxTag } from "../../program/nodes";
import { cached } from "../../workspace/cached";
import { isComponent, isDeclarationFile, nameOf } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { isAmbientValue, type Unit } from "../modules/outline";

function belongsToComponent(node: ts.Node): boolean {
  const source = node.getSourceFile();
  const statement = ts.findAncestor(node, ({ parent }) => parent === source) ?? node;
  const isOptions = ts.isExportAssignment(statement) && isComponent(source.fileName);
  return isOptions || runsOnRender(statement) || !isInScript(source, node.getStart());
}

function tiesIn({ outline, nodes }: Unit): Tie[] {
  const fixed = nodes
    .filter(
      (node) => isAmbientValue(node) || (ts.isVariableDeclaration(node) && node.parent.flags & ts.NodeFlags.Using),
    )
    .map((at) => ({
      at,
      cause: `\`${isAmbientValue(at) ? "declare" : "using"}\` binds it to its file.`,
      isToFolder: false,
    }));
  const waits = nodes
    .flatMap((node) => awaitIn(node) ?? [])
    .map((at) => ({
      at,
      cause: "It waits while its file loads, and other files would then wait for it.",
      isToFolder: false,
    }));
  const rendered = nodes
    .filter((node) => !ts.isInterfaceDeclaration(node) && !ts.isTypeAliasDeclaration(node) && belongsToComponent(node))
    .map((at) => ({ at, cause: "It is part of the component itself.", isToFolder: false }));
  return [...rendered, ...fixed, ...waits, ...nodes.flatMap((node) => fileTiesIn(node, outline.options))];
}

const ties = new WeakMap<Unit, readonly Tie[]>();

/** Why a unit cannot stand in another file of its folder, or else of another. */
export function tieOf(snapshot: Snapshot, unit: Unit, leavesFolder = false): Tie | undefined {
  const { file, source } = unit.outline;
  const at = unit.nodes[0] ?? source;
  const typings = file.replace(/\.([cm]?)jsx?$/, ".d.$1ts");
  if (isDeclarationFile(typings) && snapshot.exists(typings))
    return { at, cause: `${nameOf(typings)} describes it, and would not follow.`, isToFolder: false };
  if (isIgnoredFile(snapshot, file))
    return { at, cause: "seamwright.config.json says to ignore its file.", isToFolder: false };
  return cached(ties, unit, () => tiesIn(unit)).find(({ isToFolder }) => leavesFolder || !isToFolder);
}

/** Code that a file cannot hold, by its extension: a rune, a tag outside JSX, and in JSX a `<T>` that would read as a tag. */
export function syntaxForeignTo(
  { fileName, languageVariant }: ts.SourceFile,
  code: readonly ts.Node[],
): ts.Node | undefined {
  const looksLikeTag = (node: ts.Node): boolean => {
    const parameters = ts.isArrowFunction(node) ? node.typeParameters : undefined;
    const isBareGeneric = parameters?.length === 1 && !parameters.hasTrailingComma && !parameters[0]?.constraint;
    return isBareGeneric || ts.isTypeAssertionExpression(node);
  };
  const isForeign = languageVariant === ts.LanguageVariant.JSX ? looksLikeTag : isJsxTag;
  const isStrayRune = (node: ts.Node): boolean => isRune(node) && !mayHoldRunes(fileName);
  return code.flatMap((node) => descendants(node, (each) => isForeign(each) || isStrayRune(each)))[0];
}
