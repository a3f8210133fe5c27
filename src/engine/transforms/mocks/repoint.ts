// Has a test replace some exports at their new place.
import path from "node:path";
import { ts } from "ts-morph";
import { keyOfEntry, type Stub } from "../../analysis/stubs";
import { descendants, spanOf } from "../../analysis/syntax";
import { textOf } from "../../edit/code-text";
import type { FileDraft } from "../../edit/file-draft";
import { specifierFor } from "../../edit/imports/specifier";
import { listEdits } from "../../edit/list-edits";
import type { TextEdit } from "../../edit/text-edit";
import { bindingsOf } from "../../modules/bindings";
import { targetOf } from "../../program/targets";
import type { Snapshot } from "../../workspace/snapshot";

/** The exports that are to be replaced in `module` from now on, under the names that they had. */
export interface NewPlace {
  readonly module: string;
  readonly names: readonly string[];
}

export type Repointing = (file: FileDraft) => void;

type ModuleMock = Stub & { readonly kind: "module" };

const literalFor = (after: Snapshot, { test }: Stub, module: string): string =>
  JSON.stringify(specifierFor(after, test, module, test));

/** Whether the runner makes the mock from the real module, so that each mocked module gets functions of its own. */
export function isAutomatic(snapshot: Snapshot, stub: Stub): boolean {
  if (stub.kind !== "module") return false;
  const { dir, name } = path.posix.parse(stub.module ?? "");
  const isWritten = ["ts", "tsx", "js"].some((ending) => snapshot.exists(`${dir}/__mocks__/${name}.${ending}`));
  const [, factory] = stub.at.arguments;
  return factory ? ts.isObjectLiteralExpression(factory) : !isWritten;
}

/** The mock's statement, for another module. */
function copyFor(after: Snapshot, mock: ModuleMock, module: string, edits: readonly TextEdit[] = []): string {
  const isKept = ({ pos, end }: ts.Node): boolean => !edits.some((edit) => edit.start <= pos && end <= edit.end);
  const paths = descendants(mock.at, ts.isStringLiteralLike)
    .filter((literal) => literal.text === mock.specifier && isKept(literal))
    .map((literal) => ({ ...spanOf(literal), text: literalFor(after, mock, module) }));
  return textOf(mock.at.parent, [...paths, ...edits]);
}

/** The overrides move. The old module passes them on, as it does the real exports. */
function movingOverrides(after: Snapshot, mock: ModuleMock, { module, names }: NewPlace): Repointing | undefined {
  const entries = mock.overrides?.properties;
  if (!entries) return undefined;
  const moved = entries.filter((entry) => keyOfEntry(entry).some((key) => names.includes(key)));
  const staying = entries.filter((entry) => !moved.includes(entry) && !ts.isSpreadAssignment(entry));
  const copy = copyFor(after, mock, module, listEdits(mock.at.getSourceFile(), entries, { removed: new Set(staying) }));
  // The real module at the new place has only what has moved.
  if (staying.some(({ name }) => name && copy.includes(`.${name.getText()}`))) return undefined;
  return (file) => {
    if (staying.length === 0) return file.replace(mock.at.parent, copy);
    for (const entry of moved) file.removeListItem(entry);
    file.insertAfter(mock.at.parent, copy, "\n");
  };
}

function mockingToo(after: Snapshot, mock: ModuleMock, { module, names }: NewPlace): Repointing | undefined {
  const { test, at } = mock;
  const bindings = bindingsOf(at.getSourceFile()).filter(
    ({ specifier }) => targetOf(after, test, specifier, "statement") === mock.module,
  );
  if (bindings.some(({ imported }) => imported === "*")) return undefined;
  return (file) => {
    file.insertAfter(at.parent, copyFor(after, mock, module), "\n");
    for (const { name, imported, node } of bindings.filter((binding) => names.includes(binding.imported))) {
      file.imports.drop(name);
      file.imports.bind(name, module, imported, { after: node });
    }
  };
}

/** The new module gives what the old one's mock does, so both give the same functions. */
function forwarding(after: Snapshot, mock: ModuleMock, { module }: NewPlace): Repointing | undefined {
  const { expression, arguments: given, parent } = mock.at;
  const [, factory] = given;
  const loadsReal =
    factory && (/Actual\b/.test(factory.getText()) || (ts.isFunctionLike(factory) && factory.parameters[0]));
  const callee = expression.getText();
  if (loadsReal || !/^(vi|vitest|jest)\.(mock|doMock)$/.test(callee)) return undefined;
  const old = `${callee.startsWith("jest") ? "jest.requireMock" : "import"}(${JSON.stringify(mock.specifier)})`;
  return (file) => file.insertAfter(parent, `${callee}(${literalFor(after, mock, module)}, () => ${old});`, "\n");
}

/** Undefined where the stub has a form that cannot be pointed elsewhere. */
export function repointing(after: Snapshot, stub: Stub, place: NewPlace): Repointing | undefined {
  if (stub.kind === "module") {
    if (!ts.isExpressionStatement(stub.at.parent)) return undefined;
    return (stub.overrides ? movingOverrides : isAutomatic(after, stub) ? mockingToo : forwarding)(after, stub, place);
  }
  if (stub.kind !== "member" || stub.names?.length !== 1) return undefined;
  const { owner } = stub;
  const source = owner.getSourceFile();
  const binding = bindingsOf(source).find(({ name }) => name === owner.getText());
  const literal = literalFor(after, stub, place.module);
  if (binding && ts.isNamespaceImport(binding.node))
    return (file) => file.replace(owner, file.imports.named(place.module, "*", { after: binding.node }));
  return source.text.includes("require(") ? (file) => file.replace(owner, `require(${literal})`) : undefined;
}
