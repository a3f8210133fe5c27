import { keepsAllImports } from "../../modules/emit-rules";
import { factsOf } from "../../modules/module-facts";
import type { Read } from "../../modules/reads";
import type { ImportedName, WrittenImport } from "../../modules/written-imports";
import { targetOf } from "../../program/targets";
import { isDeclarationFile } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { meaningOf, type Meaning } from "./meanings";
import { plainValuesOf } from "./plain-values";

/** Whether the compiler's output needs this binding of an import as a value. */
export function isNeeded(snapshot: Snapshot, file: string, written: WrittenImport, binding: ImportedName): boolean {
  if (binding.isTypeOnly || written.kind === "type") return false;
  if (!written.isElidable) return true;
  const options = snapshot.configOf(file).compilerOptions;
  const isIsolated = Boolean(options.isolatedModules || options.verbatimModuleSyntax);
  const emitsConstEnums = isIsolated || Boolean(options.preserveConstEnums);
  const { specifier, syntax } = written;
  const meaningAt = (...members: readonly string[]): Meaning =>
    meaningOf(snapshot, file, specifier, syntax, binding.imported === "*" ? members : [binding.imported, ...members]);
  const exists = (meaning: Meaning, keepsConstEnum: boolean): boolean =>
    meaning !== "type" && (keepsConstEnum || meaning !== "const-enum");
  const target = targetOf(snapshot, file, specifier, syntax);
  const isPlainValue = (name: string | undefined): boolean =>
    target !== undefined && plainValuesOf(snapshot, target).has(name);
  if (binding.local === undefined) return isPlainValue(binding.imported) || exists(meaningAt(), emitsConstEnums);

  const needs = ({ role, member, through = [] }: Read): boolean => {
    // Reading a package's declarations is slow, and could only show that the rare `const enum` is inlined.
    if (role === "jsx" || (role === "value" && !target)) return true;
    if (
      role !== "enum-value" &&
      through.length === 0 &&
      isPlainValue(binding.imported === "*" ? member : binding.imported)
    )
      return true;
    const meaning = meaningAt(...through);
    if (role === "metadata" || role === "alias") return exists(meaning, false);
    const keepsConstEnum = role === "export" ? emitsConstEnums : isIsolated;
    if (!exists(meaning, keepsConstEnum)) return false;
    if (member === undefined || keepsConstEnum) return true;
    return !(role === "enum-value" && meaning === "enum") && meaningAt(...through, member) !== "const-enum";
  };
  return factsOf(snapshot, file).reads.get(binding.local)?.some(needs) ?? false;
}

/** Whether the compiler keeps this import, and it runs while `file` loads. */
export function loadsWithFile(snapshot: Snapshot, file: string, written: WrittenImport): boolean {
  if ((written.kind !== "static" && written.runsAt === undefined) || isDeclarationFile(file)) return false;
  const options = snapshot.configOf(file).compilerOptions;
  if (!written.isElidable || keepsAllImports(options, file)) return true;
  if (options.preserveValueImports) return written.bindings.some(({ isTypeOnly }) => !isTypeOnly);
  return written.bindings.some((binding) => isNeeded(snapshot, file, written, binding));
}
