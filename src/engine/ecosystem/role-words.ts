// What programmers call the parts of the platform when they put an interface in front of them.

const roles: readonly (readonly [provider: RegExp, role: string])[] = [
  [/^DateConstructor$|^Performance$/, "Clock"],
  [/^ProcessEnv$/, "Environment"],
  [/^(fs|fsp|fsExtra|fsPromises)$/i, "FileSystem"],
  [/^os$/, "OperatingSystem"],
  [/^(child_process|childProcess)$/, "ProcessRunner"],
  [/^Console$/, "Logger"],
];

const httpVerbs = /^(get|post|put|patch|delete|head|request)$/;
const logLevels = /^(trace|verbose|debug|info|log|success|warn|warning|error|fatal)$/;

/** The usual word for a provider of this name, when these methods of it are used. */
export function usualRoleOf(provider: string, methods: readonly string[]): string | undefined {
  if (provider === "Math" && methods.join() === "random") return "RandomSource";
  const logs =
    methods.every((name) => logLevels.test(name)) && methods.some((name) => /^(debug|info|warn)$/.test(name));
  if (logs && !provider.endsWith("Logger")) return "Logger";
  if (provider === "Storage" && methods.some((name) => name.endsWith("Item"))) return "KeyValueStorage";
  const speaksHttp =
    methods.every((name) => httpVerbs.test(name)) && methods.some((name) => /^(post|patch)$/.test(name));
  return speaksHttp ? "HttpClient" : roles.find(([pattern]) => pattern.test(provider))?.[1];
}
