// Hands arguments on exactly as they came, though some are converted: none is added as `undefined`, and none is dropped.
import { tupleText, type SpelledParameter } from "../../../edit/speller/signature";
import { block } from "../../../edit/text-edit";

export interface Forwarder {
  readonly parameters: readonly SpelledParameter[];
  readonly lines: readonly string[];
}

export interface Handover {
  readonly parameters: readonly SpelledParameter[];
  /** Each parameter's value, converted. */
  readonly values: readonly string[];
  /** Whether a caller may pass more arguments than are declared, as `forEach` does. */
  readonly takesAnyCount: boolean;
  readonly callWith: (given: readonly string[]) => string[];
}

export const spreadName = ({ name, isRest }: SpelledParameter): string => (isRest ? `...${name}` : name);

function gathered(name: string, parameters: readonly SpelledParameter[]): SpelledParameter {
  return {
    name,
    type: tupleText({ doc: "", typeParameters: "", parameters, returns: "" }),
    isOptional: false,
    isRest: true,
  };
}

export function handedOn({ parameters, values, takesAnyCount, callWith }: Handover): Forwarder {
  const passed = parameters.map(({ isRest }, index) => (isRest ? "..." : "") + values[index]);
  const count = parameters.findLastIndex(({ name }, index) => values[index] !== name) + 1;
  const firstOptional = parameters.findIndex(({ isOptional }) => isOptional);
  const isOpen = takesAnyCount && !parameters.at(-1)?.isRest;
  if (firstOptional < 0 && !isOpen) return { parameters, lines: callWith(passed) };
  if (count === 0) return { parameters: [gathered("args", parameters)], lines: callWith(["...args"]) };
  const tail = count < parameters.length || isOpen ? ["...rest"] : [];
  const whole = callWith([...passed.slice(0, count), ...tail]);
  if (firstOptional < 0 || count <= firstOptional) {
    return { parameters: [...parameters.slice(0, count), gathered("rest", parameters.slice(count))], lines: whole };
  }
  const shorter = Array.from({ length: count - firstOptional }, (_, index) => firstOptional + index).map((length) => {
    const [lines, test] = [callWith(passed.slice(0, length)), `if (args.length === ${length})`];
    return lines.length === 1 ? `${test} ${lines.join()}` : block(test, lines);
  });
  const names = [...parameters.slice(0, count).map(spreadName), ...tail];
  return {
    parameters: [gathered("args", parameters)],
    lines: [`const [${names.join(", ")}] = args;`, ...shorter, ...whole],
  };
}
