// Which steps need interpreting to find a cycle's crashes. Interpreting one can take parsing all that it names.
import { ts } from "ts-morph";
import { decoratorsOf, hasModifier, unwrapped } from "../../program/nodes";
import { cached } from "../../workspace/cached";
import type { LoadStep, Module } from "./modules/module";

/** The words through which a value can come without a variable. `\u` may spell any name. */
const unnamedWays = new Set(["require", "exports", "module", "\\u"]);

/** Comments, strings and types count too, which only makes more steps suspect. */
function wordsIn(node: ts.Node): string[] {
  return [...new Set(node.getText().match(/\\u|[\p{ID_Continue}$]+/gu))];
}

function hasDecorators(node: ts.ClassDeclaration): boolean {
  const parts = node.members.flatMap((member) => [member, ...(ts.isFunctionLike(member) ? member.parameters : [])]);
  return [node, ...parts].some((part) => decoratorsOf(part).length > 0);
}

/** What defining a class evaluates of one member. */
function evaluatedPartsOf(member: ts.ClassElement): ts.Node[] {
  if (ts.isClassStaticBlockDeclaration(member)) return [member];
  const isStaticField = ts.isPropertyDeclaration(member) && hasModifier(member, ts.SyntaxKind.StaticKeyword);
  return [
    ...(member.name && ts.isComputedPropertyName(member.name) ? [member.name] : []),
    ...(isStaticField && member.initializer ? [member.initializer] : []),
  ];
}

/** Whether a step only declares: no code of its own runs in it. */
function isInert(node: LoadStep["node"]): boolean {
  if (!ts.isVariableDeclaration(node))
    return ts.isFunctionDeclaration(node) || ts.isImportDeclaration(node) || ts.isExportDeclaration(node);
  const value = node.initializer && unwrapped(node.initializer);
  return ts.isIdentifier(node.name) && value !== undefined && ts.isFunctionLike(value);
}

/**
 * A superset of the steps of a member that can read too early: those that name, directly or through the file's other
 * declarations, an import from the group or a variable that is set later. Code outside the group sees only what it is given.
 */
export function suspectSteps(module: Module, group: ReadonlySet<string>): LoadStep[] {
  const mentions = new Map<LoadStep, string[]>();
  const wordsOf = (step: LoadStep): string[] => cached(mentions, step, () => wordsIn(step.node));
  const mayBeUnset = (name: string, during: LoadStep): boolean => {
    const local = module.locals.get(name);
    if (local?.kind === "link" && group.has(module.facts.targets.get(local.specifier) ?? "")) return true;
    return local !== undefined && local.step.index > during.index && !ts.isFunctionDeclaration(local.step.node);
  };
  const leadToUnset = (first: readonly string[], during: LoadStep): boolean => {
    const words = new Set(first);
    for (const word of words) {
      if (unnamedWays.has(word) || mayBeUnset(word, during)) return true;
      const local = module.locals.get(word);
      if (local?.kind === "binding") for (const next of wordsOf(local.step)) words.add(next);
    }
    return false;
  };
  return module.steps.filter((step) => {
    const { node } = step;
    if (isInert(node)) return false;
    if (!ts.isClassDeclaration(node) || hasDecorators(node)) return leadToUnset(wordsOf(step), step);
    const parts = node.members.flatMap(evaluatedPartsOf);
    const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    if (base) {
      const name = ts.isIdentifier(base.expression) ? base.expression.text : undefined;
      const local = module.locals.get(name ?? "");
      // A variable may hold a copy that was taken too early. Of a class or an import, no code runs.
      if (!name || (local?.kind === "binding" && !ts.isClassDeclaration(local.step.node))) parts.push(base.expression);
      else if (mayBeUnset(name, step)) return true;
    }
    const words = parts.flatMap(wordsIn);
    // Its methods can run only once the class itself is named.
    return leadToUnset(words.includes("this") || words.includes("super") ? wordsOf(step) : words, step);
  });
}
