export interface SpelledParameter {
  readonly name: string;
  readonly type: string;
  readonly isOptional: boolean;
  readonly isRest: boolean;
  /** A default value, which only a function with a body can have. With one, `type` may be empty. */
  readonly initializer?: string;
}

/** A signature as text for one file. A default value has become `?`, or `| undefined` before a required parameter. */
export interface SpelledSignature {
  /** The doc comment and a line break, or nothing. */
  readonly doc: string;
  /** With their angle brackets, or nothing. */
  readonly typeParameters: string;
  /** The type of a declared `this` parameter. */
  readonly thisType?: string;
  readonly parameters: readonly SpelledParameter[];
  readonly returns: string;
  /** Whether `returns` names a parameter, as `value is Book` does. */
  readonly isGuard?: boolean;
}

export function parameterText({ name, type, isOptional, isRest, initializer }: SpelledParameter): string {
  if (initializer !== undefined) return `${name}${type && `: ${type}`} = ${initializer}`;
  return `${isRest ? "..." : ""}${name}${isOptional ? "?" : ""}: ${type}`;
}

export function parametersText({ parameters, thisType }: SpelledSignature): string {
  return [...(thisType ? [`this: ${thisType}`] : []), ...parameters.map(parameterText)].join(", ");
}

/** `<T>(a: A): R`, or with `" => "` a function type. */
export function signatureText(signature: SpelledSignature, arrow = ": "): string {
  return `${signature.typeParameters}(${parametersText(signature)})${arrow}${signature.returns}`;
}

/** The arguments of a call, as a tuple type: `[id: number, note?: string]`. */
export function tupleText({ parameters }: SpelledSignature): string {
  const [first] = parameters;
  return first?.isRest ? first.type : `[${parameters.map(parameterText).join(", ")}]`;
}

/** The parameters, handed on as arguments: `a, b, ...rest`. */
export function argumentsText({ parameters }: SpelledSignature): string {
  return parameters.map(({ name, isRest }) => (isRest ? `...${name}` : name)).join(", ");
}
