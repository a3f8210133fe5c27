// Puts the one call in the chain's place.
import { ts } from "ts-morph";
import { runnerOf } from "../../analysis/effects/evaluation";
import { referencesTo } from "../../analysis/references";
import { refuse } from "../../analysis/refusal";
import { endedBy } from "../../analysis/region/exits";
import { isWithin } from "../../analysis/region/region";
import { symbolAt } from "../../analysis/symbols";
import { descendants, hasModifier, isLookup } from "../../analysis/syntax";
import { textOf } from "../../edit/code-text";
import { block } from "../../edit/text-edit";
import { statementsAround } from "./chain";
import { replacedSpan, spanOfPiece } from "./comments";
import type { Body } from "./control";
import type { Method } from "./signature";

function callText({ chain, name, parameters, control }: Method, dot = "."): string {
  const call = `${textOf(chain.subject)}${dot}${name}(${parameters.map(({ mentions }) => textOf(mentions[0])).join(", ")})`;
  if (control.suspension === "yield") return `yield* ${call}`;
  const runner = runnerOf(chain.subject);
  const isGuarded = ts.findAncestor(chain.subject, (node) => (node === runner ? "quit" : ts.isTryStatement(node)));
  return control.suspension && (control.returned.length === 0 || isGuarded) ? `await ${call}` : call;
}

function statementText(method: Method, dot?: string): string {
  const { control, output, replaced, chain } = method;
  const call = callText(method, dot);
  if (output) return `${textOf(output.input.mentions[0])} ${output.operator} ${call};`;
  const isLast = endedBy(replaced.at(-1) ?? chain.subject) === runnerOf(chain.subject);
  return control.ending === "return" && (control.returned.length > 0 || !isLast) ? `return ${call};` : `${call};`;
}

/** `null` has no methods, so what it did stays here. */
function guardedText(method: Method, forNull: Body): string {
  const { chain, control, output } = method;
  const subject = textOf(chain.subject);
  const lines = forNull.pieces.flatMap((piece) => {
    const span = spanOfPiece(piece);
    return span ? [textOf(piece.owner, [], span)] : [];
  });
  if (control.ending === "value") return `${subject} ? ${callText(method)} : ${lines.join("")}`;
  if (lines.length === 0 && !output && !control.suspension) return statementText(method, "?.");
  const stray = forNull.exits.find(ts.isBreakStatement);
  if (stray)
    throw refuse(
      "jump",
      stray,
      "This `break` would stay behind with no `switch` around it.",
      "Write it with `if` and `else`.",
    );
  const statement = statementText(method);
  if (statement.startsWith("return") && ts.isBlock(chain.nodes[0].parent))
    return [`if (${subject}) ${statement}`, ...lines].join("\n");
  return block(`if (${subject})`, [statement]) + (lines.length > 0 ? ` ${block("else", lines)}` : "");
}

/** Removes the declarations that only the chain used, and that no method needs: an `assertNever`, an unset `let`. */
function removeOrphans({ project, draft, replaced, control, inputs, parameters, output }: Method): void {
  const kept = [...control.bodies.values()].flatMap(({ code }) => code);
  const names = replaced.flatMap((root) => descendants(root, ts.isIdentifier)).filter(isLookup);
  for (const symbol of new Set(names.flatMap((name) => symbolAt(project.checker, name) ?? []))) {
    const declaration = symbol.valueDeclaration;
    if (!declaration || declaration.getSourceFile() !== names[0]?.getSourceFile() || isWithin(declaration, replaced))
      continue;
    const input = inputs.find((each) => each.symbol === symbol);
    const isUnset = input !== undefined && !parameters.includes(input) && input !== output?.input;
    const isHelper = ts.isFunctionDeclaration(declaration) && !hasModifier(declaration, ts.SyntaxKind.ExportKeyword);
    const isGone = (use: ts.Node): boolean => isWithin(use, replaced) && (isUnset || !isWithin(use, kept));
    if (!(isUnset || isHelper) || !referencesTo(project, symbol).every(isGone)) continue;
    const isOneOfMany = ts.isVariableDeclarationList(declaration.parent) && declaration.parent.declarations.length > 1;
    if (isOneOfMany) draft.file(declaration).removeListItem(declaration);
    else draft.file(declaration).removeStatement(isHelper ? declaration : declaration.parent.parent);
  }
}

export function replaceChain(method: Method, forNull: Body | undefined, comments: readonly string[]): void {
  const { draft, chain, control, replaced } = method;
  const [first] = chain.nodes;
  const file = draft.file(first);
  const code = forNull
    ? guardedText(method, forNull)
    : control.ending === "value"
      ? callText(method)
      : statementText(method);
  const span = replacedSpan(method);
  const between = (node: ts.Node): boolean =>
    ts.isFunctionDeclaration(node) && node.parent === first.parent && node.pos > span.start && node.end < span.end;
  const hoisted =
    replaced.length > chain.nodes.length ? descendants(first.parent, between).map((node) => textOf(node)) : [];
  const statement = ts.findAncestor(first, ts.isStatement);
  if (ts.isExpression(first) && statement && comments.length > 0)
    file.insertBefore(statement, comments.join("\n"), "\n");
  const lines = [...comments, code, ...hoisted];
  // The chain may be the whole body of an `else` or a loop.
  const isBare = statementsAround(first).length === 0;
  file.replace(span, ts.isExpression(first) ? code : isBare ? block("", lines) : lines.join("\n"));
  removeOrphans(method);
}
