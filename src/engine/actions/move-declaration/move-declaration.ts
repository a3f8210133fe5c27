// Hazards:
// - State may be copied, or leave without the statements that set it up.
// - The old file may assign a variable that moves, which it cannot do to an import.
// - Code may mean its own file, as `import.meta` does.
// - What moves may need a file of the cycle, and so draw the new module into it.
// - The importer stops loading the old file, and the code that moves runs earlier.
import { refuse, Unavailable } from "../../analysis/refusal";
import { moveRequired, requiredSeedsOf } from "../../transforms/commonjs/move";
import { requiredTakesOf } from "../../transforms/commonjs/takes";
import { Modules } from "../../transforms/modules/modules";
import { labelOf, labelsOf, type Unit } from "../../transforms/modules/outline";
import { isDirect, takesOf, type Take } from "../../transforms/modules/takes";
import { cargoOf, type Cargo } from "../../transforms/move-declarations/cargo";
import { Needs } from "../../transforms/move-declarations/needs";
import { extensionFor, newModulePath } from "../../transforms/move-declarations/subject";
import { writeMove } from "../../transforms/move-declarations/write-move";
import { InputError } from "../../workspace/input-error";
import { folderOf, isJavaScript, nameOf } from "../../workspace/paths";
import type { Action } from "../action";
import { cycleFix, type ImportEdge } from "../cycle-fix";

/** The declarations of the target that the importer has to get elsewhere. None if one of them cannot be found. */
function seedsOf(takes: readonly Take[], { isCyclic }: ImportEdge): Unit[] {
  const declared = takes.filter((take) => isDirect(take) && (take.isValue || !isCyclic));
  const units = declared.flatMap(({ route }) => route.origin?.unit ?? []);
  return units.length === declared.length ? [...new Set(units)] : [];
}

/** A third module that loaded a file of the cycle would only be one more member of it. */
function requireClear(needs: Needs, { units, seeds }: Cargo): void {
  for (const unit of units) {
    const [need] = needs.foreign(unit);
    if (!need) continue;
    const home = nameOf(need.route.hops.at(-1)?.module ?? "");
    const subject = seeds.includes(unit) ? labelOf(unit) : `${labelOf(unit)}, which would have to move too,`;
    const cause = `The code of ${subject} needs \`${need.node.getText()}\` from ${home}, so the new module would be in the cycle.`;
    const advice =
      "Run `seamwright untangle`, which moves what is needed first, or use invert-dependency or merge-modules.";
    throw refuse("needs-the-cycle", need.node, cause, advice);
  }
}

function requireLanguage(to: string, cargo: Cargo): void {
  const extension = extensionFor(cargo);
  if (isJavaScript(to) !== isJavaScript(extension) || (extension === ".tsx" && !to.endsWith(extension)))
    throw new InputError(`to= names ${nameOf(to)}, but the code needs a file that ends in ${extension}.`);
}

export const moveDeclaration: Action = cycleFix({
  id: "move-declaration",
  title: "Move Declaration",
  keepsExports: true,
  summary: "Moves what an import in a cycle or against a layer brings, with what that needs, into a third module.",
  options: [
    {
      name: "to",
      type: "path",
      description: "The module to move it into. By default a new one, named for what it holds",
    },
  ],

  titleAt({ snapshot }, edge) {
    if (edge.importer === edge.target) return undefined;
    const modules = new Modules(snapshot);
    const required = requiredTakesOf(modules, edge.importer, edge.statements);
    const seeds = required
      ? [...requiredSeedsOf(modules.outline(edge.target), required).values()].map(({ unit }) => unit)
      : seedsOf(takesOf(modules, edge.importer, edge.statements) ?? [], edge);
    return seeds.length > 0 ? `Move ${labelsOf(seeds).replaceAll("`", "'")} to a new module` : undefined;
  },

  plan({ snapshot, project, draft, options }, edge) {
    const { importer, target } = edge;
    if (options.to === target)
      throw new InputError(`to= names ${nameOf(target)}, where the code is now. Name another file.`);
    const needs = new Needs(new Modules(snapshot, project), target);
    const required = requiredTakesOf(needs.modules, importer, edge.statements);
    if (required) return moveRequired(draft, needs, needs.modules.outline(target), required, options.to);
    const takes = takesOf(needs.modules, importer, edge.statements) ?? [];
    const seeds = seedsOf(takes, edge);
    if (seeds.length === 0) throw new Unavailable(`The import brings no declaration of ${nameOf(target)} by name.`);
    const staysInCycle = options.to !== undefined && needs.tangle.has(options.to);
    const cargo = cargoOf(needs, needs.modules.outline(target), seeds, { staysInCycle, leavesNothing: !edge.isCyclic });
    if (options.to !== undefined) requireLanguage(options.to, cargo);
    if (!staysInCycle) requireClear(needs, cargo);
    const to = options.to ?? newModulePath(snapshot, cargo, folderOf(edge.isBreach ? importer : target));
    writeMove(draft, needs, cargo, to, [{ file: importer, takes }]);
  },
});
