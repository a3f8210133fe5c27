import { ts } from "ts-morph";
import { exportNamed } from "../../analysis/barrels";
import { refuse } from "../../analysis/refusal";
import { symbolAt } from "../../analysis/symbols";
import { descendants } from "../../analysis/syntax";
import { cycleGroupOf } from "../../graph/exact-cycles";
import { topLevelAwaitIn } from "../../graph/load/top-level-await";
import { moduleFormatOf, resolvesAsNode } from "../../program/options";
import type { TypedProject } from "../../program/typed-project";
import type { RunTimeUse } from "../../transforms/modules/takes";
import { nameOf } from "../../workspace/paths";
import type { ImportEdge } from "../cycle-fix";

const otherFix = "Choose another fix, such as moving the declaration.";

export function isMutable({ checker }: TypedProject, name: ts.Identifier): boolean {
  const symbol = symbolAt(checker, name);
  const declaration = symbol && symbol.flags & ts.SymbolFlags.Variable ? symbol.valueDeclaration : undefined;
  return declaration !== undefined && !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const);
}

export function isConstEnum({ checker }: TypedProject, name: ts.Identifier): boolean {
  return Boolean((symbolAt(checker, name)?.flags ?? 0) & ts.SymbolFlags.ConstEnum);
}

function callsAssertion({ checker }: TypedProject, name: ts.Identifier): boolean {
  const statement = ts.findAncestor(name, ts.isExpressionStatement);
  const call = statement && descendants(statement, ts.isCallExpression)[0];
  const signature = call?.getStart() === name.getStart() ? checker.getResolvedSignature(call) : undefined;
  const kind = signature && checker.getTypePredicateOfSignature(signature)?.kind;
  return kind === ts.TypePredicateKind.AssertsIdentifier || kind === ts.TypePredicateKind.AssertsThis;
}

export function requireDeferrable(project: TypedProject, edge: ImportEdge, uses: readonly RunTimeUse[]): void {
  const { snapshot, checker, options } = project;
  const target = nameOf(edge.target);
  if (options.module === ts.ModuleKind.ES2015) {
    const cause = "The `module` option `es2015` has no `import()`.";
    throw refuse("no-dynamic-import", edge.statement, cause, "Raise it to `es2020`.");
  }
  const group = cycleGroupOf(snapshot, edge.target) ?? [];
  const [waiting] = group.flatMap((file) => topLevelAwaitIn(snapshot, file) ?? []);
  if (waiting) {
    const cause = `\`await import()\` of ${target} waits for this top-level \`await\`, which may be waiting for it in turn.`;
    throw refuse("top-level-await", waiting, cause, "Move the `await` out of the cycle, or choose another fix.");
  }
  const source = project.sourceOf(edge.target);
  const then = source && exportNamed(checker, source, "then")?.declarations?.[0];
  if (then) throw refuse("thenable", then, `${target} exports \`then\`, which \`await\` would call.`, otherFix);

  const changesLoader = resolvesAsNode(options) && moduleFormatOf(snapshot, edge.target) === "commonjs";
  for (const { name, binding } of uses) {
    if (callsAssertion(project, name)) {
      const cause = `\`${name.text}\` asserts a type, which the compiler allows only for a name that is imported or annotated.`;
      throw refuse("assertion", name, cause, otherFix);
    }
    const member = binding.imported === "*" && ts.isPropertyAccessExpression(name.parent) ? name.parent.name : name;
    const isDefault = binding.imported === "default" || member.text === "default";
    if (changesLoader && (isDefault || (ts.isIdentifier(member) && isMutable(project, member)))) {
      const what = isDefault ? "wraps its default export" : `copies \`${member.text}\` once`;
      throw refuse("commonjs", name, `${target} is CommonJS, so that Node's \`import()\` ${what}.`, otherFix);
    }
  }
}
