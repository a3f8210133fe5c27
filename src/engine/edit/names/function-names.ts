// What a new function is called: by the words of its code, of the function that it served, or of its result.
import { ts } from "ts-morph";
import { isCall } from "../../analysis/effects/evaluation";
import type { Division } from "../../analysis/region/division";
import { isTopLevel } from "../../analysis/region/inputs";
import { isWithin } from "../../analysis/region/region";
import { descendants, isLookup, outermost } from "../../analysis/syntax";
import { mechanics } from "../../ecosystem/query-words";
import { lastName, namesByCode } from "./call-names";
import { singularOf } from "./plurals";
import { camelCase, capitalized, freeName, pascalCase, wordsOf } from "./words";

/** Expressions that share a function. */
type Group = readonly [Division, ...Division[]];

const plainVerbs =
  /^(main|run|handler?|execute|constructor|default|GET|POST|PUT|PATCH|DELETE|action|loader|load|query|fetch|request|get|set|find|findOne|create|update|delete|remove|save)$/;

function tellingFunctionAround(node: ts.Node): { name: string; body: ts.Node } | undefined {
  // A handler that is passed to a wrapper goes by the constant that holds the two.
  const nameOf = (owner: ts.Node): string => {
    const holder = ts.isCallExpression(owner.parent) ? owner.parent.parent : owner;
    const named = ts.isVariableDeclaration(holder) && isTopLevel(holder) ? holder : owner;
    return lastName(ts.getNameOfDeclaration(named as ts.Declaration) ?? named);
  };
  const isTelling = (name: string): boolean => name !== "" && !plainVerbs.test(name);
  const body = ts.findAncestor(node, (outer) => ts.isFunctionLike(outer) && isTelling(nameOf(outer)));
  return body ? { name: nameOf(body), body } : undefined;
}

/** Whether a function is there for one call: it returns what that gives, or does little else. */
function isMainWork({ expression, region }: Division, owner: ts.Node): boolean {
  const statement = ts.findAncestor(expression, (node) => node === owner || ts.isStatement(node));
  if (statement === owner || (statement && ts.isReturnStatement(statement))) return true;
  const isOther = (node: ts.Node): boolean =>
    (ts.isExpressionStatement(node) || ts.isVariableStatement(node)) && node !== statement && !isWithin(node, region);
  return !!statement && !ts.isIfStatement(statement) && descendants(owner, isOther).length <= 2;
}

/** The variable that the result is put in, where its name says more than `result`. */
function resultName({ expression }: Division): string | undefined {
  const whole = outermost(expression);
  const { parent } = ts.isAwaitExpression(whole.parent) ? outermost(whole.parent) : whole;
  if (ts.isPropertyAssignment(parent)) return lastName(parent.name) || undefined;
  const names = ts.isVariableDeclaration(parent)
    ? descendants(parent.name, ts.isIdentifier).filter((name) => !isLookup(name))
    : [];
  const name = names.length <= 2 ? names.at(-1)?.text : undefined;
  return name && !/^(res|result|results|response|data|rows?|_?\w)$/.test(name) ? name : undefined;
}

/** The names that would do, the best first, and one for when all of those are taken. */
function namesForGroup(
  checker: ts.TypeChecker,
  [code, ...alike]: Group,
  all: readonly Division[],
): { good: string[]; last: string } {
  const [short = "call", ...exact] = namesByCode(checker, code);
  // The function around one use says nothing of the others.
  const owner = alike.length === 0 ? tellingFunctionAround(code.expression) : undefined;
  const isAlone =
    owner && all.every((other) => other === code || tellingFunctionAround(other.expression)?.body !== owner.body);
  const isMain = isAlone && isMainWork(code, owner.body);
  const byOwner =
    isMain || (isAlone && wordsOf(owner.name)[0] === wordsOf(short)[0] && wordsOf(short).length === 2)
      ? [owner.name]
      : [];
  const [verb = "", ...nouns] = wordsOf(short);
  const result = alike.length === 0 ? resultName(code) : undefined;
  const byResult = result && !pascalCase(short).includes(pascalCase(result)) ? [verb + pascalCase(result)] : [];
  const last = isAlone || (owner && all.indexOf(code) > 0) ? `${short}For${pascalCase(owner.name)}` : short;
  if (nouns.length === 0 && isCall(code.expression) && mechanics.test(verb)) {
    if (owner && verb === "transaction") return { good: [isAlone ? owner.name : `${owner.name}InTransaction`], last };
    return { good: [...byOwner, ...exact, ...byResult, short], last };
  }
  // A function that is all about this one call has named it already.
  const saysMore =
    isMain && wordsOf(owner.name).length > 2 && nouns.some((noun) => owner.name.includes(singularOf(noun)));
  return { good: [...(saysMore ? byOwner : []), short, ...exact, ...byOwner, ...byResult], last };
}

/** A name for each group. Where several want one name, each takes a choice that is its own if it has one. */
export function functionNames(checker: ts.TypeChecker, groups: readonly Group[]): string[] {
  const choices = groups.map((group) => namesForGroup(checker, group, groups.flat()));
  const names: string[] = [];
  const isTaken = (name: string): boolean => names.includes(name) || name === "then" || name in Object.prototype;
  for (const own of choices) {
    const isContested = (name: string): boolean => choices.some((other) => other !== own && other.good.includes(name));
    const free = own.good.filter((name) => !isTaken(name));
    const exact = free.length > 1 ? free.at(-1) : undefined;
    names.push(
      free.find((name) => !isContested(name)) ??
        exact ??
        (isTaken(own.last) ? free[0] : own.last) ??
        freeName(own.last, isTaken),
    );
  }
  return names;
}

/** The nearest variable, property or function around a node that has a name. `isFunction` where the node is in its body. */
function holderAround(node: ts.Node): { words: string[]; isFunction: boolean } {
  const holder = ts.findAncestor(node, (outer) => {
    const isValue =
      ts.isVariableDeclaration(outer) || ts.isPropertyDeclaration(outer) || ts.isPropertyAssignment(outer);
    return (isValue || ts.isFunctionLike(outer)) && outer.name !== undefined;
  });
  const name = holder && ts.getNameOfDeclaration(holder as ts.Declaration);
  const nearest = ts.findAncestor(node, (outer) => outer === holder || ts.isFunctionLike(outer));
  return { words: name ? wordsOf(lastName(name)) : [], isFunction: ts.isFunctionLike(nearest) };
}

/** What the code around a node calls its value: `Sink` for a variable `sink`, or for a function `openSink`. */
export function nounAround(node: ts.Node): string {
  const { words, isFunction } = holderAround(node);
  return words
    .slice(isFunction ? 1 : 0)
    .map(capitalized)
    .join("");
}

/** A name for code as a method of `receiver`: `area` for `areaOfShape`. `result` is the variable that the code sets. */
export function methodNameFor(code: ts.Node, receiver: ts.Node, result: string | undefined): string {
  const said = ["for", "of", "all", ...wordsOf(receiver.getText()).map((word) => word.toLowerCase())];
  const words = result === undefined ? holderAround(code).words : wordsOf(result);
  return camelCase(words.filter((word) => !said.includes(word.toLowerCase().replace(/s$/, ""))).join("-"));
}
