// What the callers of a function pass for one of its parameters, where all of them can be seen.
import { ts } from "ts-morph";
import { ancestorsOf, subclassesOf } from "../../analysis/class-family";
import { callsOfConstructor, usesOfClass } from "../../analysis/constructions";
import { callOf, expressionOf } from "../../analysis/effects/evaluation";
import { referencesTo } from "../../analysis/references";
import { decoratorsOf } from "../../analysis/syntax";
import { boundSymbol } from "../../program/internals";
import { TypedProject } from "../../program/typed-project";
import { classesConstructedAs } from "./callers";

/** What hides some callers. `reason` goes on from "because", and speaks of the parameter as "it". */
export interface HiddenCallers {
  readonly at: ts.Node;
  readonly reason: string;
}

/** Where a member can also be reached through another type that declares it. */
export function otherWayTo(project: TypedProject, method: ts.Node, name: ts.Node): HiddenCallers | undefined {
  const { checker } = project;
  const owner = method.parent;
  if (ts.isObjectLiteralExpression(owner))
    return checker.getContextualType(owner) ? { at: name, reason: "its function has to fit a type" } : undefined;
  if (!ts.isClassLike(owner)) return undefined;
  const relatives = [...ancestorsOf(checker, owner), ...subclassesOf(project, owner)];
  const bases = (owner.heritageClauses ?? []).flatMap(({ types }) => types);
  const isShared =
    relatives.some(({ members }) => members.some((member) => member.name?.getText() === name.getText())) ||
    bases.some((base) => checker.getTypeAtLocation(base).getProperty(name.getText()));
  return isShared ? { at: name, reason: "its method is also declared by another type" } : undefined;
}

/** Every call of a function, or what hides some. */
function callsOf(
  project: TypedProject,
  owner: ts.SignatureDeclaration,
): (ts.CallExpression | ts.NewExpression)[] | HiddenCallers {
  const isConstructor = ts.isConstructorDeclaration(owner);
  const [decorator] = [isConstructor ? owner.parent : owner, ...owner.parameters].flatMap(decoratorsOf);
  if (decorator) return { at: decorator, reason: "a container fills it, and its class stays the token" };
  if ((boundSymbol(owner)?.declarations?.length ?? 1) > 1) return { at: owner, reason: "its function has overloads" };
  if (isConstructor) {
    const classes = classesConstructedAs(project, owner.parent);
    const [value] = classes.flatMap((each) => [...decoratorsOf(each), ...usesOfClass(project, each).values]);
    return value ? { at: value, reason: "its class is handed on" } : callsOfConstructor(project, owner.parent);
  }
  const named = ts.isArrowFunction(owner) || ts.isFunctionExpression(owner) ? owner.parent : owner;
  const isVariable = ts.isVariableDeclaration(named) || ts.isPropertyDeclaration(named);
  const isNamed = isVariable ? !named.type : ts.isFunctionDeclaration(named) || ts.isMethodDeclaration(named);
  const symbol = isNamed || ts.isPropertyAssignment(named) ? boundSymbol(named) : undefined;
  if (!symbol) return { at: owner, reason: "its function is called by other code" };
  const shared = otherWayTo(project, named, ts.getNameOfDeclaration(named as ts.Declaration) ?? named);
  const mentions = referencesTo(project, symbol).map(expressionOf);
  const value = mentions.find((mention) => !callOf(mention));
  return (
    shared ??
    (value ? { at: value, reason: "its function is handed on" } : mentions.flatMap((each) => callOf(each) ?? []))
  );
}

export function valuesPassedFor(
  project: TypedProject,
  parameter: ts.ParameterDeclaration,
): ts.Expression[] | HiddenCallers {
  const calls = callsOf(project, parameter.parent);
  if (!Array.isArray(calls)) return calls;
  const index = parameter.parent.parameters.filter(({ name }) => name.getText() !== "this").indexOf(parameter);
  const spread = calls.flatMap((call) => call.arguments?.slice(0, index + 1) ?? []).find(ts.isSpreadElement);
  if (spread) return { at: spread, reason: "a caller spreads its arguments" };
  return calls.flatMap((call) => call.arguments?.[index] ?? []);
}
