// A worker thread that runs compiled programs from memory, each with globals of its own.
// It is handed over as text, so it imports only Node's modules.
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { format } from "node:util";
import vm from "node:vm";
import { parentPort } from "node:worker_threads";

export interface Job {
  /** JavaScript, by the path of its source. */
  readonly scripts: Readonly<Record<string, string>>;
  readonly entry: string;
  readonly isEsm: boolean;
  /** The entry's calls of `vi.mock` and `jest.mock`, which run ahead of its imports. */
  readonly mocks: string;
}

export interface Printed {
  readonly lines: readonly string[];
  readonly loads: boolean;
}

function resolve({ scripts }: Job, specifier: string, importer: string): string {
  const base = specifier.startsWith(".")
    ? path.posix.join(path.posix.dirname(importer), specifier).replace(/\.js$/, "")
    : `node_modules/${specifier}`;
  const file = [`${base}.ts`, `${base}/index.ts`].find((candidate) => candidate in scripts);
  if (!file) throw new Error(`Cannot find ${specifier} from ${importer}.`);
  return file;
}

function runCommonJs(job: Job, context: vm.Context): void {
  const loaded = new Map<string, object>();
  const factories = new Map<string, () => object>();
  const mocked = new Map<string, object>();
  const load = (file: string): object => {
    const known = loaded.get(file);
    if (known) return known;
    const exports: object = vm.runInContext("({})", context);
    loaded.set(file, exports);
    const body = vm.compileFunction(job.scripts[file] ?? "", ["exports", "require"], { parsingContext: context });
    body(exports, (specifier: string) => loadOrMock(resolve(job, specifier, file)));
    return exports;
  };
  const loadOrMock = (file: string): object => {
    const factory = factories.get(file);
    if (factory && !mocked.has(file)) mocked.set(file, factory());
    return mocked.get(file) ?? load(file);
  };
  const runner = {
    mock: (specifier: string, factory: () => object) => factories.set(resolve(job, specifier, job.entry), factory),
    requireActual: (specifier: string) => load(resolve(job, specifier, job.entry)),
  };
  vm.compileFunction(job.mocks, ["vi", "jest"], { parsingContext: context })(runner, runner);
  load(job.entry);
}

async function runEsm(job: Job, context: vm.Context): Promise<void> {
  const modules = new Map<string, vm.Module>();
  const linker = (specifier: string, { identifier }: { identifier: string }): vm.Module =>
    moduleOf(resolve(job, specifier, identifier));
  const evaluated = async (module: vm.Module): Promise<vm.Module> => {
    if (module.status === "unlinked") await module.link(linker);
    await module.evaluate();
    return module;
  };
  const moduleOf = (identifier: string): vm.Module => {
    const module =
      modules.get(identifier) ??
      new vm.SourceTextModule(job.scripts[identifier] ?? "", {
        identifier,
        context,
        importModuleDynamically: (specifier) => evaluated(linker(specifier, { identifier })),
      });
    modules.set(identifier, module);
    return module;
  };
  await evaluated(moduleOf(job.entry));
}

let lines: string[] = [];
process.on("unhandledRejection", (error) => lines.push(`unhandled: ${String(error)}`));

parentPort?.on("message", async (job: Job) => {
  lines = [];
  const log = (...values: unknown[]): void => void lines.push(format(...values));
  const context = vm.createContext({ console: { log }, structuredClone });
  let loads = true;
  try {
    await (job.isEsm ? runEsm : runCommonJs)(job, context);
  } catch (error) {
    loads = false;
    lines.push(`does not load: ${String(error)}`);
  }
  // The programs have no timers, so they are over once their promises have settled.
  await setImmediate();
  parentPort?.postMessage({ lines, loads } satisfies Printed, []);
});
