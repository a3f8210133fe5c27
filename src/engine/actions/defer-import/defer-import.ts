// Hazards, where `await import()` differs from an import statement:
// - The function pauses, so other code can run in between, and the module's load effects run later or never.
// - It waits for the whole cycle to finish loading, so a top-level await in the cycle may wait for it forever.
// - It calls an export named `then`.
// - What is destructured from it no longer follows a variable, and no longer asserts types.
// - From CommonJS under Node's rules it goes through the ES loader, which copies exports and wraps the default one.
import { ts } from "ts-morph";
import { Unavailable } from "../../analysis/refusal";
import { hasModifier, spanOf } from "../../analysis/syntax";
import { textOf } from "../../edit/code-text";
import { attachedStart, commentsWithin } from "../../edit/comments";
import type { FileDraft } from "../../edit/file-draft";
import { stemOf } from "../../edit/names/module-path";
import { accessOf, camelCase, keyText } from "../../edit/names/words";
import { renameEdit } from "../../edit/rename";
import { block, startsLine, type TextEdit } from "../../edit/text-edit";
import { awaitIn } from "../../graph/load/top-level-await";
import { directivesOf } from "../../program/nodes";
import { optionsAt } from "../../program/options";
import { resolveModule } from "../../program/resolve";
import { runTimeUsesOf, type RunTimeUse } from "../../transforms/modules/takes";
import { nameOf } from "../../workspace/paths";
import type { PlanContext } from "../action";
import { cycleFix, type ImportEdge } from "../cycle-fix";
import { isConstEnum, isMutable, requireDeferrable } from "./hazards";

interface Use extends RunTimeUse {
  /** The body of the nearest `async` function around it. */
  readonly body: ts.ConciseBody | undefined;
}

function isAsyncBody(node: ts.Node): node is ts.ConciseBody {
  const { parent } = node;
  const isBody = parent !== undefined && ts.isFunctionLike(parent) && "body" in parent && parent.body === node;
  return isBody && hasModifier(parent, ts.SyntaxKind.AsyncKeyword);
}

const usesOf = ({ statements }: ImportEdge, options: ts.CompilerOptions): Use[] | undefined =>
  runTimeUsesOf(statements, options)?.map((use) => ({ ...use, body: ts.findAncestor(use.name, isAsyncBody) }));

export const deferImport = cycleFix({
  id: "defer-import",
  title: "Defer Import",
  summary: "Loads a module with `await import()` in the async functions that use it.",
  options: [],
  titleAt({ snapshot }, edge) {
    const uses = edge.isCyclic && edge.importer !== edge.target ? usesOf(edge, optionsAt(snapshot, edge.importer)) : [];
    const isDeferrable = uses !== undefined && uses.length > 0 && uses.every(({ body }) => body);
    return isDeferrable ? `Defer the import of ${nameOf(edge.target)} with await import()` : undefined;
  },
  plan,
});

function plan({ project, draft, source }: PlanContext, edge: ImportEdge): void {
  const uses = (usesOf(edge, project.options) ?? []).filter(({ name }) => !isConstEnum(project, name));
  const [first] = uses;
  if (!first) throw new Unavailable("No async function uses a value of this import.");
  requireDeferrable(project, edge, uses);
  const file = draft.file(source);
  const load = `await import(${JSON.stringify(dynamicSpecifier(file, first.binding.specifier, edge.target))})`;
  const followsVariables = uses.some(({ name }) => isMutable(project, name));
  const holder = followsVariables ? file.claimName(`${camelCase(stemOf(edge.target))}Module`) : undefined;

  // The innermost go first, since an arrow that gains a block takes in the edits that lie within it.
  const bodies = [...new Set(uses.flatMap(({ body }) => body ?? []))].sort((a, b) => a.getWidth() - b.getWidth());
  let edits: TextEdit[] = [];
  for (const body of bodies) {
    const own = uses.filter((use) => use.body === body);
    const variables = own.filter(({ name }) => isMutable(project, name));
    if (holder)
      edits.push(...variables.map(({ name, binding }) => renameEdit(name, holder + accessOf(binding.imported))));
    const lines = declarations(
      own.filter((use) => !variables.includes(use)),
      variables.length > 0 ? holder : undefined,
      load,
    );
    edits = ts.isBlock(body) ? withLines(body, firstToWait(body, own), lines, edits) : withBlock(body, lines, edits);
  }
  for (const edit of edits) file.edit(edit);
  draft.note(
    `This changes timing: ${nameOf(edge.target)} now loads when it is first needed, and each function that ` +
      "imports it pauses there, so that other code can run in between.",
  );
}

/** Under Node's rules `import()` needs the file's extension, even where the statement did without. */
function dynamicSpecifier(file: FileDraft, written: string, target: string): string {
  const folder = written.replace(/\/$/, "");
  const leadsThere = (specifier: string): boolean =>
    resolveModule(file.project.snapshot, specifier, file.path, ts.ModuleKind.ESNext) === target;
  return [written, `${written}.js`, `${folder}/index.js`].find(leadsThere) ?? written;
}

function declarations(uses: readonly Use[], holder: string | undefined, load: string): string[] {
  const bindings = [...new Set(uses.map(({ binding }) => binding))];
  const wholes = [
    ...(holder ? [holder] : []),
    ...bindings.filter(({ imported }) => imported === "*").map(({ name }) => name),
  ];
  const parts = bindings
    .filter(({ imported }) => imported !== "*")
    .map(({ name, imported }) => (name === imported ? name : `${keyText(imported)}: ${name}`));
  const targets = [...wholes, ...(parts.length > 0 ? [`{ ${parts.join(", ")} }`] : [])];
  return targets.map((target, index) => `const ${target} = ${index === 0 ? load : wholes[0]};`);
}

/**
 * The pause goes right before the first use, so that what ran at once still does. It goes ahead of a condition that
 * was tested since the last pause, though, because other code could make that untrue.
 */
function firstToWait(body: ts.Block, uses: readonly Use[]): ts.Node {
  const statements = body.statements.slice(directivesOf(body).length);
  const users = statements.filter(({ pos, end }) => uses.some(({ name }) => pos <= name.pos && name.end <= end));
  const earlier = statements.filter(({ end }) => end <= (users[0]?.pos ?? 0));
  const sincePause = earlier.slice(earlier.findLastIndex((statement) => awaitIn(statement)) + 1);
  const isHoisted = users.some(ts.isFunctionDeclaration);
  return (isHoisted ? statements[0] : (sincePause.find(ts.isIfStatement) ?? users[0])) ?? body;
}

function withLines(body: ts.Block, next: ts.Node, lines: readonly string[], edits: readonly TextEdit[]): TextEdit[] {
  const start = attachedStart(next);
  const isOnOwnLine = startsLine(body.getSourceFile().text, start);
  if (isOnOwnLine || commentsWithin(body).length > 0) {
    const gap = isOnOwnLine ? "\n" : " ";
    return [...edits, { start, end: start, text: lines.join(gap) + gap }];
  }
  const statements = body.statements.flatMap((node) => [...(node === next ? lines : []), textOf(node, edits)]);
  return [...outside(body, edits), { ...spanOf(body), text: block("", statements) }];
}

function outside(body: ts.Node, edits: readonly TextEdit[]): TextEdit[] {
  return edits.filter(({ start }) => start < body.pos || start >= body.end);
}

function withBlock(body: ts.Expression, lines: readonly string[], edits: readonly TextEdit[]): TextEdit[] {
  const { text } = body.getSourceFile();
  const comments = text.slice(body.pos, body.getStart()).trim();
  const isPlain =
    ts.isParenthesizedExpression(body) &&
    !/\/[/*]/.test(text.slice(body.getStart(), body.expression.getStart()) + text.slice(body.expression.end, body.end));
  const result = `return ${textOf(isPlain ? body.expression : body, edits)};`;
  const statements = [...lines, ...comments.split(/\s*\n\s*/).filter(Boolean), result];
  return [...outside(body, edits), { start: body.pos, end: body.end, text: ` ${block("", statements)}` }];
}
