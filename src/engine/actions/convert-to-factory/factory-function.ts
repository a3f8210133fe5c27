import { StructureKind } from "ts-morph";
import { refuse } from "../../analysis/refusal";
import { capitalized } from "../../edit/names/words";
import { Companion } from "../../transforms/constructions/companion";
import { aroundClass } from "../../transforms/constructions/free-names";
import { rewriteAsCall } from "../../transforms/constructions/new-expression";
import { exportEqualsOf, isExportedBeside, type ConstructedClass } from "../../transforms/constructions/subject";
import { factoryText } from "./factory-text";

/** Adds `createX` after the class. It is a function declaration, so it can be called as soon as the class exists. */
export function addFactoryFunction(
  subject: ConstructedClass,
  askedName: string | undefined,
  result: string,
): Companion {
  const { draft, file, declaration, kept } = subject;
  refuseIfOutOfReach(subject);
  const name =
    askedName === undefined ? defaultName(subject) : subject.file.requireName(askedName, aroundClass(subject));
  const head = {
    kind: StructureKind.Function,
    name,
    isExported: isExportedBeside(draft.project, declaration),
  } as const;
  file.insertAfter(declaration, factoryText(subject, head, result));
  draft.introduce(file, name);
  subject.keepEarlyConstructions();
  const factory = new Companion(subject, name);
  for (const node of subject.movable) {
    const callee = factory.nameAt(node.expression);
    if (callee) rewriteAsCall(draft.file(node), node, callee);
    else kept.add(node, `it gets the class from a variable or a module that does not have \`${name}\``);
  }
  return factory;
}

function refuseIfOutOfReach({ name, declaration, creation }: ConstructedClass): void {
  const advice = "Use the static factory (style=static) instead.";
  if (creation.access !== "public") {
    const cause = `The constructor of ${name} is ${creation.access}, so a function outside the class cannot call it.`;
    throw refuse("hidden-constructor", creation.implementation ?? declaration.name, cause, advice);
  }
  const assignment = exportEqualsOf(declaration.getSourceFile());
  if (assignment && declaration.parent === assignment.parent) {
    throw refuse("export-equals", assignment, "A module with `export =` cannot export a factory too.", advice);
  }
}

function defaultName(subject: ConstructedClass): string {
  const noun = capitalized(subject.name);
  const name = subject.file.claimName([`create${noun}`, `make${noun}`, `new${noun}`], aroundClass(subject));
  if (name !== `create${noun}`) subject.draft.note(`\`create${noun}\` is taken, so the factory is \`${name}\`.`);
  return name;
}
