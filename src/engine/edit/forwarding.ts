import { ts } from "ts-morph";
import { parseText } from "../program/parse";
import { argumentsText, signatureText, tupleText, type SpelledSignature } from "./speller/signature";
import { angled } from "./speller/spelled";
import { block } from "./text-edit";

/** What a forwarding function calls: `new X`, a function, or a method of `receiver`. */
export interface Callee {
  readonly expression: string;
  readonly receiver?: string;
  readonly isConstructor?: boolean;
  /** Passed on explicitly where there is one signature, such as `<T>`. */
  readonly typeArguments?: string;
}

export interface Forwarding {
  /** What stands before each signature, such as `export function span` or `static create`. */
  readonly head: string;
  readonly signatures: readonly SpelledSignature[];
  /** Whether an argument that was left out has to stay out, rather than arrive as `undefined`. */
  readonly keepsArgumentCount?: boolean;
  /** The body's lines. `call` writes a call with the arguments that came; `args` is an array of them. */
  body(call: (callee: Callee) => string, args: string): readonly string[];
}

function directCall({ expression, isConstructor, typeArguments = "" }: Callee, args: string): string {
  return `${isConstructor ? "new " : ""}${expression}${typeArguments}(${args})`;
}

/** No one call fits all overloads, and `Reflect` is the one way to make it with no cast. */
export function reflectedCall({ expression, receiver = "undefined", isConstructor }: Callee): string {
  return isConstructor ? `Reflect.construct(${expression}, args)` : `Reflect.apply(${expression}, ${receiver}, args)`;
}

/** A function or method that accepts just what its signatures accept, and hands its arguments on. */
export function forwardingText({ head, signatures, keepsArgumentCount, body }: Forwarding): string {
  const [only] = signatures;
  if (!only || signatures.length > 1) {
    const overloads = signatures.map((signature) => `${signature.doc}${head}${signatureText(signature)};`);
    const lines = body(reflectedCall, "args");
    const result = lines.some((line) => /\breturn\b/.test(line)) ? "unknown" : "void";
    return [...overloads, block(`${head}(...args: unknown[]): ${result}`, lines)].join("\n");
  }
  // A type guard has to name its parameter.
  const isGuard = only.parameters.some(({ name }) =>
    new RegExp(`^(asserts )?${name.replaceAll("$", "\\$")}( is |$)`).test(only.returns),
  );
  const isGathered = keepsArgumentCount && !isGuard && only.parameters.some(({ isOptional }) => isOptional);
  const gathered = { name: "args", type: tupleText(only), isOptional: false, isRest: true };
  const signature = isGathered ? { ...only, parameters: [gathered] } : only;
  const args = argumentsText(signature);
  const array = /^\.\.\.[^,]+$/.test(args) ? args.slice(3) : `[${args}]`;
  return (
    only.doc +
    block(
      head + signatureText(signature),
      body((callee) => directCall(callee, args), array),
    )
  );
}

/** A signature's type parameters, handed on as arguments: `<T, K>`. Inference alone may not find them again. */
export function typeArgumentsText({ typeParameters }: SpelledSignature): string {
  const [declaration] = parseText("signature.ts", `function f${typeParameters}() {}`).statements.filter(
    ts.isFunctionDeclaration,
  );
  return angled(declaration?.typeParameters?.map(({ name }) => name.text) ?? []);
}
