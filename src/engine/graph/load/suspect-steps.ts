// Which steps need interpreting to find a cycle's crashes. Interpreting one can take parsing all that it names.
import { ts } from "ts-morph";
import { decoratorsOf, hasModifier } from "../../program/nodes";
import { cached } from "../../workspace/cached";
import type { LoadStep, Module } from "./modules/module";

/** The words through which a value can come without a variable. `\u` may spell any name. */
const unnamedWays = new Set(["require", "exports", "module", "\\u"]);

/** Comments, strings and types count too, which only makes more steps suspect. */
function wordsIn(node: ts.Node): Set<string> {
  return new Set(node.getText().match(/\\u|[\p{ID_Continue}$]+/gu));
}

/** Whether defining the class evaluates no more than the name of its base. */
function isPlainClass(node: ts.ClassDeclaration): boolean {
  const isInert = (member: ts.ClassElement): boolean =>
    !ts.isClassStaticBlockDeclaration(member) &&
    !(ts.isPropertyDeclaration(member) && hasModifier(member, ts.SyntaxKind.StaticKeyword)) &&
    !(member.name && ts.isComputedPropertyName(member.name)) &&
    [member, ...(ts.isFunctionLike(member) ? member.parameters : [])].every((part) => decoratorsOf(part).length === 0);
  return decoratorsOf(node).length === 0 && node.members.every(isInert);
}

/**
 * A superset of the steps of a member that can read too early: those that name, directly or through the file's other
 * declarations, an import from the group or a variable that is set later. Code outside the group sees only what it is given.
 */
export function suspectSteps(module: Module, group: ReadonlySet<string>): LoadStep[] {
  const mentions = new Map<LoadStep, Set<string>>();
  const wordsOf = (step: LoadStep): Set<string> => cached(mentions, step, () => wordsIn(step.node));
  const mayBeUnset = (name: string, during: LoadStep): boolean => {
    const local = module.locals.get(name);
    if (local?.kind === "link" && group.has(module.facts.targets.get(local.specifier) ?? "")) return true;
    return local !== undefined && local.step.index > during.index && !ts.isFunctionDeclaration(local.step.node);
  };
  return module.steps.filter((step) => {
    const { node } = step;
    if (ts.isFunctionDeclaration(node) || ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return false;
    if (ts.isClassDeclaration(node) && isPlainClass(node)) {
      const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
      if (!base) return false;
      if (ts.isIdentifier(base.expression)) {
        const local = module.locals.get(base.expression.text);
        // A variable may hold a copy that was taken too early.
        if (local?.kind !== "binding" || ts.isClassDeclaration(local.step.node))
          return mayBeUnset(base.expression.text, step);
      }
    }
    const reached = new Set([step]);
    for (const next of reached) {
      for (const word of wordsOf(next)) {
        if (unnamedWays.has(word) || mayBeUnset(word, step)) return true;
        const local = module.locals.get(word);
        if (local?.kind === "binding") reached.add(local.step);
      }
    }
    return false;
  });
}
