import { ts } from "ts-morph";
import type { Inferring, Seam } from "../../analysis/retyping/seam";
import type { Trace } from "../../analysis/retyping/trace";
import { declaredTypeOf } from "../../analysis/retyping/type-parameters";
import { annotating } from "../annotations";
import type { Draft } from "../draft";
import { settleOrphans } from "./orphans";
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
  const slots = trace.flow.seams.flatMap((seam) => seam.slots);
  settleOrphans(
    draft,
    slots.flatMap((slot) => ("mentions" in slot ? slot.mentions : [])),
    writer.text,
  );
  return writer;
}

function replaceMentions(
  draft: Draft,
  writer: SeamWriter,
  seam: Seam,
  [first, ...others]: readonly [ts.TypeNode, ...ts.TypeNode[]],
): void {
  const file = draft.file(first);
  const texts = new Set([first, ...others].flatMap((mention) => writer.inPlaceOf(seam, mention)));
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

function annotate(draft: Draft, writer: SeamWriter, seam: Seam, declaration: Inferring): void {
  const type = writer.typeAt(seam, declaredTypeOf(draft.project.checker, declaration), declaration);
  draft.file(declaration).edit(annotating(declaration, type));
}
