// Angular's compiler reads its decorators from the syntax, and so does this.
import { ts } from "ts-morph";
import { angularCore } from "./package";

/** The name that `@angular/core` exports something by, if the expression names that import. */
export function angularNameOf(expression: ts.Expression): string | undefined {
  const local = ts.isPropertyAccessExpression(expression) ? expression.expression : expression;
  if (!ts.isIdentifier(local)) return undefined;
  for (const statement of expression.getSourceFile().statements) {
    if (!ts.isImportDeclaration(statement) || !ts.isStringLiteral(statement.moduleSpecifier)) continue;
    const names = statement.moduleSpecifier.text === angularCore ? statement.importClause?.namedBindings : undefined;
    if (!names) continue;
    if (ts.isNamespaceImport(names)) {
      if (names.name.text === local.text && ts.isPropertyAccessExpression(expression)) return expression.name.text;
    } else {
      const element = names.elements.find(({ name }) => name.text === local.text);
      if (element) return (element.propertyName ?? element.name).text;
    }
  }
  return undefined;
}

/** The calls of those of Angular's decorators on a declaration. */
export function angularDecorators(node: ts.Node, ...names: readonly string[]): ts.CallExpression[] {
  const decorators = (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];
  return decorators
    .map(({ expression }) => expression)
    .filter(ts.isCallExpression)
    .filter((call) => names.includes(angularNameOf(call.expression) ?? ""));
}

/** The value that an object literal gives a key. */
export function settingIn(settings: ts.Expression | undefined, key: string): ts.Expression | undefined {
  const properties = settings && ts.isObjectLiteralExpression(settings) ? settings.properties : [];
  const found = properties.find(({ name }) => name && !ts.isComputedPropertyName(name) && name.text === key);
  if (found && ts.isShorthandPropertyAssignment(found)) return found.name;
  return found && ts.isPropertyAssignment(found) ? found.initializer : undefined;
}

/** The text of a literal, or of a constant. */
export function constantText(checker: ts.TypeChecker, value: ts.Expression | undefined): string | undefined {
  if (!value || ts.isStringLiteralLike(value)) return value?.text;
  const type = checker.getTypeAtLocation(value);
  return type.isStringLiteral() ? type.value : undefined;
}

/** A file that is being edited gets its imports last, so a decorator that nothing declares yet goes by its name. */
function isBuiltByAngular(owner: ts.ClassLikeDeclaration): boolean {
  return (ts.getDecorators(owner) ?? []).some(({ expression }) => {
    if (!ts.isCallExpression(expression)) return false;
    const callee = expression.expression.getText();
    const name = angularNameOf(expression.expression);
    if (!/^(?:\w+\.)?(?:Component|Directive|Pipe|Injectable|NgModule)$/.test(name ?? callee)) return false;
    const declaration = new RegExp(
      `\\b(?:import\\b[^;"']*|(?:const|let|var|function)\\s+)\\b${callee.split(".")[0]}\\b`,
    );
    return name !== undefined || !declaration.test(owner.getSourceFile().text);
  });
}

/** The class that Angular injects a constructor's parameter by, and so imports, with or without decorator metadata. */
export function injectedClassOf(parameter: ts.ParameterDeclaration): ts.EntityName | undefined {
  const { parent: constructor, type } = parameter;
  if (!type || !ts.isConstructorDeclaration(constructor)) return undefined;
  if (!isBuiltByAngular(constructor.parent)) return undefined;
  if (angularDecorators(parameter, "Inject", "Attribute").length > 0) return undefined;
  const [only, ...others] = ts.isUnionTypeNode(type) ? type.types.filter((each) => each.getText() !== "null") : [type];
  return only && others.length === 0 && ts.isTypeReferenceNode(only) ? only.typeName : undefined;
}

/** Whether a name is that class, or the namespace before it. */
export function isInjectedClass(name: ts.Node): boolean {
  const reference = ts.isQualifiedName(name.parent) ? name.parent.parent : name.parent;
  const holder = ts.isUnionTypeNode(reference.parent) ? reference.parent.parent : reference.parent;
  return ts.isParameter(holder) && injectedClassOf(holder)?.parent === reference;
}
