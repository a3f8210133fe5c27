import { ts } from "ts-morph";
import { type LoadStep, wholeExport } from "../modules/module";
import { callValue } from "./calls";
import { evaluate } from "./expressions";
import { Ends, Machine, type Language, type World } from "./machine";
import type { Run } from "./run";
import { execute, executeOne } from "./statements";
import { plain, type VariableScope } from "./values";

const language: Language = { evaluate, execute, call: callValue };

/** The specifier of an `import "…"` that names a package or an asset. */
export function bareImportOf({ node, module }: LoadStep): string | undefined {
  if (!ts.isImportDeclaration(node) || node.importClause || !ts.isStringLiteral(node.moduleSpecifier)) return undefined;
  const specifier = node.moduleSpecifier.text;
  return module.facts.targets.has(specifier) ? undefined : specifier;
}

export function runStep(step: LoadStep, world: World): Run {
  const machine = new Machine(step, world, language);
  try {
    follow(machine);
    if (machine.run.makes.size > 0 && dropsResult(machine.run)) machine.change("outside", step.node);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    // The code nests deeper than the call stack, so anything may happen in it.
    Object.assign(machine.run, { effect: step.node, reachesOutside: true, derails: true });
  }
  if (step.module.facts.isDeclaredPure && bareImportOf(step) === undefined) believePure(machine.run);
  return machine.run;
}

/** Whether nothing keeps what a step has made, however far it was handed up, so that it ran for its effect alone. */
function dropsResult({ step: { node, module }, effect, changes, values }: Run): boolean {
  if (effect || changes.size > 0 || node.getFullText().includes("__PURE__")) return false;
  if (ts.isExpressionStatement(node)) return values.size === 0;
  if (!ts.isVariableDeclaration(node) || !ts.isIdentifier(node.name)) return false;
  const { text: name } = node.name;
  const { text } = module.facts.source;
  const isMentioned = text.includes(name, node.name.end) || text.lastIndexOf(name, node.name.getStart() - 1) >= 0;
  return !isMentioned && !module.exports.has(name);
}

/** What it does to the project's own values stays on record, since other steps read them. */
function believePure(run: Run): void {
  Object.assign(run, { effect: undefined, reachesOutside: false });
  run.changes.delete("outside");
  run.setsUp.clear();
}

function follow(machine: Machine): void {
  const { step } = machine;
  const { node, module } = step;
  const scope: VariableScope = { module, home: step, frame: { self: plain, results: [] }, variables: new Map() };
  if (bareImportOf(step) !== undefined) machine.change("outside", node);
  else if (ts.isExportAssignment(node)) {
    machine.run.values.set(
      `.${node.isExportEquals ? wholeExport : "default"}`,
      evaluate(machine, node.expression, scope),
    );
  } else if (executeOne(machine, node, scope) & Ends.returning) machine.run.derails = true;
}
