// Which package an imported name comes from, by syntax alone.
import { ts } from "ts-morph";
import { hasModifier, namesIn } from "../../analysis/syntax";
import { bindingsOf, type Binding } from "../../edit/imports/bindings";
import { perText } from "../../graph/per-text";
import { parseFile } from "../../program/parse";
import { resolveModule } from "../../program/resolve";
import type { Snapshot } from "../../workspace/snapshot";

export interface Origin {
  readonly specifier: string;
  /** The way from the module to the thing: empty for the module itself, and else an export's name first. */
  readonly route: readonly string[];
}

/** A module of the project as a whole, which may pass on what a package exports. */
interface Barrel {
  readonly barrel: string;
}

type Found = Origin | Barrel | undefined;

/** `fs/promises` for `node:fs/promises`, and `rest` for `@octokit/rest`. */
export const moduleName = (specifier: string): string => specifier.replace(/^node:|^@[^/]*\//, "");

/** `node:fs` and `fs` are one module. */
export function isSameModule(a: string, b: string): boolean {
  return a.replace(/^node:/, "") === b.replace(/^node:/, "");
}

function through(snapshot: Snapshot, from: string, specifier: string, name: string, seen: Set<string>): Found {
  const file = resolveModule(snapshot, specifier, from);
  if (file && snapshot.isEditable(file)) return name === "*" ? { barrel: file } : exported(snapshot, file, name, seen);
  return /^[./]/.test(specifier) ? undefined : { specifier, route: name === "*" ? [] : [name] };
}

function declares(source: ts.SourceFile, name: string): boolean {
  return (namesIn(source).get(name) ?? []).some(({ parent }) => {
    const statement = ts.isVariableDeclaration(parent) ? parent.parent.parent : parent;
    return statement.parent === source && hasModifier(statement, ts.SyntaxKind.ExportKeyword);
  });
}

/** Whether a module of the project declares an export, or passes one on with `export *` from another that does. */
function declaresBehind(snapshot: Snapshot, from: string, specifier: string, name: string, seen: Set<string>): boolean {
  const file = resolveModule(snapshot, specifier, from);
  if (!file || !snapshot.isEditable(file) || seen.has(file)) return false;
  const source = parseFile(snapshot, file);
  const passesOn = ({ exportClause, moduleSpecifier: next }: ts.ExportDeclaration): boolean =>
    exportClause
      ? !next &&
        ts.isNamedExports(exportClause) &&
        exportClause.elements.some((each) => each.name.text === name) &&
        !bindingsOf(source).some((each) => each.name === name)
      : !!next && ts.isStringLiteral(next) && declaresBehind(snapshot, file, next.text, name, seen.add(file));
  return declares(source, name) || source.statements.filter(ts.isExportDeclaration).some(passesOn);
}

/** A glance at the text, which spares the lightbulb parsing most of the files that a name is imported from. */
const mayPassOn = perText((snapshot, file): ((name: string) => boolean) => {
  const lists = (snapshot.read(file) ?? "").match(/\bexport\s*(?:type\s*)?(?:\{[^}]*|[*/])/g)?.join() ?? "";
  const isOpen = /\bexport\s*(?:type\s*)?[*/]|\/[/*]/.test(lists);
  return (name) => isOpen || lists.includes(name);
});

function exported(snapshot: Snapshot, file: string, name: string, seen: Set<string>): Found {
  if (seen.has(`${file}\0${name}`) || !mayPassOn(snapshot, file)(name)) return undefined;
  seen.add(`${file}\0${name}`);
  const source = parseFile(snapshot, file);
  const stars: string[] = [];
  for (const { exportClause, moduleSpecifier } of source.statements.filter(ts.isExportDeclaration)) {
    const specifier = moduleSpecifier && ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : undefined;
    if (!exportClause) stars.push(specifier ?? "");
    const elements = !exportClause ? [] : ts.isNamedExports(exportClause) ? exportClause.elements : [exportClause];
    const element = elements.find((next) => next.name.text === name);
    if (!element) continue;
    const inner = ts.isExportSpecifier(element) ? (element.propertyName ?? element.name).text : "*";
    if (specifier) return through(snapshot, file, specifier, inner, seen);
    const binding = bindingsOf(source).find((next) => next.name === inner);
    return binding && through(snapshot, file, binding.specifier, binding.imported, seen);
  }
  if (name === "default" || stars.length === 0 || declares(source, name)) return undefined;
  // Only the project's own modules say what they export, so a package is the answer where none of them has the name.
  const isOwn = (specifier: string): boolean => declaresBehind(snapshot, file, specifier, name, new Set());
  return stars.some(isOwn) ? undefined : stars.map((next) => through(snapshot, file, next, name, seen)).find(Boolean);
}

/** The name that follows a node after a dot, with the node that holds both. */
export function nextLink(node: ts.Node): { node: ts.Node; name: ts.MemberName } | undefined {
  const { parent } = node;
  if (ts.isQualifiedName(parent) && parent.left === node) return { node: parent, name: parent.right };
  const isAccess = ts.isPropertyAccessExpression(parent) && parent.expression === node;
  return isAccess ? { node: parent, name: parent.name } : undefined;
}

/** Gives, for each use of an import, the package behind it and the part of the use that names the package's export. */
export function originFinder(
  snapshot: Snapshot,
  binding: Binding,
): ((use: ts.Node) => (Origin & { node: ts.Node }) | undefined) | undefined {
  const from = binding.statement.getSourceFile().fileName;
  const start = through(snapshot, from, binding.specifier, binding.imported, new Set());
  const follow = (found: Found, node: ts.Node): (Origin & { node: ts.Node }) | undefined => {
    if (!found || "specifier" in found) return found && { ...found, node };
    const link = nextLink(node);
    return link && follow(exported(snapshot, found.barrel, link.name.text, new Set()), link.node);
  };
  return start && ((use) => follow(start, use));
}
