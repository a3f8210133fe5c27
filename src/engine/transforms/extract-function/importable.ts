// Whether the file that code moves to can import what that code uses, or has to be handed it.
import { ts } from "ts-morph";
import { lookupsOf } from "../../analysis/name-uses";
import { reachesLoadEffects } from "../../graph/load/effects";
import { loadedImports } from "../../graph/loaded-imports";
import { bindingsOf } from "../../modules/bindings";
import { resolveModule } from "../../program/resolve";
import type { TypedProject } from "../../program/typed-project";

interface Departure {
  readonly project: TypedProject;
  /** The code that leaves its file. */
  readonly replaced: readonly ts.Node[];
}

/** The files that one loads, however indirectly, once the code has gone from its file. */
function loadedAfter({ project, replaced }: Departure, start: string, source: ts.SourceFile): Set<string> {
  const stays = (name: ts.Node): boolean =>
    !ts.isPartOfTypeNode(name) && !ts.findAncestor(name, (outer) => replaced.includes(outer));
  const isKept = (specifier: string): boolean => {
    const bindings = bindingsOf(source).filter((binding) => binding.specifier === specifier);
    return bindings.length === 0 || bindings.some(({ name }) => lookupsOf(source, name, project.options).some(stays));
  };
  const files = new Set([start]);
  for (const file of files) {
    for (const { target, specifier } of loadedImports(project.snapshot, file)) {
      if (target && (file !== source.fileName || isKept(specifier))) files.add(target);
    }
  }
  return files;
}

/** False where the import would close a cycle, or load a module with effects earlier than now. */
export function isImportable(around: Departure, symbol: ts.Symbol, mention: ts.Node, importer: string): boolean {
  const { snapshot } = around.project;
  // Passing a class or an enum around would be no improvement, so there the load check has the last word.
  if (!(symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Function))) return true;
  const source = mention.getSourceFile();
  if (symbol.valueDeclaration?.getSourceFile().fileName === importer) return true;
  const binding = bindingsOf(source).find(({ name }) => name === mention.getText());
  if (!binding && symbol.valueDeclaration?.getSourceFile() !== source) return true;
  const home = binding ? resolveModule(snapshot, binding.specifier, source.fileName) : source.fileName;
  if (!home || loadedImports(snapshot, importer).some(({ target }) => target === home)) return true;
  return !loadedAfter(around, home, source).has(importer) && !reachesLoadEffects(snapshot, home);
}
