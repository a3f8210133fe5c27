// Says in a name what a chain of calls does: `db.selectFrom("loans").where("due", "<", day)` is `selectLoansByDue`.
import { ts } from "ts-morph";
import { linksOfChain } from "../../analysis/call-chains";
import { calleeOf, isCall, type AnyCall } from "../../analysis/effects/evaluation";
import type { Division } from "../../analysis/region/division";
import { isMoved } from "../../analysis/region/inputs";
import { descendants, isAssignment, unwrapped } from "../../analysis/syntax";
import { typeArgumentsOf } from "../../analysis/types/kinds";
import { fillers, finishers, modifiers, selectors } from "../../ecosystem/query-words";
import { columnOf } from "./parameter-names";
import { pluralOf, singularOf } from "./plurals";
import { camelCase, pascalCase, wordsOf } from "./words";

/** The last word of a path, without a mark such as `#` or `$`. */
export function lastName(node: ts.Node): string {
  const name = ts.isPropertyAccessExpression(node) ? node.name : node;
  return ts.isMemberName(name) ? name.text.replace(/^[$#_]+/, "") : "";
}

/** The calls of the chains that start at the receiver or go on from its variables, in the order in which they run. */
function callsIn({ region, expression }: Division): AnyCall[] {
  const values = region
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations[0]?.initializer ?? []);
  return [...values, expression].flatMap((chain) => linksOfChain(chain).reverse().filter(isCall));
}

/** What an argument is about: a table, a model, or the resource of a URL. */
function subjectOf(argument: ts.Node | undefined, code: Division): string {
  if (!argument || !isMoved(argument, code)) return "";
  // `paginate(client.pulls.list)` is about the pulls.
  const isOnReceiver =
    ts.isPropertyAccessExpression(argument) && linksOfChain(argument).some((link) => code.receivers.includes(link));
  if (isOnReceiver) return lastName(argument.expression);
  if (ts.isIdentifier(argument) || ts.isPropertyAccessExpression(argument))
    return lastName(argument).replace(/(Table|Entity|Model|Schema)$/, "");
  if (!ts.isStringLiteralLike(argument) && !ts.isTemplateExpression(argument)) return "";
  const text = argument.getText().slice(1, -1).replace(/\?.*/s, "");
  const steps = text.split(/[/:]/).filter(Boolean);
  const index = steps.findLastIndex((step) => /^[a-z][\w.-]*( as \w+)?$/i.test(step));
  const word = steps[index]?.replace(/ as .*/, "") ?? "";
  return index < steps.length - 1 ? singularOf(word) : word;
}

/** The model that a repository or a model class stands for. */
function modelOf(checker: ts.TypeChecker, { receivers: [receiver] }: Division): string {
  if (!receiver) return "";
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
  if (!subject || pascalCase(verb).includes(singularOf(subject))) return camelCase(verb);
  const hasOwnNoun = rest.length > 0 && !modifiers.test(rest[0] ?? "");
  const tail = rest.filter((word) => !/^(Many|One|Unique|First|From|Into|Table)$/.test(word)).join("");
  return camelCase(first) + (isMany && !hasOwnNoun ? pluralOf(subject) : singularOf(subject)) + tail.replace(/By$/, "");
}

function sqlName(calls: readonly AnyCall[]): string | undefined {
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

function commandIn(code: Division): string | undefined {
  const made = code.region.flatMap((root) => descendants(root, ts.isNewExpression));
  return made.map(({ expression }) => /^(\w+?)(?:V\d)?Command$/.exec(lastName(expression))?.[1]).find(Boolean);
}

function propertyName(code: Division): string[] {
  const { expression } = code;
  const target = isAssignment(expression)
    ? expression.left
    : ts.isDeleteExpression(expression)
      ? expression.expression
      : expression;
  const verb = isAssignment(expression)
    ? "set"
    : ts.isDeleteExpression(expression)
      ? "delete"
      : code.inputs.length > 0
        ? "get"
        : "";
  const keyOf = (link: ts.Node): string =>
    ts.isElementAccessExpression(link) && ts.isStringLiteralLike(link.argumentExpression)
      ? link.argumentExpression.text
      : lastName(link);
  const path = linksOfChain(target).map(keyOf).filter(Boolean);
  return path.map((_, index) => camelCase([verb, ...path.slice(0, index + 1).reverse()].map(pascalCase).join(" ")));
}

/** Names for what an expression does, from the shortest to the most exact. */
export function namesByCode(checker: ts.TypeChecker, code: Division): string[] {
  const calls = callsIn(code).filter(
    (call) =>
      linksOfChain(call).some((link) => code.receivers.includes(link)) ||
      !ts.isNewExpression(call) ||
      call === code.expression,
  );
  const nameOf = (call: AnyCall): string => lastName(unwrapped(calleeOf(call)));
  const [first] = calls;
  if (!first || isAssignment(code.expression)) return propertyName(code);
  const command = commandIn(code);
  const telling = calls.filter((call) => !finishers.test(nameOf(call)) && !selectors.test(nameOf(call)));
  const onReceiver = telling.filter((call) => linksOfChain(call).some((link) => code.receivers.includes(link)));
  const isBuilder = calls.some((call) => nameOf(call) === "createQueryBuilder");
  const action = isBuilder
    ? (calls.find((call) => /^(insert|update|delete|softDelete)$/.test(nameOf(call))) ?? calls.at(-1))
    : undefined;
  const main = action ?? onReceiver[0] ?? (command ? calls.at(-1) : telling[0]) ?? calls.at(-1) ?? first;
  // The receiver itself may be what is called or constructed. The call that follows then says what for.
  const isOwnCall = code.receivers.includes(unwrapped(calleeOf(main)));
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
  const steps = linksOfChain(calleeOf(main)).slice(1);
  const end = steps.findIndex((link) => isCall(link) || code.receivers.includes(link));
  const path = steps
    .slice(0, Math.max(0, end))
    .map(lastName)
    .filter((name) => name && !fillers.test(name))
    .reverse();
  const firstArgument = (call: AnyCall): ts.Node | undefined =>
    ts.isTaggedTemplateExpression(call) ? undefined : call.arguments?.[0];
  const selected = calls
    .filter((call) => selectors.test(nameOf(call)))
    .map((call) => subjectOf(firstArgument(call), code));
  const given = subjectOf(firstArgument(main), code);
  const noun =
    [
      path.map((name, index) => (index < path.length - 1 ? singularOf(name) : name)).join(" "),
      modelOf(checker, code),
      ...selected.reverse(),
      given,
    ].find(Boolean) ?? "";
  const type = checker.getTypeAtLocation(code.expression);
  const isList = checker.isArrayType((checker.getAwaitedType(type) ?? type).getNonNullableType());
  const isGivenList =
    code.inputs.length === 1 &&
    code.inputs.every(({ mentions }) => checker.isArrayType(checker.getTypeAtLocation(mentions[0])));
  const isMany =
    isGivenList ||
    /^list|^paginate|Many|All|^count|Count$/.test(verb) ||
    (isList && !/^(insert|update|delete)/.test(verb));
  const isAsWritten =
    noun === given &&
    !isMany &&
    filtersOf(checker, code)[0] !== "Id" &&
    /^(get|update|delete|select)/.test(verb) &&
    !/TakeFirst/.test(nameOf(calls.at(-1) ?? main));
  const name = sqlName(calls) ?? joined(verb, noun, isMany || (isAsWritten && singularOf(noun) !== noun));
  return [name, ...filtersOf(checker, code).map((filter) => `${name.replace(/By[A-Z]\w*$/, "")}By${filter}`)];
}

/** What a query filters by, where that is one or two columns. */
function filtersOf(checker: ts.TypeChecker, code: Division): string[] {
  const isFilter = (node: ts.Node): boolean => {
    const name = ts.isPropertyAssignment(node)
      ? node.name.getText()
      : ts.isCallExpression(node)
        ? lastName(node.expression)
        : "";
    return /^(where|andWhere|find\w*|count\w*|exists\w*|delete\w*)$/.test(name);
  };
  const columns = code.inputs.flatMap(({ mentions: [node] }) => {
    const filter = ts.findAncestor(
      node.parent,
      (outer) =>
        (isFilter(outer) && !(ts.isCallExpression(outer) && node.end <= outer.expression.end)) ||
        (outer === code.expression && "quit"),
    );
    const { parent } = node;
    const key =
      ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)
        ? lastName(parent.name)
        : columnOf(node);
    return filter && key && !/^(take|skip|limit|offset|where)$/.test(key)
      ? [pascalCase(checker.isArrayType(checker.getTypeAtLocation(node)) ? pluralOf(key) : key)]
      : [];
  });
  return columns.length === 1 || columns.length === 2 ? [[...new Set(columns)].join("And")] : [];
}
