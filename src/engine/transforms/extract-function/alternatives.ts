// Several functions with one signature, of which one call runs one. Each has an alternative of the old code as its body.
import { ts } from "ts-morph";
import { runnerOf } from "../../analysis/effects/evaluation";
import { referencesTo } from "../../analysis/references";
import { symbolOfInput } from "../../analysis/region/captures";
import type { Alternative, Control } from "../../analysis/region/control";
import { endedBy, tryAround } from "../../analysis/region/exits";
import type { Input, MovedCode } from "../../analysis/region/inputs";
import { isUnset, type Output } from "../../analysis/region/outputs";
import { isWithin, statementsAround } from "../../analysis/region/region";
import { symbolAt } from "../../analysis/symbols";
import { descendants, hasModifier, isLookup, spanOf } from "../../analysis/syntax";
import { textOf } from "../../edit/code-text";
import { attachedEnd } from "../../edit/comments";
import { Draft } from "../../edit/draft";
import { exportingTo } from "../../edit/exporting";
import { FileDraft } from "../../edit/file-draft";
import { relocate } from "../../edit/relocate";
import { block, type TextEdit } from "../../edit/text-edit";
import { isWritten } from "../../program/nodes";
import type { Span } from "../../workspace/place";
import { returnEdits, spanOfRun } from "./body";
import { ExtractedFunction } from "./extract-function";
import { InputTypes } from "./input-types";
import { resultTypeOf } from "./result-type";

export class ExtractedAlternatives extends ExtractedFunction {
  constructor(
    private readonly draft: Draft,
    code: MovedCode,
    private readonly control: Control,
    readonly output: Output | undefined,
  ) {
    const unpassed = code.inputs.filter(
      (input) => (input === output?.input && output.finals) || isUnset(draft.project, control.replaced, input),
    );
    super(draft.project.checker, code, { keepsVariables: true, unpassed });
  }

  /** All that the call replaces. */
  get span(): Span {
    const { replaced } = this.control;
    const last = replaced.at(-1) ?? replaced[0];
    return { start: replaced[0].getStart(), end: ts.isExpression(last) ? last.end : attachedEnd(last) };
  }

  /** Whether an alternative has a use for an input. */
  uses({ code, completes }: Alternative, input: Input): boolean {
    return input.mentions.some((mention) => isWithin(mention, code)) || (input === this.output?.input && completes);
  }

  resultType(types: InputTypes): string {
    return resultTypeOf(this.checker, types, this.control, this.output);
  }

  /** The body of one function, as it reads in `file`. With no `types`, that is JavaScript. */
  statements(file: FileDraft, body: Alternative, types: InputTypes | undefined, others: readonly TextEdit[]): string[] {
    const { control, output } = this;
    const result = output ? ` ${this.nameOf(output.input)}` : control.returned.length > 0 ? " undefined" : "";
    const exits = body.exits.map((jump) => ({ ...spanOf(jump), text: `return${result};` }));
    const edits = this.edits([...others, ...returnEdits(output?.finals ?? []), ...exits]);
    const lines = body.runs.flatMap((run) => {
      const span = spanOfRun(run);
      return span ? [relocate(file, run.owner, edits, { span, rename: exportingTo(this.draft, file) })] : [];
    });
    const locals = this.code.inputs
      .filter((input) => this.uses(body, input) && !this.passed.includes(input))
      .filter((input) => !(input === output?.input && output.finals))
      .map((input) => `let ${this.nameOf(input)}${types ? `: ${types.input(input)}` : ""};`);
    if (control.ending === "value") return [...locals, `return ${lines.join("")};`];
    return [...locals, ...lines, ...(result && body.completes && !output?.finals ? [`return${result};`] : [])];
  }

  /** The call of `callee`, with the `await` or `yield*` that it needs. */
  call(callee: string): string {
    const { suspension, returned, replaced } = this.control;
    const call = `${callee}(${this.arguments()})`;
    if (suspension === "yield") return `yield* ${call}`;
    return suspension && (returned.length === 0 || tryAround(replaced[0])) ? `await ${call}` : call;
  }

  /** Whether the call ends the function around it with a `return`. */
  get isReturned(): boolean {
    const { ending, returned, replaced } = this.control;
    const isLast = endedBy(replaced.at(-1) ?? replaced[0]) === runnerOf(replaced[0]);
    return !this.output && ending === "return" && (returned.length > 0 || !isLast);
  }

  /** What stands in the old code's place: the call, or a statement that does with its result what that code did. */
  replacement(callee: string): string {
    const { output } = this;
    const call = this.call(callee);
    if (this.control.ending === "value") return call;
    if (output) return `${textOf(output.input.mentions[0])} ${output.operator} ${call};`;
    return this.isReturned ? `return ${call};` : `${call};`;
  }

  /** Puts `code` in the old code's place, below the comments that no function took. */
  replaceWith(code: string, comments: readonly string[]): void {
    const { span, control } = this;
    const [first] = control.replaced;
    const file = this.draft.file(first);
    const isAmid = (node: ts.Node): boolean =>
      ts.isFunctionDeclaration(node) && node.pos > span.start && node.end < span.end;
    const siblings = statementsAround(first);
    const lines = [...comments, code, ...siblings.filter(isAmid).map((node) => textOf(node))];
    const statement = ts.findAncestor(first, ts.isStatement);
    if (ts.isExpression(first) && statement && comments.length > 0)
      file.insertBefore(statement, comments.join("\n"), "\n");
    const variable = this.variableJustAbove();
    if (variable && comments.length === 0 && code.startsWith(`${variable.name.getText()} = `)) {
      const declared = { start: variable.parent.getStart(), end: span.end };
      file.replace(declared, `const ${textOf(variable)}${lines.join("\n").slice(variable.name.getWidth())}`);
      return this.removeOrphans();
    }
    // The code may be the whole body of an `else` or a loop.
    file.replace(span, ts.isExpression(first) ? code : siblings.length === 0 ? block("", lines) : lines.join("\n"));
    this.removeOrphans();
  }

  /** A `let` right above the old code that nothing else sets. With one call in that code's place, it is a constant. */
  private variableJustAbove(): ts.VariableDeclaration | undefined {
    const { draft, control, output } = this;
    const [first] = control.replaced;
    const symbol = output && !this.passed.includes(output.input) && symbolOfInput(this.checker, output.input);
    const variable = symbol ? symbol.valueDeclaration : undefined;
    if (!symbol || !variable || !ts.isVariableDeclaration(variable) || variable.initializer) return undefined;
    const statement = variable.parent.parent;
    const isPlain = /^let\s+[^,!]+$/.test(statement.getText()) && statement.end === first.pos;
    const isOnlyRead = (use: ts.Node): boolean =>
      use === variable.name || isWithin(use, control.replaced) || !isWritten(use);
    const hasNoComment = first.getFullText().trimStart() === first.getText();
    return isPlain && hasNoComment && referencesTo(draft.project, symbol).every(isOnlyRead) ? variable : undefined;
  }

  /** Removes the declarations that only the old code used, and that no function needs: an `assertNever`, an unset `let`. */
  private removeOrphans(): void {
    const { draft, control, output } = this;
    const { project } = draft;
    const { replaced } = control;
    const kept = [...control.bodies.values()].flatMap(({ code }) => code);
    const names = replaced.flatMap((root) => descendants(root, ts.isIdentifier)).filter(isLookup);
    for (const symbol of new Set(names.flatMap((name) => symbolAt(project.checker, name) ?? []))) {
      const declaration = symbol.valueDeclaration;
      if (!declaration || declaration.getSourceFile() !== names[0]?.getSourceFile() || isWithin(declaration, replaced))
        continue;
      const input = this.code.inputs.find((each) => symbolOfInput(project.checker, each) === symbol);
      const isDeclaredInside = input !== undefined && !this.passed.includes(input) && input !== output?.input;
      const isHelper = ts.isFunctionDeclaration(declaration) && !hasModifier(declaration, ts.SyntaxKind.ExportKeyword);
      const isGone = (use: ts.Node): boolean => isWithin(use, replaced) && (isDeclaredInside || !isWithin(use, kept));
      if (!(isDeclaredInside || isHelper) || !referencesTo(project, symbol).every(isGone)) continue;
      const isOneOfMany =
        ts.isVariableDeclarationList(declaration.parent) && declaration.parent.declarations.length > 1;
      if (isOneOfMany) draft.file(declaration).removeListItem(declaration);
      else draft.file(declaration).removeStatement(isHelper ? declaration : declaration.parent.parent);
    }
  }
}
