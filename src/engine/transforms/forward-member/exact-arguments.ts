// Hands arguments on exactly as they came, though some are converted: none is added as `undefined`, and none is dropped.
import { tupleText, type SpelledParameter, type SpelledSignature } from "../../edit/speller/signature";
import { block } from "../../edit/text-edit";

/** A function's statements. `result` is what it returns at the end, if anything. */
export interface Body {
  readonly steps?: readonly string[];
  readonly result?: string;
}

export const linesOf = ({ steps = [], result }: Body): string[] =>
  result === undefined ? [...steps] : [...steps, `return ${result};`];

export interface Forwarder {
  readonly parameters: readonly SpelledParameter[];
  readonly body: Body;
}

export interface Handover {
  readonly parameters: readonly SpelledParameter[];
  /** Each parameter's value, converted. */
  readonly values: readonly string[];
  /** Whether a caller may pass more arguments than are declared, as `forEach` does. */
  readonly takesAnyCount?: boolean;
  /** Keeps the parameters as they are declared, as a type guard has to. One that was left out arrives as `undefined`. */
  readonly keepsNames?: boolean;
  readonly callWith: (given: readonly string[]) => Body;
}

export const spreadName = ({ name, isRest }: SpelledParameter): string => (isRest ? `...${name}` : name);

function gatheredAs(name: string, parameters: readonly SpelledParameter[]): SpelledParameter {
  return {
    name,
    type: tupleText({ doc: "", typeParameters: "", parameters, returns: "" }),
    isOptional: false,
    isRest: true,
  };
}

export function handedOn({ parameters, values, takesAnyCount, keepsNames, callWith }: Handover): Forwarder {
  const passed = parameters.map(({ isRest }, index) => (isRest ? "..." : "") + values[index]);
  const count = parameters.findLastIndex(({ name }, index) => values[index] !== name) + 1;
  const firstOptional = parameters.findIndex(({ isOptional }) => isOptional);
  const isOpen = takesAnyCount && !parameters.at(-1)?.isRest;
  if (keepsNames || (firstOptional < 0 && !isOpen)) return { parameters, body: callWith(passed) };
  if (count === 0) return { parameters: [gatheredAs("args", parameters)], body: callWith(["...args"]) };
  const tail = count < parameters.length || isOpen ? ["...rest"] : [];
  const whole = callWith([...passed.slice(0, count), ...tail]);
  if (firstOptional < 0 || count <= firstOptional) {
    return { parameters: [...parameters.slice(0, count), gatheredAs("rest", parameters.slice(count))], body: whole };
  }
  const shorter = Array.from({ length: count - firstOptional }, (_, index) => firstOptional + index).map((length) => {
    const [lines, test] = [linesOf(callWith(passed.slice(0, length))), `if (args.length === ${length})`];
    return lines.length === 1 ? `${test} ${lines.join()}` : block(test, lines);
  });
  const names = [...parameters.slice(0, count).map(spreadName), ...tail];
  return {
    parameters: [gatheredAs("args", parameters)],
    body: { ...whole, steps: [`const [${names.join(", ")}] = args;`, ...shorter, ...(whole.steps ?? [])] },
  };
}

/** A signature that takes its arguments as one tuple, so that it can hand on just as many as it got. */
export function gathered(signature: SpelledSignature): SpelledSignature {
  return { ...signature, parameters: [gatheredAs("args", signature.parameters)] };
}
