// What a gateway's methods are called: the words of the code that moves, or of the function that it served.
import { ts } from "ts-morph";
import { calleeOf, isCall, type Call } from "../../../analysis/effects/evaluation";
import { isTopLevel } from "../../../analysis/region/inputs";
import { isWithin } from "../../../analysis/region/region";
import { descendants, isAssignment, isLookup, outermost, unwrapped } from "../../../analysis/syntax";
import { typeArgumentsOf } from "../../../analysis/types/kinds";
import { camelCase, freeName, pascalCase, wordsOf } from "../../../edit/names/words";
import { linksOf } from "./extent";
import { columnOf } from "./parameter-names";
import { isMoved, type Use } from "./survey";

/** Uses that share a method. */
type Group = readonly [Use, ...Use[]];

/** Verbs that say how the package is used, and not what for. */
const mechanics =
  /^(query|request|execute|exec|transaction|multi|pipeline|batch|send|call|run|raw|prepare|fetch|select|find)$/;
/** Steps of a path, and calls, that say nothing of what is done. */
const fillers = /^(rest|api|v\d+|query|beta|default|\$?client)$/;
const finishers = /^(execute\w*|exec|run|promise|lean|toArray|returning|prepare|send|then)$/;
const selectors = /^(collection|getRepository|table|model|from|into|bucket|db|doc|ref|file|index|createQueryBuilder)$/;
const modifiers = /^(Many|One|Unique|First|All|From|Into|Table|Or|Throw|Fail|And|By|For|Distinct)$/;
const plainVerbs =
  /^(main|run|handler?|execute|constructor|default|GET|POST|PUT|PATCH|DELETE|action|loader|load|query|fetch|request|get|set|find|findOne|create|update|delete|remove|save)$/;

const singular = (noun: string): string =>
  noun
    .replace(/ies$/, "y")
    .replace(/(ss|x|ch|sh)es$/, "$1")
    .replace(/(?<![su])s$/, "");
const plural = (noun: string): string =>
  noun === "" || singular(noun) !== noun
    ? noun
    : noun.replace(/(?<![aeiou])y$/, "ie").replace(/(s|x|ch|sh)$/, "$1e") + "s";

function lastName(node: ts.Node): string {
  const name = ts.isPropertyAccessExpression(node) ? node.name : node;
  return ts.isMemberName(name) ? name.text.replace(/^[$#_]+/, "") : "";
}

/** The calls of the chains that start at the client or go on from its variables, in the order in which they run. */
function callsIn({ preparation, expression }: Use): Call[] {
  const values = preparation.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations[0]?.initializer ?? []);
  return [...values, expression].flatMap((chain) => linksOf(chain).reverse().filter(isCall));
}

/** What an argument is about: a table, a model, or the resource of a URL. */
function subjectOf(argument: ts.Node | undefined, use: Use): string {
  if (!argument || !isMoved(argument, use)) return "";
  // `paginate(client.pulls.list)` is about the pulls.
  const isOnClient =
    ts.isPropertyAccessExpression(argument) && linksOf(argument).some((link) => use.clients.includes(link));
  if (isOnClient) return lastName(argument.expression);
  if (ts.isIdentifier(argument) || ts.isPropertyAccessExpression(argument))
    return lastName(argument).replace(/(Table|Entity|Model|Schema)$/, "");
  if (!ts.isStringLiteralLike(argument) && !ts.isTemplateExpression(argument)) return "";
  const text = argument.getText().slice(1, -1).replace(/\?.*/s, "");
  const steps = text.split(/[/:]/).filter(Boolean);
  const index = steps.findLastIndex((step) => /^[a-z][\w.-]*( as \w+)?$/i.test(step));
  const word = steps[index]?.replace(/ as .*/, "") ?? "";
  return index < steps.length - 1 ? singular(word) : word;
}

/** The model that a repository or a model class stands for. */
function modelOf(checker: ts.TypeChecker, { receiver }: Use): string {
  const own = lastName(receiver);
  const stem = own.replace(/(Repository|Repo|Model|Collection|Table)$/, "");
  if (stem !== own || /^[A-Z][a-z]/.test(own)) return stem;
  const type = checker.getTypeAtLocation(receiver).getNonNullableType();
  const [entity] = /Repository|Model|Collection/.test(type.symbol?.name ?? "") ? typeArgumentsOf(checker, type) : [];
  return entity?.symbol?.name.replace(/^__.*|^I(?=[A-Z])|(Entity|Document|Doc)$/g, "") ?? "";
}

/** `list` and `issues` give `listIssues`; `findOneBy` and `user` give `findUserBy`. */
function joined(verb: string, noun: string, isMany: boolean): string {
  const [first = "", ...rest] = wordsOf(pascalCase(verb));
  const subject = pascalCase(noun);
  if (!subject || pascalCase(verb).includes(singular(subject))) return camelCase(verb);
  const hasOwnNoun = rest.length > 0 && !modifiers.test(rest[0] ?? "");
  const tail = rest.filter((word) => !/^(Many|One|Unique|First|From|Into|Table)$/.test(word)).join("");
  return camelCase(first) + (isMany && !hasOwnNoun ? plural(subject) : singular(subject)) + tail.replace(/By$/, "");
}

function sqlName(calls: readonly Call[]): string | undefined {
  const texts = calls.map(
    (call) => (ts.isTaggedTemplateExpression(call) ? call.template : call.arguments?.[0])?.getText() ?? "",
  );
  const [, verb, table] =
    texts
      .map((text) =>
        /^\W*(select|insert|update|delete)\b(?:[^]*?\b(?:from|into))??\s+["`]?(\w+)["`]?(?=\s+(?:set|where|values|order|join|as|limit|group|\w+\s+(?:join|where))\b|\s*[(;"'`])/i.exec(
          text,
        ),
      )
      .find(Boolean) ?? [];
  return verb && table ? camelCase(verb.toLowerCase()) + pascalCase(table) : undefined;
}

function commandIn(use: Use): string | undefined {
  const made = [...use.preparation.statements, use.expression].flatMap((root) => descendants(root, ts.isNewExpression));
  return made.map(({ expression }) => /^(\w+?)(?:V\d)?Command$/.exec(lastName(expression))?.[1]).find(Boolean);
}

function propertyName(use: Use): string[] {
  const { expression } = use;
  const target = isAssignment(expression)
    ? expression.left
    : ts.isDeleteExpression(expression)
      ? expression.expression
      : expression;
  const verb = isAssignment(expression)
    ? "set"
    : ts.isDeleteExpression(expression)
      ? "delete"
      : use.inputs.length > 0
        ? "get"
        : "";
  const keyOf = (link: ts.Node): string =>
    ts.isElementAccessExpression(link) && ts.isStringLiteralLike(link.argumentExpression)
      ? link.argumentExpression.text
      : lastName(link);
  const path = linksOf(target).map(keyOf).filter(Boolean);
  return path.map((_, index) => camelCase([verb, ...path.slice(0, index + 1).reverse()].map(pascalCase).join(" ")));
}

/** Names for what an expression does, from the shortest to the most exact. */
function namesByCode(checker: ts.TypeChecker, use: Use): string[] {
  const calls = callsIn(use).filter(
    (call) =>
      linksOf(call).some((link) => use.clients.includes(link)) || !ts.isNewExpression(call) || call === use.expression,
  );
  const nameOf = (call: Call): string => lastName(unwrapped(calleeOf(call)));
  const [first] = calls;
  if (!first || isAssignment(use.expression)) return propertyName(use);
  const command = commandIn(use);
  const telling = calls.filter((call) => !finishers.test(nameOf(call)) && !selectors.test(nameOf(call)));
  const onClient = telling.filter((call) => linksOf(call).some((link) => use.clients.includes(link)));
  const isBuilder = calls.some((call) => nameOf(call) === "createQueryBuilder");
  const action = isBuilder
    ? (calls.find((call) => /^(insert|update|delete|softDelete)$/.test(nameOf(call))) ?? calls.at(-1))
    : undefined;
  const main = action ?? onClient[0] ?? (command ? calls.at(-1) : telling[0]) ?? calls.at(-1) ?? first;
  // The client itself may be what is called or constructed. The call that follows then says what for.
  const isOwnCall = use.clients.includes(unwrapped(calleeOf(main)));
  const following = isOwnCall ? calls[calls.indexOf(main) + 1] : undefined;
  const ownVerb = ts.isNewExpression(main) ? "create" : "call";
  const verb = following
    ? nameOf(following)
    : isOwnCall
      ? ownVerb
      : ts.isNewExpression(main)
        ? `create ${nameOf(main)}`
        : nameOf(main);
  if (command) return verb === "send" ? [camelCase(command)] : [camelCase(verb), `${camelCase(verb)}For${command}`];
  const steps = linksOf(calleeOf(main)).slice(1);
  const end = steps.findIndex((link) => isCall(link) || use.clients.includes(link));
  const path = steps
    .slice(0, Math.max(0, end))
    .map(lastName)
    .filter((name) => name && !fillers.test(name))
    .reverse();
  const firstArgument = (call: Call): ts.Node | undefined =>
    ts.isTaggedTemplateExpression(call) ? undefined : call.arguments?.[0];
  const selected = calls
    .filter((call) => selectors.test(nameOf(call)))
    .map((call) => subjectOf(firstArgument(call), use));
  const given = subjectOf(firstArgument(main), use);
  const noun =
    [
      path.map((name, index) => (index < path.length - 1 ? singular(name) : name)).join(" "),
      modelOf(checker, use),
      ...selected.reverse(),
      given,
    ].find(Boolean) ?? "";
  const type = checker.getTypeAtLocation(use.expression);
  const isList = checker.isArrayType((checker.getAwaitedType(type) ?? type).getNonNullableType());
  const isGivenList =
    use.inputs.length === 1 &&
    use.inputs.every(({ nodes }) => checker.isArrayType(checker.getTypeAtLocation(nodes[0])));
  const isMany =
    isGivenList ||
    /^list|^paginate|Many|All|^count|Count$/.test(verb) ||
    (isList && !/^(insert|update|delete)/.test(verb));
  const isAsWritten =
    noun === given &&
    !isMany &&
    filtersOf(checker, use)[0] !== "Id" &&
    /^(get|update|delete|select)/.test(verb) &&
    !/TakeFirst/.test(nameOf(calls.at(-1) ?? main));
  const name = sqlName(calls) ?? joined(verb, noun, isMany || (isAsWritten && singular(noun) !== noun));
  return [name, ...filtersOf(checker, use).map((filter) => `${name.replace(/By[A-Z]\w*$/, "")}By${filter}`)];
}

/** What a query filters by, where that is one or two columns. */
function filtersOf(checker: ts.TypeChecker, use: Use): string[] {
  const isFilter = (node: ts.Node): boolean => {
    const name = ts.isPropertyAssignment(node)
      ? node.name.getText()
      : ts.isCallExpression(node)
        ? lastName(node.expression)
        : "";
    return /^(where|andWhere|find\w*|count\w*|exists\w*|delete\w*)$/.test(name);
  };
  const columns = use.inputs.flatMap(({ nodes: [node] }) => {
    const filter = ts.findAncestor(
      node.parent,
      (outer) =>
        (isFilter(outer) && !(ts.isCallExpression(outer) && node.end <= outer.expression.end)) ||
        (outer === use.expression && "quit"),
    );
    const { parent } = node;
    const key =
      ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)
        ? lastName(parent.name)
        : columnOf(node);
    return filter && key && !/^(take|skip|limit|offset|where)$/.test(key)
      ? [pascalCase(checker.isArrayType(checker.getTypeAtLocation(node)) ? plural(key) : key)]
      : [];
  });
  return columns.length === 1 || columns.length === 2 ? [[...new Set(columns)].join("And")] : [];
}

function functionAround(node: ts.Node): { name: string; body: ts.Node } | undefined {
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
function isMainWork({ expression, preparation }: Use, owner: ts.Node): boolean {
  const statement = ts.findAncestor(expression, (node) => node === owner || ts.isStatement(node));
  if (statement === owner || (statement && ts.isReturnStatement(statement))) return true;
  const isOther = (node: ts.Node): boolean =>
    (ts.isExpressionStatement(node) || ts.isVariableStatement(node)) &&
    node !== statement &&
    !isWithin(node, [expression, ...preparation.statements]);
  return !!statement && !ts.isIfStatement(statement) && descendants(owner, isOther).length <= 2;
}

/** The variable that the result is put in, where its name says more than `result`. */
function resultName({ expression }: Use): string | undefined {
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
function candidatesFor(
  checker: ts.TypeChecker,
  [use, ...alike]: Group,
  all: readonly Use[],
): { good: string[]; last: string } {
  const [short = "call", ...exact] = namesByCode(checker, use);
  // The function around one use says nothing of the others.
  const owner = alike.length === 0 ? functionAround(use.expression) : undefined;
  const isAlone = owner && all.every((other) => other === use || functionAround(other.expression)?.body !== owner.body);
  const isMain = isAlone && isMainWork(use, owner.body);
  const byOwner =
    isMain || (isAlone && wordsOf(owner.name)[0] === wordsOf(short)[0] && wordsOf(short).length === 2)
      ? [owner.name]
      : [];
  const [verb = "", ...nouns] = wordsOf(short);
  const result = alike.length === 0 ? resultName(use) : undefined;
  const byResult = result && !pascalCase(short).includes(pascalCase(result)) ? [verb + pascalCase(result)] : [];
  const last = isAlone || (owner && all.indexOf(use) > 0) ? `${short}For${pascalCase(owner.name)}` : short;
  if (nouns.length === 0 && isCall(use.expression) && mechanics.test(verb)) {
    if (owner && verb === "transaction") return { good: [isAlone ? owner.name : `${owner.name}InTransaction`], last };
    return { good: [...byOwner, ...exact, ...byResult, short], last };
  }
  // A function that is all about this one call has named it already.
  const saysMore =
    isMain && wordsOf(owner.name).length > 2 && nouns.some((noun) => owner.name.includes(singular(noun)));
  return { good: [...(saysMore ? byOwner : []), short, ...exact, ...byOwner, ...byResult], last };
}

/** A name for each group. Where several want one name, each takes a choice that is its own if it has one. */
export function methodNames(checker: ts.TypeChecker, groups: readonly Group[]): string[] {
  const choices = groups.map((group) => candidatesFor(checker, group, groups.flat()));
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
