// `db = db` would read the parameter itself. So that the parameter can have that name all the same, its default value
// reads the file's `db` by another.
//
// Hazards, for a constant that copies it:
// - It is read while the file loads: too early in a cycle, and an error where a test's mock lacks that export.
// - It misses a later assignment or spy, and a hoisted function may run before it is set.
import { ts } from "ts-morph";
import { changersOf, neverChanges } from "../../analysis/effects/steadiness";
import { isOnGlobalThis } from "../../analysis/globals";
import type { NamePath } from "../../analysis/name-paths";
import { lookupsOf } from "../../analysis/name-uses";
import { isWithin } from "../../analysis/region/region";
import { isReplacedByTests, stubsIn } from "../../analysis/stubs";
import { symbolAt } from "../../analysis/symbols";
import { topStatementOf } from "../../analysis/syntax";
import { capitalized } from "../../edit/names/words";
import { readsValue } from "../../edit/speller/type-text";
import { block } from "../../edit/text-edit";
import { cycleGroups } from "../../graph/exact-cycles";
import { bindingsOf, type Binding } from "../../modules/bindings";
import { hopTo } from "../../modules/route";
import type { TypedProject } from "../../program/typed-project";
import { mayRunBefore } from "../../transforms/add-parameter/default-value";
import type { Host } from "../../transforms/add-parameter/host";
import { annotation } from "../../transforms/add-parameter/signature";
import { declareAbove } from "../../transforms/injection/top-level";
import type { PlanContext } from "../action";
import type { StandIn } from "./stand-in";

export interface OtherName {
  /** It is the call of a function, which `typeof` cannot take. */
  readonly isCall?: boolean;
  /** Declares what it needs, and gives the expression. */
  write(): string;
}

/** Whether only the replaced mentions use an import, so that it can simply be renamed. */
function isExclusive({ checker, options }: TypedProject, root: NamePath, standIn: StandIn): boolean {
  // The new types may name it too.
  const isTypeToo = Number(symbolAt(checker, root)?.flags) & (ts.SymbolFlags.Type | ts.SymbolFlags.Namespace);
  if (isTypeToo || readsValue(standIn.type, root.getText())) return false;
  return lookupsOf(root.getSourceFile(), root.getText(), options).every((node) => isWithin(node, standIn.leaving));
}

/** Whether a name has its one value by the time that the file's code gets to `position`. */
function isSettled(project: TypedProject, root: NamePath, binding: Binding | undefined, position: number): boolean {
  const { snapshot, checker } = project;
  const { fileName } = root.getSourceFile();
  if (!neverChanges(changersOf(project, root)) || isReplacedByTests(snapshot, root, false)) return false;
  if (binding) {
    const module = hopTo(snapshot, fileName, binding.specifier, binding.imported)?.module;
    const isMocked = stubsIn(snapshot).some((stub) => stub.kind === "module" && stub.module === module);
    return binding.imported === "*" || !(isMocked || cycleGroups(snapshot).some((group) => group.includes(fileName)));
  }
  const declaration = symbolAt(checker, root)?.valueDeclaration;
  if (declaration?.getSourceFile().fileName !== fileName) return false;
  return ts.isFunctionDeclaration(declaration) || declaration.end <= position;
}

/** The constant that an earlier injection declared. */
function copyBefore(root: NamePath, wanted: string, position: number): string | undefined {
  return root
    .getSourceFile()
    .statements.filter(ts.isVariableStatement)
    .filter(({ declarationList, end }) => declarationList.flags & ts.NodeFlags.Const && end <= position)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .find(({ name, initializer }) => name.getText() === wanted && initializer?.getText() === root.getText())
    ?.name.getText();
}

/** `hosts` are the functions and classes that get the parameter. */
export function otherNameFor(
  { project, draft }: PlanContext,
  root: NamePath,
  standIn: StandIn,
  hosts: readonly [Host, ...Host[]],
): OtherName {
  const [name, source, file] = [root.getText(), root.getSourceFile(), draft.file(root)];
  if (isOnGlobalThis(project.checker, root)) return { write: () => `globalThis.${name}` };
  const wanted = `${name.startsWith("default") ? "real" : "default"}${capitalized(name)}`;
  const binding = bindingsOf(source).find((each) => each.name === name);
  const canRename = binding && isExclusive(project, root, standIn);
  if (binding && (canRename || ts.isImportSpecifier(binding.node))) {
    return {
      write() {
        if (canRename) file.imports.drop(name);
        return file.imports.named(binding.specifier, binding.imported, { as: wanted, after: binding.node, not: name });
      },
    };
  }
  const first = hosts.reduce((a, b) => (b.pos < a.pos ? b : a));
  const { pos } = topStatementOf(first);
  if (isSettled(project, root, binding, pos) && !hosts.some((host) => mayRunBefore(project, host, source, pos))) {
    const copy = (): string => {
      const constant = file.claimName(wanted, { places: hosts });
      declareAbove(file, first, `const ${constant} = ${name};`);
      return constant;
    };
    return { write: () => copyBefore(root, wanted, pos) ?? copy() };
  }
  return {
    isCall: true,
    write() {
      const reader = file.claimName(wanted, { places: hosts });
      declareAbove(
        file,
        first,
        block(`function ${reader}()${annotation(file, `typeof ${name}`)}`, [`return ${name};`]),
      );
      return `${reader}()`;
    },
  };
}
