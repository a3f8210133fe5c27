// Which classes the subject can be, and which branch each of them takes.
import { ts } from "ts-morph";
import {
  ancestorsOf,
  classesOf,
  classOfType,
  impostorOf,
  instanceTypeOf,
  isDeclaredAs,
  lookalikeOf,
  subclassesOf,
} from "../../analysis/class-family";
import { symbolOfClass } from "../../analysis/constructions";
import { writesTo } from "../../analysis/effects/effects";
import { refuse } from "../../analysis/refusal";
import { canComplete } from "../../analysis/region/exits";
import { shownType, unionParts } from "../../analysis/symbols";
import { hasModifier } from "../../analysis/syntax";
import type { TypedProject } from "../../program/typed-project";
import type { Branch, TypeSwitch } from "./chain";

type Class = ts.ClassLikeDeclaration;

/** A class that gets the method. */
export interface Heir {
  readonly declaration: Class;
  /** Undefined where the method is abstract. */
  readonly branch: Branch | undefined;
  /** The nearest base that gets it too. */
  readonly overrides: Heir | undefined;
}

export interface Dispatch {
  readonly heirs: readonly Heir[];
  /** Every class that the subject can be. */
  readonly family: readonly Class[];
  /** The interfaces among the subject's types. They have to gain the method too. */
  readonly interfaces: readonly ts.InterfaceDeclaration[];
  readonly isNullable: boolean;
}

function isEditable(project: TypedProject, node: ts.Node): boolean {
  return project.isOwn(node) && !node.getSourceFile().isDeclarationFile;
}

function isAbstract(declaration: Class): boolean {
  return hasModifier(declaration, ts.SyntaxKind.AbstractKeyword);
}

function testedClass(project: TypedProject, test: ts.Expression): Class {
  const type = project.checker.getTypeAtLocation(test);
  const declaration = type.symbol?.valueDeclaration;
  if (!declaration || !ts.isClassLike(declaration) || !isEditable(project, declaration)) {
    const cause = `\`${test.getText()}\` is not a class of the project, so it cannot gain a method.`;
    throw refuse("foreign-class", test, cause, "Handle it in a test of its own before the chain.");
  }
  if (type.getProperties().some(({ name }) => name.startsWith("__@hasInstance"))) {
    const cause = `\`${test.getText()}\` decides for itself what \`instanceof\` accepts.`;
    throw refuse("has-instance", test, cause, "Test for the classes that it accepts instead.");
  }
  return declaration;
}

/** The values that a class's tag can have. A field that is set once has its initializer's. */
function tagsOf(project: TypedProject, declaration: Class, tag: string): readonly ts.Type[] | undefined {
  const { checker } = project;
  const member = instanceTypeOf(checker, declaration).getProperty(tag);
  if (!member) return [checker.getUndefinedType()];
  const field = member.valueDeclaration;
  const isSetOnce =
    field && ts.isPropertyDeclaration(field) && field.initializer && writesTo(project, member).length === 0;
  const types = unionParts(
    isSetOnce && field.initializer ? checker.getTypeAtLocation(field.initializer) : checker.getTypeOfSymbol(member),
  );
  return types.every((type) => type.flags & ts.TypeFlags.Unit) ? types : undefined;
}

/** The branch of a class's own instances, or undefined where they need not all take the same. */
function branchOf(project: TypedProject, chain: TypeSwitch, fallback: Branch, declaration: Class): Branch | undefined {
  const { checker } = project;
  const first = (passes: (test: ts.Expression) => boolean): Branch => {
    const [branch = fallback, ...later] = chain.branches.filter(({ tests }) => tests.some(passes));
    const statementOf = ({ head }: Branch): ts.Node | undefined => chain.nodes.find(({ end }) => end >= head.end);
    const second = later.find((other) => statementOf(other) !== statementOf(branch));
    if (!second || branch.runs.some(({ code }) => !canComplete(code, { checker }))) return branch;
    const cause = `A \`${declaration.name?.text}\` passes this test as well as an earlier one, so it runs both branches.`;
    throw refuse(
      "two-branches",
      second.head,
      cause,
      "Join the tests with `else`, so that each object takes one branch.",
    );
  };
  if (!chain.tag) {
    const line = [declaration, ...ancestorsOf(checker, declaration)];
    return first((test) => line.includes(testedClass(project, test)));
  }
  const matches = (tag: ts.Type, test: ts.Expression): boolean => {
    const value = checker.getTypeAtLocation(test);
    if (value.flags & ts.TypeFlags.Unit)
      return value.isLiteral() && tag.isLiteral() ? value.value === tag.value : checker.isTypeAssignableTo(tag, value);
    throw refuse(
      "not-constant",
      test,
      `\`${test.getText()}\` is no constant, so it does not tell a class.`,
      "Compare the tag with a literal or an enum's member.",
    );
  };
  const taken = new Set(
    tagsOf(project, declaration, chain.tag.text)?.map((tag) => first((test) => matches(tag, test))),
  );
  return taken.size === 1 ? [...taken][0] : undefined;
}

/** The classes that stand at the top of what the subject can be, and the interfaces by which it knows them. */
function rootsOf(
  project: TypedProject,
  chain: TypeSwitch,
  parts: readonly ts.Type[],
): [Class[], ts.InterfaceDeclaration[]] {
  const { checker } = project;
  const tested = chain.tag
    ? []
    : chain.branches.flatMap(({ tests }) => tests).map((test) => testedClass(project, test));
  const interfaces: ts.InterfaceDeclaration[] = [];
  const roots = parts.flatMap((part) => {
    const own = classOfType(part);
    if (own && isEditable(project, own)) return [own];
    const declared = own ? undefined : part.getSymbol()?.declarations?.find(ts.isInterfaceDeclaration);
    if (declared && isEditable(project, declared)) project.cover([declared.getSourceFile().fileName]);
    const fits = (each: Class): boolean =>
      isDeclaredAs(checker, each, part.symbol) ||
      (tested.includes(each) && checker.isTypeAssignableTo(instanceTypeOf(checker, each), part));
    const implementers = declared && isEditable(project, declared) ? classesOf(project).filter(fits) : [];
    const other =
      implementers.length > 0
        ? impostorOf(
            project,
            part,
            implementers.flatMap((each) => [each, ...subclassesOf(project, each)]),
          )
        : chain.subject;
    if (declared && !other) interfaces.push(declared);
    if (!other) return implementers;
    const cause = `\`${chain.subject.getText()}\` can be ${other === chain.subject ? `of type \`${shownType(checker, part)}\`, which is no class of the project` : "this object, which is of none of the classes"}, and so would lack the method.`;
    throw refuse("not-a-class", other, cause, "Handle such values before the chain, or make a class for them.");
  });
  return [[...new Set([...roots, ...tested])], interfaces];
}

/** `fallback` is the branch of what passes no test, even if that does nothing. */
export function dispatchOf(project: TypedProject, chain: TypeSwitch, fallback: Branch): Dispatch {
  const { checker } = project;
  const type = checker.getTypeAtLocation(chain.subject);
  const all = unionParts(checker.getBaseConstraintOfType(type) ?? type);
  const parts = all.filter((part) => !(part.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)));
  const [roots, interfaces] = rootsOf(project, chain, parts);
  const family = [...new Set(roots.flatMap((root) => [root, ...subclassesOf(project, root)]))];
  const branches = new Map(family.map((each) => [each, branchOf(project, chain, fallback, each)]));
  const live = family
    .filter((each) => !isAbstract(each))
    .map((each) => {
      const branch = branches.get(each);
      if (branch) return branch;
      const cause = `The \`${chain.tag?.text}\` of a \`${symbolOfClass(checker, each).name}\` can have values that take different branches, so the class does not decide.`;
      throw refuse("tag-varies", each.name ?? each, cause, "Give each class a `readonly` tag with one value.");
    });
  const heirs: Heir[] = [];
  for (const declaration of family.toSorted(
    (a, b) => ancestorsOf(checker, a).length - ancestorsOf(checker, b).length,
  )) {
    const [overrides] = ancestorsOf(checker, declaration).flatMap((base) =>
      heirs.filter((heir) => heir.declaration === base),
    );
    const branch = live.find((each) => each === branches.get(declaration));
    if (!overrides || (branch && branch !== overrides.branch)) heirs.push({ declaration, branch, overrides });
  }
  for (const { declaration } of heirs) {
    const lookalike = lookalikeOf(project, declaration, family);
    if (!lookalike) continue;
    const cause = `This passes for a \`${declaration.name?.text}\` without being one, and would lack the new method.`;
    throw refuse("lookalike", lookalike, cause, "Construct the class here.");
  }
  return { heirs, family, interfaces, isNullable: parts.length < all.length };
}
