// The class or function that is to be tested. Each step moves its code, so it is found again by its name.
import { ts } from "ts-morph";
import type { Site } from "../../actions/action";
import { callOf, runnerOf } from "../../analysis/effects/evaluation";
import { constructionOf } from "../../analysis/effects/outside";
import { constructorIn, outermost, unwrapped } from "../../analysis/syntax";
import { bindingsOf } from "../../modules/bindings";
import { isAmbient } from "../../program/nodes";
import { isCloneDefault } from "../../transforms/add-parameter/field";
import { isWithinReach, partOf, type Host } from "../../transforms/add-parameter/host";
import { isJavaScript } from "../../workspace/paths";

export type TopFunction = ts.FunctionDeclaration | ts.FunctionExpression | ts.ArrowFunction;

export interface Tested {
  readonly name: ts.Identifier;
  readonly host: ts.ClassDeclaration | TopFunction;
}

/** The classes and functions that a file declares at its top level. */
export function topLevelHostsIn(source: ts.SourceFile): Tested[] {
  return source.statements.flatMap((statement): Tested[] => {
    const hasCode = ts.isClassDeclaration(statement) || (ts.isFunctionDeclaration(statement) && statement.body);
    if (hasCode) return statement.name && !isAmbient(statement) ? [{ name: statement.name, host: statement }] : [];
    if (!ts.isVariableStatement(statement) || !(statement.declarationList.flags & ts.NodeFlags.Const)) return [];
    return statement.declarationList.declarations.flatMap(({ name, initializer }) => {
      const host = initializer && unwrapped(initializer);
      const isFunction = host && (ts.isArrowFunction(host) || ts.isFunctionExpression(host));
      return isFunction && ts.isIdentifier(name) ? [{ name, host }] : [];
    });
  });
}

export function testedNamed(source: ts.SourceFile, name: string): Tested {
  const found = topLevelHostsIn(source).find((each) => each.name.text === name);
  if (!found) throw new Error(`A step has taken \`${name}\` out of ${source.fileName}.`);
  return found;
}

export function isExportedByName({ name }: Tested): boolean {
  const declaration = name.parent as ts.Declaration;
  const isListed = (statement: ts.Statement): boolean =>
    ts.isExportAssignment(statement)
      ? statement.expression.getText() === name.text
      : ts.isExportDeclaration(statement) &&
        !statement.moduleSpecifier &&
        statement.exportClause !== undefined &&
        ts.isNamedExports(statement.exportClause) &&
        statement.exportClause.elements.some((each) => (each.propertyName ?? each.name).text === name.text);
  const isMarked = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export;
  return Boolean(isMarked) || name.getSourceFile().statements.some(isListed);
}

/** The class, or exported function, whose name or keyword is under the cursor. */
export function testedAt({ source, node, offset }: Site): Tested | undefined {
  if (isJavaScript(source.fileName) || !ts.isExternalModule(source)) return undefined;
  const declaration = ts.isIdentifier(node) || ts.isModifier(node) ? node.parent : node;
  const found = topLevelHostsIn(source).find(({ name }) => name.parent === declaration && offset <= name.end);
  return found && (ts.isClassDeclaration(found.host) || isExportedByName(found)) ? found : undefined;
}

/** Whether a mention only makes an object where the caller has passed none: `logger ?? createLogger()`. */
function isFallback(host: Host, mention: ts.Node): boolean {
  const made = callOf(mention) ?? constructionOf(mention);
  const choice = made && outermost(made).parent;
  if (!choice || !ts.isBinaryExpression(choice) || !/^(?:\?\?|\|\|)$/.test(choice.operatorToken.getText()))
    return false;
  const signature = ts.isClassLike(host) ? constructorIn(host) : host;
  const [root] = choice.left.getText().split(/\??\./);
  return runnerOf(choice) === signature && signature.parameters.some(({ name }) => name.getText() === root);
}

/** Whether a mention is one that a new parameter could replace, and not the default value of one. */
export function isHardWiredIn(host: Host, mention: ts.Node): boolean {
  return isWithinReach(host, mention) && !isCloneDefault(partOf(host, mention) ?? host) && !isFallback(host, mention);
}

export function parametersOfTested({ host }: Tested): readonly ts.ParameterDeclaration[] {
  return (ts.isClassDeclaration(host) ? constructorIn(host) : host)?.parameters ?? [];
}

/** The fields that Angular fills, each with the token of its `inject(…)`. */
export function injectedFieldsOf({ host }: Tested): { field: ts.PropertyDeclaration; token: ts.Expression }[] {
  const inject = bindingsOf(host.getSourceFile()).find(
    ({ specifier, imported }) => specifier === "@angular/core" && imported === "inject",
  );
  const fields = inject && ts.isClassDeclaration(host) ? host.members.filter(ts.isPropertyDeclaration) : [];
  return fields.flatMap((field) => {
    const value = field.initializer;
    const token =
      value && ts.isCallExpression(value) && value.expression.getText() === inject?.name && value.arguments[0];
    return token ? [{ field, token }] : [];
  });
}
