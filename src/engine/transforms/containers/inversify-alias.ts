import { ts } from "ts-morph";
import { decoratorsOf } from "../../analysis/syntax";
import { dependsOnOlder } from "../../ecosystem/versions";
import type { FileDraft } from "../../edit/file-draft";
import { relocate } from "../../edit/relocate";
import { newToken, oldToken, qualifiersOf, unregistered, type TokenAlias } from "./alias";
import { originOfDecorator } from "./frameworks";
import { heirsOf, valueMentionsOf, withoutToken } from "./listings";

/** The `container.bind` or `bind` that a chain of calls starts with. */
function binderOf(chain: ts.Expression): ts.Expression | undefined {
  if (!ts.isCallExpression(chain)) return undefined;
  const callee = chain.expression;
  const isMethod = ts.isPropertyAccessExpression(callee);
  if ((isMethod ? callee.name : callee).getText() === "bind") return callee;
  return isMethod ? binderOf(callee.expression) : undefined;
}

function takesAll({ call, framework }: TokenAlias): boolean {
  return (
    call !== undefined && ts.isDecorator(call.parent) && originOfDecorator(call.parent).name === framework.injectAll
  );
}

/** `toService` throws where its target has no binding, so an optional dependency's alias repeats the request. */
function targetOf(file: FileDraft, alias: TokenAlias): string {
  const { declaration, draft } = alias;
  const token = oldToken(file, alias);
  if (!qualifiersOf(alias).has("optional") || takesAll(alias)) return `toService(${token})`;
  const given = (name: string): string[][] =>
    decoratorsOf(declaration)
      .filter((each) => originOfDecorator(each).name === name)
      .map(({ expression }) =>
        ts.isCallExpression(expression) ? expression.arguments.map((each) => relocate(file, each)) : [],
      );
  const tags = given("tagged").map(([key, value]) => `{ key: ${key}, value: ${value} }`);
  const request = [
    `serviceIdentifier: ${token}`,
    "optional: true",
    ...given("named").map(([name]) => `name: ${name}`),
    ...(tags.length > 0 ? [`tags: [${tags.join(", ")}]`] : []),
  ];
  const type = file.speller().type(draft.project.checker.getTypeAtLocation(declaration).getNonNullableType());
  return `toResolvedValue((found: ${type} | undefined) => found, [{ ${request.join(", ")} }]).inTransientScope()`;
}

/** From version 7, `toService` passes the whole request on. Before, it asks for one plain value. */
function requireAliasable(alias: TokenAlias): void {
  const { draft, owner, call, framework } = alias;
  const [given] = call?.arguments ?? [];
  if (given && ts.isNewExpression(given))
    throw withoutToken(
      given,
      "forward-reference",
      "This token is read late, and an alias would need it when it is bound.",
    );
  const isOld = dependsOnOlder(draft.project.snapshot, owner.getSourceFile().fileName, framework.package, 7);
  const qualifier = takesAll(alias) ? call : [...qualifiersOf(alias).values()][0];
  if (isOld && qualifier)
    throw withoutToken(
      qualifier,
      "no-registration",
      "Before Inversify 7, an alias does not pass this decorator's request on.",
    );
}

/** Adds an alias after the first `container.bind(…)` of each container that binds the receiver. */
export function aliasForInversify(alias: TokenAlias): void {
  const { draft } = alias;
  requireAliasable(alias);
  const bindings = heirsOf(draft.project, alias)
    .flatMap((heir) => valueMentionsOf(draft.project, heir))
    .flatMap((mention) => {
      const statement = ts.findAncestor(mention, ts.isStatement);
      const binder = statement && ts.isExpressionStatement(statement) && binderOf(statement.expression);
      return binder ? [{ statement, binder }] : [];
    });
  if (bindings.length === 0) throw unregistered(alias, "No container binds this class");
  for (const binding of bindings) {
    const { statement, binder } = binding;
    const first = bindings.find(
      (each) => each.statement.parent === statement.parent && each.binder.getText() === binder.getText(),
    );
    if (first !== binding) continue;
    const file = draft.file(statement);
    file.insertAfter(statement, `${binder.getText()}(${newToken(file, alias)}).${targetOf(file, alias)};`, "\n");
  }
}
