// Which values get a builder of their own.
import { ts } from "ts-morph";
import { classOfType } from "../../analysis/class-family";
import { constructorOf, symbolOfClass } from "../../analysis/constructions";
import { unionParts } from "../../analysis/symbols";
import { argumentCountIn, type ConstructedClass } from "../../transforms/constructions/subject";
import { isConcrete, type NamedClass } from "../../transforms/constructions/target";
import { harmOfImporting } from "../../transforms/new-import";
import { cached } from "../../workspace/cached";
import { isJavaScript } from "../../workspace/paths";
import { recipeOf, type Recipe, type BuilderValue } from "./recipe";

export interface NestedValue {
  readonly recipe: Recipe;
  /** The class with the type arguments that the value gives it. */
  readonly type: ts.Type;
}

/** The values of `root` whose type is a class of the project, and theirs in turn. Each class has one recipe. */
export function nestedValues(subject: ConstructedClass, root: Recipe): Map<BuilderValue, NestedValue> {
  const { project } = subject;
  const recipes = new Map<NamedClass, Recipe | undefined>();
  const nested = new Map<BuilderValue, NestedValue>();
  const pending = new Set([root]);
  for (const { values } of pending) {
    for (const value of values.filter(({ isRest }) => !isRest)) {
      const parts = unionParts(project.checker.getTypeOfSymbol(value.symbol));
      const [type, other] = parts.filter(({ flags }) => !(flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)));
      const declaration = type && !other ? classOfType(type) : undefined;
      if (!type || !declaration || !isConcrete(project, declaration)) continue;
      const recipe = cached(recipes, declaration, () => nestedRecipe(subject, declaration));
      if (!recipe) continue;
      nested.set(value, { recipe, type });
      pending.add(recipe);
    }
  }
  return nested;
}

function nestedRecipe(subject: ConstructedClass, declaration: NamedClass): Recipe | undefined {
  const recipe = recipeOf(subject.project, declaration);
  const obstacle = recipe && obstacleTo(subject, recipe);
  if (obstacle) subject.draft.note(`${declaration.name.text} gets no nested builder, because ${obstacle}.`);
  return obstacle ? undefined : recipe;
}

function obstacleTo(subject: ConstructedClass, { declaration, values }: Recipe): string | undefined {
  const { project, file, name } = subject;
  const creation = constructorOf(project.checker, declaration);
  if (creation.access !== "public") return `its constructor is ${creation.access}`;
  if (isJavaScript(declaration.getSourceFile().fileName)) return "it is written in JavaScript";
  if (argumentCountIn(creation) && values.some(({ isRequired }) => !isRequired)) return "it reads `arguments`";
  const symbol = symbolOfClass(project.checker, declaration);
  if (file.imports.symbol(symbol, subject.declaration) === undefined) return `the file of ${name} cannot import it`;
  const harm = harmOfImporting(file, symbol, declaration.getSourceFile());
  const consequence = harm === "cycle" ? "add an import cycle" : "run its load effects at another time";
  return harm && `loading it from the file of ${name} would ${consequence}`;
}
