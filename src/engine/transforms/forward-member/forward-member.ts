// Writes a member that forwards to an inner object:
//
//   find(...args: [id: string, full?: boolean]): Book { return this.inner.find(...args); }
//   get size(): number { return this.inner.size; }
//
// A method hands on exactly the arguments that it got, and a property is read anew each time. `converting` writes the
// same where values are converted on their way.
import { Scope, StructureKind, type FunctionDeclarationStructure, type MethodDeclarationStructure } from "ts-morph";
import type { FileDraft } from "../../edit/file-draft";
import type { SpelledSignature } from "../../edit/speller/signature";
import { print, signatureParts, type Code, type SignatureParts } from "../../edit/writer";
import { optionsToWrite } from "../../program/holders";
import { handedOn, linesOf, type Body } from "./exact-arguments";

/** What a forwarding function calls: `new X`, a function, or a method of `receiver`. */
export interface CallTarget {
  readonly expression: string;
  readonly receiver?: string;
  readonly isConstructor?: boolean;
  /** Passed on explicitly where there is one signature, such as `<T>`. */
  readonly typeArguments?: string;
}

export interface Forwarding {
  readonly signatures: readonly SpelledSignature[];
  /** Whether an argument that was left out has to stay out, rather than arrive as `undefined`. */
  readonly keepsArgumentCount?: boolean;
  /** `call` writes a call with the arguments that came. */
  body(call: (callee: CallTarget) => string): Body;
}

export function callText(
  { expression, isConstructor, typeArguments = "" }: CallTarget,
  given: readonly string[],
): string {
  return `${isConstructor ? "new " : ""}${expression}${typeArguments}(${given.join(", ")})`;
}

/** No one call fits all overloads, and `Reflect` is the one way to make it with no cast. */
function reflectedCall({ expression, receiver = "undefined", isConstructor }: CallTarget): string {
  return isConstructor ? `Reflect.construct(${expression}, args)` : `Reflect.apply(${expression}, ${receiver}, args)`;
}

/** The parts of a function or method that accepts just what its signatures accept, and hands its arguments on. */
function forwardingParts({
  signatures,
  keepsArgumentCount,
  body,
}: Forwarding): SignatureParts & { overloads?: SignatureParts[]; statements: string[] } {
  const [only] = signatures;
  if (!only || signatures.length > 1) {
    const whole = body(reflectedCall);
    const parameters = [{ name: "args", type: "unknown[]", isOptional: false, isRest: true }];
    const returns = whole.result === undefined ? "void" : "unknown";
    return {
      ...signatureParts({ doc: "", typeParameters: "", parameters, returns }),
      overloads: signatures.map(signatureParts),
      statements: linesOf(whole),
    };
  }
  const forwarder = handedOn({
    parameters: only.parameters,
    values: only.parameters.map(({ name }) => name),
    keepsNames: !keepsArgumentCount || only.isGuard,
    callWith: (given) => body((callee) => callText(callee, given)),
  });
  return { ...signatureParts({ ...only, parameters: forwarder.parameters }), statements: linesOf(forwarder.body) };
}

/** A function or method before it has a signature and a body. */
export type ForwardingHead =
  | Pick<FunctionDeclarationStructure, "kind" | "name" | "isExported">
  | Pick<MethodDeclarationStructure, "kind" | "name" | "isStatic">;

export function forwardingText({ head, ...forwarding }: Forwarding & { readonly head: ForwardingHead }): string {
  return print({ ...head, ...forwardingParts(forwarding) });
}

export function forwardingMethod(name: string, forwarding: Forwarding): MethodDeclarationStructure {
  return { kind: StructureKind.Method, name, ...forwardingParts(forwarding) };
}

/** A method whose key the compiler knows only as some string or symbol. `key` is an expression. */
export function computedMethod(key: string, receiver: string): MethodDeclarationStructure {
  const callee = { expression: `Reflect.get(${receiver}, ${key})`, receiver };
  return forwardingMethod(`[${key}]`, { signatures: [], body: (call) => ({ result: call(callee) }) });
}

/** The inner method itself, bound. It serves all overloads at once, and is missing where the inner one is. */
export function boundText({ expression, receiver = "undefined" }: CallTarget, mayBeMissing: boolean): string {
  return `${expression}${mayBeMissing ? "?" : ""}.bind(${receiver})`;
}

export function getter(name: string, body: Body, returnType?: string): Code {
  return { kind: StructureKind.GetAccessor, name, returnType, statements: linesOf(body) };
}

/** Assigns `value`, an expression of the parameter of that name, to the inner member. */
export function setter(
  name: string,
  { expression }: CallTarget,
  { type, value = "value" }: { type?: string; value?: string },
): Code {
  return {
    kind: StructureKind.SetAccessor,
    name,
    parameters: [{ name: "value", type }],
    statements: [`${expression} = ${value};`],
  };
}

/** The field that holds the inner object, and the constructor that takes it. */
export function innerField(file: FileDraft, name: string, type: string, statements: readonly string[]): Code[] {
  const field = { name, type, scope: Scope.Protected, isReadonly: true };
  if (!optionsToWrite(file.project.snapshot, file.path).erasableSyntaxOnly)
    return [{ kind: StructureKind.Constructor, parameters: [field], statements: [...statements] }];
  return [
    { kind: StructureKind.Property, ...field },
    {
      kind: StructureKind.Constructor,
      parameters: [{ name, type }],
      statements: [`this.${name} = ${name};`, ...statements],
    },
  ];
}
