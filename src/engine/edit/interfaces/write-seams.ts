import { ts } from "ts-morph";
import { isAmong } from "../../analysis/flow/provider-types";
import type { Annotatable, Seam } from "../../analysis/flow/seam";
import type { Trace } from "../../analysis/flow/trace";
import { unionParts } from "../../analysis/symbols";
import { textOf } from "../code-text";
import type { Draft } from "../draft";
import { type SeamOptions, SeamWriter } from "./seam-writer";

/** Declares the interfaces of a trace, and puts them into its slots. */
export function writeSeams(draft: Draft, trace: Trace, options: SeamOptions): SeamWriter {
  const writer = new SeamWriter(draft, trace, options);
  writer.declare();
  for (const seam of trace.flow.seams) {
    for (const slot of seam.slots) {
      if ("mentions" in slot) replaceMentions(draft, writer, seam, slot.mentions);
      else annotate(draft, writer, seam, slot.inferred);
    }
  }
  return writer;
}

function replaceMentions(
  draft: Draft,
  writer: SeamWriter,
  seam: Seam,
  [first, ...others]: readonly [ts.TypeNode, ...ts.TypeNode[]],
): void {
  const file = draft.file(first);
  const spell = (part: ts.TypeNode | ts.Type): string =>
    "kind" in part ? textOf(part) : file.speller(first).type(part);
  const texts = new Set([first, ...others].flatMap((mention) => writer.replacing(seam, file, mention, spell)));
  const { parent } = first;
  const bindsTighter = ts.isArrayTypeNode(parent) || ts.isIntersectionTypeNode(parent) || ts.isOptionalTypeNode(parent);
  const text = [...texts].join(" | ");
  const alternatives: readonly ts.TypeNode[] = ts.isUnionTypeNode(parent) ? parent.types : [];
  const whole = ts.isParenthesizedTypeNode(parent.parent) && texts.size === 1 ? parent.parent : parent;
  const hasComments = /\/[/*]/.test(whole.getText());
  if (alternatives.length === others.length + 1 && !hasComments) return file.replace(whole, text);
  file.replace(first, bindsTighter && texts.size > 1 ? `(${text})` : text);
  for (const other of others) {
    // The bar goes with its alternative, and comments between them stay.
    const start = alternatives[alternatives.indexOf(other) - 1]?.end ?? other.pos;
    const gap = file.source.text.slice(start, other.getStart());
    if (!/\/[/*]/.test(gap)) file.remove({ start, end: other.end });
    else {
      file.remove({ start: other.pos - 1, end: other.pos });
      file.remove(other);
    }
  }
}

function annotate(draft: Draft, writer: SeamWriter, seam: Seam, declaration: Annotatable): void {
  const file = draft.file(declaration);
  const type = draft.project.checker.getTypeAtLocation(declaration);
  const speller = file.speller(declaration, { substitute: writer.standingIn([seam], file) });
  const spell = (part: ts.TypeNode | ts.Type): string =>
    "kind" in part ? textOf(part) : file.speller(declaration).type(part);
  const parts = unionParts(type).map((part) =>
    isAmong(part, seam.types) ? writer.reference(seam, file, part, undefined, spell) : undefined,
  );
  const others = unionParts(type).filter((_, index) => parts[index] === undefined);
  const texts =
    others.length === parts.length ? [speller.type(type)] : [...parts, ...others.map((other) => speller.type(other))];
  const text = [...new Set(texts.filter((each) => each !== undefined))].join(" | ");
  const marker = ts.isVariableDeclaration(declaration) ? undefined : declaration.questionToken;
  const { parent } = declaration;
  const isBare =
    ts.isArrowFunction(parent) && !parent.getChildren().some((child) => child.kind === ts.SyntaxKind.OpenParenToken);
  if (isBare) file.replace(declaration, `(${declaration.getText()}: ${text})`);
  else file.insert((marker ?? declaration.name).end, `: ${text}`);
}
