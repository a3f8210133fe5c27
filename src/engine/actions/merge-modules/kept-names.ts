// A class or function takes its `name` from its declaration. Where the merge renames one whose name can be read, it
// says the old name outright.
import { ts } from "ts-morph";
import { exportNamed } from "../../analysis/barrels";
import { symbolAt } from "../../analysis/symbols";
import { topStatementOf, unwrapped } from "../../analysis/syntax";
import { seesWhole, usesOfInstances, usesOfSymbol, type Use } from "../../analysis/uses/uses";
import { attachedEnd } from "../../edit/comments";
import type { FileDraft } from "../../edit/file-draft";
import { indentAt, type TextEdit } from "../../edit/text-edit";
import { decoratorsOf } from "../../program/nodes";
import type { TypedProject } from "../../program/typed-project";
import type { MergedNames } from "./names";

type Named = ts.ClassLikeDeclaration | ts.FunctionLikeDeclaration;

/** The class or function that gets its name from a top-level declaration. */
function namedBy(node: ts.Node): Named | undefined {
  if (ts.isClassDeclaration(node) || (ts.isFunctionDeclaration(node) && node.body)) return node;
  const given = ts.isVariableDeclaration(node) ? node.initializer : ts.isExportAssignment(node) && node.expression;
  const value = given && unwrapped(given);
  if (!value) return undefined;
  const isCode = ts.isArrowFunction(value) || ts.isFunctionExpression(value) || ts.isClassExpression(value);
  return isCode && !value.name ? value : undefined;
}

function isNameRead(project: TypedProject, declaration: ts.Node, named: Named): boolean {
  const reads = (member: string) => (use: Use) =>
    seesWhole(use) || (use.kind === "member" && use.names.includes(member));
  const name = ts.getNameOfDeclaration(declaration as ts.Declaration);
  const { checker } = project;
  const symbol = name ? symbolAt(checker, name) : exportNamed(checker, declaration.getSourceFile(), "default");
  if (!symbol || usesOfSymbol(project, symbol, declaration).some(reads("name"))) return true;
  if (!ts.isClassLike(named)) return false;
  // A base class or a decorator may read it, as `Error` does when it is printed.
  const isShared = named.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  if (isShared || [named, ...named.members].some((node) => decoratorsOf(node).length > 0)) return true;
  return (
    /\bnew\.target\b|\bstatic\b[^]*\bthis\.name\b/.test(named.getText()) ||
    [...usesOfInstances(project, named)].some(reads("constructor"))
  );
}

const hasOwnName = ({ members }: ts.ClassLikeDeclaration): boolean =>
  members.some(
    (member) => member.name?.getText() === "name" && ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static,
  );

export function keptNameEdits(guest: FileDraft, names: MergedNames): TextEdit[] {
  const { project, source, style } = guest;
  return [...names.modules.outline(guest.path).declared].flatMap(([old, unit]) => {
    const name = names.nameOf({ unit, name: old });
    const setting = (target = ""): string =>
      `Object.defineProperty(${target}, ${style.quote}name${style.quote}, { value: ${style.quote}${old}${style.quote} })${style.semicolons ? ";" : ""}`;
    return (name === old ? [] : unit.nodes).flatMap((node): TextEdit[] => {
      const named = namedBy(node);
      const isOther = ts.isVariableDeclaration(node) && node.name.getText() !== old;
      if (!named || isOther || (ts.isClassLike(named) && hasOwnName(named)) || !isNameRead(project, node, named))
        return [];
      if (!ts.isClassLike(named)) {
        const end = attachedEnd(topStatementOf(node));
        return [{ start: end, end, text: `\n${setting(name)}` }];
      }
      // Static fields and decorators run after a block that comes first.
      const { indent } = style;
      const outer = `\n${indentAt(source.text, named.getStart())}`;
      const { pos } = named.members;
      const block = `${outer}${indent}static {${outer}${indent}${indent}${setting("this")}${outer}${indent}}`;
      return [{ start: pos, end: pos, text: block + (named.members.length > 0 ? "\n" : outer) }];
    });
  });
}
