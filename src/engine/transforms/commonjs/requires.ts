// What a CommonJS file in JavaScript takes with `require` and gives with `exports`, as far as its top level shows.
import { ts } from "ts-morph";
import { lookupsOf } from "../../analysis/name-uses";
import { isWritten, topStatementOf } from "../../analysis/syntax";
import { exportNamedBy, wholeExport } from "../../graph/load/modules/module";
import { hopTo, type Hop } from "../../modules/route";
import { hasModifier, isAssignment } from "../../program/nodes";
import { isAbsolute, isJavaScript } from "../../workspace/paths";
import type { Modules } from "../modules/modules";
import type { Outline } from "../modules/outline";

/** An export of the module that a specifier names. `*` is all of `module.exports`. */
interface Source {
  readonly specifier: string;
  readonly imported: string;
}

/** One name that a top-level `require` declares. */
export interface RequiredName extends Source {
  readonly name: string;
  readonly statement: ts.VariableStatement;
}

/** Of `require("x")` and `require("x").name`. */
function sourceOf(value: ts.Expression): Source | undefined {
  const call = ts.isPropertyAccessExpression(value) ? value.expression : value;
  const [literal] = ts.isCallExpression(call) && call.expression.getText() === "require" ? call.arguments : [];
  if (!literal || !ts.isStringLiteralLike(literal)) return undefined;
  return { specifier: literal.text, imported: ts.isPropertyAccessExpression(value) ? value.name.text : "*" };
}

/** Undefined for a statement that does more than give names to what one `require` returns. */
export function requiredBy({ source, options }: Outline, statement: ts.Node): RequiredName[] | undefined {
  if (!ts.isVariableStatement(statement)) return undefined;
  const [declaration, more] = statement.declarationList.declarations;
  const from = declaration?.initializer && sourceOf(declaration.initializer);
  if (!declaration || more || !from) return undefined;
  const isSteady = (name: ts.Node): name is ts.Identifier =>
    ts.isIdentifier(name) && !lookupsOf(source, name.text, options).some(isWritten);
  const { name: pattern } = declaration;
  if (isSteady(pattern)) return [{ ...from, name: pattern.text, statement }];
  if (!ts.isObjectBindingPattern(pattern) || from.imported !== "*") return undefined;
  const names = pattern.elements.flatMap(({ name, propertyName = name, initializer, dotDotDotToken }) =>
    isSteady(name) && ts.isIdentifier(propertyName) && !initializer && !dotDotDotToken
      ? { ...from, imported: propertyName.text, name: name.text, statement }
      : [],
  );
  return names.length === pattern.elements.length ? names : undefined;
}

export function requiredAs(outline: Outline, name: string): RequiredName | undefined {
  const [node] = outline.declared.get(name)?.nodes ?? [];
  return node && requiredBy(outline, topStatementOf(node))?.find((required) => required.name === name);
}

const isOfEsModule = (node: ts.Statement): boolean =>
  ts.isImportDeclaration(node) ||
  ts.isExportDeclaration(node) ||
  ts.isExportAssignment(node) ||
  hasModifier(node, ts.SyntaxKind.ExportKeyword);

export const isCommonJsScript = ({ file, source }: Outline): boolean =>
  isJavaScript(file) && !source.statements.some(isOfEsModule);

/** Where a value comes from, if that is another module. */
function passedOn(outline: Outline, value: ts.Node): Source | undefined {
  if (ts.isIdentifier(value)) return requiredAs(outline, value.text);
  if (!ts.isPropertyAccessExpression(value) || !ts.isIdentifier(value.expression))
    return ts.isExpression(value) ? sourceOf(value) : undefined;
  const whole = requiredAs(outline, value.expression.text);
  return whole?.imported === "*" ? { ...whole, imported: value.name.text } : undefined;
}

/** What sets one export: its value, a method, or another module whose exports are copied. Undefined where that is unsure. */
function setterOf(modules: Modules, outline: Outline, name: string, seen: Set<string>): ts.Node | Source | undefined {
  const { file, source, options } = outline;
  const writes = ["module", "exports"]
    .flatMap((given) => lookupsOf(source, given, options))
    .flatMap(({ parent }) => [parent, parent.parent])
    .filter((node) => isWritten(node) && [name, wholeExport].includes(exportNamedBy(node) ?? ""));
  const [write, another] = writes;
  const assignment = write?.parent;
  if (another || !assignment || !isAssignment(assignment) || assignment.parent.parent !== source) return undefined;
  const { left, right } = assignment;
  if (exportNamedBy(left) === name) return right;
  const copiedFrom = (whole: ts.Expression): Source | "absent" | undefined => {
    const from = passedOn(outline, whole);
    const hop = from?.imported === "*" ? hopTo(modules.snapshot, file, from.specifier, name, "require") : undefined;
    if (!from || !hop || !isAbsolute(hop.module) || seen.has(hop.module)) return undefined;
    const other = modules.outline(hop.module);
    if (setterOf(modules, other, name, new Set([...seen, file]))) return { ...from, imported: name };
    const isNamed = new RegExp(
      `exports\\.${name.replaceAll("$", "\\$")}\\b|exports\\s*\\[|\\.\\.\\.require|\\(\\s*(module\\.)?exports\\b`,
    );
    return isCommonJsScript(other) && !isNamed.test(other.source.text) ? "absent" : undefined;
  };
  if (!ts.isObjectLiteralExpression(right)) {
    const copied = copiedFrom(right);
    return copied === "absent" ? undefined : copied;
  }
  for (const property of right.properties.toReversed()) {
    if (ts.isSpreadAssignment(property)) {
      const copied = copiedFrom(property.expression);
      if (copied !== "absent") return copied;
    } else if (ts.isComputedPropertyName(property.name)) return undefined;
    else if (property.name.text === name) {
      if (ts.isPropertyAssignment(property)) return property.initializer;
      if (ts.isShorthandPropertyAssignment(property)) return property.name;
      return ts.isMethodDeclaration(property) ? property : undefined;
    }
  }
  return undefined;
}

export interface RequiredRoute {
  readonly hops: readonly Hop[];
  /** What the last file sets the export to. Undefined for a package's export, a whole module, or where that is unsure. */
  readonly value?: ts.Node;
}

/** The way of an export through the files that only pass it on. */
export function requiredRoute(modules: Modules, importer: string, first: Source): RequiredRoute {
  const hops: Hop[] = [];
  for (let [from, source] = [importer, first]; ;) {
    const hop = hopTo(modules.snapshot, from, source.specifier, source.imported, "require");
    if (!hop || hops.some(({ module }) => module === hop.module)) return { hops };
    hops.push(hop);
    const outline = hop.name !== "*" && isAbsolute(hop.module) ? modules.outline(hop.module) : undefined;
    const setter = outline && isCommonJsScript(outline) && setterOf(modules, outline, hop.name, new Set());
    if (!outline || !setter) return { hops };
    const next = "kind" in setter ? passedOn(outline, setter) : setter;
    if (!next) return { hops, value: "kind" in setter ? setter : undefined };
    [from, source] = [hop.module, next];
  }
}
