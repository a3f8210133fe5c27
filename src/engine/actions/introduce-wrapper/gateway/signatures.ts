// The types of a gateway's method: what is passed, and what the project uses of the result.
import { ts } from "ts-morph";
import { linksOfChain, markAfter } from "../../../analysis/call-chains";
import { calleeOf, isCall } from "../../../analysis/effects/evaluation";
import { symbolReadBy } from "../../../analysis/region/inputs";
import { isPrimitive } from "../../../analysis/shape/effort";
import type { ShapeReader } from "../../../analysis/shape/reader";
import { symbolAt, unionParts } from "../../../analysis/symbols";
import type { Draft } from "../../../edit/draft";
import { exportingTo } from "../../../edit/exporting";
import type { FileDraft } from "../../../edit/file-draft";
import { exportPath } from "../../../edit/imports/routes";
import { moduleOf } from "../../../edit/relocate";
import { ShapeWriter } from "../../../edit/shapes/shape-writer";
import type { Speller } from "../../../edit/speller/speller";
import { bindingsOf } from "../../../modules/bindings";
import { unionOf } from "../../../program/internals";
import { InputTypes } from "../../../transforms/extract-function/input-types";
import type { ClientCall } from "./survey";

/** A package may export one class under several names. The adapter takes the one that `source` knows. */
function spellerFor(draft: Draft, adapter: FileDraft, source: ts.SourceFile): Speller {
  const { checker } = draft.project;
  const exporting = exportingTo(draft, adapter);
  const asImported = (symbol: ts.Symbol): string | undefined => {
    for (const { identifier, specifier, imported, name } of bindingsOf(source)) {
      const root = symbolAt(checker, identifier);
      const isNamespace = root && root.flags & ts.SymbolFlags.Module;
      const path = root === symbol ? [] : isNamespace ? exportPath(checker, root, symbol) : undefined;
      if (path)
        return [adapter.imports.named(moduleOf(adapter, specifier, source), imported, { as: name }), ...path].join(".");
    }
    return undefined;
  };
  return adapter.speller(undefined, {
    rename: (symbol) => (symbol.flags & ts.SymbolFlags.Type ? (asImported(symbol) ?? exporting(symbol)) : undefined),
  });
}

/** Writes the package's types out as shapes of the project's own. */
export class SignatureTypes extends InputTypes {
  private readonly writer: ShapeWriter;

  constructor(
    draft: Draft,
    adapter: FileDraft,
    source: ts.SourceFile,
    private readonly reader: ShapeReader,
    private readonly keepsAny: boolean,
  ) {
    super(draft.project, spellerFor(draft, adapter, source));
    this.writer = new ShapeWriter(adapter, this.speller);
  }

  /** What the project needs of the value of expressions that are the same. */
  result(uses: readonly ClientCall[]): string {
    const types = uses.map((use) => {
      const type = this.checker.getTypeAtLocation(use.expression);
      // The `undefined` of the client's own `?.` arises at the call, and not in the method.
      const parts = unionParts(type).filter(({ flags }) => !(flags & ts.TypeFlags.Undefined));
      return markAfter(use.receiver) === "?." && !this.mayGiveUndefined(use) ? unionOf(this.checker, parts) : type;
    });
    const holdings = uses.map(({ expression }) => expression);
    return this.writer.type(this.reader.ofValue(unionOf(this.checker, types), holdings));
  }

  override whole(type: ts.Type): string {
    return this.writer.type(this.reader.ofWhole(type));
  }

  private mayGiveUndefined({ expression, receiver }: ClientCall): boolean {
    const { checker } = this;
    const member = symbolReadBy(checker, expression);
    const signatures = isCall(expression)
      ? checker.getTypeAtLocation(calleeOf(expression)).getNonNullableType().getCallSignatures()
      : [];
    const types = member ? [checker.getTypeOfSymbol(member)] : signatures.map((each) => each.getReturnType());
    const stops = linksOfChain(expression).some(
      (link) => link !== receiver && link !== expression && markAfter(link) === "?.",
    );
    return (
      stops ||
      types.flatMap(unionParts).some(({ flags }) => flags & (ts.TypeFlags.Undefined | ts.TypeFlags.TypeParameter))
    );
  }

  /** What the package takes in the place of a value that has no type. Where it also takes its own objects, not those. */
  private expectedOf(mentions: readonly ts.Expression[]): string {
    const expected = mentions.flatMap((node) => this.checker.getContextualType(node) ?? []).flatMap(unionParts);
    const plain = expected.filter((part) => isPrimitive(part) && !part.isIntersection());
    const hasPlain = plain.some(({ flags }) => !(flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null)));
    return hasPlain ? this.whole(unionOf(this.checker, plain)) : this.writer.type(this.reader.ofArguments(mentions));
  }

  protected override value(mentions: readonly ts.Expression[]): string {
    const [first] = mentions;
    const type = first ? this.checker.getTypeAtLocation(first) : this.checker.getUnknownType();
    if (first && ts.isFunctionLike(first)) return this.writer.type(this.reader.ofArguments(mentions));
    if (type.flags & ts.TypeFlags.Any && !this.keepsAny) return this.expectedOf(mentions);
    // A call whose result is inferred from where it stands, as `config.get()` is, takes on the package's whole union.
    const isBlend = (part: ts.Type): boolean =>
      part.isIntersection() && part.types.some(isPrimitive) && part.getCallSignatures().length > 0;
    if (unionParts(type).some(isBlend)) return this.expectedOf(mentions);
    return super.value(mentions);
  }
}
