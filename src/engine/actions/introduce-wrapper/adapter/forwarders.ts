// Writes the function that forwards one signature, with exactly the arguments that it is given.
import { typeArgumentsText, type Callee } from "../../../edit/forwarding";
import { freeName } from "../../../edit/names";
import { parameterText, type SpelledSignature } from "../../../edit/speller/signature";
import { block } from "../../../edit/text-edit";
import type { Overload } from "../survey/overloads";
import { isPlain } from "../survey/shape";
import type { Place } from "./adapter";
import { convert, returning } from "./conversions";
import { handedOn, spreadName, type Forwarder } from "./exact-arguments";
import { mentions, typeParametersIn } from "./own-types";

/** An overload with its text. */
export interface Spelled {
  readonly overload: Overload;
  readonly signature: SpelledSignature;
}

export interface ForwardOptions {
  /** Whether the function declares its own types, rather than taking them from the interface. */
  readonly isTyped: boolean;
  /** Whether a caller may pass more arguments than the signature has, as `forEach` does. */
  readonly takesAnyCount?: boolean;
}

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
  const values = parameters.map(({ name }, index) => {
    const shape = overload.parameters[index]?.shape;
    return shape ? convert(place, shape, "in", name) : name;
  });
  // A type guard has to name its parameter.
  const isGuard = parameters.some(
    ({ name }) =>
      signature.returns.replace(/^asserts /, "").split(" ")[0] === name && / is |^asserts /.test(signature.returns),
  );
  if (isGuard)
    return {
      parameters,
      lines: callWith(parameters.map(({ isRest }, index) => (isRest ? "..." : "") + values[index])),
    };
  return handedOn({ parameters, values, callWith, takesAnyCount: options.takesAnyCount ?? false });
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
  if (!options.isTyped) return arrowText(`(${parameters.map(spreadName).join(", ")})`, lines);
  const { typeParameters, returns } = spelled.signature;
  const isInferred = isPlain(spelled.overload.result)
    ? !/ is /.test(returns)
    : spelled.overload.result.kind === "wrapped";
  return arrowText(
    `${typeParameters}(${parameters.map(parameterText).join(", ")})${isInferred ? "" : `: ${returns}`}`,
    lines,
  );
}
