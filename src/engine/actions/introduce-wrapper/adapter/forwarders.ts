// Writes the function that forwards one signature, with exactly the arguments that it is given.
import { typeArgumentsText, type Callee } from "../../../edit/forwarding";
import { freeName } from "../../../edit/names";
import {
  parameterText,
  tupleText,
  type SpelledParameter,
  type SpelledSignature,
} from "../../../edit/speller/signature";
import { block } from "../../../edit/text-edit";
import type { Overload } from "../survey/overloads";
import { isPlain } from "../survey/shape";
import type { Place } from "./adapter";
import { convert, returning } from "./conversions";
import { mentions, typeParametersIn } from "./own-types";

/** An overload with its text. */
export interface Spelled {
  readonly overload: Overload;
  readonly signature: SpelledSignature;
}

export interface Forwarder {
  readonly parameters: readonly SpelledParameter[];
  readonly lines: readonly string[];
}

export interface ForwardOptions {
  /** Whether the function declares its own types, rather than taking them from the interface. */
  readonly isTyped: boolean;
  /** Whether a caller may pass more arguments than the signature has, as `forEach` does. */
  readonly takesAnyCount?: boolean;
}

const gathered = (name: string, signature: SpelledSignature, from = 0): SpelledParameter => ({
  name,
  type: tupleText({ ...signature, parameters: signature.parameters.slice(from) }),
  isOptional: false,
  isRest: true,
});

export const convertsArguments = ({ adapter }: Place, { parameters }: Overload): boolean =>
  adapter.boundary.forwards && parameters.some(({ shape }) => !isPlain(shape));

export function forwarder(
  outer: Place,
  { overload, signature }: Spelled,
  callee: Callee,
  options: ForwardOptions,
): Forwarder {
  const place = { ...outer, generics: [...outer.generics, signature.typeParameters] };
  const isAlone = signature.parameters.length === 1 && signature.parameters[0]?.isRest;
  const isTaken = (name: string): boolean =>
    /^(result|real)$/.test(name) || (/^(args|rest)$/.test(name) && !isAlone) || mentions(callee.expression, name);
  const parameters = signature.parameters.map((next) => ({
    ...next,
    name: isTaken(next.name) ? freeName(`${next.name}Value`, isTaken) : next.name,
  }));
  const typeArguments = options.isTyped ? typeArgumentsText(signature) : "";
  const callWith = (given: readonly string[]): string[] =>
    returning(
      place,
      overload.result,
      "out",
      `${callee.isConstructor ? "new " : ""}${callee.expression}${typeArguments}(${given.join(", ")})`,
    );
  const passed = parameters.map(({ name, isRest }, index) => {
    const shape = overload.parameters[index]?.shape;
    return (isRest ? "..." : "") + (shape ? convert(place, shape, "in", name) : name);
  });
  const hasOptional = parameters.some(({ isOptional }) => isOptional);
  const count = convertsArguments(place, overload)
    ? overload.parameters.findLastIndex(({ shape }) => !isPlain(shape)) + 1
    : 0;
  const isGuard = parameters.some(
    ({ name }) => signature.returns.startsWith(`${name} is `) || signature.returns.startsWith(`asserts ${name}`),
  );
  const isExact = !hasOptional && (!options.takesAnyCount || parameters.some(({ isRest }) => isRest));
  if (isExact || isGuard) return { parameters, lines: callWith(passed) };
  if (count === 0) return { parameters: [gathered("args", signature)], lines: callWith(["...args"]) };
  const hasTail = count < parameters.length || (options.takesAnyCount === true && !parameters.at(-1)?.isRest);
  const whole = callWith([...passed.slice(0, count), ...(hasTail ? ["...rest"] : [])]);
  const required = hasOptional ? parameters.findIndex(({ isOptional }) => isOptional) : count;
  if (count <= required)
    return { parameters: [...parameters.slice(0, count), gathered("rest", signature, count)], lines: whole };
  // An argument that was left out has to stay out, rather than arrive as `undefined`.
  const names = [
    ...parameters.slice(0, count).map(({ name, isRest }) => (isRest ? `...${name}` : name)),
    ...(hasTail ? ["...rest"] : []),
  ];
  const shorter = Array.from({ length: count - required }, (_, index) => required + index).map((length) => {
    const lines = callWith(passed.slice(0, length));
    return lines.length === 1
      ? `if (args.length === ${length}) ${lines[0]}`
      : block(`if (args.length === ${length})`, lines);
  });
  return {
    parameters: [gathered("args", signature)],
    lines: [`const [${names.join(", ")}] = args;`, ...shorter, ...whole],
  };
}

export function arrowText(head: string, lines: readonly string[]): string {
  const expression = lines.length === 1 ? /^return (.*);$/.exec(lines[0] ?? "")?.[1] : undefined;
  return expression ? `${head} => ${expression}` : block(`${head} =>`, lines);
}

/** Whether the compiler could not find a signature's type arguments again from the interface alone. */
export function needsOwnTypes({ overload, signature }: Spelled): boolean {
  const given = signature.parameters.map(({ type }) => type).join();
  const isHidden = typeParametersIn([signature.typeParameters]).some(({ name }) => !mentions(given, name));
  const isGuard = / is /.test(signature.returns.replace(/<.*>/, ""));
  return isGuard || (isHidden && !isPlain(overload.result) && overload.result.kind !== "wrapped");
}

export function forwardingArrow(place: Place, spelled: Spelled, callee: Callee, options: ForwardOptions): string {
  const { parameters, lines } = forwarder(place, spelled, callee, options);
  if (!options.isTyped)
    return arrowText(`(${parameters.map(({ name, isRest }) => (isRest ? `...${name}` : name)).join(", ")})`, lines);
  const { typeParameters, returns } = spelled.signature;
  const isInferred = isPlain(spelled.overload.result)
    ? !/ is /.test(returns)
    : spelled.overload.result.kind === "wrapped";
  return arrowText(
    `${typeParameters}(${parameters.map(parameterText).join(", ")})${isInferred ? "" : `: ${returns}`}`,
    lines,
  );
}
