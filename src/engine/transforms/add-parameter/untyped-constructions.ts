// Where a class is constructed under another type, the compiler would not miss a new required argument.
import { ts } from "ts-morph";
import { ancestorsOf, classOfType, subclassesOf } from "../../analysis/class-family";
import { callsOfConstructor } from "../../analysis/constructions";
import { expressionOf, isThis } from "../../analysis/effects/evaluation";
import { referencesTo } from "../../analysis/references";
import { refuse } from "../../analysis/refusal";
import { symbolAt } from "../../analysis/symbols";
import { descendants, outermost } from "../../analysis/syntax";
import type { TypedProject } from "../../program/typed-project";
import { nextHolder } from "./callbacks";
import { isStatic, nameOfHost } from "./host";

/** The constructions that a value reaches through constants and parameters. */
function constructionsOf(project: TypedProject, value: ts.Node, seen = new Set<ts.Node>()): ts.Node[] {
  const use = outermost(value);
  const { parent } = use;
  if (ts.isNewExpression(parent) && parent.expression === use) return [parent];
  if (ts.isCallExpression(parent) && parent.expression.getText() === "Reflect.construct") return [parent];
  const holder = nextHolder(project, use);
  const symbol = holder && !seen.has(holder) ? symbolAt(project.checker, holder) : undefined;
  if (!holder || !symbol) return [];
  seen.add(holder);
  return referencesTo(project, symbol).flatMap((name) => constructionsOf(project, expressionOf(name), seen));
}

/** What can be the class without naming it: an instance's `constructor`, and `this` in a static method that it inherits. */
function unnamedValues(project: TypedProject, host: ts.ClassLikeDeclaration): ts.Node[] {
  const { checker } = project;
  const ancestors = ancestorsOf(checker, host);
  const heirs = [host, ...subclassesOf(project, host)];
  const isOf = (classes: readonly ts.Node[], { expression }: ts.PropertyAccessExpression): boolean => {
    const type = checker.getApparentType(checker.getTypeAtLocation(expression));
    return classes.some((each) => each === (classOfType(type) ?? type.symbol?.valueDeclaration));
  };
  const ofInstances = project.sources
    .filter(({ text }) => text.includes(".constructor"))
    .flatMap((source) => descendants(source, ts.isPropertyAccessExpression))
    .filter((access) => access.name.text === "constructor" && isOf([...heirs, ...ancestors], access));
  const isCalledOnHeir = ({ name }: ts.MethodDeclaration): boolean => {
    const symbol = symbolAt(checker, name);
    const uses = symbol ? referencesTo(project, symbol).map(expressionOf) : [];
    return uses.some((use) => ts.isPropertyAccessExpression(use) && isOf(heirs, use));
  };
  const inherited = ancestors
    .flatMap(({ members }) => members.filter(ts.isMethodDeclaration))
    .filter((method) => isStatic(method) && isCalledOnHeir(method));
  return [...ofInstances, ...inherited.flatMap((method) => descendants(method, isThis))];
}

/** `values` are the places where the class is handed on. */
export function requireNoUntypedConstruction(
  project: TypedProject,
  host: ts.ClassLikeDeclaration,
  values: readonly ts.Node[],
): void {
  const all = [...values, ...unnamedValues(project, host)].flatMap((value) => constructionsOf(project, value));
  const updated: readonly ts.Node[] = all.length > 0 ? callsOfConstructor(project, host) : [];
  const missed = all.find((construction) => !updated.includes(construction));
  if (!missed) return;
  const cause = `This can construct \`${nameOfHost(host)}\` under another type, and would leave out the new argument.`;
  throw refuse("class-as-value", missed, cause, "Construct it by its name there, or through a function that does.");
}
