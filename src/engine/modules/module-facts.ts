import { ts } from "ts-morph";
import { injectedClassOf } from "../ecosystem/angular/decorators";
import { hasModifier, isAmbient } from "../program/nodes";
import { optionsAt } from "../program/options";
import { parseFile } from "../program/parse";
import { cached } from "../workspace/cached";
import { InputError } from "../workspace/input-error";
import { isJavaScript } from "../workspace/paths";
import { perText } from "../workspace/per-text";
import type { Snapshot } from "../workspace/snapshot";
import { aliasesIn, scopeOf, type Scope } from "./declarations";
import { jsxRulesOf, type JsxRules } from "./emit-rules";
import { whenRead } from "./load-moments";
import { namesInMetadata } from "./metadata";
import { isHidden, dottedNamesOf, readAt, scopeDeclaredBy, type Read } from "./reads";
import { importKinds, writtenImportAt, type WrittenImport } from "./written-imports";

/** What the graph needs of one file. It is small, and outlives the syntax tree. */
export interface ModuleFacts {
  /** In the order of the text. */
  readonly imports: readonly WrittenImport[];
  /** The import that the compiler adds for JSX tags. */
  readonly jsxRuntime: WrittenImport | undefined;
  /** By the variable that an import declares. */
  readonly reads: ReadonlyMap<string, readonly Read[]>;
  readonly scope: Scope;
}

/** What a `Collector` looks at. */
const visitedKinds = new Set([
  ts.SyntaxKind.Identifier,
  ts.SyntaxKind.Decorator,
  ts.SyntaxKind.Parameter,
  ts.SyntaxKind.JsxOpeningElement,
  ts.SyntaxKind.JsxSelfClosingElement,
  ts.SyntaxKind.JsxOpeningFragment,
  ...importKinds,
]);

/** Visits every such node with a stack of its own, since `a + b + …` can be deeper than the call stack. */
function visitAll(source: ts.SourceFile, visit: (node: ts.Node) => void): void {
  const hasTypesInComments = isJavaScript(source.fileName) && /@import|\{.*import\(/.test(source.text);
  const pending: ts.Node[] = [source];
  const queue = (child: ts.Node): void => void pending.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visitedKinds.has(node.kind)) visit(node);
    ts.forEachChild(node, queue);
    if (hasTypesInComments && "jsDoc" in node && Array.isArray(node.jsDoc)) node.jsDoc.forEach(queue);
  }
}

/** Collects a file's imports, and where the variables that they declare are read. */
class Collector {
  readonly imports: WrittenImport[] = [];
  firstTag: ts.Node | undefined;
  readonly #reads: { read: Read; at: ts.Node }[] = [];
  readonly #hidingScopes = new Map<string, Set<ts.Node>>();
  readonly #aliases: ReadonlyMap<string, readonly string[]>;
  readonly #names: ReadonlySet<string>;

  constructor(
    scope: Scope,
    private readonly options: ts.CompilerOptions,
    private readonly jsx: () => JsxRules,
  ) {
    const importing = [...scope.locals].filter(([, all]) => all.some(({ kind }) => kind === "import"));
    this.#aliases = new Map(aliasesIn(scope));
    this.#names = new Set([...importing, ...this.#aliases].map(([name]) => name));
  }

  visit(node: ts.Node): void {
    if (ts.isIdentifier(node)) {
      if (this.#names.has(node.text)) this.#visitName(node);
    } else if (ts.isDecorator(node)) {
      const { emitDecoratorMetadata, strictNullChecks, strict } = this.options;
      const recorded = emitDecoratorMetadata ? namesInMetadata(node.parent, strictNullChecks ?? strict ?? true) : [];
      for (const name of recorded) this.#add(node.getSourceFile(), dottedNamesOf(name)[0], { role: "metadata" });
    } else if (ts.isParameter(node)) {
      const injected = injectedClassOf(node);
      if (injected) this.#add(node.getSourceFile(), dottedNamesOf(injected)[0], { role: "metadata" });
    } else if (ts.isJsxOpeningLikeElement(node) || ts.isJsxOpeningFragment(node)) {
      // Nodes come last to first.
      this.firstTag = node;
      this.#add(node, this.jsx().factory, { role: "jsx" });
      if (ts.isJsxOpeningFragment(node)) this.#add(node, this.jsx().fragmentFactory, { role: "jsx" });
    } else if (ts.isImportEqualsDeclaration(node) && ts.isEntityName(node.moduleReference)) {
      const [name, ...through] = dottedNamesOf(node.moduleReference);
      if (hasModifier(node, ts.SyntaxKind.ExportKeyword) && !isAmbient(node))
        this.#add(node, name, { through, role: "alias" });
    } else {
      const written = writtenImportAt(node);
      if (written) this.imports.push(written);
    }
  }

  /** Each different read once, with aliases followed to the import that they start from. */
  reads(): Map<string, Read[]> {
    const distinct = new Map<string, Read>();
    for (const { read, at } of this.#reads) {
      const scopes = this.#hidingScopes.get(read.name);
      if (!scopes || !isHidden(at, scopes))
        distinct.set(
          [read.name, read.through, read.member, read.role, read.isAtLoad, read.deferral?.idiom].join(),
          read,
        );
    }
    const byName = new Map<string, Read[]>();
    for (const read of distinct.values()) {
      const followed = this.#throughAliases(read);
      cached(byName, followed.name, () => []).push(followed);
    }
    return byName;
  }

  /** An `import defer` runs its module where that is first looked into. */
  withFirstRead(written: WrittenImport): WrittenImport {
    const local = written.kind === "dynamic" && written.bindings[0]?.local;
    if (!local) return written;
    const scopes = this.#hidingScopes.get(local) ?? new Set();
    const mentions = this.#reads.filter(
      ({ read, at }) => read.name === local && ts.isIdentifier(at) && !isHidden(at, scopes),
    );
    const runsAt = whenRead(mentions.map(({ at }) => at));
    return runsAt === undefined ? written : { ...written, runsAt };
  }

  #throughAliases(first: Read): Read {
    let read = first;
    for (const seen = new Set<string>(); !seen.has(read.name);) {
      seen.add(read.name);
      const [name, ...through] = this.#aliases.get(read.name) ?? [];
      if (name !== undefined) read = { ...read, name, through: [...through, ...(read.through ?? [])] };
    }
    return read;
  }

  #visitName(name: ts.Identifier): void {
    const scope = scopeDeclaredBy(name);
    const read = scope ? undefined : readAt(name);
    if (scope) cached(this.#hidingScopes, name.text, () => new Set()).add(scope);
    if (read) this.#reads.push({ read, at: name });
  }

  #add(at: ts.Node, name: string | undefined, read: Omit<Read, "name">): void {
    if (name !== undefined && this.#names.has(name)) this.#reads.push({ read: { ...read, name }, at });
  }
}

function collect(snapshot: Snapshot, file: string): ModuleFacts {
  const source = parseFile(snapshot, file);
  const scope = scopeOf(source.statements);
  let rules: JsxRules | undefined;
  const jsx = (): JsxRules => (rules ??= jsxRulesOf(snapshot.configOf(file).compilerOptions, source.text));
  const collector = new Collector(scope, optionsAt(snapshot, file), jsx);
  visitAll(source, (node) => collector.visit(node));
  const { imports, firstTag } = collector;
  const specifier = firstTag && jsx().runtime;
  const added = { syntax: "statement", kind: "static", bindings: [], isElidable: false, isReExport: false } as const;
  return {
    imports: imports.map((written) => collector.withFirstRead(written)).sort((a, b) => a.start - b.start),
    jsxRuntime: specifier ? { ...added, specifier, start: firstTag.getStart(), end: firstTag.end } : undefined,
    reads: collector.reads(),
    scope,
  };
}

const collectOnce = perText((snapshot, file): ModuleFacts | InputError => {
  try {
    return collect(snapshot, file);
  } catch (error) {
    if (error instanceof RangeError) return new InputError(`${file} is nested too deeply for the compiler.`);
    throw error;
  }
});

/** A file's facts, or the reason why it cannot be read or parsed. */
export function factsOrProblem(snapshot: Snapshot, file: string): ModuleFacts | InputError {
  try {
    return collectOnce(snapshot, file);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

const noFacts: ModuleFacts = { imports: [], jsxRuntime: undefined, reads: new Map(), scope: scopeOf([]) };

/** A file that cannot be read or parsed counts as empty, so that it stops nothing else. */
export function factsOf(snapshot: Snapshot, file: string): ModuleFacts {
  const facts = factsOrProblem(snapshot, file);
  return facts instanceof InputError ? noFacts : facts;
}
