import { ts } from "ts-morph";
import { lookupsOf, useAt } from "../../analysis/name-uses";
import { hasModifier } from "../../analysis/syntax";
import { bindingsIn, type Binding } from "../../edit/imports/bindings";
import type { ImportEdge } from "../cycle-fix";

/** A mention of an imported name that the compiler may keep. */
export interface Use {
  readonly binding: Binding;
  readonly name: ts.Identifier;
  /** The body of the nearest `async` function around it. */
  readonly body: ts.ConciseBody | undefined;
}

function isAsyncBody(node: ts.Node): node is ts.ConciseBody {
  const { parent } = node;
  const isBody = parent !== undefined && ts.isFunctionLike(parent) && "body" in parent && parent.body === node;
  return isBody && hasModifier(parent, ts.SyntaxKind.AsyncKeyword);
}

/** The run-time uses of what an edge imports. Undefined if more than `import … from` makes the edge. */
export function usesOf({ statements }: ImportEdge, options: ts.CompilerOptions): Use[] | undefined {
  const imports = statements.filter(ts.isImportDeclaration).filter(({ importClause }) => importClause);
  if (imports.length < statements.length) return undefined;
  return imports
    .flatMap(bindingsIn)
    .filter(({ isTypeOnly }) => !isTypeOnly)
    .flatMap((binding) =>
      lookupsOf(binding.node.getSourceFile(), binding.name, options)
        .filter((name) => useAt(name, options) !== "type")
        .map((name) => ({ binding, name, body: ts.findAncestor(name, isAsyncBody) })),
    );
}
