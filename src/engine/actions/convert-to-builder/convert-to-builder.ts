// Hazards:
// - Arguments keep their order. Where stages or a spread tuple would change it, they go into constants first.
// - An option that is left out stays absent, and an options object that is handed over whole keeps its identity.
// - A nested builder's callback runs at once, but cannot `await`, and hides what the compiler had narrowed.
// - The builder cannot name its class while that class's static initializers run.
// - A constructor that reads `arguments` can tell a value that is left out from `undefined`.
// - A nested class is loaded by the builder's file, which must add no cycle and move no load effect.
import { ts } from "ts-morph";
import { extendsClauseOf } from "../../analysis/class-family";
import { isStaticCode } from "../../analysis/effects/half-made-class";
import { refuse } from "../../analysis/refusal";
import { descendants, spanOf } from "../../analysis/syntax";
import { camelCase } from "../../edit/names/words";
import { printAll } from "../../edit/writer";
import { claimStatic } from "../../transforms/constructions/free-names";
import { keepMockedConstructions } from "../../transforms/constructions/mocked";
import { addAfterFields, argumentCountIn, ConstructedClass } from "../../transforms/constructions/subject";
import { classAtCursor, looksConstructible, targetClass } from "../../transforms/constructions/target";
import { isHiddenMember } from "../../transforms/written-members";
import { frameworkOf } from "../../transforms/containers/frameworks";
import type { Action, Form, Merit, PlanContext, Site } from "../action";
import { Blueprint } from "./blueprint";
import { BuilderText, type BuilderSetting } from "./builder-text";
import { CallSites } from "./call-sites";
import { nestedValues, type NestedValue } from "./nesting";
import { recipeOf, type Recipe, type BuilderValue } from "./recipe";

export const convertToBuilder: Action = {
  id: "convert-to-builder",
  title: "Convert to builder",
  kind: "refactor.rewrite.builder",
  summary: "On a class or its constructor, adds a typed builder and rewrites every `new`.",
  options: [
    {
      name: "order",
      type: "choice",
      choices: ["any", "staged"],
      default: "any",
      description: "With `staged`, required values come in declaration order, and completion offers only the next one.",
    },
    {
      name: "nested",
      type: "boolean",
      default: "false",
      description: "A parameter whose type is a class of the project gets a builder of its own.",
    },
  ],
  offer,
  merit,
  plan,
};

function offer(site: Site): Form[] {
  const declaration = classAtCursor(site);
  if (!declaration) return [];
  const constructors = declaration.members.filter(ts.isConstructorDeclaration);
  const parameters = constructors.flatMap((constructor) => constructor.parameters);
  const inherits = constructors.length === 0 && extendsClauseOf(declaration) !== undefined;
  if (parameters.length === 0 && !inherits) return [];
  const span = spanOf(declaration.name);
  const mayNest =
    inherits || parameters.some(({ type }) => type && descendants(type, ts.isTypeReferenceNode).length > 0);
  const nested = { title: "Convert to builder, with nested builders", span, options: { nested: "true" } };
  return [{ title: "Convert to builder", span }, ...(mayNest ? [nested] : [])];
}

function merit(site: Site): Merit {
  const declaration = classAtCursor(site);
  const isHidden = declaration?.members.filter(ts.isConstructorDeclaration).some(isHiddenMember);
  if (!declaration || !looksConstructible(declaration) || isHidden) return "doubtful";
  // A container would not call the builder.
  return frameworkOf(site, declaration) ? "doubtful" : "useful";
}

function plan(context: PlanContext): void {
  const { draft, options } = context;
  const subject = new ConstructedClass(draft, targetClass(context, "builder"));
  keepMockedConstructions(subject, "builder");
  const recipe = rootRecipe(subject, ts.findAncestor(context.node, ts.isConstructorDeclaration));
  const isStaged = options.order === "staged";
  const nested = options.nested === "true" ? nestedValues(subject, recipe) : new Map<BuilderValue, NestedValue>();
  const method = claimStatic(subject, "builder", `${camelCase(subject.name)}Builder`);
  addBuilders(subject, recipe, nested, isStaged, method);
  subject.keepEarlyConstructions();
  for (const source of new Set(subject.movable.map((node) => node.getSourceFile()))) {
    new CallSites({ subject, recipe, method, isStaged, nested }, draft.file(source)).rewrite();
  }
  subject.kept.report(draft, subject.name);
}

function rootRecipe({ project, declaration, creation, name }: ConstructedClass, overload: ts.Node | undefined): Recipe {
  const at = creation.implementation ?? declaration.name;
  if (creation.access !== "public") {
    const cause = `The constructor of ${name} is ${creation.access}, so a builder outside the class cannot call it.`;
    throw refuse("hidden-constructor", at, cause, "Make it public first.");
  }
  const recipe = recipeOf(project, declaration, overload);
  if (!recipe) {
    const cause = `The constructor of ${name} takes no values, so a builder would have no steps.`;
    throw refuse("no-values", at, cause, "Use convert-to-factory instead.");
  }
  const count =
    !recipe.options &&
    recipe.values.some(({ isRequired, isRest }) => !isRequired && !isRest) &&
    argumentCountIn(creation);
  if (count) {
    const cause = `The constructor of ${name} reads \`arguments\`, and a builder passes \`undefined\` for what is left out.`;
    throw refuse("reads-arguments", count, cause, "Test the parameters for `undefined` instead.");
  }
  return recipe;
}

function addBuilders(
  subject: ConstructedClass,
  recipe: Recipe,
  nested: ReadonlyMap<BuilderValue, NestedValue>,
  isStaged: boolean,
  method: string,
): void {
  const { draft, file, declaration } = subject;
  const inner = new Map<Recipe, BuilderText>();
  const setting: BuilderSetting = {
    subject,
    isStaged,
    nestedAt: ({ value: own }) => {
      const value = nested.get(own);
      const text = value && inner.get(value.recipe);
      return value && text && { value, text };
    },
  };
  const root = new BuilderText(setting, new Blueprint(subject, recipe, false));
  for (const each of new Set([...nested.values()].map((value) => value.recipe))) {
    inner.set(each, new BuilderText(setting, new Blueprint(subject, each, true)));
  }
  const text = printAll([root, ...inner.values()].flatMap((builder) => builder.declarations()));
  // What a static initializer calls may start a chain, so then the builder has to exist first.
  if (declaration.members.some(isStaticCode)) file.insertBefore(declaration, text);
  else file.insertAfter(declaration, text);
  addAfterFields(file, declaration, root.startMethod(method));
  draft.introduce(file, root.blueprint.builder.name);
}
