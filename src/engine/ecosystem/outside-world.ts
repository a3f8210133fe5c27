// The globals and packages through which code meets the world outside, and those that only compute.
import { isPureModule } from "./pure-library";

/** Each completes "It stands for …". */
export type Outside = "input and output" | "the clock" | "randomness" | "the environment";

export interface OutsideName {
  readonly kind: Outside;
  /** How many names of the path a stand-in takes the place of: two of `process.env.HOME`. */
  readonly steps: number;
}

const timers = "(?:set|clear)(?:Timeout|Interval|Immediate)|(?:request|cancel)(?:AnimationFrame|IdleCallback)";
const devices =
  "fetch|console|document|navigator|location|history|(?:local|session)Storage|indexedDB|caches|WebSocket|EventSource|XMLHttpRequest|Worker|alert|confirm|prompt|Deno|Bun";

/** The first that fits counts, and what it matches is the path to stand in for. */
const globals: readonly (readonly [RegExp, Outside])[] = [
  [new RegExp(`^(?:Date\\.now|performance\\.now|process\\.(?:hrtime(?:\\.bigint)?|uptime)|${timers})\\b`), "the clock"],
  [/^(?:Math\.random|crypto\.(?:randomUUID|getRandomValues))\b/, "randomness"],
  [/^process\.(?:std(?:in|out|err)|exit|kill|on|once|off|removeListener|send|chdir|emitWarning)\b/, "input and output"],
  [/^process\.(?!nextTick\b)\w+/, "the environment"],
  [new RegExp(`^(?:${devices})\\b`), "input and output"],
];

/** `path` is as written, such as `window.localStorage.getItem`. */
export function outsideOfGlobal(path: string): OutsideName | undefined {
  const own = path.replace(/^(?:globalThis|global|window|self)\./, "");
  for (const [pattern, kind] of globals) {
    const [found] = pattern.exec(own) ?? [];
    if (found) return { kind, steps: found.split(".").length + (own === path ? 0 : 1) };
  }
  return path.startsWith("window.") ? { kind: "input and output", steps: 2 } : undefined;
}

const computing =
  /^(?:zlib|async_hooks|constants|punycode|lodash(?:-es|\..*)?|ramda|remeda|chalk|kleur|picocolors|ansi-.*|debug|semver|zod|yup|joi|valibot|ajv|graphql|rxjs|immer|immutable|tslib|react|preact|vue|svelte|date-fns|class-(?:validator|transformer)|@angular\/core|@nestjs\/common|(?:tiny-)?invariant)$/;

const modules: readonly (readonly [name: RegExp, member: RegExp, Outside])[] = [
  [/^crypto$/, /random|^generate/i, "randomness"],
  [/^(?:uuid|nanoid|ulid|cuid|@paralleldrive\/cuid2|@faker-js\/faker)$/, /^(?!validate|parse|v[35])/, "randomness"],
  [/^(?:timers|perf_hooks)$/, /./, "the clock"],
  [/^(?:os|process|dotenv|ci-info)$/, /^(?!nextTick|EOL|constants)/, "the environment"],
  [
    /^(?:fs|fs-extra|graceful-fs|child_process|cluster|dgram|dns|https?|http2|net|tls|readline|worker_threads|execa|glob|fast-glob|globby|@actions\/.*)$/,
    /./,
    "input and output",
  ],
];

/** What a package's export is known to be. Undefined where only its use can tell. */
export function outsideOfPackage(name: string, member: string): Outside | "nothing" | undefined {
  if (/^(?:random|shuffle$|sample$)/.test(member)) return "randomness";
  if (isPureModule(name) || computing.test(name)) return "nothing";
  const [, members, kind] = modules.find(([pattern]) => pattern.test(name)) ?? [];
  return members && (members.test(member) ? kind : "nothing");
}

/** Whether the name of a function that answers at once says that it looks outside all the same. */
export const soundsLikeOutside = (name: string): boolean =>
  /Sync$|^(?:sync|now|(?:fetch|send|exec|spawn|connect|query|lookup)(?:[A-Z]\w*)?)$/.test(name);

/** Whether a called path writes to a log. `console.log` is a program's output. */
export const isLogCall = (path: string): boolean =>
  /(?:(?:^|\.)console\.(?!log$)|(?:\b[lL]|[a-z]L)og(?:ger)?\.)(?:trace|verbose|debug|info|log|success|warn|warning|error|fatal)$/.test(
    path,
  );
