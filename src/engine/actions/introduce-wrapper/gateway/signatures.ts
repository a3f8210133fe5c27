// The types of a gateway's method: what is passed, and what the project uses of the result.
import { ts } from "ts-morph";
import { calleeOf, isCall } from "../../../analysis/effects/evaluation";
import { symbolAt, unionParts } from "../../../analysis/symbols";
import { symbolReadBy } from "../../../analysis/region/inputs";
import { descendants, isAssignment } from "../../../analysis/syntax";
import { isPrimitive } from "../../../analysis/shape/effort";
import type { ShapeReader } from "../../../analysis/shape/reader";
import { isLoose } from "../../../analysis/types/kinds";
import { widened } from "../../../analysis/widening";
import type { Draft } from "../../../edit/draft";
import { exportingTo } from "../../../edit/exporting";
import type { FileDraft } from "../../../edit/file-draft";
import { bindingsOf } from "../../../edit/imports/bindings";
import { exportPath } from "../../../edit/imports/routes";
import { moduleOf } from "../../../edit/relocate";
import { ShapeWriter } from "../../../edit/shapes/shape-writer";

import { angled } from "../../../edit/speller/spelled";
import type { Speller } from "../../../edit/speller/speller";
import { unionOf } from "../../../program/internals";
import { typeParameterText } from "../../../transforms/constructions/signatures";
import { linksOf } from "./extent";
import { isDeclared } from "./holders";
import type { Input } from "./inputs";
import { callParameters, markAfter } from "./moved-code";
import type { Use } from "./survey";

/** Spells the types of one signature, and keeps track of the type parameters that they name. */
export class SignatureTypes {
  readonly speller: Speller;
  private readonly checker: ts.TypeChecker;
  private readonly writer: ShapeWriter;

  constructor(
    private readonly draft: Draft,
    adapter: FileDraft,
    source: ts.SourceFile,
    private readonly reader: ShapeReader,
    private readonly keepsAny: boolean,
  ) {
    const exporting = exportingTo(draft, adapter);
    this.checker = draft.project.checker;
    // A package may export one class under several names. The adapter takes the one that the file knows.
    const asImported = (symbol: ts.Symbol): string | undefined => {
      for (const { identifier, specifier, imported, name } of bindingsOf(source)) {
        const root = symbolAt(this.checker, identifier);
        const isNamespace = root && root.flags & ts.SymbolFlags.Module;
        const path = root === symbol ? [] : isNamespace ? exportPath(this.checker, root, symbol) : undefined;
        if (path)
          return [adapter.imports.named(moduleOf(adapter, specifier, source), imported, { as: name }), ...path].join(
            ".",
          );
      }
      return undefined;
    };
    this.speller = adapter.speller(undefined, {
      rename: (symbol) => (symbol.flags & ts.SymbolFlags.Type ? (asImported(symbol) ?? exporting(symbol)) : undefined),
    });
    this.writer = new ShapeWriter(adapter, this.speller);
  }

  input({ kind, nodes }: Input): string {
    const { checker } = this;
    const [first] = nodes;
    if (kind === "value") return this.value(nodes);
    if (kind === "read") return `() => ${this.whole(checker.getTypeAtLocation(first))}`;
    if (isAssignment(first)) {
      const values = nodes.filter(isAssignment).map(({ right }) => right);
      const isDropped = nodes.every(({ parent }) => ts.isExpressionStatement(parent));
      return `(value: ${this.value(values)}) => ${isDropped ? "void" : this.whole(checker.getTypeAtLocation(first))}`;
    }
    const calls = nodes.filter(ts.isCallExpression);
    const parameters = (calls[0] ? callParameters(checker, calls[0]) : []).map((name, index) => {
      const given = calls.flatMap((call) => call.arguments[index] ?? []);
      const expected = given[0] && checker.getContextualType(given[0]);
      return `${name}: ${expected && !isLoose(expected) ? this.whole(expected) : this.value(given)}`;
    });
    return `(${parameters.join(", ")}) => ${this.whole(checker.getTypeAtLocation(first))}`;
  }

  /** What the project needs of the value of expressions that are the same. */
  result(uses: readonly Use[]): string {
    const types = uses.map((use) => {
      const type = this.checker.getTypeAtLocation(use.expression);
      // The `undefined` of the client's own `?.` arises at the call, and not in the method.
      const parts = unionParts(type).filter(({ flags }) => !(flags & ts.TypeFlags.Undefined));
      return markAfter(use.receiver) === "?." && !this.mayGiveUndefined(use) ? unionOf(this.checker, parts) : type;
    });
    const holdings = uses.map(({ expression }) => expression);
    return this.writer.type(this.reader.ofValue(unionOf(this.checker, types), holdings));
  }

  whole(type: ts.Type): string {
    return this.writer.type(this.reader.ofWhole(type));
  }

  /** The type parameters that were named so far, and those of `named`, but for those that are `declared` already. */
  typeParameters(named: readonly ts.Symbol[], declared: readonly string[] = []): { list: string; names: string[] } {
    const { freeTypeParameters } = this.speller;
    for (const symbol of named) freeTypeParameters.add(symbol);
    const texts = new Map<ts.TypeParameterDeclaration, string>();
    // Spelling a constraint can add to the set.
    for (const symbol of freeTypeParameters) {
      const node = symbol.declarations?.find(ts.isTypeParameterDeclaration);
      if (node && !declared.includes(symbol.name)) texts.set(node, typeParameterText(this.speller, node, false));
    }
    const sorted = [...texts].sort(([a], [b]) => a.pos - b.pos);
    return { list: angled(sorted.map(([, text]) => text)), names: sorted.map(([{ name }]) => name.text) };
  }

  private mayGiveUndefined({ expression, receiver }: Use): boolean {
    const { checker } = this;
    const member = symbolReadBy(checker, expression);
    const signatures = isCall(expression)
      ? checker.getTypeAtLocation(calleeOf(expression)).getNonNullableType().getCallSignatures()
      : [];
    const types = member ? [checker.getTypeOfSymbol(member)] : signatures.map((each) => each.getReturnType());
    const stops = linksOf(expression).some(
      (link) => link !== receiver && link !== expression && markAfter(link) === "?.",
    );
    return (
      stops ||
      types.flatMap(unionParts).some(({ flags }) => flags & (ts.TypeFlags.Undefined | ts.TypeFlags.TypeParameter))
    );
  }

  /** What the package takes in the place of a value that has no type. Where it also takes its own objects, not those. */
  private expectedOf(nodes: readonly ts.Expression[]): string {
    const expected = nodes.flatMap((node) => this.checker.getContextualType(node) ?? []).flatMap(unionParts);
    const plain = expected.filter((part) => isPrimitive(part) && !part.isIntersection());
    const hasPlain = plain.some(({ flags }) => !(flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null)));
    return hasPlain ? this.whole(unionOf(this.checker, plain)) : this.writer.type(this.reader.ofArguments(nodes));
  }

  private value(nodes: readonly ts.Expression[]): string {
    const { checker } = this;
    const types = nodes.map((node) => checker.getTypeAtLocation(node));
    const [type = checker.getUnknownType()] = types;
    const [first] = nodes;
    if (first && ts.isFunctionLike(first)) return this.writer.type(this.reader.ofArguments(nodes));
    if (type.flags & ts.TypeFlags.Any && !this.keepsAny) return this.expectedOf(nodes);
    // A call whose result is inferred from where it stands, as `config.get()` is, takes on the package's whole union.
    const isBlend = (part: ts.Type): boolean =>
      part.isIntersection() && part.types.some(isPrimitive) && part.getCallSignatures().length > 0;
    if (unionParts(type).some(isBlend)) return this.expectedOf(nodes);
    const declaration = first && symbolReadBy(checker, first)?.valueDeclaration;
    const written = declaration && isDeclared(declaration) && "type" in declaration ? declaration.type : undefined;
    const isAsWritten =
      written &&
      this.draft.project.isOwn(written) &&
      types.every((each) => each === checker.getTypeFromTypeNode(written));
    if (isAsWritten && descendants(written, ts.isTypeQueryNode).length === 0) return this.speller.typeNode(written);
    return this.whole(widened(checker, unionOf(checker, types), nodes));
  }
}
