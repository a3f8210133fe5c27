// What `setUp` has to hand to the class or function.
import { ts } from "ts-morph";
import { isDepsName } from "../../actions/inject-dependency/together";
import { nodesRunBy } from "../../analysis/effects/code-run";
import { ancestorsOf } from "../../analysis/class-family";
import { contactsIn } from "../../analysis/effects/outside";
import { isRest, parameterNodeOf, symbolAt, unionParts } from "../../analysis/symbols";
import { constructorIn } from "../../analysis/syntax";
import { hasBehaviour, isFunctionType, isGlobal, passesThrough } from "../../analysis/types/kinds";
import { freeName, isIdentifier } from "../../edit/names/words";
import type { TypedProject } from "../../program/typed-project";
import { injectedFieldsOf, type Tested } from "./subject";

export interface TestInput {
  readonly name: string;
  readonly type: ts.Type;
  /** Its place among the parameters, or the token by which Angular finds it. */
  readonly place: number | ts.Expression;
  /** Where that parameter is an object of dependencies: its member, and the object's type. */
  readonly member?: { readonly key: string; readonly of: ts.Type };
  readonly isOptional: boolean;
  /** `given`: `setUp` makes it. `passed`: each test passes it to the function. `skipped`: it keeps its default. */
  readonly role: "given" | "passed" | "skipped";
}

function isService(project: TypedProject, type: ts.Type): boolean {
  const declaration = type.symbol?.declarations?.[0];
  const isLanguage = declaration !== undefined && !project.isOwn(declaration) && isGlobal(declaration);
  const isObject = Boolean(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
  return isObject && !isLanguage && hasBehaviour(project.checker, type) && !passesThrough(project.checker, type);
}

/** `count`: how many parameters the subject had before any was injected. */
export function testInputsOf(project: TypedProject, tested: Tested, count: number): TestInput[] {
  const { checker } = project;
  const isClass = ts.isClassDeclaration(tested.host);
  const symbol = symbolAt(checker, tested.name);
  const own = symbol && checker.getTypeOfSymbol(symbol);
  const signatures = (isClass ? own?.getConstructSignatures() : own?.getCallSignatures()) ?? [];
  const [longest] = signatures.toSorted((a, b) => b.parameters.length - a.parameters.length);
  const taken = new Set(["subject"]);
  const nameFor = (wanted: string): string => {
    const bare = wanted.replace(/^[_#]+/, "");
    const name = freeName(isIdentifier(bare) ? bare : "options", (each) => taken.has(each));
    taken.add(name);
    return name;
  };
  const parameters = (longest?.parameters ?? []).flatMap((parameter, place): TestInput[] => {
    if (isRest(parameter)) return [];
    const node = parameterNodeOf(parameter);
    const type = checker.getTypeOfSymbol(parameter);
    const parts = unionParts(type);
    const of = type.getNonNullableType();
    if (node?.initializer && ts.isObjectLiteralExpression(node.initializer) && isDepsName(of.symbol?.name ?? "")) {
      return of.getProperties().map((each) => {
        const [name, member] = [nameFor(each.name), { key: each.name, of }];
        return { name, type: checker.getTypeOfSymbol(each), place, member, isOptional: false, role: "given" };
      });
    }
    const isOptional = node !== undefined && checker.isOptionalParameter(node);
    const isSeam =
      place >= count ||
      parts.some((part) => isService(project, part) || (node?.initializer !== undefined && isFunctionType(part))) ||
      (node?.initializer !== undefined && !contactsIn(project, node.initializer).next().done);
    const role = isSeam || (isClass && !isOptional) ? "given" : isClass ? "skipped" : "passed";
    return [{ name: nameFor(parameter.name), type, place, isOptional, role }];
  });
  const fields = injectedFieldsOf(tested).map(({ field, token }): TestInput => {
    const type = checker.getTypeAtLocation(field);
    return { name: nameFor(field.name.getText()), type, place: token, isOptional: false, role: "given" };
  });
  return [...parameters, ...fields];
}

/** The names of the members that are read while an object of the class is made. */
export function namesReadEarly(project: TypedProject, { host }: Tested): Set<string> {
  if (!ts.isClassDeclaration(host)) return new Set();
  const code = [host, ...ancestorsOf(project.checker, host)].flatMap((each) => [
    ...each.members.filter(ts.isPropertyDeclaration).flatMap(({ initializer }) => initializer ?? []),
    ...(constructorIn(each)?.body?.statements ?? []),
    ...(constructorIn(each)
      ?.parameters.map(({ name }) => name)
      .filter(ts.isObjectBindingPattern) ?? []),
  ]);
  const run = [
    ...nodesRunBy(
      project,
      code.filter((node) => !ts.isFunctionLike(node)),
    ),
  ].map(({ node }) => node);
  const isRead = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAccessExpression(parent) || ts.isBindingElement(parent) || ts.isCallExpression(parent);
  return new Set(
    run
      .filter(ts.isMemberName)
      .filter(isRead)
      .map(({ text }) => text.replace(/^[_#]+/, "")),
  );
}
