// What stands between a class or function and its unit test, as plain data that outlives the steps.
import { ts } from "ts-morph";
import { ancestorsOf, subclassesOf } from "../../analysis/class-family";
import { constructionOf, contactsIn, kindOfClass, type Contact } from "../../analysis/effects/outside";
import { textOfPath } from "../../analysis/name-paths";
import { unionParts } from "../../analysis/symbols";
import { descendants } from "../../analysis/syntax";
import { hasBehaviour, isClassInstance, isGlobal, nameSymbolOf, passesThrough } from "../../analysis/types/kinds";
import type { TypedProject } from "../../program/typed-project";
import { isStatic, isWithinReach, partOf } from "../../transforms/add-parameter/host";
import { cached } from "../../workspace/cached";
import { injectedFieldsOf, isHardWiredIn, parametersOfTested, topLevelHostsIn, type Tested } from "./subject";

export interface HardWired {
  /** As the code spells it: `Date.now`, the class of a `new`, or a parameter. */
  readonly name: string;
  /** What it stands for, in words. */
  readonly kind: string;
  readonly form: "mention" | "construction" | "parameter";
  /** The file's functions through which it is reached. */
  readonly helpers: readonly string[];
  /** The public static method that uses it, and so takes it as a parameter of its own. */
  readonly method?: string;
  /** Why no seam of the subject could hold it. */
  readonly outOfReach?: string;
}

/** A type that a test cannot write as an object literal, or only at great length. */
function isWhole(project: TypedProject, type: ts.Type): boolean {
  const declaration = nameSymbolOf(type)?.declarations?.[0];
  if (!declaration || !hasBehaviour(project.checker, type) || passesThrough(project.checker, type)) return false;
  return project.isOwn(declaration) ? isClassInstance(type) : !isGlobal(declaration);
}

/** The arguments of `super(…)`, where the base is the project's and a narrower type would reach its other subclasses. */
function handedToSharedBase(project: TypedProject, { host }: Tested): string[] {
  const [base] = ts.isClassDeclaration(host) ? ancestorsOf(project.checker, host) : [];
  if (!base || !project.isOwn(base) || subclassesOf(project, base).length < 2) return [];
  return descendants(host, ts.isCallExpression)
    .filter(({ expression }) => expression.kind === ts.SyntaxKind.SuperKeyword)
    .flatMap((call) => call.arguments.map((each) => each.getText()));
}

function wideParametersOf(project: TypedProject, tested: Tested): HardWired[] {
  const { checker } = project;
  const names = [...parametersOfTested(tested), ...injectedFieldsOf(tested).map(({ field }) => field)].flatMap(
    ({ name }): ts.Node[] => (ts.isObjectBindingPattern(name) ? name.elements.map((each) => each.name) : [name]),
  );
  const handedUp = handedToSharedBase(project, tested);
  return names.filter(ts.isMemberName).flatMap((name) => {
    const whole = unionParts(checker.getTypeAtLocation(name)).find((part) => isWhole(project, part));
    const kind = `a whole ${whole && nameSymbolOf(whole)?.name}`;
    const outOfReach = handedUp.includes(name.text)
      ? "It is handed to a base class that others share. Make that testable first."
      : undefined;
    return whole ? [{ name: name.text, kind, form: "parameter", helpers: [], outOfReach }] : [];
  });
}

function basesOf(project: TypedProject, { host }: Tested): HardWired[] {
  const [base] = ts.isClassDeclaration(host) ? ancestorsOf(project.checker, host) : [];
  const kind = base && kindOfClass(project, base);
  if (!kind || !base.name) return [];
  const outOfReach = "It is the base class. Make that testable too.";
  return [{ name: base.name.text, kind, form: "mention", helpers: [], outOfReach }];
}

/** The parameters to narrow come first. A construction goes before the rest, as it may take those along. */
export function hardWiredIn(project: TypedProject, tested: Tested): HardWired[] {
  const { host } = tested;
  const functions = topLevelHostsIn(host.getSourceFile()).filter((each) => !ts.isClassDeclaration(each.host));
  const found = new Map<string, Omit<HardWired, "helpers"> & { helpers: string[] }>();
  const add = (contact: Contact, route: readonly string[], { method, outOfReach }: Partial<HardWired> = {}): void => {
    const name = textOfPath(contact.path);
    const helper = functions.find((each) => each.name.text === name);
    if (helper?.host === host || route.includes(name)) return;
    if (helper && !outOfReach) {
      // Each route is followed, since each helper on it has to pass the dependency on.
      for (const inner of contactsOf(helper.host)) if (inner.kind !== "a log") add(inner, [...route, name], { method });
      return;
    }
    const form: HardWired["form"] = constructionOf(contact.path) ? "construction" : "mention";
    const key = `${form} ${name} ${method} ${outOfReach}`;
    const entry = cached(found, key, () => ({ name, kind: contact.kind, form, helpers: [], method, outOfReach }));
    entry.helpers.push(...route.filter((each) => !entry.helpers.includes(each)));
  };
  const known = new Map<ts.Node, Contact[]>();
  const contactsOf = (code: ts.Node): Contact[] =>
    cached(known, code, () => [
      ...new Map([...contactsIn(project, code)].map((each) => [textOfPath(each.path), each])).values(),
    ]);
  for (const contact of contactsIn(project, host)) {
    const part = partOf(host, contact.path);
    if (isHardWiredIn(host, contact.path)) add(contact, []);
    if (!part || !isStatic(part)) continue;
    // A hidden one is reached only through the members that name it, and is injected there.
    if (ts.getCombinedModifierFlags(part as ts.Declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) continue;
    if (ts.isMethodDeclaration(part)) {
      if (isWithinReach(part, contact.path)) add(contact, [], { method: part.name.getText() });
    } else
      add(contact, [], { outOfReach: "A static member holds it, which no parameter can reach. Make that a method." });
  }
  const inCode = [...found.values()];
  return [
    ...wideParametersOf(project, tested),
    ...inCode.filter(({ form }) => form === "construction"),
    ...inCode.filter(({ form }) => form === "mention"),
    ...basesOf(project, tested),
  ];
}

/** Whether a name of `only` or `except` means a dependency. `Date` covers `Date.now`, and a helper what it reaches. */
export function isMeant({ name, helpers }: HardWired, given: string): boolean {
  const wanted = given.replace(/^(?:new\s+|this\.)|\(\)$/g, "");
  return `${name}.`.startsWith(`${wanted}.`) || wanted.startsWith(`${name}.`) || helpers.includes(wanted);
}
