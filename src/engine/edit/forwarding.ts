import { ts, type FunctionDeclarationStructure, type MethodDeclarationStructure } from "ts-morph";
import { parseText } from "../program/parse";
import { argumentsText, tupleText, type SpelledParameter, type SpelledSignature } from "./speller/signature";
import { angled } from "./speller/spelled";
import { print, signatureParts } from "./writer";

/** What a forwarding function calls: `new X`, a function, or a method of `receiver`. */
export interface Callee {
  readonly expression: string;
  readonly receiver?: string;
  readonly isConstructor?: boolean;
  /** Passed on explicitly where there is one signature, such as `<T>`. */
  readonly typeArguments?: string;
}

/** A function or method before it has a signature and a body. */
export type ForwardingHead =
  | Pick<FunctionDeclarationStructure, "kind" | "name" | "isExported">
  | Pick<MethodDeclarationStructure, "kind" | "name" | "isStatic">;

export interface Forwarding {
  readonly head: ForwardingHead;
  /** Whether the body returns nothing. */
  readonly isVoid?: boolean;
  /** Whether the result is a type guard, which has to name its parameter. */
  readonly isGuard?: boolean;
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

const rest = (type: string): SpelledParameter[] => [{ name: "args", type, isOptional: false, isRest: true }];

/** A signature that takes its arguments as one tuple, so that it can hand on just as many as it got. */
export function gathered(signature: SpelledSignature): SpelledSignature {
  return { ...signature, parameters: rest(tupleText(signature)) };
}

/** A function or method that accepts just what its signatures accept, and hands its arguments on. */
export function forwardingText({ head, signatures, keepsArgumentCount, isVoid, isGuard, body }: Forwarding): string {
  const [only] = signatures;
  if (!only || signatures.length > 1) {
    const any = { doc: "", typeParameters: "", parameters: rest("unknown[]"), returns: isVoid ? "void" : "unknown" };
    const statements = [...body(reflectedCall, "args")];
    return print({ ...head, ...signatureParts(any), overloads: signatures.map(signatureParts), statements });
  }
  const isGathered = keepsArgumentCount && !isGuard && only.parameters.some(({ isOptional }) => isOptional);
  const signature = isGathered ? gathered(only) : only;
  const args = argumentsText(signature);
  const [first] = signature.parameters;
  const statements = [...body((callee) => directCall(callee, args), first?.isRest ? first.name : `[${args}]`)];
  return print({ ...head, ...signatureParts(signature), statements });
}

/** A signature's type parameters, handed on as arguments: `<T, K>`. Inference alone may not find them again. */
export function typeArgumentsText({ typeParameters }: SpelledSignature): string {
  const [declaration] = parseText("signature.ts", `function f${typeParameters}() {}`).statements.filter(
    ts.isFunctionDeclaration,
  );
  return angled(declaration?.typeParameters?.map(({ name }) => name.text) ?? []);
}
