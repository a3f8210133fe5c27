import { ts } from "ts-morph";
import { calleeName, classArgumentsOf } from "../../analysis/constructions";
import { evaluatedWith } from "../../analysis/effects/evaluation";
import { membersRunWhileDefined } from "../../analysis/effects/half-made-class";
import { readsTheSameInClosure } from "../../analysis/region/copies";
import { outerUsesIn } from "../../analysis/region/inputs";
import { symbolAt } from "../../analysis/symbols";
import { descendants } from "../../analysis/syntax";
import { textOf } from "../../edit/code-text";
import type { FileDraft } from "../../edit/file-draft";
import { camelCase, freeName } from "../../edit/names/words";
import { angled } from "../../edit/speller/spelled";
import { hasAny } from "../../edit/speller/type-text";
import type { TextEdit } from "../../edit/text-edit";
import type { TypedProject } from "../../program/typed-project";
import { keywordRemoval, parenthesesFor } from "../../transforms/constructions/new-expression";
import type { ConstructedClass } from "../../transforms/constructions/subject";
import { isJavaScript } from "../../workspace/paths";
import type { Span } from "../../workspace/place";
import { linksOf, MustStay, type ChainCall } from "./chain";
import { chainEdits } from "./chain-edits";
import { canSwap, hoist } from "./hoisting";
import type { NestedValue } from "./nesting";
import type { Recipe, BuilderValue } from "./recipe";

export interface ChainSetting {
  readonly subject: ConstructedClass;
  readonly recipe: Recipe;
  /** The static method that starts a chain. */
  readonly method: string;
  readonly isStaged: boolean;
  readonly nested: ReadonlyMap<BuilderValue, NestedValue>;
}

const holds = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** Rewrites the constructions of one file. */
export class CallSites {
  private readonly project: TypedProject;
  private readonly pending: Set<ts.NewExpression>;

  constructor(
    private readonly setting: ChainSetting,
    private readonly file: FileDraft,
  ) {
    this.project = file.project;
    this.pending = new Set(setting.subject.movable.filter((node) => node.getSourceFile() === file.source));
  }

  rewrite(): void {
    for (const edit of this.editsIn(this.file.source)) this.file.edit(edit);
  }

  /** The edits for every construction at or under a node. An outer one goes first, since it may take in inner ones. */
  private editsIn(node: ts.Node): TextEdit[] {
    if (ts.isNewExpression(node) && this.pending.has(node)) {
      try {
        return this.outerChain(node);
      } catch (error) {
        if (!(error instanceof MustStay)) throw error;
        this.setting.subject.kept.add(node, error.message);
      }
    }
    const edits: TextEdit[] = [];
    const holdsOne = (child: ts.Node): boolean =>
      [...this.pending].some(({ pos, end }) => child.pos <= pos && end <= child.end);
    ts.forEachChild(node, (child) => void (holdsOne(child) && edits.push(...this.editsIn(child))));
    return edits;
  }

  private outerChain(node: ts.NewExpression): TextEdit[] {
    const { recipe, method } = this.setting;
    const written = linksOf(this.project.checker, recipe, node);
    const typeArguments = node.typeArguments ? "" : this.inferredTypeArguments(node);
    const isSpread = written.some(({ value, nodes }) => !value.isRest && nodes.some(ts.isSpreadElement));
    const { links, edits } =
      isSpread || !this.canOrder(recipe, written) ? this.hoisted(node, written) : this.inPlace(recipe, written);
    const start = node.arguments ? node.arguments.pos - 1 : node.end;
    const { end } = node.expression;
    return [
      keywordRemoval(node),
      { start: end, end, text: `.${method}` },
      ...chainEdits({ node, start, head: `${typeArguments}()`, links, tail: ".build()" }),
      ...edits,
      ...parenthesesFor(node),
    ];
  }

  private ordered({ values }: Recipe, links: readonly ChainCall[]): ChainCall[] {
    const rank = ({ value }: ChainCall): number => (value.isRequired ? values.indexOf(value) : values.length);
    return this.setting.isStaged ? links.toSorted((a, b) => rank(a) - rank(b)) : [...links];
  }

  private canOrder(recipe: Recipe, links: readonly ChainCall[]): boolean {
    const ordered = this.ordered(recipe, links);
    const overtakes = (link: ChainCall, index: number): ChainCall[] =>
      ordered.slice(index + 1).filter((other) => other.start < link.start);
    return ordered.every((link, index) => overtakes(link, index).every((other) => canSwap(this.project, link, other)));
  }

  private inPlace(recipe: Recipe, links: readonly ChainCall[]): { links: ChainCall[]; edits: TextEdit[] } {
    return this.arranged(
      recipe,
      links,
      links.flatMap((link) => this.nestedChain(link) ?? this.editsInside([link])),
    );
  }

  private hoisted(node: ts.NewExpression, written: readonly ChainCall[]): { links: ChainCall[]; edits: TextEdit[] } {
    const reason = written.some(({ nodes }) => nodes.some(ts.isSpreadElement))
      ? "it spreads a tuple where no constants can be declared first"
      : "the stages would evaluate its arguments in another order";
    const { links, edits } = hoist(this.file, node, written, () => this.editsInside(written), reason);
    return this.arranged(this.setting.recipe, links, edits);
  }

  private editsInside(links: readonly ChainCall[]): TextEdit[] {
    return [...new Set(links.flatMap(({ nodes }) => nodes))].flatMap((node) => this.editsIn(node));
  }

  /** Puts the links in the builder's order. One that moves takes the place of another, with the edits inside it. */
  private arranged(
    recipe: Recipe,
    written: readonly ChainCall[],
    edits: readonly TextEdit[],
  ): { links: ChainCall[]; edits: TextEdit[] } {
    const links = this.ordered(recipe, written).map((link, index): ChainCall => {
      const { span } = written[index] ?? link;
      // The links of a spread tuple share its place.
      const place = written[index - 1]?.span.end === span.end ? { start: span.end, end: span.end } : span;
      if (link === written[index] || link.text !== undefined) return { ...link, span: place };
      return { ...link, span: place, text: textOf(this.file.source, edits, link.span) };
    });
    return {
      links,
      edits: edits.filter((edit) => links.some(({ span, text }) => text === undefined && holds(span, edit))),
    };
  }

  /** `(half) => half.withPrice(5)` for a `new Half(5)`. Undefined where the argument is better given as it is. */
  private nestedChain({ value, nodes: [node] }: ChainCall): TextEdit[] | undefined {
    const { checker } = this.project;
    const nested = this.setting.nested.get(value);
    if (!nested || !node || !ts.isNewExpression(node) || !this.canNest(node, nested)) return undefined;
    try {
      const written = linksOf(checker, nested.recipe, node);
      const isSpread = written.some((link) => !link.value.isRest && link.nodes.some(ts.isSpreadElement));
      if (isSpread || !this.canOrder(nested.recipe, written)) return undefined;
      const { links, edits } = this.inPlace(nested.recipe, written);
      const mentioned = new Set(outerUsesIn(checker, [node]).map((use) => use.node.getText()));
      const name = freeName(camelCase(nested.recipe.declaration.name.text), (candidate) => mentioned.has(candidate));
      return [...chainEdits({ node, start: node.getStart(), head: `(${name}) => ${name}`, links, tail: "" }), ...edits];
    } catch (error) {
      if (error instanceof MustStay) return undefined;
      throw error;
    }
  }

  private canNest(node: ts.NewExpression, { recipe: { declaration } }: NestedValue): boolean {
    const { checker } = this.project;
    const [name, type] = [calleeName(node), checker.getTypeAtLocation(node)];
    const expected = checker.getContextualType(node)?.getNonNullableType();
    const early: ReadonlySet<ts.Node> = membersRunWhileDefined(this.project, declaration);
    return (
      name !== undefined &&
      symbolAt(checker, name)?.valueDeclaration === declaration &&
      (!declaration.typeParameters || (expected !== undefined && checker.isTypeAssignableTo(expected, type))) &&
      !ts.findAncestor(node, (around) => early.has(around)) &&
      evaluatedWith(node).every((part) => readsTheSameInClosure(this.project, part))
    );
  }

  /** `T | ((item: Item) => T)` types a callback while `T` is open, but no longer once `T` is `unknown`. */
  private needsInference(callback: ts.SignatureDeclaration): boolean {
    const { checker } = this.project;
    const isTypedByPlace = ({ type, initializer, name }: ts.ParameterDeclaration): boolean =>
      !type && !initializer && !(checker.getTypeAtLocation(name).flags & ts.TypeFlags.Any);
    if (!ts.isExpression(callback) || !callback.parameters.some(isTypedByPlace)) return false;
    const expected = checker.getContextualType(callback);
    return !expected || Boolean(expected.flags & (ts.TypeFlags.Unknown | ts.TypeFlags.Any));
  }

  /** The type arguments that the compiler inferred for a `new`, which `builder()` has nothing to infer from. */
  private inferredTypeArguments(node: ts.NewExpression): string {
    const { checker } = this.project;
    const parameters = this.setting.recipe.declaration.typeParameters ?? [];
    const inferred = classArgumentsOf(checker, checker.getTypeAtLocation(node));
    const isDefault = (index: number): boolean => {
      const fallback = parameters[index]?.default;
      return fallback !== undefined && checker.getTypeFromTypeNode(fallback) === inferred[index];
    };
    const needed = inferred.slice(0, inferred.findLastIndex((_, index) => !isDefault(index)) + 1);
    if (isJavaScript(this.file.path) && !this.project.options.checkJs) return "";
    if (parameters.length > 0 && descendants(node, ts.isFunctionLike).some((each) => this.needsInference(each)))
      throw new MustStay("a callback in it has its parameters' types only while the type arguments are inferred");
    const speller = this.file.speller(node);
    const texts = needed.map((type) => (isJavaScript(this.file.path) ? undefined : speller.tryType(type)));
    if (!texts.every((text) => text !== undefined)) throw new MustStay("its type arguments cannot be written there");
    if (texts.some(hasAny)) throw new MustStay("its type arguments would have to be written with `any`");
    return angled(texts);
  }
}
