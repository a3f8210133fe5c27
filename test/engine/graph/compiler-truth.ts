import path from "node:path";
import { ts } from "ts-morph";
import { cyclicGroups } from "../../../src/engine/graph/groups";

/** What the compiler emits for the project in `root`, by source file. `files` holds the project's texts. */
export function emitted(root: string, files: Record<string, string>): Map<string, string> {
  const { options } = ts.convertCompilerOptionsFromJson(JSON.parse(files["tsconfig.json"]).compilerOptions, root);
  const read = (file: string) => files[path.posix.relative(root, file)];
  const outputs = new Map<string, string>();
  const host: ts.CompilerHost = {
    fileExists: (file) => read(file) !== undefined,
    readFile: read,
    getSourceFile: (file, how) => (read(file) === undefined ? undefined : ts.createSourceFile(file, read(file), how)),
    writeFile: (_name, text, _bom, _onError, sources) => outputs.set(sources?.[0].fileName ?? "", text),
    getDefaultLibFileName: () => "lib.d.ts",
    getCurrentDirectory: () => root,
    getCanonicalFileName: (file) => file,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
  };
  const roots = Object.keys(files).filter((name) => /\.[cm]?[jt]sx?$/.test(name));
  const all = { ...options, noLib: true, types: [], outDir: `${root}/out`, rootDir: root };
  ts.createProgram(
    roots.map((name) => `${root}/${name}`),
    all,
    host,
  ).emit();
  return outputs;
}

/** The specifiers that emitted JavaScript loads outside any function, each once, sorted. */
export function specifiersLoadedBy(javaScript: string): string[] {
  const found = new Set<string>();
  const visit = (node: ts.Node) => {
    const isStatement = ts.isImportDeclaration(node) || ts.isExportDeclaration(node);
    const isRequire =
      ts.isCallExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === "require";
    const literal = isStatement ? node.moduleSpecifier : isRequire ? node.arguments[0] : undefined;
    if (literal && ts.isStringLiteral(literal)) found.add(literal.text);
    if (!ts.isFunctionLike(node)) ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("out.js", javaScript, ts.ScriptTarget.Latest));
  return [...found].sort();
}

export function groupsOf(graph: Map<string, string[]>): string[][] {
  return cyclicGroups(graph.keys(), (file) => graph.get(file) ?? [])
    .map((group) => group.sort())
    .sort();
}
