// The thread that runs Prettier for `prettier.ts`. It is JavaScript, since a thread starts from the source too.
const { workerData } = require("node:worker_threads");

const { port, answers } = workerData;

function format(text, options) {
  const plugins = [require("prettier/plugins/estree"), require("prettier/plugins/typescript")];
  // Formatting the CSS or GraphQL in a template would change its value.
  const fixed = { plugins, parser: "typescript", embeddedLanguageFormatting: "off" };
  return require("prettier/standalone").format(text, { ...options, ...fixed });
}

async function answer({ text, options }) {
  try {
    const once = await format(text, options);
    // Prettier may join a method's parameters again once the object type in its result is broken over lines.
    return { text: /^\s*\): .*\{\r?$/m.test(once) ? await format(once, options) : once };
  } catch (error) {
    // Code that does not parse, or is nested too deeply, stays as it is.
    return error instanceof SyntaxError || error instanceof RangeError ? {} : { fault: String(error) };
  }
}

port.on("message", async (job) => {
  port.postMessage(await answer(job));
  Atomics.add(answers, 0, 1);
  Atomics.notify(answers, 0);
});

// The first run loads and compiles most of Prettier, and is best spent before anyone waits.
void answer({
  text: `import { a } from "a";
    /** A sample. */ export interface B<T> { c(d?: T[]): Promise<{ e: string | null }>; }
    @a() export class F { constructor(private g: B<1> = a) {} async h(i) { if (!i) return; const { j } = await this.g.c([i]).then((k) => k ?? new F()); } }`,
});
