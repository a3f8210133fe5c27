// What ties code to the file that it stands in.
import { ts } from "ts-morph";
import { lookupsOf } from "../../analysis/name-uses";
import { descendants } from "../../analysis/syntax";
import { isIgnoredFile } from "../../graph/ignoring";
import { isJsxTag } from "../../program/nodes";
import { cached } from "../../workspace/cached";
import { isDeclarationFile, nameOf } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { isAmbientValue, type Unit } from "../modules/outline";

export interface Tie {
  readonly at: ts.Node;
  readonly cause: string;
  /** The code does the same in any file of its folder. */
  readonly isToFolder: boolean;
}

const fileVariables = ["__filename", "module", "exports", "eval"];
const folderProperties = new Set(["dirname", "resolve", "glob"]);
const folderCalls = /(?:^|\.)(?:dirname|createRequire|URL)$/;

/** Whether only the folder counts of this path of a file, as in `new URL("./a", import.meta.url)`. */
function meansFolder(path: ts.Node): boolean {
  const { parent } = path;
  if (!ts.isCallOrNewExpression(parent)) return false;
  const callee = parent.expression.getText();
  if (callee.endsWith("fileURLToPath")) return meansFolder(parent);
  return folderCalls.test(callee) && (!callee.endsWith("URL") || parent.arguments?.[1] === path);
}

function tieAt(node: ts.Node): Tie[] {
  const isAwait = ts.isAwaitExpression(node) || (ts.isForOfStatement(node) && node.awaitModifier);
  if (isAwait && !ts.findAncestor(node, ts.isFunctionLike))
    return [
      { at: node, cause: "It waits while its file loads, and other files would then wait for it.", isToFolder: false },
    ];
  if (!ts.isMetaProperty(node) || node.keywordToken !== ts.SyntaxKind.ImportKeyword) return [];
  const access = ts.isPropertyAccessExpression(node.parent) ? node.parent : undefined;
  if (access?.name.text === "env") return [];
  const isToFolder = access !== undefined && (folderProperties.has(access.name.text) || meansFolder(access));
  return [{ at: node, cause: `\`${(access ?? node).getText()}\` would mean another file.`, isToFolder }];
}

function tiesIn(unit: Unit): Tie[] {
  const { outline, nodes } = unit;
  const globals = [...fileVariables, "__dirname"]
    .filter((name) => !outline.declared.has(name) && !outline.imported.has(name))
    .flatMap((name) => lookupsOf(outline.source, name, outline.options))
    .filter((at) => outline.unitHolding(at) === unit)
    .map((at) => ({
      at,
      cause: `\`${at.text}\` would mean another file.`,
      isToFolder: at.text === "__dirname" || meansFolder(at),
    }));
  const fixed = nodes
    .filter(
      (node) => isAmbientValue(node) || (ts.isVariableDeclaration(node) && node.parent.flags & ts.NodeFlags.Using),
    )
    .map((at) => ({
      at,
      cause: `\`${isAmbientValue(at) ? "declare" : "using"}\` binds it to its file.`,
      isToFolder: false,
    }));
  const suspects = nodes.filter((node) => /\bawait\b|import\s*\.\s*meta/.test(node.getText()));
  return [...fixed, ...globals, ...suspects.flatMap((node) => descendants(node, () => true)).flatMap(tieAt)];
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

/** Code that a file cannot hold, by its extension: a tag outside JSX, and in JSX a `<T>` that would read as a tag. */
export function syntaxForeignTo({ languageVariant }: ts.SourceFile, code: readonly ts.Node[]): ts.Node | undefined {
  const looksLikeTag = (node: ts.Node): boolean => {
    const parameters = ts.isArrowFunction(node) ? node.typeParameters : undefined;
    const isBareGeneric = parameters?.length === 1 && !parameters.hasTrailingComma && !parameters[0]?.constraint;
    return isBareGeneric || ts.isTypeAssertionExpression(node);
  };
  const isForeign = languageVariant === ts.LanguageVariant.JSX ? looksLikeTag : isJsxTag;
  return code.flatMap((node) => descendants(node, isForeign))[0];
}
