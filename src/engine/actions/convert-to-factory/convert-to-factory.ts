// Puts a factory between a class and the code that constructs it, or lifts a choice between classes into one.
//
//   const sink = quiet ? new NullSink() : new FileSink(path);
//   // becomes
//   const sink = createSink(quiet, path);
//
// Hazards, each with a fixture that runs the code:
// - A function outside a class cannot name it while its static initializers run.
// - A default value has to run once, in its old order, and only where its argument is left out.
// - A constructor that reads `arguments` has to get just the arguments that were given.
// - Each caller imports the factory from the module that gave it the class, so the same modules load in the same order.
// - Code that needs more of the class than its interface keeps its `new`.
// - A lifted choice cannot wait or jump for the function around it.
// - A lifted choice evaluates each argument only in its own branch, and shares no variable that changes.
import { ts } from "ts-morph";
import { calleeName } from "../../analysis/constructions";
import { descendants, namesIn, spanOf } from "../../analysis/syntax";
import { inProjectHabit } from "../../edit/names/interface-habit";
import { interfaceNamesFor } from "../../edit/names/interface-names";
import { freeName } from "../../edit/names/words";
import { importsOf } from "../../graph/imports";
import { bindingsOf } from "../../modules/bindings";
import { keepMockedConstructions } from "../../transforms/constructions/mocked";
import { ConstructedClass, enumerationBeside } from "../../transforms/constructions/subject";
import {
  classAtCursor,
  constructionAtCursor,
  isNamedClass,
  looksConstructible,
  targetClass,
} from "../../transforms/constructions/target";
import { sourceOfName } from "../../transforms/modules/name-source";
import { declaresPublicMembers } from "../../transforms/written-members";
import { InputError } from "../../workspace/input-error";
import { isJavaScript } from "../../workspace/paths";
import type { Span } from "../../workspace/place";
import { frameworkOf } from "../../transforms/containers/frameworks";
import type { Action, Form, Merit, PlanContext, Site } from "../action";
import { choiceAt, type ClassChoice } from "./choice/find-choice";
import { liftChoice } from "./choice/lift";
import { addFactoryFunction } from "./factory-function";
import { hideClass } from "./hide-class";
import { introduceInterface, settleInferredMembers } from "./result-interface";
import { addStaticFactory } from "./static-factory";

export const convertToFactory: Action = {
  id: "convert-to-factory",
  title: "Convert to factory",
  kind: "refactor.rewrite.factory",
  summary:
    "On a class, its constructor or a `new`, adds a factory and rewrites every `new`. " +
    "On an `if`, `switch` or `?:` that chooses between classes, lifts the choice into a factory.",
  options: [
    { name: "name", type: "identifier", description: "The factory's name." },
    {
      name: "style",
      type: "choice",
      choices: ["function", "static"],
      default: "function",
      description: "A function beside the class, or a static method with the constructor hidden.",
    },
    {
      name: "interface",
      type: "identifier",
      description: "The factory returns a new interface of this name, and annotations that can use it do.",
    },
    {
      name: "hide",
      type: "boolean",
      default: "false",
      description: "With `interface`, the class is no longer exported.",
    },
  ],
  offer,
  merit,
  plan,
};

function offer(site: Site): Form[] {
  const declaration = classAtCursor(site);
  if (declaration) return classForms(site, spanOf(declaration.name), declaration.name.text, declaration.members);
  const construction = constructionAtCursor(site);
  const name = construction && calleeName(construction);
  if (construction && name && mayBeOwn(site, construction)) {
    return classForms(site, { start: construction.getStart(), end: construction.expression.end }, name.text, []);
  }
  const choice = choiceOf(site);
  return choice ? [{ title: "Convert to factory: lift this choice", span: spanOf(choice.head) }] : [];
}

/** The class at the cursor, or of the `new` there. `unseen` where only the type checker can find it. */
function classInSight(site: Site, construction: ts.NewExpression | undefined): ts.Node | "unseen" | undefined {
  if (!construction) return classAtCursor(site);
  const [name] = descendants(construction.expression, ts.isIdentifier);
  const source = name && sourceOfName(site.snapshot, name);
  if (source?.kind === "own") return source.declarations.find(isNamedClass);
  return source?.kind !== "package" && !isJavaScript(site.source.fileName) ? "unseen" : undefined;
}

function merit(site: Site, { options }: Form): Merit {
  const construction = constructionAtCursor(site);
  if (!classAtCursor(site) && !(construction && mayBeOwn(site, construction))) return "useful";
  // An error's class has the offer itself. On each `throw` it would only be in the way.
  if (construction && ts.isThrowStatement(construction.parent)) return "doubtful";
  const declaration = classInSight(site, construction);
  if (declaration === "unseen") return "useful";
  if (!declaration || !looksConstructible(declaration)) return "doubtful";
  // A container would not call the factory.
  if (!construction && frameworkOf(site, declaration)) return "doubtful";
  return options?.interface === undefined || declaresPublicMembers(declaration) ? "useful" : "doubtful";
}

function classForms(
  { snapshot, source }: Site,
  span: Span,
  className: string,
  members: readonly ts.ClassElement[],
): Form[] {
  const hidden = ts.ModifierFlags.NonPublicAccessibilityModifier | ts.ModifierFlags.Static;
  const methods = members.filter(
    (member) => ts.isMethodDeclaration(member) && !(ts.getCombinedModifierFlags(member) & hidden),
  );
  const names = interfaceNamesFor({
    provider: className,
    receivers: [],
    methods: methods.flatMap(({ name }) => (name && ts.isIdentifier(name) ? name.text : [])),
    properties: [],
  });
  const isTaken = (name: string): boolean => namesIn(source).has(name) || name === className;
  const name =
    inProjectHabit(snapshot, source.fileName, names).find((candidate) => !isTaken(candidate)) ??
    freeName(`${className}Like`, isTaken);
  return [
    { title: "Convert to factory function", span },
    { title: "Convert to factory: static method", span, options: { style: "static" } },
    { title: "Convert to factory returning an interface", span, options: { interface: name } },
  ];
}

/** Whether a `new` may name a class of the project: not a package's import, and not a global such as `Map`. */
function mayBeOwn({ snapshot, source }: Site, { expression }: ts.NewExpression): boolean {
  const [root = ""] = /[\p{ID_Continue}$]+/u.exec(expression.getText()) ?? [];
  const binding = bindingsOf(source).find(({ name }) => name === root);
  if (binding)
    return importsOf(snapshot, source.fileName).some(
      ({ specifier, target }) => specifier === binding.specifier && target,
    );
  const declares = ({ parent }: ts.Node): boolean =>
    isNamedClass(parent) ||
    ts.isModuleDeclaration(parent) ||
    ts.isVariableDeclaration(parent) ||
    ts.isBindingElement(parent);
  const isScript = !ts.isExternalModule(source) && !(root in globalThis);
  return isScript || (namesIn(source).get(root)?.some(declares) ?? false);
}

function choiceOf(site: Site): ClassChoice | undefined {
  return isJavaScript(site.source.fileName) ? undefined : choiceAt(site);
}

function plan(context: PlanContext): void {
  const { options, draft } = context;
  const [isStatic, hides] = [options.style === "static", options.hide === "true"];
  const construction = constructionAtCursor(context);
  const isOnClass = classAtCursor(context) ?? (construction && mayBeOwn(context, construction));
  const choice = isOnClass ? undefined : choiceOf(context);
  if (choice && (isStatic || hides)) {
    throw new InputError(
      `The option \`${hides ? "hide" : "style=static"}\` is for a class, and this is a choice between several.`,
    );
  }
  if (choice) return liftChoice(context, choice);
  if (hides && options.interface === undefined)
    throw new InputError("The option `hide` needs `interface`, for callers to name the result by.");
  if (hides && isStatic)
    throw new InputError("The option `hide` cannot go with `style=static`, whose callers need the class.");
  const subject = new ConstructedClass(draft, targetClass(context, "factory"));
  keepMockedConstructions(subject, "factory");
  const face = options.interface === undefined ? undefined : introduceInterface(subject, options.interface);
  const result = face?.type ?? subject.name + subject.file.speller().typeArguments(subject.declaration);
  const enumeration = isStatic || hides ? undefined : enumerationBeside(draft.project, subject.declaration);
  if (enumeration)
    draft.note(`The factory is a static method, since ${draft.lineOf(enumeration)} would see a new export.`);
  if (isStatic || enumeration) addStaticFactory(subject, options.name, result);
  else {
    const factory = addFactoryFunction(subject, options.name, result);
    if (hides && face) hideClass(subject, face.retyped, [factory, face.companion]);
  }
  if (face) settleInferredMembers(subject, face);
  subject.kept.report(draft, subject.name);
}
