// What do the workspace's tests replace? Syntax alone decides, so tests count whichever config holds them.
//
//   vi.mock("./db")                     every export of a module
//   vi.spyOn(db, "query")               one member, or one export where `db` is a module
//   vi.stubGlobal("fetch", fake)        a global
import { isBuiltin } from "node:module";
import path from "node:path";
import { ts } from "ts-morph";
import { isCommonlyFaked, mayStub, stubKindOf } from "../ecosystem/test-runners";
import { dependentsOf, importsOf } from "../graph/imports";
import { sketchOf } from "../graph/sketch/sketch";
import { bindingsOf } from "../modules/bindings";
import { hopsFrom, hopTo, type Hop } from "../modules/route";
import { writtenImportAt } from "../modules/written-imports";
import { parseFile } from "../program/parse";
import { targetOf } from "../program/targets";
import { cached } from "../workspace/cached";
import { perText } from "../workspace/per-text";
import type { Snapshot } from "../workspace/snapshot";
import { descendants, isAssignment, namesIn, unwrapped } from "./syntax";

interface Written {
  readonly at: ts.Node;
  /** The module, as the test names it. */
  readonly specifier?: string;
  /** The members or exports that it replaces. Undefined for all. */
  readonly names?: readonly string[];
}

export type WrittenStub = Written &
  (
    | { readonly kind: "global" }
    | { readonly kind: "member"; readonly owner: ts.Expression }
    /** `overrides` is the factory's result, where that spreads the real module. */
    | { readonly kind: "module"; readonly at: ts.CallExpression; readonly overrides?: ts.ObjectLiteralExpression }
  );

/** `module` is the workspace file, or else the package, whose exports it replaces. */
export type Stub = WrittenStub & { readonly test: string; readonly module: string | undefined };

const isGlobalObject = (node: ts.Expression): boolean => /^(globalThis|global|window|self)$/.test(node.getText());

export const keyOfEntry = ({ name }: ts.ObjectLiteralElement): string[] => (name && "text" in name ? [name.text] : []);

/** The module that an expression holds whole. */
function specifierBehind(owner: ts.Expression): string | undefined {
  const source = owner.getSourceFile();
  const binding = bindingsOf(source).find(({ name }) => name === owner.getText());
  const isWhole =
    binding && (/^[*=]$/.test(binding.imported) || (binding.imported === "default" && isBuiltin(binding.specifier)));
  if (binding) return isWhole ? binding.specifier : undefined;
  const holder = namesIn(source)
    .get(owner.getText())
    ?.map(({ parent }) => parent)
    .find(ts.isVariableDeclaration);
  const value = unwrapped(holder?.initializer ?? owner);
  return writtenImportAt(ts.isAwaitExpression(value) ? value.expression : value)?.specifier;
}

function memberStub(at: ts.Node, written: ts.Expression, names: readonly string[]): WrittenStub {
  const owner = unwrapped(written);
  if (isGlobalObject(owner)) return { kind: "global", at, names };
  return { kind: "member", at, owner, names, specifier: specifierBehind(owner) };
}

function overridesOf(factory: ts.Expression | undefined): ts.ObjectLiteralExpression | undefined {
  if (!factory || !(ts.isArrowFunction(factory) || ts.isFunctionExpression(factory))) return undefined;
  const { body } = factory;
  const returned = ts.isBlock(body) ? body.statements.find(ts.isReturnStatement)?.expression : body;
  const result = returned && unwrapped(returned);
  const takesReal = factory.parameters.length > 0 || /Actual\b/.test(body.getText());
  const isSpread = result && ts.isObjectLiteralExpression(result) && result.properties.some(ts.isSpreadAssignment);
  return takesReal && isSpread ? result : undefined;
}

function stubAt(at: ts.Node): WrittenStub | undefined {
  if (isAssignment(at) && ts.isPropertyAccessExpression(at.left)) {
    const stub = memberStub(at, at.left.expression, [at.left.name.text]);
    return stub.kind === "global" || stub.specifier ? stub : undefined;
  }
  if (!ts.isCallExpression(at)) return undefined;
  const [first, second] = at.arguments;
  const kind = stubKindOf(at.expression.getText().replace(/\s/g, ""));
  if (!first || !kind) return undefined;
  if (kind === "global") return ts.isStringLiteralLike(first) ? { kind, at, names: [first.text] } : undefined;
  if (kind === "member") {
    const keys = second && ts.isObjectLiteralExpression(second) ? second.properties.flatMap(keyOfEntry) : [];
    return memberStub(at, first, second && ts.isStringLiteralLike(second) ? [second.text] : keys);
  }
  const specifier = ts.isStringLiteralLike(first) ? first.text : writtenImportAt(first)?.specifier;
  const overrides = overridesOf(second);
  return specifier ? { kind, at, specifier, overrides, names: overrides?.properties.flatMap(keyOfEntry) } : undefined;
}

const writtenStubsIn = perText((snapshot, file, text): WrittenStub[] =>
  mayStub(text) ? descendants(parseFile(snapshot, file), () => true).flatMap((node) => stubAt(node) ?? []) : [],
);

const stubs = new WeakMap<Snapshot, readonly Stub[]>();

export function stubsIn(snapshot: Snapshot): readonly Stub[] {
  return cached(stubs, snapshot, () =>
    [...sketchOf(snapshot).files]
      .filter(([, { text }]) => typeof text === "string")
      .flatMap(([test]) =>
        writtenStubsIn(snapshot, test).map((stub) => {
          const module = stub.specifier && (targetOf(snapshot, test, stub.specifier, "statement") ?? stub.specifier);
          return { ...stub, test, module };
        }),
      ),
  );
}

/** Whether code that gets a value by this route gets the stub. */
export function standsIn({ module, names }: Pick<Stub, "module" | "names">, route: readonly Hop[]): boolean {
  return route.some((hop) => hop.module === module && (!names || hop.name === "*" || names.includes(hop.name)));
}

/** The files that run in a test, or in the tests that import a helper. A setup file runs in all, so for it this is undefined. */
export function filesRunBy(snapshot: Snapshot, test: string, mocked: readonly string[] = []): Set<string> | undefined {
  if (/setup/i.test(path.posix.basename(test)) && !/[.-](test|spec)\./.test(test)) return undefined;
  const replaced = stubsIn(snapshot).filter((stub) => stub.test === test && stub.kind === "module" && !stub.names);
  const stops = new Set([...mocked, ...replaced.map(({ module }) => module)]);
  const files = new Set(dependentsOf(snapshot, [test]));
  for (const file of files)
    for (const { target, kind } of importsOf(snapshot, file))
      if (target && kind !== "type" && !stops.has(target)) files.add(target);
  return files;
}

/**
 * Whether a test may replace what a global, an import or a member stands for, once code has read it. A mock of a
 * module is there from the start.
 */
export function isReplacedByTests(snapshot: Snapshot, name: ts.Node, isGlobal: boolean): boolean {
  const [text, source] = [name.getText(), name.getSourceFile()];
  const all = stubsIn(snapshot);
  const has = (kind: Stub["kind"]): boolean => all.some((stub) => stub.kind === kind && stub.names?.includes(text));
  if (isGlobal) return isCommonlyFaked(text) || has("global");
  if (ts.isPropertyAccessExpression(name.parent) && name.parent.name === name) return has("member");
  const spies = all.filter(({ kind, module }) => kind === "member" && module);
  const binding = spies.length > 0 ? bindingsOf(source).find((each) => each.name === text) : undefined;
  const first = binding && hopTo(snapshot, source.fileName, binding.specifier, binding.imported);
  // In CommonJS a module reads its own exported constants from `exports` too.
  const own = binding ? [] : [{ module: source.fileName, name: text }];
  const route = binding?.imported === "*" ? [] : [...own, ...hopsFrom(snapshot, first)];
  return spies.some((spy) => standsIn(spy, route));
}

/** Whether a test runs the file of an imported name with a mock that lacks that export. Vitest throws where it is read. */
export function isLeftOutByMock(snapshot: Snapshot, name: ts.Node): boolean {
  const source = name.getSourceFile();
  const binding = bindingsOf(source).find((each) => each.name === name.getText());
  if (!binding || binding.imported === "*") return false;
  const module = targetOf(snapshot, source.fileName, binding.specifier, "statement") ?? binding.specifier;
  return stubsIn(snapshot).some((stub) => {
    if (stub.kind !== "module" || stub.module !== module || stub.overrides) return false;
    const factory = stub.at.arguments[1];
    const gives = (entry: ts.ObjectLiteralElement): boolean => keyOfEntry(entry).includes(binding.imported);
    if (!factory || !ts.isFunctionLike(factory) || descendants(factory, ts.isObjectLiteralElement).some(gives))
      return false;
    return filesRunBy(snapshot, stub.test)?.has(source.fileName) ?? true;
  });
}
