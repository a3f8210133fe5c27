// Who sees all the exports of a module, as `Object.values(entities)` does, and so would notice one more?
import { ts } from "ts-morph";
import { ignoresFields, stubKindOf } from "../ecosystem/test-runners";
import { loadsComponent } from "../ecosystem/view-frameworks";
import { importersOf } from "../graph/imports";
import { factsOf } from "../modules/module-facts";
import type { WrittenImport } from "../modules/written-imports";
import { targetOf } from "../program/targets";
import type { TypedProject } from "../program/typed-project";
import { folderOf, resolvePath } from "../workspace/paths";
import { loadCallsIn, pathStartOf } from "./file-ties";
import { descendants, unwrapped } from "./syntax";
import { ITEM } from "./uses/paths";
import { seesWhole, usesOf, usesOfSymbol, type Use } from "./uses/uses";

export interface Enumeration {
  /** The module whose keys are seen: the one that was asked about, or a barrel that exports all of it. */
  readonly module: string;
  /** Where they are listed, or where the namespace object leaves our sight. */
  readonly at: ts.Node;
}

const takesNamespace = ({ kind, syntax, bindings }: WrittenImport): boolean =>
  kind !== "type" && (syntax !== "statement" || bindings.some(({ imported }) => imported === "*"));

function namespaceImportsOf(project: TypedProject, module: string): ts.Node[] {
  const { snapshot } = project;
  return importersOf(snapshot, module).flatMap((importer) => {
    const written = factsOf(snapshot, importer).imports.filter(
      (one) => takesNamespace(one) && targetOf(snapshot, importer, one.specifier, one.syntax) === module,
    );
    if (written.length === 0) return [];
    project.cover([importer]);
    const source = project.sourceOf(importer);
    const isWritten = (node: ts.Node): boolean =>
      !ts.isSourceFile(node) && written.some(({ start, end }) => node.end === end && node.getStart() === start);
    return source ? descendants(source, isWritten) : [];
  });
}

/** Such as `import(`./plugins/${name}.js`)`, where the module may be among those meant. */
function computedImportsOf(project: TypedProject, module: string): ts.CallExpression[] {
  const mayLoad = (call: ts.CallExpression): boolean => {
    const [path] = call.arguments;
    const start = path && pathStartOf(path);
    if (!path || !start?.text.startsWith(".") || start === unwrapped(path)) return false;
    const known = resolvePath(folderOf(call.getSourceFile().fileName), `${start.text}*`);
    return module.startsWith(known.slice(0, -1));
  };
  return project.sources
    .filter(({ text }) => /\b(?:import|require)\([^()]*(?:\$\{|\+)/.test(text))
    .flatMap((source) => loadCallsIn(source, project.options).filter(mayLoad));
}

function isComponentLoader({ parent: loader }: ts.Node): boolean {
  if (!ts.isArrowFunction(loader)) return false;
  const { parent } = loader;
  const taker = ts.isCallExpression(parent) ? parent.expression : ts.isPropertyAssignment(parent) && parent.name;
  return taker && loadsComponent(taker.getText().split(".").at(-1) ?? "");
}

function usesOfNamespace(project: TypedProject, taker: ts.Node, module: string): Use[] {
  const source = project.sourceOf(module);
  const symbol = source && project.checker.getSymbolAtLocation(source);
  if (!ts.isCallExpression(taker)) return symbol ? usesOfSymbol(project, symbol, taker) : [];
  if (taker.expression.kind !== ts.SyntaxKind.ImportKeyword) return usesOf(project, taker);
  const isMocked = ts.isCallExpression(taker.parent) && stubKindOf(taker.parent.expression.getText()) === "module";
  if (isMocked || isComponentLoader(taker)) return [];
  const type = project.checker.getAwaitedType(project.checker.getTypeAtLocation(taker));
  return usesOf(project, taker, { path: [ITEM], type });
}

/** A package's users are told of new exports by a note, and a spy looks at one key. */
function seesKeys(use: Use): boolean {
  if (use.kind !== "unseen") return seesWhole(use);
  return !use.isExported && !(use.call && ignoresFields(use.call.expression.getText()));
}

/** The first such place for the module, and for each barrel that passes on all of it. */
export function enumerationsOf(project: TypedProject, file: string): Enumeration[] {
  const modules = new Set([file]);
  const found: Enumeration[] = [];
  for (const module of modules) {
    const takers = [...namespaceImportsOf(project, module), ...computedImportsOf(project, module)];
    const stars = takers.filter((node) => ts.isExportDeclaration(node) && !node.exportClause);
    for (const star of stars) modules.add(star.getSourceFile().fileName);
    // All the statements name one symbol, so one of them stands for the rest.
    const statement = takers.find(
      (node) => !ts.isCallExpression(node) && !ts.isExpressionStatement(node) && !stars.includes(node),
    );
    const starts = [...(statement ? [statement] : []), ...takers.filter(ts.isCallExpression)];
    const use = starts.flatMap((taker) => usesOfNamespace(project, taker, module)).find(seesKeys);
    if (use) found.push({ module, at: use.at });
  }
  return found;
}
