import { Scope, StructureKind, ts } from "ts-morph";
import { extendsClauseOf } from "../../analysis/class-family";
import { constructorOf } from "../../analysis/constructions";
import { expressionOf } from "../../analysis/effects/evaluation";
import { unionParts } from "../../analysis/symbols";
import { capitalized } from "../../edit/names/words";
import { argumentsText } from "../../edit/speller/signature";
import { print, signatureParts } from "../../edit/writer";
import { claimStatic, requireStatic } from "../../transforms/constructions/free-names";
import { rewriteAsCall } from "../../transforms/constructions/new-expression";
import { distinctSignatures, spelledConstructor } from "../../transforms/constructions/signatures";
import { addAfterFields, type ConstructedClass } from "../../transforms/constructions/subject";
import { gathered } from "../../transforms/forward-member/exact-arguments";
import { isJavaScript } from "../../workspace/paths";
import { countsArguments, factoryText } from "./factory-text";

interface Obstacle {
  readonly at: ts.Node;
  /** What the code there does. */
  readonly because: string;
}

/** Adds `X.create`. A method exists before any static initializer runs, so those can call it too. */
export function addStaticFactory(subject: ConstructedClass, askedName: string | undefined, result: string): void {
  const { draft, file, creation } = subject;
  const name =
    askedName === undefined
      ? claimStatic(subject, "create", `create${capitalized(subject.name)}`)
      : requireStatic(subject, askedName);
  for (const node of subject.movable) rewriteAsCall(draft.file(node), node, `${node.expression.getText()}.${name}`);
  if (creation.access === "public") {
    const obstacle = obstacleToHiding(subject);
    if (obstacle) draft.note(`The constructor stays public, because ${draft.lineOf(obstacle.at)} ${obstacle.because}.`);
    else hideConstructor(subject);
  }
  const [heir] = subject.uses.subclasses;
  if (heir)
    draft.note(`Subclasses inherit \`${name}\`, as at ${draft.lineOf(heir)}. On them too it makes a ${subject.name}.`);
  addAfterFields(
    file,
    subject.declaration,
    factoryText(subject, { kind: StructureKind.Method, name, isStatic: true }, result),
  );
  draft.introduce(file, name);
}

function hideConstructor(subject: ConstructedClass): void {
  const { file, declaration, creation, uses } = subject;
  const access = uses.subclasses.length > 0 ? Scope.Protected : Scope.Private;
  for (const constructor of declaration.members.filter(ts.isConstructorDeclaration)) {
    const written = constructor.modifiers?.find(({ kind }) => kind === ts.SyntaxKind.PublicKeyword);
    if (written) file.replace(written, access);
    else file.insert(constructor.getStart(), `${access} `);
  }
  if (!creation.isOwn) addConstructor(subject, declaration, access);
  // They would inherit a constructor that their own callers cannot reach.
  for (const heir of heirsOf(subject)) addConstructor(subject, heir, undefined);
}

function heirsOf({ project, uses }: ConstructedClass): ts.ClassLikeDeclaration[] {
  return uses.subclasses.filter((subclass) => !constructorOf(project.checker, subclass).isOwn);
}

function addConstructor(subject: ConstructedClass, owner: ts.ClassLikeDeclaration, scope: Scope | undefined): void {
  const file = subject.draft.file(owner);
  const [signature] = distinctSignatures(subject.project.checker, owner);
  if (!signature) return;
  const spelled = spelledConstructor(file, owner, signature, file.speller(owner));
  const isGathered = countsArguments(subject) && spelled.parameters.some(({ isOptional }) => isOptional);
  const own = isGathered ? gathered(spelled) : spelled;
  const statements = extendsClauseOf(owner) ? [`super(${argumentsText(own)});`] : [];
  const { parameters } = signatureParts(own);
  addAfterFields(file, owner, print({ kind: StructureKind.Constructor, scope, parameters, statements }));
}

/** What needs the constructor to be public. */
function obstacleToHiding(subject: ConstructedClass): Obstacle | undefined {
  const { project, declaration, creation, uses, kept } = subject;
  const { checker } = project;
  const heirs = heirsOf(subject);
  const gaining = creation.isOwn ? heirs : [declaration, ...heirs];
  const isOutside = (node: ts.Node): boolean => !ts.findAncestor(node, (around) => around === declaration);
  const obstacles: [ts.Node | undefined, string][] = [
    [kept.all.map(([node]) => node).find(isOutside), "still constructs the class"],
    [uses.values.find((value) => mayConstruct(checker, value)), "hands the class to code that may construct it"],
    [uses.references.find((name) => needsConstructorType(checker, name)), "needs the type of a public constructor"],
    [
      [declaration, ...heirs].flatMap((each) => ts.getDecorators(each) ?? [])[0],
      "has a decorator that may construct it",
    ],
    [heirs.find((heir) => !takesTypedCode(heir)), "extends the class where no constructor can be added"],
    [gaining.find((each) => distinctSignatures(checker, each).length > 1), "inherits an overloaded constructor"],
  ];
  return obstacles.flatMap(([at, because]) => (at ? [{ at, because }] : []))[0];
}

function takesTypedCode(node: ts.Node): boolean {
  const source = node.getSourceFile();
  return !source.isDeclarationFile && !isJavaScript(source.fileName);
}

function mayConstruct(checker: ts.TypeChecker, value: ts.Expression): boolean {
  const { parent } = value;
  if (ts.isBinaryExpression(parent) && /^[!=]==?$/.test(parent.operatorToken.getText())) return false;
  const expected = checker.getContextualType(value);
  const canConstruct = (type: ts.Type): boolean =>
    Boolean(type.flags & ts.TypeFlags.Instantiable) || type.getConstructSignatures().length > 0;
  return !expected || unionParts(expected).some(canConstruct);
}

/** `InstanceType<typeof X>`, or a call of an inherited `static find<T>(this: new () => T)`. */
function needsConstructorType(checker: ts.TypeChecker, name: ts.Node): boolean {
  const query = ts.findAncestor(name, ts.isTypeQueryNode);
  if (query) return ts.isTypeReferenceNode(query.parent);
  const access = expressionOf(name).parent;
  if (!ts.isPropertyAccessExpression(access)) return false;
  return checker
    .getTypeAtLocation(access)
    .getCallSignatures()
    .some(({ thisParameter }) => thisParameter !== undefined);
}
