// Reads a `new` as the steps of a builder.
import { ts } from "ts-morph";
import { ownThisIn } from "../../analysis/effects/evaluation";
import { hasModifier, spanOf, unwrapped } from "../../analysis/syntax";
import { argumentCount } from "../../transforms/add-parameter/calls";
import { fitsOverload } from "../../transforms/constructions/signatures";
import type { Span } from "../../workspace/place";
import type { Recipe, BuilderValue } from "./recipe";

/** One call of a chain. */
export interface ChainCall {
  readonly value: BuilderValue;
  /** The code that becomes its argument. */
  readonly span: Span;
  /** What that code evaluates: one expression, a method, or the arguments of a rest parameter. */
  readonly nodes: readonly ts.Node[];
  /** Where the argument or property started. */
  readonly start: number;
  /** Goes before the code, to make a function of a method. */
  readonly prefix?: string;
  /** Stands for the code, which has gone elsewhere. */
  readonly text?: string;
}

/** Thrown where a `new` has to stay. The message goes on from "because". */
export class MustStay extends Error {}

/** The links in the order written. A spread tuple gives several links with the same node. */
export function linksOf(checker: ts.TypeChecker, recipe: Recipe, node: ts.NewExpression): ChainCall[] {
  if (!fitsOverload(checker, recipe.signature, node))
    throw new MustStay("it calls another overload of the constructor");
  const links = recipe.options ? optionLinks(recipe, node) : positionalLinks(checker, recipe, node);
  const missing = recipe.values.find((value) => value.isRequired && !links.some((link) => link.value === value));
  if (missing) throw new MustStay(`it leaves out \`${missing.key}\`, which the builder requires`);
  return links;
}

function isUndefined(node: ts.Expression): boolean {
  return ts.isIdentifier(node) && node.text === "undefined";
}

function linkTo(value: BuilderValue, node: ts.Node): ChainCall {
  return { value, span: spanOf(node), nodes: [node], start: node.getStart() };
}

function positionalLinks(checker: ts.TypeChecker, { values }: Recipe, node: ts.NewExpression): ChainCall[] {
  const links: ChainCall[] = [];
  const given = [...(node.arguments ?? [])];
  let position = 0;
  for (const [index, argument] of given.entries()) {
    const value = values[position];
    if (!value) throw new MustStay("it has more arguments than the constructor takes");
    if (value.isRest) {
      const span = { start: argument.getStart(), end: (given.at(-1) ?? argument).end };
      return [...links, { ...linkTo(value, argument), span, nodes: given.slice(index) }];
    }
    const { most } = argumentCount(checker, [argument]);
    const taken = values.slice(position, position + most);
    if (most === Infinity || taken.length === 0 || taken.some(({ isRest }) => isRest))
      throw new MustStay("it spreads a list of unknown length over the parameters");
    position += taken.length;
    const isLeftOut = !value.isRequired && isUndefined(argument);
    if (!isLeftOut) links.push(...taken.map((each) => linkTo(each, argument)));
  }
  return links;
}

function optionLinks({ values, options }: Recipe, node: ts.NewExpression): ChainCall[] {
  const [literal] = node.arguments ?? [];
  if (!literal || isUndefined(literal)) return [];
  if (!ts.isObjectLiteralExpression(literal)) {
    throw new MustStay("it hands over a whole options object, which a builder would replace by a copy");
  }
  if (literal.properties.length === 0 && options?.whenMissing === "other") {
    throw new MustStay("it passes `{}`, where an empty builder passes nothing");
  }
  return literal.properties.map((property) => {
    if (ts.isSpreadAssignment(property)) throw new MustStay("its options spread another object");
    const { name } = property;
    const value = values.find(({ key }) => !ts.isComputedPropertyName(name) && key === name.text);
    if (!value) throw new MustStay("its options have a key that is computed or that the builder lacks");
    const code = ts.isPropertyAssignment(property) ? unwrapped(property.initializer) : property;
    if (ts.isAccessor(property) || (ts.isFunctionLike(code) && ownThisIn(code))) {
      throw new MustStay("its options have an accessor, or a method that uses `this`");
    }
    if (ts.isMethodDeclaration(property)) return methodLink(value, property);
    return {
      ...linkTo(value, ts.isPropertyAssignment(property) ? property.initializer : name),
      start: property.getStart(),
    };
  });
}

function methodLink(value: BuilderValue, method: ts.MethodDeclaration): ChainCall {
  const start = (method.typeParameters ?? method.parameters).pos - 1;
  const keyword = `${hasModifier(method, ts.SyntaxKind.AsyncKeyword) ? "async " : ""}function`;
  const prefix = `${keyword}${method.asteriskToken ? "*" : ""} `;
  return { ...linkTo(value, method), span: { start, end: method.end }, prefix };
}
