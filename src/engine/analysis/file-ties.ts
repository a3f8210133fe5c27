// What code means by the file that it stands in: `import.meta`, CommonJS's like, and paths that start there.
import { ts } from "ts-morph";
import { resourcePathsOf } from "../ecosystem/angular/mentions";
import { declaredNames } from "../graph/load/modules/names";
import { bindingsOf } from "../modules/bindings";
import { isAmbient } from "../program/nodes";
import { lookupsOf } from "./name-uses";
import { descendants, unwrapped } from "./syntax";

export interface Tie {
  readonly at: ts.Node;
  readonly cause: string;
  /** The code does the same in any file of its folder. */
  readonly isToFolder: boolean;
}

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

/** The mentions under a node of a name that the runtime gives to each file. */
function mentionsOfGiven(node: ts.Node, name: string, options: ts.CompilerOptions): ts.Identifier[] {
  const source = node.getSourceFile();
  if (!source.text.slice(node.pos, node.end).includes(name)) return [];
  const isDeclared =
    source.statements.some((statement) => !isAmbient(statement) && declaredNames(statement).includes(name)) ||
    bindingsOf(source).some((binding) => binding.name === name);
  return isDeclared
    ? []
    : lookupsOf(source, name, options).filter(({ pos, end }) => node.pos <= pos && end <= node.end);
}

/** Each `import(…)` and `require(…)` under a node. */
export function loadCallsIn(node: ts.Node, options: ts.CompilerOptions): ts.CallExpression[] {
  const requires = new Set<ts.Node>(mentionsOfGiven(node, "require", options));
  return descendants(node, ts.isCallExpression).filter(
    ({ expression }) => expression.kind === ts.SyntaxKind.ImportKeyword || requires.has(expression),
  );
}

/** The text with which a path starts, where that settles whether it is relative. It may be all of the path. */
export function pathStartOf(path: ts.Expression): ts.StringLiteralLike | ts.TemplateHead | undefined {
  let first = unwrapped(path);
  if (ts.isStringLiteralLike(first)) return first;
  while (ts.isBinaryExpression(first) && first.operatorToken.kind === ts.SyntaxKind.PlusToken)
    first = unwrapped(first.left);
  const start = ts.isTemplateExpression(first) ? first.head : ts.isStringLiteralLike(first) ? first : undefined;
  return start && /^(?:\.\.?\/|[^.])/.test(start.text) ? start : undefined;
}

function tieAt(at: ts.Node, isToFolder: boolean): Tie {
  return { at, cause: `\`${at.getText()}\` would mean another file.`, isToFolder };
}

function metaTie(meta: ts.MetaProperty): Tie[] {
  const access = ts.isPropertyAccessExpression(meta.parent) ? meta.parent : undefined;
  if (meta.keywordToken !== ts.SyntaxKind.ImportKeyword || access?.name.text === "env") return [];
  return [
    tieAt(access ?? meta, access !== undefined && (folderProperties.has(access.name.text) || meansFolder(access))),
  ];
}

/** A path that is written out, or whose start is, can be rewritten, and so is no tie. */
export function fileTiesIn(node: ts.Node, options: ts.CompilerOptions): Tie[] {
  const given = (name: string): ts.Identifier[] => mentionsOfGiven(node, name, options);
  const calls = loadCallsIn(node, options);
  const computed = calls.flatMap(({ arguments: [path] }) => (path && !pathStartOf(path) ? path : []));
  const requires = given("require").filter(
    (name) => !ts.isTypeOfExpression(name.parent) && !calls.some(({ expression }) => expression === name),
  );
  return [
    ...["__filename", "module", "exports", "eval"].flatMap(given).map((at) => tieAt(at, meansFolder(at))),
    ...given("__dirname").map((at) => tieAt(at, true)),
    ...requires.map((at) => tieAt(ts.isPropertyAccessExpression(at.parent) ? at.parent : at, true)),
    ...descendants(node, ts.isMetaProperty).flatMap(metaTie),
    ...descendants(node, ts.isClassLike)
      .flatMap(resourcePathsOf)
      .map((at) => tieAt(at, true)),
    ...computed.map((at) => ({
      at,
      cause: `\`${at.getText()}\` may be a relative path, which would start in another folder.`,
      isToFolder: true,
    })),
  ];
}
