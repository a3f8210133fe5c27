// Where a class is constructed under another type, the compiler would not miss a new required argument.
import { ts } from "ts-morph";
import { ancestorsOf, classOfType, subclassesOf } from "../../analysis/class-family";
import { expressionOf } from "../../analysis/evaluation";
import { referencesTo } from "../../analysis/references";
import { refuse } from "../../analysis/refusal";
import { symbolAt } from "../../analysis/symbols";
import { descendants, outermost } from "../../analysis/syntax";
import type { TypedProject } from "../../program/typed-project";
import { nextHolder } from "./callbacks";
import { nameOfHost } from "./host";

/** The construction that a value reaches through constants and parameters, unless that has the class's own type. */
function untypedConstruction(project: TypedProject, value: ts.Node, seen = new Set<ts.Node>()): ts.Node | undefined {
  const use = outermost(value);
  const { parent } = use;
  if (ts.isNewExpression(parent) && parent.expression === use) {
    const isTyped = Number(project.checker.getTypeAtLocation(use).symbol?.flags) & ts.SymbolFlags.Class;
    return isTyped ? undefined : parent;
  }
  if (ts.isCallExpression(parent) && parent.expression.getText() === "Reflect.construct") return parent;
  const holder = nextHolder(project, use);
  const symbol = holder && !seen.has(holder) ? symbolAt(project.checker, holder) : undefined;
  if (!holder || !symbol) return undefined;
  return referencesTo(project, symbol)
    .map((name) => untypedConstruction(project, expressionOf(name), seen.add(holder)))
    .find(Boolean);
}

/** `values` are the places where the class is handed on. An instance's `constructor` hands it on too. */
export function requireNoUntypedConstruction(
  project: TypedProject,
  host: ts.ClassLikeDeclaration,
  values: readonly ts.Node[],
): void {
  const { checker } = project;
  const family: unknown[] = [host, ...ancestorsOf(checker, host), ...subclassesOf(project, host)];
  const ofInstances = project.sources
    .filter(({ text }) => text.includes(".constructor"))
    .flatMap((source) => descendants(source, ts.isPropertyAccessExpression))
    .filter(({ name }) => name.text === "constructor")
    .filter(({ expression }) =>
      family.includes(classOfType(checker.getApparentType(checker.getTypeAtLocation(expression)))),
    );
  const construction = [...values, ...ofInstances].map((value) => untypedConstruction(project, value)).find(Boolean);
  if (!construction) return;
  const cause = `This can construct \`${nameOfHost(host)}\` under another type, and would leave out the new argument.`;
  throw refuse("class-as-value", construction, cause, "Leave out `callers=update`, to keep it as the default value.");
}
