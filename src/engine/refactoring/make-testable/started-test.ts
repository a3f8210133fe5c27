// The test file: a `setUp()` that makes the subject from fakes, one test of that, and a `todo` for each public method.
import { ts } from "ts-morph";
import type { PlanContext } from "../../actions/action";
import { isOperation, isPublic, publicMembers, signaturesOf } from "../../analysis/members";
import { instanceTypeOf } from "../../analysis/class-family";
import { constructorOf } from "../../analysis/constructions";
import { Unavailable } from "../../analysis/refusal";
import { symbolAt } from "../../analysis/symbols";
import { hasModifier } from "../../analysis/syntax";
import { typeArgumentsOf } from "../../analysis/types/kinds";
import { isHookName } from "../../ecosystem/view-frameworks";
import type { FileDraft } from "../../edit/file-draft";
import { kebabCase } from "../../edit/names/words";
import { block } from "../../edit/text-edit";
import { printAll } from "../../edit/writer";
import { findCrashes } from "../../graph/load/crashes";
import { testPathFor } from "../../transforms/tests/places";
import { assertIn, nameFromRunner, testRunnerFor } from "../../transforms/tests/runner";
import { nameOf } from "../../workspace/paths";
import type { Snapshot } from "../../workspace/snapshot";
import { knownFakeOf } from "./fakes";
import { testInputsOf, namesReadEarly, type TestInput } from "./inputs";
import { fakeableOf, sampleOf, type SampleSource } from "./samples";
import { isExportedByName, type Tested } from "./subject";

const placeholderText = (
  name: string,
): string => `/** Takes the place of a value that has no fake. Calling it, or any member of it, throws. */
function ${name}<T>(path: string): NonNullable<T>;
function ${name}(path: string): unknown {
  function fail(): never {
    throw new Error(\`\${path} was not given to setUp\`);
  }
  return new Proxy(fail, {
    get(target, key) {
      if (key === "then" || typeof key === "symbol" || key in target) return Reflect.get(target, key);
      return ${name}(\`\${path}.\${key}\`);
    },
  });
}`;

/** A test that exists has its own imports and mocks, so the new one gets a file of its own. */
export function freeTestPath(snapshot: Snapshot, file: string, subject: string): string {
  const usual = testPathFor(snapshot, file);
  const [ending = ""] = /(?:[.-](?:test|spec))?\.\w+$/.exec(usual) ?? [];
  const stem = usual.slice(0, -ending.length);
  if (!snapshot.exists(usual)) return usual;
  const spelled = nameOf(stem).includes("-") ? kebabCase(subject) : subject;
  const word = kebabCase(nameOf(stem)) === kebabCase(subject) ? "unit" : spelled;
  for (let number = 1; ; number++) {
    const path = `${stem}.${word}${number > 1 ? number : ""}${ending}`;
    if (!snapshot.exists(path)) return path;
  }
}

function subjectNameIn(file: FileDraft, { draft, project }: PlanContext, tested: Tested): string {
  const symbol = symbolAt(project.checker, tested.name);
  const name = isExportedByName(tested) && symbol && file.imports.symbol(symbol);
  if (name) return name;
  draft.file(tested.name).export(tested.name.parent);
  draft.note(`${tested.name.text} is now exported, so that its test can name it.`);
  return file.imports.named(tested.name.getSourceFile().fileName, tested.name.text);
}

const longestType = 60;

/** As the test can write it. `derived` takes it from the subject, for where that is long or needs an `any` or a type parameter. */
function typeOfInput({ file, isCautious }: SampleSource, { type, member }: TestInput, derived: string): string {
  const { project } = file;
  const present = type.getNonNullableType();
  const declaration = fakeableOf(file, present);
  const fake = declaration && knownFakeOf(project.snapshot, declaration);
  const speller = file.speller();
  if (member && !fake) return `${speller.type(member.of)}[${JSON.stringify(member.key)}]`;
  const parts = (fake ? typeArgumentsOf(project.checker, present) : [type]).map((part) => speller.tryType(part));
  const isOpen = speller.freeTypeParameters.size > 0 || parts.some((part) => !part || /\bany\b|\{\}/.test(part));
  const isLong = parts.join("").length > longestType && derived !== "unknown";
  if (isOpen || ((isCautious || isLong) && !fake)) return derived;
  if (!fake) return parts.join("").replace(/^\((.*)\) \| undefined$|^(.*) \| undefined$/s, "$1$2");
  const name = file.imports.named(fake.file, fake.type, { isType: true });
  return parts.length > 0 ? `${name}<${parts.join(", ")}>` : name;
}

/** An abstract class is tested through a subclass whose abstract members throw. */
function subclassText(file: FileDraft, host: ts.ClassDeclaration, base: string, name: string): string {
  const { checker } = file.project;
  const speller = file.speller();
  const isAbstract = ({ valueDeclaration }: ts.Symbol): boolean =>
    valueDeclaration !== undefined && hasModifier(valueDeclaration, ts.SyntaxKind.AbstractKeyword);
  const members = instanceTypeOf(checker, host)
    .getProperties()
    .filter(isAbstract)
    .map((member) => {
      const head = `${isPublic(member) ? "" : "protected "}${member.flags & ts.SymbolFlags.Method ? "" : "get "}`;
      const message = JSON.stringify(`${member.name} is abstract`);
      return block(`${head}${speller.memberName(member)}(): never`, [`throw new Error(${message});`]);
    });
  const head = `class ${name}${speller.typeParameters(host)} extends ${base}${speller.typeArguments(host)}`;
  return members.length > 0 ? block(head, members, "\n\n") : `${head} {}`;
}

function argumentsOf(inputs: readonly TestInput[]): string {
  const listed = inputs.filter(({ place }) => typeof place === "number");
  const used = listed.slice(0, listed.findLastIndex(({ role }) => role !== "skipped") + 1);
  const textOf = ({ name, role, member }: TestInput): string =>
    role === "skipped" ? "undefined" : member && member.key !== name ? `${member.key}: ${name}` : name;
  return [...new Set(used.map(({ place }) => place))]
    .map((place) => used.filter((input) => input.place === place))
    .map((parts) => (parts[0]?.member ? `{ ${parts.map(textOf).join(", ")} }` : parts.map(textOf).join()))
    .join(", ");
}

/** The statements that make `subject` of a class. */
function construction(
  context: PlanContext,
  file: FileDraft,
  host: ts.ClassDeclaration,
  names: { made: string; base: string },
  inputs: readonly TestInput[],
): string[] {
  const { checker } = context.project;
  const { access } = constructorOf(checker, host);
  if (access !== "public") {
    context.draft.note(
      `The constructor is ${access}, so the test reaches it through \`Reflect.construct\`, whose arguments the compiler does not check.`,
    );
    const type = host.typeParameters ? `(typeof ${names.base})["prototype"]` : names.base;
    return [`const subject: ${type} = Reflect.construct(${names.made}, [${argumentsOf(inputs)}]);`];
  }
  const made = `new ${names.made}(${argumentsOf(inputs)})`;
  const providers = inputs.flatMap(({ name, place }) => {
    const symbol = typeof place !== "number" && symbolAt(checker, place);
    const token = symbol && file.imports.symbol(symbol);
    return token ? `{ provide: ${token}, useValue: ${name} }` : [];
  });
  if (providers.length === 0) return [`const subject = ${made};`];
  const bed = file.imports.named("@angular/core/testing", "TestBed");
  return [
    `${bed}.configureTestingModule({ providers: [${providers.join(", ")}] });`,
    `const subject = ${bed}.runInInjectionContext(() => ${made});`,
  ];
}

function todosOf({ project }: PlanContext, { host, name }: Tested): string[] {
  if (!ts.isClassDeclaration(host)) return [name.text];
  const { checker } = project;
  const isOwnMethod = (member: ts.Symbol): boolean =>
    member.valueDeclaration?.parent === host &&
    !hasModifier(member.valueDeclaration, ts.SyntaxKind.AbstractKeyword) &&
    isOperation(member) &&
    signaturesOf(checker, member).length > 0;
  const symbol = symbolAt(checker, name);
  const types = [instanceTypeOf(checker, host), ...(symbol ? [checker.getTypeOfSymbol(symbol)] : [])];
  return types
    .flatMap((type) => publicMembers(checker, type).filter(isOwnMethod))
    .map((member) => ts.getNameOfDeclaration(member.valueDeclaration)?.getText() ?? member.name);
}

function suiteText(context: PlanContext, file: FileDraft, tested: Tested, subject: string, setUp: string): string {
  const runner = testRunnerFor(context.snapshot, context.source.fileName);
  const [describe, it] = ["describe", "it"].map((name) => nameFromRunner(file, runner, name));
  const isClass = ts.isClassDeclaration(tested.host);
  const made = `${setUp}().subject`;
  const check =
    runner === "vitest" || runner === "jest"
      ? `${nameFromRunner(file, runner, "expect")}(${made}).toBeInstanceOf(${isClass ? subject : "Function"});`
      : `${assertIn(file)}.ok(${made} instanceof ${isClass ? subject : "Function"});`;
  // To Mocha, a test with no body is pending.
  const todos = todosOf(context, tested).map(
    (name) => `${it}${runner === "mocha" ? "" : ".todo"}(${JSON.stringify(name)});`,
  );
  const first = `${block(`${it}("can be set up", () =>`, [check])});`;
  const parts = todos.length > 0 ? [first, todos.join("\n")] : [first];
  return `${block(`${describe}(${JSON.stringify(tested.name.text)}, () =>`, parts, "\n\n")});`;
}

/** `count`: how many parameters the subject had before any was injected. */
export function startTest(
  context: PlanContext,
  tested: Tested,
  path: string,
  count: number,
  isCautious: boolean,
): void {
  const { project, draft, snapshot, source } = context;
  const { host } = tested;
  const [crash] = findCrashes(snapshot, [source.fileName]);
  if (crash) throw new Unavailable(`${crash.message} Untangle that cycle first, and try again.`);
  const file = draft.open(path, source);
  const inputs = testInputsOf(project, tested, count);
  for (const { name } of inputs) file.names.reserve(name);
  const subject = subjectNameIn(file, context, tested);
  const [setUp, givenType, placeholder] = [
    file.claimName("setUp"),
    file.claimName("Given"),
    file.claimName("placeholder"),
  ];
  const samples: SampleSource = {
    file,
    readEarly: namesReadEarly(project, tested),
    fakeOf(declaration) {
      const fake = knownFakeOf(snapshot, declaration);
      return fake && file.imports.named(fake.file, fake.function);
    },
    placeholder: (name) => `${placeholder}(${JSON.stringify(name)})`,
    isCautious,
  };
  const isClass = ts.isClassDeclaration(host);
  const subclass =
    isClass && hasModifier(host, ts.SyntaxKind.AbstractKeyword) && file.claimName(`Test${tested.name.text}`);
  const isHidden = isClass && constructorOf(project.checker, host).access !== "public";
  const typeOf = (input: TestInput): string => {
    const list = `${isClass ? "Constructor" : ""}Parameters<typeof ${subject}>`;
    return typeOfInput(
      samples,
      input,
      isHidden || typeof input.place !== "number" ? "unknown" : `${list}[${input.place}]`,
    );
  };
  const given = inputs.filter(({ role }) => role === "given");
  const defaults = given.map(({ name, type }) => `${name} = ${sampleOf(samples, type, name)}`);
  const unfaked = given.filter(({ name }, index) => defaults[index] === `${name} = ${samples.placeholder(name)}`);
  if (unfaked.length > 0)
    draft.note(
      `In the test, a placeholder that throws when it is called stands for ${unfaked.map(({ name }) => `\`${name}\``).join(", ")}. Give \`${setUp}\` a real value where a test needs one.`,
    );
  const passed = inputs
    .filter(({ role }) => role === "passed")
    .map((input) => `${input.name}${input.isOptional ? "?" : ""}: ${typeOf(input)}`);
  const bound = given.length > 0 ? `(${passed.join(", ")}) => ${subject}(${argumentsOf(inputs)})` : subject;
  // By the rules of hooks, only a hook may call one.
  const made = !isClass && given.length > 0 && isHookName(tested.name.text) ? "useSubject" : "subject";
  const making = isClass
    ? construction(context, file, host, { made: subclass || subject, base: subject }, inputs)
    : [`const ${made} = ${bound};`];
  const parameter = given.length > 0 ? `{ ${defaults.join(", ")} }: ${givenType} = {}` : "";
  const result = `return { ${[made === "subject" ? made : `subject: ${made}`, ...given.map(({ name }) => name)].join(", ")} };`;
  file.append(
    printAll([
      ...(subclass ? [subclassText(file, host, subject, subclass)] : []),
      ...(given.length > 0
        ? [
            block(
              `interface ${givenType}`,
              given.map((input) => `${input.name}?: ${typeOf(input)};`),
            ),
          ]
        : []),
      block(`function ${setUp}(${parameter})`, [...making, result]),
      suiteText(context, file, tested, subject, setUp),
      ...(parameter.includes(`${placeholder}(`) || parameter.includes(`${placeholder}<`)
        ? [placeholderText(placeholder)]
        : []),
    ]),
  );
}
