// Moves arguments into constants above their statement, where a chain cannot evaluate them in the order written.
import { ts } from "ts-morph";
import { evaluatedBefore, isEvaluatedOnce } from "../../analysis/effects/evaluation";
import { commute, isConstant } from "../../analysis/effects/interference";
import { textOf } from "../../edit/code-text";
import type { FileDraft } from "../../edit/file-draft";
import { freeName } from "../../edit/names/words";
import type { TextEdit } from "../../edit/text-edit";
import type { TypedProject } from "../../program/typed-project";
import { MustStay, type ChainCall } from "./chain";

export interface Hoisted {
  /** The links, each with the text that now stands for its argument. */
  readonly links: ChainCall[];
  readonly edits: TextEdit[];
}

/** Whether nobody can tell in which order two arguments are evaluated. */
export function canSwap(project: TypedProject, a: ChainCall, b: ChainCall): boolean {
  return a.nodes.every((one) => b.nodes.every((other) => commute(project, one, other)));
}

/** `editsInside` rewrites what the arguments hold. `reason` says why the `new` stays if this cannot be done. */
export function hoist(
  file: FileDraft,
  node: ts.NewExpression,
  links: readonly ChainCall[],
  editsInside: () => TextEdit[],
  reason: string,
): Hoisted {
  const { project } = file;
  const statement = statementAround(node);
  const moving = new Set(links.flatMap(({ nodes }) => nodes).filter((each) => !isConstant(project, each)));
  const earlier = statement ? evaluatedBefore(node, statement) : [];
  const isMovable = (each: ts.Node): boolean =>
    !losesItsType(each) && links.every(({ value, nodes }) => !value.isRest || !nodes.includes(each));
  if (!statement || !earlier.every((each) => isConstant(project, each)) || ![...moving].every(isMovable))
    throw new MustStay(reason);
  const edits = editsInside();
  const names = new Map<ChainCall, string>();
  const lines = [...moving].map((each) => {
    const own = links
      .filter(({ nodes }) => nodes.includes(each))
      .map((link) => {
        const name = freeName(link.value.variable, (candidate) => file.names.isTaken(candidate));
        file.names.reserve(name);
        names.set(link, name);
        return name;
      });
    if (!ts.isSpreadElement(each)) return `const ${own.join("")} = ${textOf(each, edits)};`;
    return `const [${own.join(", ")}] = ${textOf(each.expression, edits)};`;
  });
  file.insertBefore(statement, lines.join("\n"), "\n");
  return { links: links.map((link) => ({ ...link, text: names.get(link) })), edits };
}

/** The statement that evaluates a node exactly once, if another can stand before it. */
function statementAround(node: ts.Node): ts.Statement | undefined {
  const statement = ts.findAncestor(node, ts.isStatement);
  if (!statement || !isEvaluatedOnce(node, statement)) return undefined;
  return "statements" in statement.parent ? statement : undefined;
}

/** Away from its parameter, a literal's type would widen. */
function losesItsType(node: ts.Node): boolean {
  const inner = ts.isParenthesizedExpression(node) ? node.expression : node;
  return ts.isObjectLiteralExpression(inner) || ts.isArrayLiteralExpression(inner);
}
