import type { FileDraft } from "../../edit/file-draft";
import { freeName } from "../../edit/names";
import { block } from "../../edit/text-edit";
import { exportKeywordIn, usesThisType, type Subject } from "../../transforms/named-type";
import { callTypeOf, fakeMembers, type FakeMember } from "./members";

interface Names {
  readonly function: string;
  readonly type: string;
}

/** The fake's private helpers by name, each above those that it needs. */
function helpersFor({ reference, declaration, type }: Subject, isWritable: boolean): Record<string, string> {
  const key = `keyof ${reference}`;
  // Every object seems to give `toString` and its kin.
  const isGiven = type.getProperties().some(({ name }) => name in Object.prototype)
    ? "(name in {} ? Object.keys(overrides).includes(String(name)) : name in overrides)"
    : "name in overrides";
  const part = `Pick<Required<${reference}>, Name>`;
  return {
    chained: block(`function chained<Result>(result: Result): Result | ${reference}`, [
      "return real && Object.is(result, real) ? fake : result;",
    ]),
    forward: block("function forward(name: keyof typeof calls, args: unknown[])", [
      "const source = called(name, args);",
      "return Reflect.apply(source[name], source, args);",
    ]),
    called: block("function called<Name extends keyof typeof calls>(name: Name, args: unknown[])", [
      "const log: unknown[] = calls[name];",
      "log.push(args);",
      "return sourceOf(name);",
    ]),
    sourceOf: block(`function sourceOf<Name extends ${key}>(name: Name): ${part}`, [
      "const source = find(name);",
      `const answers = (found: unknown): found is ${part} => found !== undefined;`,
      "if (answers(source)) return source;",
      `throw new Error(\`${declaration.name.text}.\${String(name)} was not given to the fake\`);`,
    ]),
    targetOf: block(`function targetOf(name: ${key}): Partial<${reference}>`, [
      "return real && find(name) === real ? real : written;",
    ]),
    find: block(`function find(name: ${key}): Partial<${reference}> | undefined`, [
      ...(isWritable ? ["if (Object.getOwnPropertyDescriptor(written, name)) return written;"] : []),
      `return ${isGiven} ? overrides : real;`,
    ]),
  };
}

/** An object that can also be called has to be a function, with the members behind it. */
function callableLines(subject: Subject, fakeType: string, literal: string, logName: string): string[] {
  return [
    `const members: Pick<${fakeType}, keyof ${fakeType}> = ${literal};`,
    block("const invoke = (...args: unknown[]) =>", [
      `const log: unknown[] = calls.${logName};`,
      "log.push(args);",
      'const source: unknown = typeof overrides === "function" ? overrides : real;',
      `if (typeof source !== "function") throw new Error("${subject.declaration.name.text} was called, but no function was given to the fake");`,
      "return Reflect.apply(source, undefined, args);",
    ]) + ";",
    `const fake: ${fakeType} = Object.setPrototypeOf(invoke, Object.setPrototypeOf(members, Function.prototype));`,
  ];
}

export function fakeText(file: FileDraft, subject: Subject, names: Names, note: (text: string) => void): string {
  const { reference, type, typeParameters, typeArguments } = subject;
  const isMember = (name: string): boolean => type.getProperty(name) !== undefined;
  const record = isMember("calls") ? freeName("recordedCalls", isMember) : "calls";
  if (record !== "calls") note(`The interface has a member \`calls\`, so the fake records its calls in \`${record}\`.`);
  const hasIndex = file.project.checker.getIndexInfosOfType(type).length > 0;
  if (hasIndex) note("The fake has the interface's named members. It does not forward other keys.");

  const members = fakeMembers(
    file,
    subject,
    new Set([
      "overrides",
      "real",
      "calls",
      "written",
      "fake",
      "members",
      "invoke",
      ...Object.keys(helpersFor(subject, false)),
    ]),
  );
  const isCallable = type.getCallSignatures().length > 0;
  const invoked: Pick<FakeMember, "name" | "callType"> | undefined = isCallable
    ? { name: freeName("invoke", isMember), callType: callTypeOf(file, subject, type.getCallSignatures()) }
    : undefined;
  const logged = [...members.filter(({ callType }) => callType), ...(invoked ? [invoked] : [])];

  const ownCode = members.map(({ entry, helper = "" }) => entry + helper).join("");
  const isWritable = ownCode.includes("targetOf(");
  let code = ownCode;
  const helpers = Object.entries(helpersFor(subject, isWritable)).flatMap(([name, text]) => {
    if (!new RegExp(`[ (]${name}\\(`).test(code)) return [];
    code += text;
    return isCallable ? text.replaceAll("keyof typeof calls", `Exclude<keyof typeof calls, "${invoked?.name}">`) : text;
  });

  const fakeType = names.type + typeArguments;
  const recordEntry = record === "calls" ? record : `${record}: calls`;
  const entries = members.map(({ entry }) => entry);
  // An index signature would hold `calls` to its own type too.
  const isJoined = type.getStringIndexType() !== undefined;
  const literal = isJoined
    ? `Object.assign<${reference}, { ${record}: typeof calls }>(${block("", entries)}, { ${recordEntry} })`
    : block("", [`${recordEntry},`, ...entries]);
  const making = invoked
    ? callableLines(subject, fakeType, literal, invoked.name)
    : [`const fake: ${fakeType} = ${literal};`];
  const state = [
    `const calls: ${fakeType}["${record}"] = ${logged.length > 0 ? `{ ${logged.map(({ name }) => `${name}: []`).join(", ")} }` : "{}"};`,
    ...(isWritable ? [`const written: Partial<${reference}> = {};`] : []),
    ...making,
    "return fake;",
  ];

  // With `Pick`, a method that returns `this` may return any object of the interface, not only a fake.
  const base = !isCallable && mentionsThis(file, subject) ? `Pick<${reference}, keyof ${reference}>` : reference;
  const recordType = [
    `/** The arguments of each call so far. */`,
    `${block(
      `readonly ${record}:`,
      logged.map(({ name, callType }) => `${name}: ${callType}[];`),
    )};`,
  ];
  const keyword = exportKeywordIn(file);
  const head = `function ${names.function}${typeParameters}(overrides: Partial<${reference}> = {}, real?: ${reference}): ${fakeType}`;
  return [
    isJoined
      ? `${block(`${keyword}type ${names.type}${typeParameters} = ${base} &`, recordType)};`
      : block(`${keyword}interface ${names.type}${typeParameters} extends ${base}`, recordType),
    "/** A member that `overrides` leaves out goes to `real`, or throws if there is none. */\n" +
      block(keyword + head, [state.join("\n"), ...members.flatMap(({ helper }) => helper ?? []), ...helpers], "\n\n"),
  ].join("\n\n");
}

function mentionsThis({ project }: FileDraft, { type }: Subject): boolean {
  return type.getProperties().some((member) => usesThisType(project.checker, member));
}
