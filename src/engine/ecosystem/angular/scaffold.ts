// What the code of one file's templates stands on: the classes that it names, its helpers, and its way back.
import type { ts } from "ts-morph";
import type { Directives } from "./directives";
import { angularCore } from "./package";

/** Where a piece of a template is written. */
export interface Written {
  readonly file: string;
  readonly text: string;
  readonly offset: number;
}

/** The helper that gets a value of which it is not known what the template needs. */
export const unseenUse = "_unseen";

const helpers = `export {};
declare const _any: any;
declare function ${unseenUse}(value: any): any;
declare function _signalInput<T>(input: import("${angularCore}").InputSignalWithTransform<any, T>): { value: T };
declare function _twoWay<T>(target: import("${angularCore}").WritableSignal<T>): { value: T };
declare function _twoWay<T>(target: T): { value: T };
declare function _trackBy<T>(item: T, by: ((index: number, item: T) => unknown) | null | undefined): void;
declare function _context<D, C>(directive: D, guard: (directive: D, context: any) => context is C): C;`;

export class Scaffold {
  /** The files of the classes that the code names, by the specifiers that it gives them. */
  readonly imports = new Map<string, ts.SourceFile>();
  private readonly lines = [helpers];
  private readonly marks: Written[] = [];
  private count = 0;

  constructor(
    readonly source: ts.SourceFile,
    readonly directives: Directives,
  ) {}

  /** A variable's name that nothing else has. */
  name(word: string): string {
    return `${word.replace(/[^\w$]/g, "_")}_${++this.count}`;
  }

  add(statement: string): void {
    this.lines.push(statement);
  }

  /** Says that the code after it comes from this place. `finish` takes it out again. */
  mark(written: Written): string {
    return `\0${this.marks.push(written) - 1}\0`;
  }

  /** Undefined for a class that its file does not export. */
  typeName(owner: ts.ClassLikeDeclaration): string | undefined {
    const name = this.directives.exportOf(owner);
    if (name === undefined) return undefined;
    const source = owner.getSourceFile();
    const specifier = `template:${source.fileName}`;
    this.imports.set(specifier, source);
    return `import(${JSON.stringify(specifier)}).${name}`;
  }

  /** A generic class has its constraints for arguments. */
  instanceType(owner: ts.ClassLikeDeclaration): string | undefined {
    const name = this.typeName(owner);
    return name && owner.typeParameters ? `InstanceType<typeof ${name}>` : name;
  }

  /** Declares a new variable of a type. */
  declare(word: string, type: string): string {
    const name = this.name(word);
    this.add(`declare const ${name}: ${type};`);
    return name;
  }

  finish(): { text: string; marks: { start: number; written: Written }[] } {
    const marks: { start: number; written: Written }[] = [];
    let text = "";
    for (const [index, part] of this.lines.join("\n").split("\0").entries()) {
      const written = index % 2 === 1 ? this.marks[Number(part)] : undefined;
      if (written) marks.push({ start: text.length, written });
      else text += part;
    }
    return { text, marks };
  }
}
