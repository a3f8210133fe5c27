// What programmers call the parts of the platform when they put an interface in front of them.

const roles: readonly (readonly [provider: RegExp, role: string])[] = [
  [/^DateConstructor$|^Performance$/, "Clock"],
  [/^ProcessEnv$/, "Environment"],
  [/^(fs|fsp|fsExtra|fsPromises)$/i, "FileSystem"],
  [/^Console$/, "Logger"],
];

const httpVerbs = /^(get|post|put|patch|delete|head|request)$/;

/** The usual word for a provider of this name, when these methods of it are used. */
export function usualRoleOf(provider: string, methods: readonly string[]): string | undefined {
  if (provider === "Math" && methods.join() === "random") return "RandomSource";
  const speaksHttp =
    methods.every((name) => httpVerbs.test(name)) && methods.some((name) => /^(post|patch)$/.test(name));
  return speaksHttp ? "HttpClient" : roles.find(([pattern]) => pattern.test(provider))?.[1];
}
