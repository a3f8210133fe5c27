// A program while it is composed. A scene writes its modules, and each hazard adds to them.
import path from "node:path";
import type { Dice } from "../seeded";

export type Format = "esm" | "commonjs";

/** A name, and the module of `src` or the package that exports it. */
export interface Export {
  readonly from: string;
  readonly name: string;
}

/** A class whose instances the hazards handle. */
export interface Subject extends Export {
  /** Its constructor's arguments. */
  readonly given: string;
  /** A method that takes nothing and returns a string. */
  readonly method: string;
  /** An exported function that takes an instance, and runs the code that is edited. */
  readonly user: Export;
}

/** Something that the edited code calls, which returns a number: a function, or a method of a singleton. */
export interface Collaborator extends Export {
  readonly method?: string;
}

export interface Site {
  /** An action, `gateway` or `untangle`. */
  readonly edit: string;
  readonly file: string;
  /** The edit is made where this first stands. */
  readonly text: string;
  readonly options?: Readonly<Record<string, string>>;
  /** For code that nothing calls yet: a file that uses the real thing before the edit, and the new code after it. */
  readonly probe?: { readonly before: string; readonly after: string };
}

export interface Scene {
  readonly subjects: readonly Subject[];
  readonly collaborators: readonly Collaborator[];
  readonly sites: readonly Site[];
}

export type SceneWriter = (draft: Draft, dice: Dice) => Scene;
export type Hazard = (draft: Draft, scene: Scene, dice: Dice) => void;

export const main = "src/main.ts";
export const testFile = "src/app.test.ts";

/** The engine's wording of a `TypeError` quotes the source, which an edit may change. */
const printing = `const failure = (error: unknown) => (error instanceof TypeError ? "TypeError" : String(error));`;

export class Draft {
  readonly options: Record<string, unknown> = {};
  /** The modules that the scene wrote. */
  readonly modules: string[] = [];
  private readonly imports = new Map<string, Set<string>>();
  private readonly bodies = new Map<string, string>();
  private readonly steps = new Map<string, string[]>();

  constructor(readonly format: Format) {}

  /** The files that are run. */
  get entries(): string[] {
    return [...this.steps.keys()];
  }

  module(file: string, text: string): void {
    this.modules.push(file);
    this.append(file, text);
  }

  textOf(file: string): string {
    return this.bodies.get(file) ?? "";
  }

  append(file: string, text: string): void {
    this.bodies.set(file, `${this.textOf(file)}${text}\n`);
  }

  change(file: string, pattern: RegExp, replacement: string): void {
    if (!pattern.test(this.textOf(file))) throw new Error(`${file} has no ${pattern}.`);
    this.bodies.set(file, this.textOf(file).replace(pattern, replacement));
  }

  specifier(file: string, from: string): string {
    if (!from.startsWith("src/")) return from;
    const relative = path.posix.relative(path.posix.dirname(file), from).replace(/\.ts$/, ".js");
    return relative.startsWith(".") ? relative : `./${relative}`;
  }

  /** Adds an import ahead of those that the scene wrote. With no clause, it only loads the module. */
  import(file: string, from: string, clause?: string): void {
    const line = `import ${clause ? `${clause} from ` : ""}"${this.specifier(file, from)}";\n`;
    this.imports.set(file, (this.imports.get(file) ?? new Set<string>()).add(line));
  }

  /** Imports a name, and returns it. */
  use(file: string, { from, name }: Export): string {
    if (from !== file) this.import(file, from, `{ ${name} }`);
    return name;
  }

  /** Has an entry run some statements, and print a value or what was thrown. */
  print(entry: string, label: string, value: string, statements: readonly string[] = []): void {
    const lines = [...statements, `console.log("${label}", ${value});`].map((line) => `    ${line}\n`);
    const step = `  try {\n${lines.join("")}  } catch (error) {\n    console.log("${label}", failure(error));\n  }\n`;
    this.steps.set(entry, [...(this.steps.get(entry) ?? []), step]);
  }

  files(): Record<string, string> {
    const names = new Set([...this.bodies.keys(), ...this.entries]);
    return Object.fromEntries(
      [...names].map((file) => {
        const steps = this.steps.get(file);
        const run = steps ? `${printing}\nasync function run() {\n${steps.join("")}}\nvoid run();\n` : "";
        return [file, [...(this.imports.get(file) ?? []), this.textOf(file), run].join("")];
      }),
    );
  }
}

/** The expression that makes a subject, in a file that then imports it. */
export function made(draft: Draft, file: string, subject: Subject): string {
  return `new ${draft.use(file, subject)}(${subject.given})`;
}

/** The expression that runs the edited code on a value. */
export function used(draft: Draft, file: string, subject: Subject, value = made(draft, file, subject)): string {
  return `await ${draft.use(file, subject.user)}(${value})`;
}
