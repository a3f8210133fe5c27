// How Angular provides a value that is no class: a token with a factory, read by `inject()`.

export interface TokenCode {
  /** `InjectionToken` and `inject`, as the file names them. */
  readonly imported: (name: string) => string;
  readonly token: string;
  /** Empty in JavaScript. */
  readonly type: string;
  readonly factory: string;
}

/** A service of the platform's injector cannot see the root's tokens. */
export function tokenValue({ imported, token, type, factory }: TokenCode, decorators: string): string {
  const scope = /\bprovidedIn:\s*["']platform/.test(decorators) ? "platform" : "root";
  const options = `{ providedIn: "${scope}", factory: ${factory} }`;
  return `new ${imported("InjectionToken")}${type && `<${type}>`}("${token}", ${options})`;
}

export const tokenRead = ({ imported, token }: TokenCode): string => `${imported("inject")}(${token})`;

/** A function that reads the token in an injection context, and calls its factory outside one. */
export function tolerantRead(name: string, code: TokenCode): string {
  return [
    `function ${name}()${code.type && `: ${code.type}`} {`,
    "  try {",
    `    return ${tokenRead(code)};`,
    "  } catch (error) {",
    "    // An object that is made with `new` has no injection context.",
    `    if (String(error).includes("NG0203")) return ${code.factory}();`,
    "    throw error;",
    "  }",
    "}",
  ].join("\n");
}

/** Whether a call runs its callback where `inject()` works. */
export const opensInjectionContext = (callee: string): boolean => /(?:^|\.)runIn(?:Injection)?Context$/.test(callee);
